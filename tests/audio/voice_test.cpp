#include <doctest/doctest.h>

#include <algorithm>

#include "tests/audio/voice_rig.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

const RawSample kSteady(200, [](int) { return 0.5; });
constexpr VoiceHandle kVoice{0, 1};
/// A half-scale sine, centred, through the filter without resonance: -9.03 - 3.01 + 1.505 dB.
constexpr double kPlainLevel = -10.536;

Sound play(const VoiceParams& params, double seconds, const RawSample& sample = kSine) {
    VoiceRig rig;
    rig.at(0, StartVoice{kVoice, sample.window(), params});
    return rig.runSeconds(seconds);
}

double centsAt(const Sound& sound, double from, double to) {
    return centsBetween(441, sound.pitch(from, to));
}

double largestStep(const std::vector<float>& samples, int from) {
    double largest = 0;
    for (std::size_t i = from; i < samples.size(); ++i) {
        largest = std::max<double>(largest, std::abs(samples[i] - samples[i - 1]));
    }
    return largest;
}

TEST_CASE("a plain voice has the level and pitch it is asked for") {
    for (const float pitch : {0.0F, -2400.0F, 733.0F, 1900.0F, 3100.0F}) {
        const Sound sound = play({.pitch = pitch, .attenuation = 60}, 0.6);
        CHECK(sound.level(0.1, 0.6) == Near{kPlainLevel - 6, 0.05});
        CHECK(centsAt(sound, 0.1, 0.6) == Near{pitch, 0.05});
    }
    CHECK(play({.attenuation = 1440}, 0.1).level(0, 0.1) == -200);
}

TEST_CASE("a voice starts on its exact frame") {
    const Sound first = play({}, 0.05);
    for (int frame = 1; frame <= 130; frame += 3) {
        VoiceRig rig;
        rig.at(frame, StartVoice{kVoice, kSine.window()});
        const Sound& sound = rig.run(1000);
        CHECK(std::ranges::all_of(sound.part(0, frame / 44100.0), [](double x) { return x == 0; }));
        float worst = 0;
        for (int i = 0; i < 800; ++i) {
            worst = std::max(worst, std::abs(sound.left[frame + i] - first.left[i]));
        }
        CHECK(worst < 1e-5);
    }
}

TEST_CASE("a voice is released on its exact frame") {
    const Sound held = play({}, 0.1, kSteady);
    for (const int frame : {1024, 1025, 1050, 1087}) {
        VoiceRig rig;
        rig.at(0, StartVoice{kVoice, kSteady.window(), {.volumeEnvelope = {.release = -7200}}});
        rig.at(frame, ReleaseVoice{kVoice});
        const Sound& sound = rig.run(2000);
        const auto agree = [](float a, float b) { return std::abs(a - b) < 1e-5; };
        CHECK(std::ranges::mismatch(sound.left, held.left, agree).in1 - sound.left.begin() == frame + 1);
    }
}

TEST_CASE("the volume envelope waits, rises evenly, holds, and falls evenly in decibels") {
    VoiceRig rig;
    rig.at(0, StartVoice{kVoice,
                         kSine.window(),
                         {.volumeEnvelope = {.delay = -1200,
                                             .attack = 0,
                                             .hold = -1200,
                                             .decay = 1200,
                                             .sustainDrop = 0.25F,
                                             .release = 0}}});
    rig.at(4 * 44100, ReleaseVoice{kVoice});
    const Sound& sound = rig.runSeconds(5);
    const auto levelAt = [&](double t) { return sound.tone(441, t - 0.02, t + 0.02) - 3.01 - kPlainLevel; };
    CHECK(sound.level(0, 0.499) == -200);
    CHECK(levelAt(1) == Near{-6.02, 0.05});
    CHECK(levelAt(1.9) == Near{0, 0.05});
    CHECK(levelAt(2.25) == Near{-12, 0.05});
    CHECK(levelAt(3.5) == Near{-24, 0.05});
    CHECK(levelAt(4.25) == Near{-48, 0.1});
    const std::vector<Report> reports = rig.reports();
    REQUIRE(reports.size() == 1);
    CHECK(reports[0].voice == kVoice);
    CHECK(reports[0].frame / 44100.0 == Near{4.75, 0.003});
}

TEST_CASE("a voice that decays to nothing ends without a release") {
    VoiceRig rig;
    rig.at(0, StartVoice{kVoice, kSine.window(), {.volumeEnvelope = {.decay = -2400, .sustainDrop = 1}}});
    rig.runSeconds(0.35);
    CHECK(rig.reports().size() == 1);
}

TEST_CASE("a released voice ends once all that it has left to play is 96 dB under full scale") {
    // The release falls by 96 dB in a second.
    const auto endOf = [](Centibels attenuation, std::uint16_t firstPeak, std::uint16_t loopPeak) {
        const std::array<std::uint16_t, 5> peaks{firstPeak, loopPeak, loopPeak, loopPeak, loopPeak};
        SampleWindow window = kSine.window();
        window.loopStart = 2000;
        window.peaks = peaks.data();
        VoiceRig rig;
        rig.at(0, StartVoice{kVoice, window, {.attenuation = attenuation, .volumeEnvelope = {.release = 0}}});
        rig.at(4410, ReleaseVoice{kVoice});
        rig.runSeconds(1.2);
        return static_cast<double>(rig.reports().at(0).frame) / 44100 - 0.1;
    };
    CHECK(endOf(0, 32767, 32767) == Near{1, 0.005});
    CHECK(endOf(240, 32767, 32767) == Near{0.78, 0.02});
    CHECK(endOf(0, 32767, 2067) == Near{0.78, 0.02});
    // A quiet note still falls by 60 dB.
    CHECK(endOf(800, 32767, 32767) == Near{0.64, 0.02});
}

TEST_CASE("the modulation envelope attacks convexly and falls in a straight line") {
    VoiceRig rig;
    rig.at(0, StartVoice{
                  kVoice,
                  kSine.window(),
                  {.modEnvToPitch = 1200,
                   .volumeEnvelope = {.release = 6000},
                   .modEnvelope = {.attack = 1200, .decay = 1200, .sustainDrop = 0.5F, .release = 2400}}});
    rig.at(4 * 44100, ReleaseVoice{kVoice});
    const Sound& sound = rig.runSeconds(5.1);
    CHECK(centsAt(sound, 0.95, 1.05) == Near{1200 * (1 + 40.0 / 96 * std::log10(0.5)), 2});
    CHECK(centsAt(sound, 2.45, 2.55) == Near{900, 2});
    CHECK(centsAt(sound, 3.5, 3.9) == Near{600, 0.1});
    CHECK(centsAt(sound, 4.95, 5.05) == Near{300, 2});
}

TEST_CASE("LFOs are triangles that rise from 0 after their delay") {
    const LfoParams quarterHertz{.delay = 0, .frequency = -6038};
    const Sound vibrato = play({.vibLfoToPitch = 200, .vibLfo = quarterHertz}, 3.6);
    CHECK(centsAt(vibrato, 0.5, 0.9) == Near{0, 0.1});
    CHECK(centsAt(vibrato, 1.45, 1.55) == Near{100, 1});
    CHECK(centsAt(vibrato, 3.45, 3.55) == Near{-100, 1});
    const Sound tremolo = play({.attenuation = 200, .modLfoToVolume = 120, .modLfo = quarterHertz}, 3.6);
    CHECK(tremolo.level(1.45, 1.55) == Near{kPlainLevel - 20 + 6, 0.1});
    CHECK(tremolo.level(3.45, 3.55) == Near{kPlainLevel - 20 - 6, 0.1});
}

TEST_CASE("the filter has two poles and a resonance that costs half its height") {
    const auto levelOf = [](Cents cutoff, Centibels resonance) {
        return play({.cutoff = cutoff, .resonance = resonance}, 0.8).level(0.4, 0.8) - kPlainLevel;
    };
    CHECK(levelOf(6904, 0) == Near{-3.01, 0.05});
    CHECK(levelOf(6904 - 3600, 0) == Near{-36.1, 0.1});
    CHECK(levelOf(6904, 200) == Near{20 - 3.01 - 10, 0.1});
    CHECK(levelOf(13500, 200) == Near{-10, 0.1});
}

TEST_CASE("pan keeps power, and balance lowers one side") {
    const Sound left = play({.pan = -1}, 0.3);
    CHECK(left.level(0.1, 0.3) == Near{kPlainLevel + 3.01, 0.05});
    CHECK(left.swapped().level(0, 0.3) == -200);
    const Sound balanced = play({.balance = 60}, 0.3);
    CHECK(balanced.level(0.1, 0.3) == Near{kPlainLevel - 6, 0.05});
    CHECK(balanced.swapped().level(0.1, 0.3) == Near{kPlainLevel, 0.05});
}

TEST_CASE("changes of gain and pan ramp over a block") {
    for (const VoiceParams& after : {VoiceParams{.attenuation = 960}, VoiceParams{.pan = 1}}) {
        VoiceRig rig;
        rig.at(0, StartVoice{kVoice, kSteady.window()});
        rig.at(1000, UpdateVoice{kVoice, after});
        const Sound& sound = rig.run(2000);
        CHECK(std::abs(sound.left.back()) < 1e-4);
        CHECK(largestStep(sound.left, 500) < 1.2 * sound.left[500] / kBlockFrames);
    }
}

TEST_CASE("an update on the frame of the start replaces the starting values") {
    VoiceRig rig;
    rig.at(37, StartVoice{kVoice, kSine.window()});
    rig.at(37, UpdateVoice{kVoice, {.attenuation = 1440}});
    CHECK(rig.run(500).level(0, 0.01) == -200);
}

TEST_CASE("a glide and a legato move the pitch") {
    VoiceRig rig;
    rig.at(0, StartVoice{kVoice, kSine.window(), {}, Glide{-1200, 44100}});
    rig.at(2 * 44100, LegatoVoice{kVoice, {.pitch = 700}, Glide{-700, 44100}});
    const Sound& sound = rig.runSeconds(3.5);
    CHECK(centsAt(sound, 0.45, 0.55) == Near{-600, 4});
    CHECK(centsAt(sound, 1.2, 1.8) == Near{0, 0.1});
    CHECK(centsAt(sound, 2.45, 2.55) == Near{350, 4});
    CHECK(centsAt(sound, 3.1, 3.5) == Near{700, 0.1});
}

TEST_CASE("a fade overrides a long release but never slows a short one") {
    const auto endOf = [](Timecents release, Timecents fade) {
        VoiceRig rig;
        rig.at(0, StartVoice{kVoice, kSine.window(), {.volumeEnvelope = {.release = release}}});
        rig.at(4410, ReleaseVoice{kVoice});
        rig.at(4411, FadeVoice{kVoice, fade});
        rig.runSeconds(0.5);
        return static_cast<double>(rig.reports().at(0).frame) / 44100;
    };
    CHECK(endOf(2400, -2400) == Near{0.35, 0.003});
    CHECK(endOf(-2400, 2400) == Near{0.35, 0.003});
}

TEST_CASE("the loop modes") {
    const auto endOf = [](LoopMode mode) {
        SampleWindow region = kSine.window(mode);
        region.loopStart = 100;
        region.loopEnd = 200;
        VoiceRig rig;
        rig.at(0, StartVoice{kVoice, region, {.volumeEnvelope = {.release = 0}}});
        rig.at(22050, ReleaseVoice{kVoice});
        rig.runSeconds(1.6);
        return static_cast<double>(rig.reports().at(0).frame) / 44100;
    };
    CHECK(endOf(LoopMode::None) == Near{0.1, 0.005});
    CHECK(endOf(LoopMode::UntilRelease) == Near{0.597, 0.005});
    CHECK(endOf(LoopMode::Continuous) == Near{1.5, 0.005});
}

TEST_CASE("interpolation reads across the seam of a one-cycle loop") {
    const RawSample cycleInConstant(
        300, [](int i) { return i >= 100 && i < 200 ? std::sin(i * std::numbers::pi / 50) / 2 : 0.9; });
    for (const Interpolation mode : {Interpolation::FourPoint, Interpolation::Sinc}) {
        SampleWindow region = cycleInConstant.window();
        region.loopStart = 100;
        region.loopEnd = 200;
        VoiceRig rig;
        rig.audio.voices.prepareSinc();
        rig.at(0, StartVoice{kVoice, region, {.pitch = 500}, {}, mode});
        const Sound& sound = rig.runSeconds(0.5);
        CHECK(sound.level(0.1, 0.5) > -20);
        CHECK(sound.strongestBesides(441 * std::exp2(5.0 / 12), 0.1, 0.5) < -100);
    }
}

TEST_CASE("sinc keeps images and aliases under -100 dB") {
    for (const int cycles : {41, 397, 801, 1499, 1723}) {  // of 4096 frames: 441 Hz to 18.5 kHz
        const RawSample sample(4096,
                               [=](int i) { return std::sin(2 * std::numbers::pi * i * cycles / 4096) / 2; });
        for (const float pitch : {-2400.0F, -1310.0F, 130.0F, 1200.0F}) {
            VoiceRig rig;
            rig.audio.voices.prepareSinc();
            rig.at(0, StartVoice{kVoice, sample.window(), {.pitch = pitch}, {}, Interpolation::Sinc});
            const Sound& sound = rig.runSeconds(0.25);
            const double hertz = 44100.0 * cycles / 4096 * std::exp2(pitch / 1200);
            CAPTURE(hertz);
            CHECK(sound.strongestBesides(hertz, 0.05, 0.25) - (kPlainLevel + 3.01) < -100);
            if (hertz < 10000) {
                CHECK(sound.level(0.05, 0.25) == Near{kPlainLevel, 0.05});
            }
        }
    }
}

TEST_CASE("time and pitch hold at every sample rate") {
    for (const double rate : {8000.0, 22050.0, 96000.0, 384000.0}) {
        audio::AudioOptions options;
        options.sampleRate = rate;
        VoiceRig rig(options);
        const auto pitch = static_cast<Cents>(centsBetween(rate, 44100));
        rig.at(0, StartVoice{kVoice,
                             kSine.window(),
                             {.pitch = pitch, .volumeEnvelope = {.decay = 0, .sustainDrop = 1}}});
        const Sound& sound = rig.runSeconds(0.6);
        CHECK(centsAt(sound, 0.1, 0.3) == Near{0, 0.2});
        CHECK(sound.tone(441, 0.48, 0.52) - 3.01 == Near{kPlainLevel - 48, 0.15});
    }
}

}  // namespace
}  // namespace tutti::test
