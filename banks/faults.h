#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/errors.h"

namespace tutti::banks {

/// What was done about something wrong in a bank that still plays. A list of names follows it.
using Fault = std::string_view;

inline constexpr Fault kSampleLoop = "repaired loops that run backwards or leave their sample";
inline constexpr Fault kUndecodableSample = "disabled samples that cannot be decoded";

/// Gathers faults, so that a thousand of one kind make one warning.
class Faults {
public:
    explicit Faults(std::string source) : source_(std::move(source)) {}

    /// `name` is that of the preset, instrument, sample or chunk concerned.
    void add(Fault fault, const std::string& name) { names_[fault].insert(name); }
    /// For a kind whose warning should name many.
    void addInFull(Fault fault, const std::string& name) {
        add(fault, name);
        inFull_.insert(fault);
    }
    const std::string& source() const noexcept { return source_; }
    [[noreturn]] void refuse(std::string_view cause) const { tutti::refuse(source_, cause); }
    /// One line for each kind.
    std::vector<std::string> warnings() const;

private:
    std::string source_;
    std::map<Fault, std::set<std::string>> names_;
    std::set<Fault> inFull_;
};

}  // namespace tutti::banks
