#pragma once

#include <array>
#include <bitset>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/settings/parameters.h"

namespace tutti::engine {

/// The message names the setting and what it accepts.
class SettingError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The parameter of that name. Throws SettingError if there is none.
const Parameter& parameterNamed(std::string_view name);
/// Throws the SettingError that says what it takes instead.
[[noreturn]] void refuseValue(const Parameter& parameter, std::string_view written);

/// The number that `text` stands for. Throws SettingError if it is not one of the parameter's values.
double parseValue(const Parameter& parameter, std::string_view text);

/// A value for each parameter.
class Settings {
public:
    Settings();

    double number(Param id) const noexcept { return numbers_[index(id)]; }
    /// A number as an int, a bool or the enum that a choice stands for.
    template <class Value>
    Value as(Param id) const noexcept {
        return static_cast<Value>(static_cast<int>(number(id)));
    }
    /// Any parameter as a user would write it.
    std::string text(Param id) const;
    /// Whether it has been set, and is not merely the default.
    bool given(Param id) const noexcept { return given_[index(id)]; }

    /// Clamps to the range. Not for text.
    void setNumber(Param id, double value) noexcept;
    /// Parses any parameter. Throws SettingError.
    void set(Param id, std::string_view text);
    /// Returns it to its default, as if it had never been set.
    void unset(Param id);
    /// Takes `name=value`. Throws SettingError.
    void assign(std::string_view assignment);

private:
    static std::size_t index(Param id) noexcept { return static_cast<std::size_t>(id); }

    std::array<double, kParamCount> numbers_{};
    std::array<std::string, kParamCount> texts_;
    std::bitset<kParamCount> given_;
};

}  // namespace tutti::engine
