#include "midi/front/xg_sound_effects.h"

#include <algorithm>
#include <array>

namespace tutti::midi {
namespace {

constexpr auto kEffects = std::to_array<XgEffect>({
    {0, 1, 120, 48},    // cutting noise
    {1, 1, 120, 49},    // cutting noise 2
    {3, 2, 120, 50},    // string slap
    {16, 1, 121, 51},   // flute key click
    {32, 1, 122, 79},   // rain
    {33, 2, 122, 80},   // thunder
    {34, 3, 122, 81},   // wind
    {35, 4, 122, 83},   // stream
    {36, 5, 122, 84},   // bubble
    {48, 1, 123, 76},   // dog
    {49, 2, 123, 77},   // horse
    {50, 3, 123, 78},   // bird
    {64, 0, 124, 62},   // telephone; the kit has none, so chimes
    {65, 2, 124, 59},   // door creak
    {66, 3, 124, 60},   // door slam
    {67, 4, 124, 61},   // scratch
    {68, 4, 124, 41},   // scratch 2
    {69, 5, 124, 62},   // wind chime
    {70, 1, 124, 62},   // telephone 2
    {80, 1, 125, 63},   // car engine
    {81, 2, 125, 64},   // tyres
    {82, 3, 125, 65},   // car passing
    {83, 4, 125, 66},   // crash
    {84, 5, 125, 67},   // siren
    {85, 6, 125, 68},   // train
    {86, 7, 125, 69},   // jet
    {87, 8, 125, 71},   // starship
    {88, 9, 125, 75},   // burst
    {96, 1, 126, 52},   // laugh
    {97, 2, 126, 53},   // scream
    {98, 3, 126, 54},   // punch
    {99, 4, 126, 55},   // heartbeat
    {100, 5, 126, 56},  // footsteps
    {112, 1, 127, 73},  // machine gun
    {113, 2, 127, 74},  // laser
    {114, 3, 127, 75},  // explosion
    {115, 3, 127, 75},  // firework
});

}  // namespace

const XgEffect* findXgEffect(int xgProgram) noexcept {
    const auto* found = std::ranges::find(kEffects, xgProgram, &XgEffect::xgProgram);
    return found != kEffects.end() ? found : nullptr;
}

int gsEffectKey(int xgKit, int key) noexcept {
    // Each kit lays half of the effects bank out over the keys.
    constexpr int kFirstKey = 36;
    constexpr int kEffectsPerKit = 64;
    const int place = key - kFirstKey;
    const XgEffect* effect =
        place >= 0 && place < kEffectsPerKit ? findXgEffect(xgKit * kEffectsPerKit + place) : nullptr;
    return effect != nullptr ? effect->gsKey : key;
}

}  // namespace tutti::midi
