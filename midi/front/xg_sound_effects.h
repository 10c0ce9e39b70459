// Where a GS bank keeps the sound effects that XG has in its bank 64 and its two effects kits.
#pragma once

#include <cstdint>

namespace tutti::midi {

/// The program of GS's effects kit.
inline constexpr int kGsEffectsKit = 56;

struct XgEffect {
    std::uint8_t xgProgram;
    std::uint8_t gsBank;
    std::uint8_t gsProgram;
    /// In the GS effects kit.
    std::uint8_t gsKey;
};

/// Null if GS has nothing like it.
const XgEffect* findXgEffect(int xgProgram) noexcept;
/// The key of the GS effects kit for a key of XG's effects kit 0 or 1; the same key if there is none.
int gsEffectKey(int xgKit, int key) noexcept;

}  // namespace tutti::midi
