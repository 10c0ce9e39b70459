#include <doctest/doctest.h>

#include <set>
#include <string>

#include "audio/effects/chorus_kernel.h"
#include "audio/effects/reverb_kernel.h"
#include "audio/output/output_kernels.h"
#include "audio/voices/curves.h"
#include "audio/voices/tap_weights.h"
#include "tests/audio/random_commands.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

Sound render(const RandomCommands& song, audio::Target target, int frames) {
    audio::AudioOptions options;
    options.target = target;
    VoiceRig rig(options, 320);
    rig.audio.voices.prepareSinc();
    for (Command command : song.commands) {
        // Picking the nearest frame is a step function, and the convex attack is the one curve whose
        // last bit differs between targets.
        if (auto* start = std::get_if<StartVoice>(&command.action);
            start != nullptr && start->interpolation == Interpolation::None) {
            start->interpolation = Interpolation::Linear;
        }
        rig.at(command.frame, command.action);
    }
    return rig.run(frames);
}

double residualBelow(const Sound& sound, const Sound& reference) {
    Sound residual = reference;
    for (std::size_t i = 0; i < residual.left.size(); ++i) {
        residual.left[i] =
            std::abs(sound.left[i] - reference.left[i]) + std::abs(sound.right[i] - reference.right[i]);
    }
    return reference.level(0, reference.seconds()) - residual.level(0, reference.seconds());
}

// Without this, each comparison with the scalar definition could be one of that definition with itself.
TEST_CASE("the processor's vector targets are built, each with kernels of its own") {
    const std::vector<audio::Target> targets = audio::supportedTargets();
#ifdef __x86_64__
    CHECK(std::ranges::count(targets, audio::Target::Ssse3) == (__builtin_cpu_supports("ssse3") ? 1 : 0));
    CHECK(std::ranges::count(targets, audio::Target::Avx2) == (__builtin_cpu_supports("avx2") ? 1 : 0));
    CHECK(std::ranges::count(targets, audio::Target::Avx512) == (__builtin_cpu_supports("avx512bw") ? 1 : 0));
#elif defined(__aarch64__)
    CHECK(audio::bestTarget() == audio::Target::Neon);
#endif
    const auto differ = [&](auto kernelFor) {
        std::set<decltype(kernelFor(targets[0]))> kernels;
        std::ranges::transform(targets, std::inserter(kernels, kernels.end()), kernelFor);
        return kernels.size() == targets.size();
    };
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).control; }));
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).resample; }));
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).filter; }));
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).shape; }));
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).mix; }));
    CHECK(differ([](auto target) { return audio::voiceKernelsFor(target).send; }));
    CHECK(differ([](auto target) { return audio::busKernelsFor(target).mixDown; }));
    CHECK(differ([](auto target) { return audio::reverbKernelFor(target); }));
    CHECK(differ([](auto target) { return audio::chorusKernelsFor(target).play; }));
    CHECK(differ([](auto target) { return audio::outputKernelsFor(target).measure; }));
}

TEST_CASE("every vector target plays random voices as the scalar definition does") {
    for (unsigned seed = 1; seed <= 12; ++seed) {
        const RandomCommands song(seed, 2 + 3 * static_cast<int>(seed), 5000);
        const Sound definition = render(song, audio::Target::Scalar, 6000);
        REQUIRE(definition.level(0, 0.1) > -50);
        for (const audio::Target target : audio::supportedTargets()) {
            INFO(std::string(audio::nameOf(target)), " with seed ", seed);
            CHECK(residualBelow(render(song, target, 6000), definition) > 75);
        }
    }
}

TEST_CASE("every vector target interpolates as the scalar definition does, at any pitch") {
    const RawSample noise(
        700, [state = 1U](int) mutable { return (state = state * 1664525 + 1013904223) * 0x1p-32 - 0.5; });
    const auto play = [&](audio::Target target, Interpolation mode, Cents pitch, bool wide) {
        audio::AudioOptions options;
        options.target = target;
        VoiceRig rig(options);
        rig.audio.voices.prepareSinc();
        rig.at(5, StartVoice{{}, noise.window(LoopMode::Continuous, wide), {.pitch = pitch - 90}, {}, mode});
        rig.at(300, UpdateVoice{{}, {.pitch = pitch}});
        return rig.run(900);
    };
    for (const Interpolation mode :
         {Interpolation::None, Interpolation::Linear, Interpolation::FourPoint, Interpolation::Sinc}) {
        for (const Cents pitch :
             {-3000.F, 0.F, 90.F, 498.F, 1199.99F, 1200.F, 2399.99F, 2400.F, 4799.9F, 4800.F, 12000.F}) {
            const bool wide = pitch == 0 || pitch == 2400;
            const Sound definition = play(audio::Target::Scalar, mode, pitch, wide);
            for (const audio::Target target : audio::supportedTargets()) {
                INFO(std::string(audio::nameOf(target)), " in mode ", static_cast<int>(mode), " at ", pitch);
                CHECK(residualBelow(play(target, mode, pitch, wide), definition) > 95);
            }
        }
    }
}

TEST_CASE("voices that move in step sound as each does alone") {
    const RawSample low = RawSample::sine(100);
    const RawSample high = RawSample::sine(7, 300);
    for (const audio::Target target : audio::supportedTargets()) {
        for (const Cents vibrato : {0.F, 50.F}) {
            const auto play = [&](bool withTwin) {
                audio::AudioOptions options;
                options.target = target;
                VoiceRig rig(options);
                const auto start = [&](std::uint32_t slot, const RawSample& sample, float pan) {
                    rig.at(3, StartVoice{{slot, 1},
                                         sample.window(LoopMode::Continuous, false),
                                         {.pitch = -130,
                                          .vibLfoToPitch = vibrato,
                                          .attenuation = 60 * pan + 60,
                                          .pan = pan}});
                };
                if (withTwin) {
                    start(0, low, -1);
                    rig.at(3000, UpdateVoice{{0, 1}, {.pitch = 70, .pan = -1}});
                }
                start(1, high, 1);
                return rig.run(6000);
            };
            const Sound alone = play(false);
            REQUIRE(std::ranges::max(alone.right) > 0.1);
            CHECK(play(true).right == alone.right);
        }
    }
}

TEST_CASE("the weights of four points add up to 1, and stay within four steps of the spline's") {
    double worst = 0;
    int uneven = 0;
    for (std::int32_t fraction = 0; fraction < audio::kUnitStep; fraction += 256) {
        const auto weights = audio::tapWeights(Interpolation::FourPoint, fraction);
        const double t = static_cast<double>(fraction) / audio::kUnitStep;
        const std::array spline{-t * (1 - t) * (1 - t) / 2, 1 + t * t * (3 * t - 5) / 2,
                                t * (1 + t * (4 - 3 * t)) / 2, -t * t * (1 - t) / 2};
        uneven += weights[0] + weights[1] + weights[2] + weights[3] != audio::kFullWeight ? 1 : 0;
        for (std::size_t tap = 0; tap < spline.size(); ++tap) {
            worst = std::max(worst, std::abs(weights[tap] - spline[tap] * audio::kFullWeight));
        }
    }
    CHECK(uneven == 0);
    CHECK(worst < 4);
}

TEST_CASE("exp2Everywhere is 2^x") {
    for (int i = -2000; i <= 800; ++i) {
        const float x = static_cast<float>(i) / 100;
        CHECK(audio::exp2Everywhere(x) / std::exp2(static_cast<double>(x)) == Near{1, 2e-7});
    }
    CHECK(audio::exp2Everywhere(0) == 1);
}

}  // namespace
}  // namespace tutti::test
