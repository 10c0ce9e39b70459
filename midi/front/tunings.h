#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "queues/units.h"

namespace tutti::midi {

/// A pitch for each key, filed under a tuning bank and program of 0 to 127.
struct Tuning {
    int bank = 0;
    int program = 0;
    /// Key 69 is at 6900 in equal temperament. Each must be finite.
    std::array<Cents, 128> pitches{};

    std::string_view name() const noexcept { return name_.data(); }
    /// Keeps the first 63 bytes.
    void rename(std::string_view name) noexcept;
    /// Moves each key away from equal temperament by the amount for its note name, C first.
    void setOctave(const std::array<Cents, 12>& offsets) noexcept;

private:
    std::array<char, 64> name_{};
};

/// The tunings that channels can select. They outlive every reset, and never move in memory.
class Tunings {
public:
    static constexpr std::size_t kCapacity = 256;

    Tunings() { tunings_.reserve(kCapacity); }

    /// Null if there is none.
    const Tuning* find(int bank, int program) const noexcept;
    /// If there is none, makes an equal-tempered one called "Unnamed". Null if there is no room for it.
    /// Changes reach new notes; FrontHalf::retune() takes them to those that sound.
    Tuning* edit(int bank, int program) noexcept;
    /// In the order they were made.
    std::span<const Tuning> all() const noexcept { return tunings_; }

private:
    std::vector<Tuning> tunings_;
};

}  // namespace tutti::midi
