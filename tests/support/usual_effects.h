// The effects as a synthesizer starts with them, for tests and benchmarks that go without one.
#pragma once

#include <type_traits>

#include "audio/output/limiter.h"
#include "queues/effect_settings.h"

namespace tutti::test {

inline constexpr ReverbSettings kReverb{.active = true, .roomSize = 0.2F, .width = 0.5F, .level = 0.9F};
inline constexpr ChorusSettings kChorus{
    .active = true, .voices = 3, .level = 2, .speedHz = 0.3F, .depthMs = 8};

inline constexpr audio::LimiterOptions kLimiter{.attackMs = 5, .holdMs = 25, .releaseMs = 100, .stages = 2};

/// A copy with one member changed.
template <class Settings, class Field>
constexpr Settings with(Settings settings, Field Settings::* field, std::type_identity_t<Field> value) {
    settings.*field = value;
    return settings;
}

}  // namespace tutti::test
