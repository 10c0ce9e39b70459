#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace tutti::midi {

enum class Standard : std::uint8_t { None, Gm1, Gm2, Gs, Xg };

/// What messages have said about the effects: the bytes at their addresses, as a sound module keeps them.
struct EffectMemory {
    /// Each holds the addresses that differ in their last byte. Saved projects know these numbers.
    enum Page : std::uint8_t {
        kGsSystem,
        kGsEqualizer,
        kGsInsertion,
        kXgSystem,
        kXgEqualizer,
        kXgInsertion1,
        kXgInsertion2,
        /// The reverb's parameters from 0, and the chorus's from kGm2Chorus.
        kGm2,
        kPageCount
    };
    static constexpr int kPageBytes = 128;
    static constexpr int kGm2Chorus = 16;
    using Bytes = std::span<std::uint8_t, kPageBytes>;
    using ConstBytes = std::span<const std::uint8_t, kPageBytes>;

    /// With the defaults of all standards.
    EffectMemory() noexcept;

    /// Writing a type or a macro also writes its defaults.
    void write(Page page, int offset, int value) noexcept;

    Bytes operator[](Page page) noexcept { return Bytes(&bytes[page * kPageBytes], kPageBytes); }
    ConstBytes operator[](Page page) const noexcept {
        return ConstBytes(&bytes[page * kPageBytes], kPageBytes);
    }
    bool operator==(const EffectMemory&) const = default;

    /// Whose pages are heard. A module ignores the messages of other makes, and songs often hold several
    /// kinds.
    Standard standard = Standard::None;
    /// Each 0 to 127.
    std::array<std::uint8_t, kPageCount * kPageBytes> bytes{};
};

}  // namespace tutti::midi
