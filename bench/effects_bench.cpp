// The cost of each effect on each target. Items are frames.
#include "audio/effects/chorus.h"
#include "audio/effects/delay_stages.h"
#include "audio/effects/gain_stages.h"
#include "audio/effects/rack.h"
#include "audio/effects/reverb.h"
#include "bench/per_target.h"
#include "midi/effects/plan.h"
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
        audio::Stereo input{};
        audio::Stereo output{};
        std::ranges::copy(test::noise(kBlockFrames, 0.1F), input[0].begin());
        input[1] = input[0];
        Effect effect({kRate, target});
        effect.set(settings);
        Frame frame = 0;
        for ([[maybe_unused]] auto iteration : state) {
            effect.process(frame, sounding ? &input : nullptr, output);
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
    const Blend wet = midi::blendOf(0, 1);
    onEveryTarget("compressor", running<audio::Rack<audio::Compressor>>(CompressorSettings{wet, -40, 4}));
    onEveryTarget("wah", running<audio::Rack<audio::Wah>>(WahSettings{wet, 800, 4, 0, 2, 1}));
    onEveryTarget("drive", running<audio::Rack<audio::Drive>>(midi::driveOf(0.5F, 1, 5000, 1)));
    onEveryTarget("equalizer_band",
                  running<audio::Rack<audio::Equalizer>>(EqualizerSettings{wet, {{{.decibels = 6}}}}));
    onEveryTarget("phaser", running<audio::Rack<audio::Phaser>>(PhaserSettings{wet, 1000, 1, 1, 0.5F}));
    onEveryTarget("flanger", running<audio::Rack<audio::Flanger>>(FlangerSettings{wet, 2, 2, 0.5F, 0.7F}));
    onEveryTarget("rotary", running<audio::Rack<audio::Rotary>>(RotarySettings{wet, 7, 6, 1, 1, 1}));
    onEveryTarget("tremolo", running<audio::Rack<audio::Tremolo>>(TremoloSettings{wet, {}, 4, 1}));
    onEveryTarget("echo",
                  running<audio::Rack<audio::Echo>>(EchoSettings{wet, midi::twoLines(200, 300, 0.5F).sides}));
    return true;
}();

}  // namespace
}  // namespace tutti::bench
