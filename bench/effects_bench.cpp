// The cost of the reverb and the chorus on each target. Items are frames.
#include "audio/effects/chorus.h"
#include "audio/effects/reverb.h"
#include "bench/per_target.h"
#include "tests/support/noise.h"
#include "tests/support/usual_effects.h"

#include <algorithm>
#include <array>

namespace tutti::bench {
namespace {

constexpr double kRate = 44100;

template <class Effect, class Settings>
auto running(Settings settings, bool sounding = true) {
    return [=](benchmark::State& state, audio::Target target) {
        alignas(64) std::array<float, kBlockFrames> send{};
        alignas(64) std::array<float, kBlockFrames> left{};
        alignas(64) std::array<float, kBlockFrames> right{};
        std::ranges::copy(test::noise(kBlockFrames, 0.1F), send.begin());
        Effect effect(kRate, target);
        effect.set(settings);
        Frame frame = 0;
        for ([[maybe_unused]] auto iteration : state) {
            effect.process(frame, sounding ? send.data() : nullptr, left.data(), right.data());
            frame += kBlockFrames;
        }
        reportFrames(state, kBlockFrames);
    };
}

[[maybe_unused]] const bool kEffectsRegistered = [] {
    onEveryTarget("reverb", running<audio::Reverb>(test::kReverb));
    onEveryTarget("reverb_damped",
                  running<audio::Reverb>(test::with(test::kReverb, &ReverbSettings::damping, 0.5F)));
    onEveryTarget("reverb_idle", running<audio::Reverb>(test::kReverb, false));
    onEveryTarget("chorus", running<audio::Chorus>(test::kChorus));
    onEveryTarget("chorus_fast",
                  running<audio::Chorus>(test::with(test::kChorus, &ChorusSettings::speedHz, 5)));
    return true;
}();

}  // namespace
}  // namespace tutti::bench
