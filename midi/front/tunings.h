#pragma once

#include <array>
#include <bitset>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/units.h"

namespace tutti::midi {

/// A pitch for each key, filed under a tuning bank and program of 0 to 127.
struct Tuning {
    /// Ten octaves above the last key.
    static constexpr int kHighestPitch = 24700;

    int bank = 0;
    int program = 0;
    /// Key 69 is at 6900 in equal temperament. Each must be finite. A key below 0 does not sound.
    std::array<Cents, 128> pitches{};

    /// An equal-tempered one called "Unnamed".
    static Tuning unnamed(int bank, int program) noexcept;

    std::string_view name() const noexcept { return name_.data(); }
    /// Keeps the first 63 bytes.
    void rename(std::string_view name) noexcept;
    /// Moves each key away from equal temperament by the amount for its note name, C first.
    void setOctave(const std::array<Cents, 12>& offsets) noexcept;

    bool operator==(const Tuning&) const = default;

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
    /// If there is none, makes an unnamed one. Null if there is no room for it.
    /// Changes reach new notes; FrontHalf::retune() takes them to those that sound.
    Tuning* edit(int bank, int program) noexcept;
    /// In the order they were made.
    std::span<const Tuning> all() const noexcept { return tunings_; }

    /// Notes that a user has asked for it by number. From then on it is listed, as in FluidSynth, but takes
    /// no room until it is edited.
    void announce(int bank, int program) noexcept {
        announced_[bank].set(program, find(bank, program) == nullptr);
    }
    /// One that has been made, or an unnamed one if it has been announced.
    std::optional<Tuning> listed(int bank, int program) const noexcept;

    /// Removes them all.
    void clear() noexcept;

private:
    std::vector<Tuning> tunings_;
    /// For each bank and program, 1 more than its place in `tunings_`, or 0.
    std::array<std::array<std::uint16_t, 128>, 128> places_{};
    std::array<std::bitset<128>, 128> announced_{};
};

/// The tuning that a channel has selected. It need not exist yet, and choosing it does not make it.
struct TuningChoice {
    /// Null if none is selected.
    const Tunings* tunings = nullptr;
    int bank = 0;
    int program = 0;

    /// Otherwise it is the one that a channel starts with, which drums ignore.
    bool chosen = true;

    /// Null is equal temperament.
    const Tuning* find() const noexcept {
        return tunings != nullptr ? tunings->find(bank, program) : nullptr;
    }
};

}  // namespace tutti::midi
