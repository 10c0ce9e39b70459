// The types of XG's effects, each as stages of a rack.
#include "midi/effects/standards.h"

namespace tutti::midi::xg {
namespace {

using enum EqualizerSettings::Shape;

/// Most types have their balance here.
constexpr int kDryOrWet = 9;

/// A parameter of one byte, whatever a message of two has put there.
int byteOf(int value) {
    return std::min(value, 127);
}

float amountOf(int value) {
    return shareOf(byteOf(value));
}

Blend balanceIn(const Values& v) {
    return balanceOf(byteOf(v[kDryOrWet]));
}

float tenthsOf(int value) {
    return static_cast<float>(value) / 10;
}

/// From `low` on: the low frequency and gain, and the high ones.
void twoBands(UnitPlan& plan, const int* low) {
    equalize(plan, 0, {LowShelf, hertzOf(low[0]), signedOf(low[1])});
    equalize(plan, 1, {HighShelf, hertzOf(low[2]), signedOf(low[3])});
}

/// From `hertz` on: frequency, gain and width.
void midBand(UnitPlan& plan, const int* hertz) {
    equalize(plan, 2, {Peak, hertzOf(hertz[0]), signedOf(hertz[1]), tenthsOf(hertz[2])});
}

void delay(UnitPlan& plan, const EchoSettings& settings, Blend blend, int highDamp = 10) {
    auto& stage = plan.stage<EchoSettings>() = settings;
    stage.blend = blend;
    stage.dampingHz *= std::pow(tenthsOf(std::clamp(highDamp, 1, 10)), 1.5F);
}

void distort(UnitPlan& plan, bool hard, int amount, int lowPass, int level, int balance = 127) {
    auto& stage = plan.stage<DriveSettings>() = driveOf(
        std::sqrt(amountOf(amount)), hard ? 1 : 0, 0.8F * hertzOf(lowPass), std::sqrt(amountOf(level) * 2));
    const Blend blend = balanceOf(byteOf(balance));
    stage.blend = blendOf(blend.dry[0], blend.wet[0] * stage.blend.wet[0]);
}

/// From `attack` on: attack, release, threshold and ratio.
void compressWith(UnitPlan& plan, const int* attack, float level = 1) {
    constexpr std::array kRatios{1.0F, 1.5F, 2.0F, 3.0F, 5.0F, 7.0F, 10.0F, 20.0F};
    plan.stage<CompressorSettings>() = {
        blendOf(0, level), static_cast<float>(std::clamp(attack[2], 79, 121) - 127),
        kRatios[std::min(attack[3], 7)], stepped(attack[0], 1, {{9, 1}, {14, 2}, {19, 4}}),
        stepped(attack[1], 10, {{9, 10}, {12, 23}, {14, 85}, {15, 340}})};
}

void sweepFilter(UnitPlan& plan, Blend blend, int cutoff, int resonance, float speedHz, float depth,
                 float sensitivity) {
    plan.stage<WahSettings>() = {blend,
                                 250 * std::pow(16.0F, amountOf(cutoff)),
                                 tenthsOf(std::clamp(resonance, 10, 120)),
                                 0.3F,
                                 speedHz,
                                 depth,
                                 sensitivity};
}

/// From `sensitivity` on: sensitivity, cutoff and resonance.
void touchFilter(UnitPlan& plan, const int* sensitivity, Blend blend) {
    sweepFilter(plan, blend, sensitivity[1], sensitivity[2], 0, 0, 6 * std::sqrt(amountOf(sensitivity[0])));
}

// The types.

/// The system's reverb stands in.
void room(const Values& v, UnitPlan& plan) {
    plan.stage<Wiring>().sends[kReverbSend] += kFullSend * balanceIn(v).wet[0];
}

/// The same, for a type that the reverb block cannot be.
void reflections(const Values& v, UnitPlan& plan) {
    plan.stage<Wiring>().sends[kReverbSend] += kFullSend * balanceIn(v).wet[0] / 2;
}

void delayLcr(const Values& v, UnitPlan& plan) {
    delay(plan,
          threeTaps({tenthsOf(v[0]), 1}, {tenthsOf(v[2]), amountOf(v[5])}, {tenthsOf(v[1]), 1},
                    {tenthsOf(v[3]), feedbackOf(v[4])}),
          balanceIn(v), v[6]);
    twoBands(plan, &v[12]);
}

void delayLr(const Values& v, UnitPlan& plan) {
    EchoSettings echo =
        threeTaps({tenthsOf(v[0]), 1}, {}, {tenthsOf(v[1]), 1}, {tenthsOf(v[2]), feedbackOf(v[4])});
    echo.sides[1].feedback.ms = tenthsOf(v[3]);
    delay(plan, echo, balanceIn(v), v[5]);
    twoBands(plan, &v[12]);
}

void twoEchoes(const Values& v, UnitPlan& plan) {
    EchoSettings echo = twoLines(tenthsOf(v[0]), tenthsOf(v[2]), feedbackOf(v[1]));
    echo.sides[1].feedback.level = feedbackOf(v[3]);
    echo.sides[0].taps[1] = {tenthsOf(v[5]), amountOf(v[7])};
    echo.sides[1].taps[1] = {tenthsOf(v[6]), amountOf(v[7])};
    delay(plan, echo, balanceIn(v), v[4]);
    twoBands(plan, &v[12]);
}

void crossDelay(const Values& v, UnitPlan& plan) {
    EchoSettings echo = twoLines(tenthsOf(v[0]), tenthsOf(v[1]), feedbackOf(v[2]));
    echo.cross = 1;
    if (v[3] < 2) {  // one side's input alone
        echo.sides[1 - v[3]].input = {};
    }
    delay(plan, echo, balanceIn(v), v[4]);
    twoBands(plan, &v[12]);
}

void karaoke(const Values& v, UnitPlan& plan) {
    const float ms = 400 * amountOf(v[0]);
    delay(plan, twoLines(ms, ms, feedbackOf(v[1])), balanceIn(v), 5);
}

/// A chorus has a delay of its own besides the offset, and sweeps further than a flanger.
template <bool kFlanges>
void swept(const Values& v, UnitPlan& plan) {
    const float feedback = 0.95F * feedbackOf(v[2]);
    Blend blend = balanceIn(v);
    blend = blendOf(blend.dry[0], blend.wet[0] * std::sqrt(1 - feedback * feedback));
    // The depth is held back at high rates, where it would be far out of tune.
    const float depth = std::min((kFlanges ? 8 : 16) * amountOf(v[1]), 8 / std::max(lfoHertz(v[0]), 0.1F));
    plan.stage<FlangerSettings>() = {blend,    offsetMs(v[3]) + (kFlanges ? 0 : 3),
                                     depth,    lfoHertz(v[0]),
                                     feedback, kFlanges ? signedOf(byteOf(v[13])) / 120 : 0.33F};
    twoBands(plan, &v[5]);
    midBand(plan, &v[10]);
}

void symphonic(const Values& v, UnitPlan& plan) {
    Values chorus = v;
    chorus[2] = 64;
    chorus[3] = v[2];
    swept<false>(chorus, plan);
}

void detune(const Values& v, UnitPlan& plan) {
    plan.stage<FlangerSettings>() = {
        balanceIn(v), 10 + offsetMs(v[1]), std::abs(signedOf(byteOf(v[0]))) / 2, 0.4F, 0, 0.5F};
}

/// 0 for no distortion before it, 1 for overdrive and 2 for distortion.
template <int kDrive, bool kTwoWay>
void speaker(const Values& v, UnitPlan& plan) {
    const float hertz = lfoHertz(v[0]);
    plan.stage<RotarySettings>() = {kTwoWay ? blendOf(0, 1) : balanceIn(v),    hertz, 0.85F * hertz, 1, 1,
                                    std::sqrt(amountOf(kTwoWay ? v[2] : v[1]))};
    twoBands(plan, &v[5]);
    if (kDrive != 0) {
        distort(plan, kDrive == 2, v[13], v[14], v[15]);
    }
}

void dualRotor(const Values& v, UnitPlan& plan) {
    const int fast = v[15] != 0 ? 2 : 0;
    plan.stage<RotarySettings>() = {
        blendOf(0, 1), lfoHertz(v[1 + fast]), lfoHertz(v[fast]), 1, 1, std::sqrt(amountOf(v[7]))};
    twoBands(plan, &v[10]);
}

template <bool kPans>
void swing(const Values& v, UnitPlan& plan) {
    plan.stage<TremoloSettings>() = {blendOf(0, 1), TremoloSettings::Wave::Sine, lfoHertz(v[0]),
                                     amountOf(v[1]), kPans ? 0.5F : signedOf(byteOf(v[13])) / 120};
    twoBands(plan, &v[5]);
    midBand(plan, &v[10]);
}

void phased(const Values& v, UnitPlan& plan) {
    const float feedback = 0.9F * feedbackOf(v[3]);
    const Blend blend = balanceIn(v);
    plan.stage<PhaserSettings>() = {
        blendOf(0.7F * blend.dry[0], 0.7F * blend.wet[0] * std::sqrt(1 - feedback * feedback)),
        200 * std::pow(20.0F, amountOf(v[2])), lfoHertz(v[0]), 2 * amountOf(v[1]), feedback};
    twoBands(plan, &v[5]);
}

template <bool kHard, bool kCompressed = false>
void distorted(const Values& v, UnitPlan& plan) {
    distort(plan, kHard, v[0], v[3], v[4], v[kDryOrWet]);
    equalize(plan, 0, {LowShelf, hertzOf(v[1]), signedOf(v[2])});
    midBand(plan, &v[6]);
    setOutput(plan, 0.5F);  // the bands lift it by about as much
    if (kCompressed) {
        compressWith(plan, &v[11], 2);
    }
}

void amplifier(const Values& v, UnitPlan& plan) {
    distort(plan, false, v[0], v[1] == 0 ? v[2] : std::min(v[2], 49), v[3], v[kDryOrWet]);
}

template <bool kHard>
void vintage(const Values& v, UnitPlan& plan) {
    distort(plan, kHard, v[0], 48, v[4] / 2, v[kDryOrWet]);
}

void threeBandEqualizer(const Values& v, UnitPlan& plan) {
    twoBands(plan, std::array{v[5], v[0], v[6], v[4]}.data());
    midBand(plan, &v[1]);
}

/// As for speaker().
template <int kDrive, bool kTouch>
void filtered(const Values& v, UnitPlan& plan) {
    kTouch ? touchFilter(plan, v.data(), balanceIn(v))
           : sweepFilter(plan, balanceIn(v), v[2], v[3], lfoHertz(v[0]), 2 * amountOf(v[1]), 0);
    twoBands(plan, &v[5]);
    if (kDrive != 0 || v[10] != 0) {
        distort(plan, kDrive == 2, v[10], v[13] != 0 ? v[13] : 50, v[14] != 0 ? v[14] : 55);
    }
}

template <bool kHard>
void distortedDelay(const Values& v, UnitPlan& plan) {
    distort(plan, kHard, v[5], 50, v[6]);
    delay(plan, threeTaps({tenthsOf(v[0]), 1}, {}, {tenthsOf(v[1]), 1}, {tenthsOf(v[2]), feedbackOf(v[3])}),
          blendOf(1, amountOf(v[4])));
}

/// After a wah, or else after a compressor.
template <bool kHard, bool kWah>
void guitar(const Values& v, UnitPlan& plan) {
    kWah ? touchFilter(plan, &v[10], blendOf(0, 1)) : compressWith(plan, &v[10], 2);
    distort(plan, kHard, v[3], 50, v[4]);
    delay(plan, twoLines(tenthsOf(v[0]), tenthsOf(v[0]), feedbackOf(v[1])), blendOf(1, amountOf(v[2])));
}

using enum Fit;

// clang-format off
/// The basic type of each kind comes before its variants.
constexpr Type kTypes[] = {
    {0x0000, "none", Own, nullptr, 0, {}},
    {0x0100, "Hall 1", Own, room, 9, {18, 10, 8, 13, 49, 0, 0, 0, 0, 40, 0, 4, 50, 8, 64}},
    {0x0101, "Hall 2", Own, room, 9, {25, 10, 28, 6, 46, 0, 0, 0, 0, 40, 13, 3, 74, 7, 64}},
    {0x0200, "Room 1", Own, room, 9, {5, 10, 16, 4, 49, 0, 0, 0, 0, 40, 5, 3, 64, 8, 64}},
    {0x0201, "Room 2", Own, room, 9, {12, 10, 5, 4, 38, 0, 0, 0, 0, 40, 0, 4, 50, 8, 64}},
    {0x0202, "Room 3", Own, room, 9, {9, 10, 47, 5, 36, 0, 0, 0, 0, 40, 0, 4, 60, 8, 64}},
    {0x0300, "Stage 1", Own, room, 9, {19, 10, 16, 7, 54, 0, 0, 0, 0, 40, 0, 3, 64, 6, 64}},
    {0x0301, "Stage 2", Own, room, 9, {11, 10, 16, 7, 51, 0, 0, 0, 0, 40, 2, 2, 64, 6, 64}},
    {0x0400, "Plate", Own, room, 9, {25, 10, 6, 8, 49, 0, 0, 0, 0, 40, 2, 3, 64, 5, 64}},
    {0x0500, "Delay L, C, R", Own, delayLcr, 9, {3333, 1667, 5000, 5000, 74, 100, 10, 0, 0, 32, 0, 60, 28, 64, 46, 64}},
    {0x0600, "Delay L, R", Own, delayLr, 9, {2500, 3750, 3752, 3750, 87, 10, 0, 0, 0, 32, 0, 60, 28, 64, 46, 64}},
    {0x0700, "Echo", Own, twoEchoes, 9, {1700, 80, 1780, 80, 10, 1700, 1780, 0, 0, 40, 0, 60, 28, 64, 46, 64}},
    {0x0800, "Cross Delay", Own, crossDelay, 9, {1700, 1750, 111, 1, 10, 0, 0, 0, 0, 32, 0, 60, 28, 64, 46, 64}},
    {0x0900, "Early Reflections", Nearest, reflections, 9, {0, 19, 5, 16, 64, 0, 46, 0, 0, 32}},
    {0x0A00, "Gate Reverb", Nearest, reflections, 9, {0, 15, 6, 2, 64, 0, 44, 0, 0, 32}},
    {0x0B00, "Reverse Gate", Nearest, reflections, 9, {1, 19, 8, 3, 64, 0, 47, 0, 0, 32}},
    {0x1000, "White Room", Own, room, 9, {9, 5, 11, 0, 46, 30, 50, 70, 7, 40, 34, 4, 64, 7, 64}},
    {0x1100, "Tunnel", Own, room, 9, {48, 6, 19, 0, 44, 33, 52, 70, 16, 40, 20, 4, 64, 7, 64}},
    {0x1200, "Canyon", Own, room, 9, {59, 6, 63, 0, 45, 34, 62, 91, 13, 40, 25, 4, 64, 4, 64}},
    {0x1300, "Basement", Own, room, 9, {3, 6, 3, 0, 34, 26, 29, 59, 15, 40, 32, 4, 64, 8, 64}},
    {0x1400, "Karaoke 1", Own, karaoke, 9, {63, 97, 0, 48, 0, 0, 0, 0, 0, 64}},
    {0x1401, "Karaoke 2", Own, karaoke, 9, {55, 105, 0, 50, 0, 0, 0, 0, 0, 64}},
    {0x1402, "Karaoke 3", Own, karaoke, 9, {43, 110, 14, 53, 0, 0, 0, 0, 0, 64}},
    {0x4000, "Thru", Own, nullptr, 0, {}},
    {0x4100, "Chorus 1", Own, swept<false>, 9, {6, 54, 77, 106, 0, 28, 64, 46, 64, 64, 46, 64, 10}},
    {0x4101, "Chorus 2", Own, swept<false>, 9, {8, 63, 64, 30, 0, 28, 62, 42, 58, 64, 46, 64, 10}},
    {0x4102, "Chorus 3", Own, swept<false>, 9, {4, 44, 64, 110, 0, 28, 64, 46, 66, 64, 46, 64, 10}},
    {0x4108, "Chorus 4", Own, swept<false>, 9, {9, 32, 69, 104, 0, 28, 64, 46, 64, 64, 46, 64, 10, 0, 1}},
    {0x4200, "Celeste 1", Own, swept<false>, 9, {12, 32, 64, 0, 0, 28, 64, 46, 64, 127, 40, 68, 10}},
    {0x4201, "Celeste 2", Own, swept<false>, 9, {28, 18, 90, 2, 0, 28, 62, 42, 60, 84, 40, 68, 10}},
    {0x4202, "Celeste 3", Own, swept<false>, 9, {4, 63, 44, 2, 0, 28, 64, 46, 68, 127, 40, 68, 10}},
    {0x4208, "Celeste 4", Own, swept<false>, 9, {8, 29, 64, 0, 0, 28, 64, 51, 66, 127, 40, 68, 10, 0, 1}},
    {0x4300, "Flanger 1", Own, swept<true>, 9, {14, 14, 104, 2, 0, 28, 64, 46, 64, 96, 40, 64, 10, 4}},
    {0x4301, "Flanger 2", Own, swept<true>, 9, {32, 17, 26, 2, 0, 28, 64, 46, 60, 96, 40, 64, 10, 4}},
    {0x4308, "Flanger 3", Own, swept<true>, 9, {4, 109, 109, 2, 0, 28, 64, 46, 64, 127, 40, 64, 10, 4}},
    {0x4400, "Symphonic", Nearest, symphonic, 9, {12, 25, 16, 0, 0, 28, 64, 46, 64, 127, 46, 64, 10}},
    {0x4500, "Rotary Speaker", Own, speaker<0, false>, 0, {81, 35, 0, 0, 0, 24, 60, 45, 54, 127, 33, 52, 30}},
    {0x4501, "Distortion + Rotary", Own, speaker<2, false>, 0, {6, 92, 0, 0, 0, 26, 68, 56, 52, 127, 0, 0, 0, 5, 49, 55}},
    {0x4502, "Overdrive + Rotary", Own, speaker<1, false>, 0, {7, 90, 0, 0, 0, 24, 66, 56, 52, 127, 0, 0, 0, 4, 47, 45}},
    {0x4503, "Amp + Rotary", Own, speaker<1, false>, 0, {7, 90, 0, 0, 0, 24, 66, 56, 52, 127, 0, 0, 0, 4, 48, 45}},
    {0x4600, "Tremolo", Own, swing<false>, 0, {83, 56, 0, 0, 0, 28, 64, 46, 64, 127, 40, 64, 10, 64}},
    {0x4700, "Auto Pan", Own, swing<true>, 0, {76, 80, 32, 5, 0, 28, 64, 46, 64, 127, 40, 64, 10}},
    {0x4800, "Phaser 1", Own, phased, 9, {8, 111, 74, 104, 0, 28, 64, 46, 64, 64, 6, 1, 64}},
    {0x4808, "Phaser 2", Own, phased, 9, {8, 111, 74, 108, 0, 28, 64, 46, 64, 64, 5, 1, 4}},
    {0x4900, "Distortion", Own, distorted<true>, 0, {40, 20, 72, 53, 64, 0, 43, 74, 10, 127, 120}},
    {0x4901, "Compressor + Distortion", Own, distorted<true, true>, 0, {40, 20, 72, 53, 48, 0, 43, 74, 10, 127, 120, 6, 2, 100, 4}},
    {0x4908, "Stereo Distortion", Own, distorted<true>, 0, {18, 27, 71, 48, 84, 0, 32, 66, 10, 127, 105}},
    {0x4A00, "Overdrive", Own, distorted<false>, 0, {29, 24, 68, 45, 55, 0, 41, 72, 10, 127, 104}},
    {0x4A08, "Stereo Overdrive", Own, distorted<false>, 0, {10, 24, 69, 46, 105, 0, 41, 66, 10, 127, 104}},
    {0x4B00, "Amp Simulator", Own, amplifier, 0, {39, 1, 48, 55, 0, 0, 0, 0, 0, 127, 112}},
    {0x4C00, "3-Band EQ", Own, threeBandEqualizer, 9, {70, 34, 60, 10, 70, 28, 46}},
    {0x4D00, "2-Band EQ", Own, [](const Values& v, UnitPlan& plan) { twoBands(plan, v.data()); }, 9, {28, 70, 46, 70}},
    {0x4E00, "Auto Wah", Own, filtered<0, false>, 2, {70, 56, 39, 25, 0, 28, 66, 46, 64, 127}},
    {0x4E01, "Auto Wah + Distortion", Own, filtered<2, false>, 2, {40, 73, 26, 29, 0, 28, 66, 46, 64, 127, 30, 72, 74, 53, 48}},
    {0x4E02, "Auto Wah + Overdrive", Own, filtered<1, false>, 2, {48, 64, 32, 23, 0, 28, 66, 46, 64, 127, 29, 68, 72, 45, 55}},
    {0x5000, "Pitch Change", Dry, nullptr, 0, {}},
    {0x5100, "Harmonic Enhancer", Nearest,
     [](const Values& v, UnitPlan& plan) { equalize(plan, 1, {HighShelf, hertzOf(v[0]), 12 * amountOf(v[2])}); }, 9, {44, 30, 48}},
    {0x5200, "Touch Wah 1", Own, filtered<0, true>, 1, {36, 0, 30, 0, 0, 28, 66, 46, 64, 127}},
    {0x5201, "Touch Wah + Distortion", Own, filtered<2, true>, 1, {36, 0, 30, 0, 0, 28, 66, 46, 64, 127, 30}},
    {0x5202, "Touch Wah + Overdrive", Own, filtered<1, true>, 1, {45, 18, 28, 0, 0, 28, 66, 46, 64, 127, 29, 68, 72, 45, 55, 64}},
    {0x5208, "Touch Wah 2", Own, filtered<0, true>, 1, {68, 18, 60, 0, 0, 28, 66, 46, 64, 127, 0, 72, 74, 53, 57, 64}},
    {0x5300, "Compressor", Own,
     [](const Values& v, UnitPlan& plan) { compressWith(plan, v.data(), 2.5F * amountOf(v[4])); }, 9, {6, 2, 100, 4, 96}},
    {0x5400, "Noise Gate", Dry, nullptr, 0, {}},
    {0x5500, "Voice Cancel", Dry, nullptr, 0, {}},
    {0x5600, "2-Way Rotary", Own, speaker<0, true>, 0, {16, 26, 35, 70, 0, 24, 60, 45, 54, 127, 31, 45, 32}},
    {0x5601, "Distortion + 2-Way Rotary", Own, speaker<2, true>, 0, {6, 28, 30, 64, 0, 24, 66, 56, 59, 127, 36, 60, 0, 3, 48, 60}},
    {0x5602, "Overdrive + 2-Way Rotary", Own, speaker<1, true>, 0, {5, 28, 30, 62, 0, 20, 67, 56, 60, 127, 33, 60, 0, 4, 46, 50}},
    {0x5603, "Amp + 2-Way Rotary", Own, speaker<1, true>, 0, {8, 27, 29, 64, 0, 17, 66, 58, 52, 127, 33, 60, 3, 3, 48, 52}},
    {0x5700, "Ensemble Detune", Nearest, detune, 9, {54, 0, 0, 0, 0, 0, 0, 0, 0, 64}},
    {0x5800, "Ambience", Dry, nullptr, 0, {}},
    {0x5D00, "Talking Modulator", Dry, nullptr, 0, {}},
    {0x5E00, "Lo-Fi", Dry, nullptr, 0, {}},
    {0x5F00, "Distortion + Delay", Own, distortedDelay<true>, 5, {2500, 3000, 3750, 74, 70, 40, 48, 72, 74, 127}},
    {0x5F01, "Overdrive + Delay", Own, distortedDelay<false>, 5, {1900, 1400, 2500, 78, 60, 29, 55, 68, 72, 127}},
    {0x6000, "Compressor + Distortion + Delay", Own, guitar<true, false>, 3, {3000, 72, 66, 40, 48, 72, 74, 0, 0, 127, 6, 2, 100, 4}},
    {0x6001, "Compressor + Overdrive + Delay", Own, guitar<false, false>, 3, {3000, 72, 66, 29, 55, 68, 72, 0, 0, 127, 6, 2, 100, 4}},
    {0x6100, "Wah + Distortion + Delay", Own, guitar<true, true>, 11, {1600, 84, 64, 30, 48, 69, 72, 0, 0, 127, 40, 0, 30, 64}},
    {0x6101, "Wah + Overdrive + Delay", Own, guitar<false, true>, 11, {1600, 84, 64, 24, 55, 65, 70, 0, 0, 127, 40, 0, 30, 64}},
    {0x6200, "V Distortion Hard", Nearest, vintage<true>, 9, {22, 3, 2, 6, 88, 0, 0, 0, 0, 127}},
    {0x6202, "V Distortion Soft", Nearest, vintage<false>, 9, {13, 3, 2, 6, 98, 0, 0, 0, 0, 127}},
    {0x6300, "Dual Rotor Speaker", Own, dualRotor, 15, {15, 18, 89, 91, 54, 22, 20, 22, 52, 0, 14, 72, 34, 61, 60}},
};
// clang-format on
constexpr Type kUnknown{-1, "unknown", Dry, nullptr, 0, {}};

}  // namespace

const Type& typeOf(int msb, int lsb) noexcept {
    for (const int number : {msb << 8 | lsb, msb << 8}) {
        if (const Type* found = std::ranges::find(kTypes, number, &Type::number); found != std::end(kTypes)) {
            return *found;
        }
    }
    return kUnknown;
}

bool isReverb(const Type& type) noexcept {
    return type.build == room;
}

float lfoHertz(int value) noexcept {
    return stepped(
        value, 0,
        {{64, 0.042F}, {76, 0.084F}, {88, 0.168F}, {100, 0.336F}, {112, 0.673F}, {124, 1.346F}, {127, 2}});
}

float offsetMs(int value) noexcept {
    return stepped(value, 0, {{100, 0.1F}, {127, 1.48F}});
}

float hertzOf(int value) noexcept {
    return 20 * std::pow(1000.0F, static_cast<float>(std::min(value, 60)) / 60);
}

float feedbackOf(int value) noexcept {
    return std::clamp(signedOf(value) / 64, -0.98F, 0.98F);
}

}  // namespace tutti::midi::xg
