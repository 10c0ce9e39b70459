// The insertion effects of GS, each as stages of a rack.
#include "midi/effects/standards.h"

namespace tutti::midi::gs {
namespace {

using enum EqualizerSettings::Shape;

/// The twenty parameters, from 0. In most types the last five mean the same.
using Values = std::array<int, 20>;
enum Common { kBalance = 15, kLowGain, kHighGain, kPan, kLevel };
constexpr int kFirstValue = 3;
enum InsertionOffset { kToReverb = 0x17, kToChorus, kToDelay, kFirstSource = 0x1B };

// The manual's tables.

float rateHz(int value) {
    return stepped(value, 0.05F, {{99, 0.05F}, {119, 0.1F}, {125, 0.5F}});
}

float preDelayMs(int value) {
    return stepped(value, 0, {{50, 0.1F}, {60, 0.5F}, {100, 1}, {125, 2}});
}

float shortMs(int value) {
    return stepped(value, 0, {{50, 0.1F}, {60, 0.5F}, {90, 1}, {116, 10}, {126, 20}});
}

float longMs(int value) {
    return stepped(value, 200, {{70, 5}, {115, 10}});
}

float thirdsFrom(float hertz, int value) {
    const int thirds = value >> 3;
    return hertz * std::exp2(static_cast<float>(thirds) / 3);
}

float dampingHz(int value) {
    return value >= 120 ? EchoSettings{}.dampingHz : thirdsFrom(315, value);
}

float percentOf(int value) {
    return std::clamp(signedOf(value) / 50, -0.98F, 0.98F);
}

float qOf(int value) {
    return std::array{0.5F, 1.0F, 2.0F, 4.0F, 9.0F}[std::min(value, 4)];
}

// The stages, by the parameters that most types give them.

void drive(UnitPlan& plan, bool hard, int amount, int amp, int ampOn, float mono = 1) {
    constexpr std::array kCabinets{3200.0F, 4200.0F, 5000.0F, 5600.0F};
    auto& stage = plan.stage<DriveSettings>() =
        driveOf(shareOf(amount), hard ? 1 : 0, ampOn != 0 ? kCabinets[std::min(amp, 3)] : 10000, 1.4F);
    stage.mono = mono;
}

void compress(UnitPlan& plan, int attack, int sustain, float level) {
    const float threshold = -15 - 30 * shareOf(sustain);
    // It gives back what it takes from a loud part.
    const float makeUp = std::pow(10.0F, (-15 - threshold) * 0.75F / 20);
    plan.stage<CompressorSettings>() = {blendOf(0, level * makeUp), threshold, 4,
                                        0.5F * std::pow(60.0F, shareOf(attack)), 200};
}

/// From `manual` on: manual, rate, depth, resonance and mix.
void phaser(UnitPlan& plan, const int* manual) {
    const float mix = shareOf(manual[4]);
    // The manual frequency lies between the first two notches, at a third of the all-passes' own.
    plan.stage<PhaserSettings>() = {blendOf(1 - 0.3F * mix, 0.7F * mix),
                                    3 * stepped(manual[0], 100, {{20, 10}, {55, 20}, {125, 100}}),
                                    rateHz(manual[1]), 1.3F * shareOf(manual[2]), 0.9F * shareOf(manual[3])};
}

void wah(UnitPlan& plan, int band, int manual, int peak, int rate = 0, int depth = 0, float sensitivity = 0) {
    plan.stage<WahSettings>() = {blendOf(0, 1),
                                 230 * std::pow(25.0F, shareOf(manual)),
                                 std::pow(12.0F, shareOf(peak)),
                                 band == 0 ? 1.0F : 0.0F,
                                 rateHz(rate),
                                 1.6F * shareOf(depth),
                                 4 * sensitivity};
}

/// From `type` on: filter type, sensitivity, manual, peak, rate, depth and polarity.
void autoWah(UnitPlan& plan, const int* type) {
    wah(plan, type[0], type[2], type[3], type[4], type[5], (type[6] == 0 ? -1.0F : 1.0F) * shareOf(type[1]));
}

/// From `delay` on: pre-delay, rate and depth.
void flanger(UnitPlan& plan, const int* delay, float feedback, Blend blend, int phase = 90) {
    plan.stage<FlangerSettings>() = {blend,
                                     preDelayMs(delay[0]),
                                     6 * shareOf(delay[2]),
                                     rateHz(delay[1]),
                                     0.95F * feedback,
                                     static_cast<float>(phase) / 180};
    for (float& wet : plan.stage<FlangerSettings>().blend.wet) {
        wet *= std::sqrt(1 - 0.9F * feedback * feedback);
    }
}

/// From `kind` on: chorus or flanger, rate, depth, feedback and mix.
void chorusOrFlanger(UnitPlan& plan, const int* kind) {
    flanger(plan, std::array{kind[0] == 0 ? 60 : 16, kind[1], kind[2]}.data(),
            kind[0] == 0 ? 0 : percentOf(kind[3]), blendOf(1, shareOf(kind[4])));
}

/// From `low` on: the drum's slow and fast rate, acceleration and level; the horn's; the separation.
void rotary(UnitPlan& plan, const int* low, int speed) {
    const int fast = speed >= 64 ? 1 : 0;
    plan.stage<RotarySettings>() = {blendOf(0, 1),   rateHz(low[4 + fast]), rateHz(low[fast]),
                                    shareOf(low[7]), shareOf(low[3]),       0.3F + 0.7F * shareOf(low[8])};
}

/// From `wave` on: wave, rate and depth.
void tremolo(UnitPlan& plan, const int* wave, bool pans) {
    plan.stage<TremoloSettings>() = {blendOf(0, 1), static_cast<TremoloSettings::Wave>(std::min(wave[0], 4)),
                                     rateHz(wave[1]), shareOf(wave[2]), pans ? 0.5F : 0};
}

void echo(UnitPlan& plan, const EchoSettings& settings, Blend blend, int damping = 127) {
    auto& stage = plan.stage<EchoSettings>() = settings;
    stage.blend = blend;
    stage.dampingHz = dampingHz(damping);
}

/// From `time` on: time, feedback, damping, nothing and balance.
void shortEcho(UnitPlan& plan, const int* time) {
    echo(plan, twoLines(shortMs(time[0]), shortMs(time[0]), percentOf(time[1])), balanceOf(time[4]), time[2]);
}

/// The delay of the multi-effects.
void mixedEcho(UnitPlan& plan, int time, int feedback, int mix, int damping = 127) {
    const auto ms = static_cast<float>(5 * time);
    echo(plan, twoLines(ms, ms, 0.9F * shareOf(feedback)), blendOf(1, shareOf(mix)), damping);
}

void shelves(UnitPlan& plan, int low, int high) {
    equalize(plan, 0, {LowShelf, 200, signedOf(low)});
    equalize(plan, 1, {HighShelf, 4000, signedOf(high)});
}

/// From `hertz` on: frequency, Q and gain.
void peak(UnitPlan& plan, int place, const int* hertz) {
    equalize(plan, place, {Peak, thirdsFrom(200, hertz[0]), signedOf(hertz[2]), qOf(hertz[1])});
}

/// From `low` on: low gain, a peak, and high gain.
void threeBands(UnitPlan& plan, const int* low) {
    shelves(plan, low[0], low[4]);
    peak(plan, 2, low + 1);
}

/// Leaves the other side as it is.
template <class Settings>
void onlyOn(UnitPlan& plan, int side) {
    Blend& blend = plan.stage<Settings>().blend;
    blend.dry[1 - side] = 1;
    blend.wet[1 - side] = 0;
}

// The types.

void stereoEqualizer(const Values& v, UnitPlan& plan) {
    equalize(plan, 0, {LowShelf, v[0] == 0 ? 200.0F : 400.0F, signedOf(v[1])});
    equalize(plan, 1, {HighShelf, v[2] == 0 ? 4000.0F : 8000.0F, signedOf(v[3])});
    peak(plan, 2, &v[4]);
    peak(plan, 3, &v[7]);
}

void spectrum(const Values& v, UnitPlan& plan) {
    for (int band = 0; const float hertz : {250, 500, 1000, 1250, 2000, 3150, 4000, 8000}) {
        equalize(plan, band, {Peak, hertz, signedOf(v[band]), qOf(v[8])});
        ++band;
    }
}

void enhancer(const Values& v, UnitPlan& plan) {
    equalize(plan, 3, {HighShelf, 3000, 9 * shareOf(v[0]) * shareOf(v[1])});
}

void humanizer(const Values& v, UnitPlan& plan) {
    /// The first two formants of a, i, u, e and o.
    constexpr float kVowels[][2] = {{800, 1200}, {300, 2300}, {350, 1300}, {500, 1900}, {500, 800}};
    if (v[1] != 0) {
        drive(plan, false, v[0], 0, 0);
    }
    for (int formant = 0; formant < 2; ++formant) {
        equalize(plan, 2 + formant, {Peak, kVowels[std::min(v[2], 4)][formant], 10, 4});
    }
    setOutput(plan, 0.5F);
}

template <bool kHard>
void driven(const Values& v, UnitPlan& plan) {
    drive(plan, kHard, v[0], v[1], v[2]);
}

void limiter(const Values& v, UnitPlan& plan) {
    plan.stage<CompressorSettings>() = {
        blendOf(0, std::exp2(static_cast<float>(std::min(v[3], 3)))), -50 + 50 * shareOf(v[0]),
        std::array{1.5F, 2.0F, 4.0F, 100.0F}[std::min(v[1], 3)], 0.5F, 30 + 500 * shareOf(v[2])};
}

void plainChorus(const Values& v, UnitPlan& plan) {
    flanger(plan, v.data(), 0, balanceOf(v[kBalance]));
}

void tremoloChorus(const Values& v, UnitPlan& plan) {
    plainChorus(v, plan);
    tremolo(plan, std::array{2, v[4], v[5] / 2}.data(), false);
    plan.stage<TremoloSettings>().phase = static_cast<float>(v[3]) / 180;
}

void stereoDelay(const Values& v, UnitPlan& plan) {
    echo(plan, twoLines(shortMs(v[0]), shortMs(v[1]), percentOf(v[2])), balanceOf(v[kBalance]), v[7]);
    plan.stage<EchoSettings>().cross = v[3] != 0 ? 1 : 0;
}

void threeTapDelay(const Values& v, UnitPlan& plan) {
    const auto tap = [&](int place) { return EchoSettings::Tap{longMs(v[place]), shareOf(v[4 + place])}; };
    echo(plan, threeTaps(tap(1), tap(0), tap(2), {longMs(v[0]), percentOf(v[3])}), balanceOf(v[kBalance]),
         v[7]);
}

void fourTapDelay(const Values& v, UnitPlan& plan) {
    const auto tap = [&](int place) { return EchoSettings::Tap{longMs(v[place]), shareOf(v[4 + place])}; };
    EchoSettings settings = threeTaps(tap(0), tap(1), tap(3), {longMs(v[0]), percentOf(v[8])});
    settings.sides[1].taps[1] = tap(2);
    echo(plan, settings, balanceOf(v[kBalance]), v[9]);
}

void timeControlDelay(const Values& v, UnitPlan& plan) {
    const float ms = stepped(v[0], 200, {{80, 5}, {120, 10}});
    echo(plan, twoLines(ms, ms, percentOf(v[2])), balanceOf(v[kBalance]), v[3]);
}

/// The system's reverb stands in.
void reverberant(const Values& v, UnitPlan& plan) {
    plan.stage<Wiring>().sends[kReverbSend] += kFullSend * balanceOf(v[kBalance]).wet[0];
}

enum First { kOverdrive, kDistortion, kEnhancer, kChorus, kFlanger, kPhaser, kEither };
enum Second { kThenChorus, kThenFlanger, kThenDelay, kThenDrive, kThenRotary, kThenPhaser, kThenWah };

/// Two effects in series, with five parameters for the first.
template <First kFirst, Second kSecond>
void series(const Values& v, UnitPlan& plan) {
    if (kFirst <= kDistortion) {
        drive(plan, kFirst == kDistortion, v[0], v[2], v[3]);
        setOutput(plan, 1, v[1]);
    } else if (kFirst == kEnhancer) {
        enhancer(v, plan);
    } else {
        flanger(plan, v.data(), kFirst == kFlanger ? percentOf(v[3]) : 0, balanceOf(v[4]));
    }
    if (kSecond == kThenDelay) {
        shortEcho(plan, &v[5]);
    } else {
        flanger(plan, &v[5], kSecond == kThenFlanger ? percentOf(v[8]) : 0, balanceOf(v[9]));
    }
}

/// One effect on the left and another on the right, each with its own pan and level.
template <First kFirst, Second kSecond>
void parallel(const Values& v, UnitPlan& plan) {
    if (kFirst == kEither) {
        drive(plan, v[0] != 0, v[1], v[2], v[3], 0);
        onlyOn<DriveSettings>(plan, 0);
    } else if (kFirst == kPhaser) {
        phaser(plan, v.data());
        onlyOn<PhaserSettings>(plan, 0);
    } else {
        flanger(plan, v.data(), kFirst == kFlanger ? percentOf(v[3]) : 0, balanceOf(v[4]));
        onlyOn<FlangerSettings>(plan, 0);
    }
    if (kSecond == kThenDelay) {
        shortEcho(plan, &v[5]);
        onlyOn<EchoSettings>(plan, 1);
    } else if (kSecond == kThenFlanger) {
        flanger(plan, &v[5], percentOf(v[8]), balanceOf(v[9]));
    } else if (kSecond == kThenDrive) {
        const DriveSettings right = driveOf(shareOf(v[6]), plan.stage<DriveSettings>().hardness, 0, 1.4F);
        plan.stage<DriveSettings>().rightGain = right.rightGain;
        plan.stage<DriveSettings>().blend = {{0, 0},
                                             {plan.stage<DriveSettings>().blend.wet[0], right.blend.wet[1]}};
    } else if (kSecond == kThenRotary) {
        rotary(plan, &v[5], v[14]);
        onlyOn<RotarySettings>(plan, 1);
    } else if (kSecond == kThenPhaser) {
        phaser(plan, &v[5]);
        onlyOn<PhaserSettings>(plan, 1);
    } else {
        autoWah(plan, &v[5]);
        onlyOn<WahSettings>(plan, 1);
    }
    const auto gains = [&](int pan) {
        const auto [left, right] = panGains(v[pan]);
        return std::array{left * kCentreGain * shareOf(v[pan + 1]),
                          right * kCentreGain * shareOf(v[pan + 1])};
    };
    plan.stage<PanSettings>() = {{}, gains(15)[0], gains(15)[1], gains(17)[0], gains(17)[1]};
}

void rotaryMulti(const Values& v, UnitPlan& plan) {
    if (v[1] != 0) {
        drive(plan, false, v[0], 0, 0);
    }
    threeBands(plan, &v[2]);
    rotary(plan, &v[7], v[16]);
}

/// The first four parameters of most guitar effects.
void guitarCompressor(const Values& v, UnitPlan& plan) {
    if (v[3] != 0) {
        compress(plan, v[0], v[1], static_cast<float>(v[2]) / 100);
    }
}

template <bool kWah>
void guitarWithDelay(const Values& v, UnitPlan& plan) {
    if (!kWah) {
        guitarCompressor(v, plan);
    } else if (v[3] != 0) {
        wah(plan, v[0], v[1], v[2]);
    }
    if (v[10] != 0) {
        drive(plan, v[4] != 0, v[5], v[6], v[7]);
        shelves(plan, v[8], v[9]);
    }
    chorusOrFlanger(plan, &v[11]);
    mixedEcho(plan, v[16], v[17], v[18]);
}

void guitarWithEqualizer(const Values& v, UnitPlan& plan) {
    guitarCompressor(v, plan);
    if (v[8] != 0) {
        drive(plan, v[4] != 0, v[5], v[6], v[7]);
    }
    threeBands(plan, &v[9]);
    chorusOrFlanger(plan, &v[14]);
}

void cleanGuitar(const Values& v, UnitPlan& plan) {
    guitarCompressor(v, plan);
    threeBands(plan, &v[4]);
    chorusOrFlanger(plan, &v[9]);
    mixedEcho(plan, v[14], v[15], v[17], v[16]);
}

void cleanGuitarWithWah(const Values& v, UnitPlan& plan) {
    if (v[5] != 0) {
        wah(plan, v[0], v[1], v[2], v[3], v[4]);
    }
    threeBands(plan, &v[6]);
    chorusOrFlanger(plan, &v[11]);
    mixedEcho(plan, v[16], v[17], v[18]);
}

void rhodesMulti(const Values& v, UnitPlan& plan) {
    enhancer(v, plan);
    phaser(plan, &v[2]);
    flanger(plan, &v[9], v[7] == 0 ? 0 : percentOf(v[12]), blendOf(1, shareOf(v[13])));
    if (v[18] != 0) {
        tremolo(plan, &v[15], v[14] != 0);
    }
}

void keyboardMulti(const Values& v, UnitPlan& plan) {
    threeBands(plan, &v[2]);
    phaser(plan, &v[11]);
    mixedEcho(plan, v[16], v[17], v[18]);
}

/// Which of the common parameters a type has, besides the level.
enum Has { kLevelOnly = 0, kShelves = 1, kPanned = 2, kShelvesAndPan = 3 };

struct Type {
    int number;
    std::string_view name;
    Fit fit;
    /// Null for one that passes dry.
    void (*build)(const Values& values, UnitPlan& plan);
    Has has;
    /// The parameters that the two controllers move.
    std::array<int, 2> controlled;
    int level;
    /// From the first on. Common ones that are left out are at 64.
    std::initializer_list<std::uint8_t> defaults;
};

using enum Fit;
using V = const Values&;
using P = UnitPlan&;

// clang-format off
const Type kTypes[] = {
    {0x0000, "Thru", Own, nullptr, kLevelOnly, {}, 127, {}},
    {0x0100, "Stereo-EQ", Own, stereoEqualizer, kLevelOnly, {kLevel, kLevel}, 127, {1, 69, 1, 52, 72, 0, 72, 56, 0, 56}},
    {0x0101, "Spectrum", Own, spectrum, kPanned, {kPan, kLevel}, 127, {60, 65, 67, 70, 66, 63, 60, 59, 2}},
    {0x0102, "Enhancer", Nearest, enhancer, kShelves, {0, 1}, 127, {64, 127}},
    {0x0103, "Humanizer", Nearest, humanizer, kShelvesAndPan, {2, kLevel}, 127, {48, 1, 0, 120}},
    {0x0110, "Overdrive", Own, driven<false>, kShelvesAndPan, {0, kPan}, 96, {48, 1, 1}},
    {0x0111, "Distortion", Own, driven<true>, kShelvesAndPan, {0, kPan}, 84, {76, 3, 1}},
    {0x0120, "Phaser", Own, [](V v, P p) { phaser(p, v.data()); }, kShelves, {0, 1}, 127, {36, 16, 64, 16, 127}},
    {0x0121, "Auto Wah", Own, [](V v, P p) { autoWah(p, v.data()); }, kShelvesAndPan, {2, 4}, 96, {1, 0, 68, 62, 40, 72, 1}},
    {0x0122, "Rotary", Own, [](V v, P p) { rotary(p, v.data(), v[10]); }, kShelves, {10, kLevel}, 127, {6, 113, 24, 127, 17, 120, 88, 64, 96}},
    {0x0123, "Stereo Flanger", Own, [](V v, P p) { flanger(p, &v[2], percentOf(v[5]), balanceOf(v[kBalance]), v[6]); },
     kShelves, {3, 5}, 104, {0, 0, 16, 11, 24, 104, 90}},
    {0x0124, "Step Flanger", Nearest, [](V v, P p) { flanger(p, v.data(), percentOf(v[3]), balanceOf(v[kBalance]), v[4]); },
     kShelves, {3, 5}, 96, {10, 5, 95, 79, 90, 54}},
    {0x0125, "Tremolo", Own, [](V v, P p) { tremolo(p, v.data(), false); }, kShelves, {1, 2}, 127, {1, 60, 96}},
    {0x0126, "Auto Pan", Own, [](V v, P p) { tremolo(p, v.data(), true); }, kShelves, {1, 2}, 127, {1, 60, 96}},
    {0x0130, "Compressor", Own, [](V v, P p) { compress(p, v[0], v[1], std::exp2(static_cast<float>(std::min(v[2], 3)))); },
     kShelvesAndPan, {kPan, kLevel}, 104, {72, 100}},
    {0x0131, "Limiter", Own, limiter, kShelvesAndPan, {kPan, kLevel}, 127, {85, 3, 16}},
    {0x0140, "Hexa Chorus", Nearest, plainChorus, kShelves, {1, kBalance}, 112, {24, 8, 127, 5, 66, 16}},
    {0x0141, "Tremolo Chorus", Own, tremoloChorus, kShelves, {4, kBalance}, 127, {16, 8, 40, 40, 60, 96}},
    {0x0142, "Stereo Chorus", Own, [](V v, P p) { flanger(p, &v[2], 0, balanceOf(v[kBalance]), v[6]); },
     kShelves, {3, kBalance}, 104, {0, 0, 10, 8, 111, 0, 90}},
    {0x0143, "Space D", Nearest, plainChorus, kShelves, {1, kBalance}, 96, {32, 8, 127, 90}},
    {0x0144, "3D Chorus", Nearest, plainChorus, kShelves, {1, kBalance}, 80, {10, 8, 72}},
    {0x0150, "Stereo Delay", Own, stereoDelay, kShelves, {2, kBalance}, 127, {101, 116, 88, 1, 0, 0, 0, 127}},
    {0x0151, "Modulation Delay", Nearest, stereoDelay, kShelves, {4, kBalance}, 127, {90, 108, 88, 1, 12, 21, 90, 127}},
    {0x0152, "3 Tap Delay", Own, threeTapDelay, kShelves, {3, kBalance}, 127, {20, 0, 7, 80, 127, 127, 127, 127}},
    {0x0153, "4 Tap Delay", Own, fourTapDelay, kShelves, {8, kBalance}, 127, {60, 20, 40, 0, 127, 127, 127, 127, 80, 127}},
    {0x0154, "Time Control Delay", Own, timeControlDelay, kShelves, {0, 2}, 127, {60, 80, 80, 127, 64}},
    {0x0155, "Reverb", Nearest, reverberant, kShelves, {2, kBalance}, 127, {}},
    {0x0156, "Gate Reverb", Nearest, reverberant, kShelves, {kBalance, kLevel}, 112, {}},
    {0x0157, "3D Delay", Nearest, threeTapDelay, kShelves, {3, kBalance}, 127, {20, 0, 8, 80, 40, 64, 64, 127}},
    {0x0160, "2 Pitch Shifter", Dry, nullptr, kShelves, {}, 95, {}},
    {0x0161, "Feedback Pitch Shifter", Dry, nullptr, kShelves, {}, 127, {}},
    {0x0170, "3D Auto", Nearest, [](V v, P p) { tremolo(p, std::array{2, v[1], v[3] != 0 ? 110 : 0}.data(), true); },
     kLevelOnly, {1, 3}, 127, {64, 25, 1, 1}},
    {0x0171, "3D Manual", Dry, nullptr, kLevelOnly, {}, 127, {}},
    {0x0172, "Lo-Fi 1", Dry, nullptr, kShelvesAndPan, {kBalance, kPan}, 127, {}},
    {0x0173, "Lo-Fi 2", Dry, nullptr, kShelvesAndPan, {3, kBalance}, 127, {}},
    {0x0200, "Overdrive > Chorus", Own, series<kOverdrive, kThenChorus>, kShelves, {1, 9}, 80, {48, 64, 1, 1, 0, 10, 8, 72, 0, 64}},
    {0x0201, "Overdrive > Flanger", Own, series<kOverdrive, kThenFlanger>, kShelves, {1, 9}, 80, {48, 64, 1, 1, 0, 16, 11, 40, 104, 64}},
    {0x0202, "Overdrive > Delay", Own, series<kOverdrive, kThenDelay>, kShelves, {1, 9}, 80, {48, 64, 1, 1, 0, 111, 80, 127, 0, 64}},
    {0x0203, "Distortion > Chorus", Own, series<kDistortion, kThenChorus>, kShelves, {1, 9}, 72, {48, 64, 3, 1, 0, 10, 8, 72, 0, 64}},
    {0x0204, "Distortion > Flanger", Own, series<kDistortion, kThenFlanger>, kShelves, {1, 9}, 72, {48, 64, 3, 1, 0, 16, 11, 40, 104, 64}},
    {0x0205, "Distortion > Delay", Own, series<kDistortion, kThenDelay>, kShelves, {1, 9}, 72, {48, 64, 3, 1, 0, 111, 80, 127, 0, 64}},
    {0x0206, "Enhancer > Chorus", Nearest, series<kEnhancer, kThenChorus>, kShelves, {0, 9}, 80, {64, 127, 0, 0, 0, 10, 8, 101, 0, 64}},
    {0x0207, "Enhancer > Flanger", Nearest, series<kEnhancer, kThenFlanger>, kShelves, {0, 9}, 96, {64, 127, 0, 0, 0, 16, 11, 24, 104, 64}},
    {0x0208, "Enhancer > Delay", Nearest, series<kEnhancer, kThenDelay>, kShelves, {0, 9}, 88, {64, 127, 0, 0, 0, 111, 80, 127, 0, 64}},
    {0x0209, "Chorus > Delay", Own, series<kChorus, kThenDelay>, kShelves, {4, 9}, 127, {10, 8, 72, 0, 64, 111, 80, 127, 0, 64}},
    {0x020A, "Flanger > Delay", Own, series<kFlanger, kThenDelay>, kShelves, {3, 9}, 127, {16, 11, 40, 104, 64, 111, 80, 127, 0, 64}},
    {0x020B, "Chorus > Flanger", Nearest, series<kChorus, kThenFlanger>, kShelves, {4, 9}, 112, {10, 8, 72, 0, 64, 16, 11, 40, 104, 64}},
    {0x020C, "Rotary Multi", Own, rotaryMulti, kLevelOnly, {0, 16}, 96, {13, 1, 64, 72, 0, 64, 64, 6, 113, 24, 127, 17, 120, 88, 64, 96, 0}},
    {0x0400, "Guitar Multi 1", Own, guitarWithDelay<false>, kLevelOnly, {5, 18}, 110,
     {100, 80, 100, 1, 0, 80, 0, 1, 69, 74, 1, 0, 8, 30, 102, 40, 60, 34, 15}},
    {0x0401, "Guitar Multi 2", Own, guitarWithEqualizer, kLevelOnly, {5, 18}, 80,
     {70, 127, 90, 1, 0, 80, 2, 1, 1, 76, 56, 2, 69, 74, 0, 8, 96, 102, 0}},
    {0x0402, "Guitar Multi 3", Own, guitarWithDelay<true>, kLevelOnly, {1, 5}, 88,
     {1, 60, 10, 1, 1, 80, 2, 1, 64, 64, 1, 0, 8, 127, 89, 50, 32, 64, 30}},
    {0x0403, "Clean Guitar Multi 1", Own, cleanGuitar, kLevelOnly, {13, 17}, 95,
     {50, 127, 75, 1, 76, 0, 2, 69, 76, 0, 8, 40, 79, 100, 24, 40, 127, 30}},
    {0x0404, "Clean Guitar Multi 2", Own, cleanGuitarWithWah, kLevelOnly, {1, 18}, 76,
     {1, 55, 40, 31, 80, 1, 76, 72, 0, 64, 64, 0, 8, 20, 102, 100, 6, 15, 80}},
    {0x0405, "Bass Multi", Own, guitarWithEqualizer, kLevelOnly, {5, 18}, 76,
     {72, 100, 75, 1, 0, 48, 0, 0, 1, 66, 72, 1, 68, 64, 0, 5, 20, 102, 64}},
    {0x0406, "Rhodes Multi", Own, rhodesMulti, kLevelOnly, {16, 17}, 127,
     {64, 64, 36, 16, 32, 16, 64, 0, 127, 10, 8, 64, 104, 127, 1, 2, 60, 64, 1}},
    {0x0500, "Keyboard Multi", Nearest, keyboardMulti, kLevelOnly, {0, 1}, 96,
     {50, 64, 67, 0, 2, 69, 61, 71, 64, 0, 64, 36, 8, 90, 80, 75, 20, 64, 40}},
    {0x1100, "Chorus / Delay", Own, parallel<kChorus, kThenDelay>, kLevelOnly, {4, 9}, 96,
     {10, 8, 120, 0, 64, 111, 80, 127, 0, 64, 0, 0, 0, 0, 0, 0, 127, 127, 127}},
    {0x1101, "Flanger / Delay", Own, parallel<kFlanger, kThenDelay>, kLevelOnly, {4, 9}, 96,
     {16, 11, 24, 104, 64, 111, 80, 127, 0, 64, 0, 0, 0, 0, 0, 0, 127, 127, 127}},
    {0x1102, "Chorus / Flanger", Nearest, parallel<kChorus, kThenFlanger>, kLevelOnly, {4, 9}, 88,
     {16, 8, 120, 0, 64, 16, 11, 24, 104, 64, 0, 0, 0, 0, 0, 0, 127, 127, 127}},
    {0x1103, "Overdrive 1 / Overdrive 2", Nearest, parallel<kEither, kThenDrive>, kLevelOnly, {1, 6}, 127,
     {0, 48, 1, 1, 0, 1, 76, 3, 1, 0, 0, 0, 0, 0, 0, 0, 96, 127, 84}},
    {0x1104, "Overdrive / Rotary", Nearest, parallel<kEither, kThenRotary>, kLevelOnly, {1, 14}, 127,
     {0, 48, 1, 1, 0, 6, 113, 24, 127, 17, 120, 88, 64, 96, 0, 0, 96, 127, 127}},
    {0x1105, "Overdrive / Phaser", Own, parallel<kEither, kThenPhaser>, kLevelOnly, {1, 6}, 127,
     {0, 48, 1, 1, 0, 36, 16, 64, 16, 127, 0, 0, 0, 0, 0, 0, 96, 127, 127}},
    {0x1106, "Overdrive / Auto Wah", Own, parallel<kEither, kThenWah>, kLevelOnly, {1, 7}, 127,
     {0, 48, 1, 1, 0, 1, 0, 68, 62, 40, 72, 1, 0, 0, 0, 0, 96, 127, 127}},
    {0x1107, "Phaser / Rotary", Nearest, parallel<kPhaser, kThenRotary>, kLevelOnly, {1, 14}, 127,
     {36, 16, 64, 16, 127, 6, 113, 24, 127, 17, 120, 88, 64, 96, 0, 0, 127, 127, 127}},
    {0x1108, "Phaser / Auto Wah", Own, parallel<kPhaser, kThenWah>, kLevelOnly, {1, 7}, 127,
     {36, 16, 64, 16, 127, 1, 0, 68, 62, 40, 72, 1, 0, 0, 0, 0, 127, 127, 127}},
};
// clang-format on
const Type kUnknown{-1, "unknown", Dry, nullptr, kLevelOnly, {}, 127, {}};

const Type& typeIn(EffectMemory::ConstBytes page) {
    // The manuals give Rotary Multi two numbers.
    const int number = page[0] << 8 | page[1];
    const Type* found = std::ranges::find(kTypes, number == 0x0300 ? 0x020C : number, &Type::number);
    return found != std::end(kTypes) ? *found : kUnknown;
}

/// 1 to 95 are controllers, and the next two pressure and bend.
float controlOf(const Channel& player, int source) {
    constexpr int kPressure = 96;
    if (source < kPressure) {
        return source == 0 ? 0 : player.controllers[source];
    }
    return source == kPressure ? player.pressure : (player.bend - cc::kWideCentre) / 64;
}

}  // namespace

void setInsertionDefaults(EffectMemory::Bytes page) noexcept {
    const Type& type = typeIn(page);
    std::fill_n(&page[kFirstValue], kBalance, 0);
    std::fill_n(&page[kFirstValue + kBalance], kLevel - kBalance, 64);
    std::ranges::copy(type.defaults, &page[kFirstValue]);
    page[kFirstValue + kLevel] = static_cast<std::uint8_t>(type.level);
}

bool isControlled(const EffectMemory& memory) noexcept {
    return memory[EffectMemory::kGsInsertion][kFirstSource] != 0 ||
           memory[EffectMemory::kGsInsertion][kFirstSource + 2] != 0;
}

void planInsertion(EffectMemory::ConstBytes page, const Channel& player, UnitPlan& plan) noexcept {
    const Type& type = typeIn(page);
    Values values{};
    std::copy_n(&page[kFirstValue], values.size(), values.begin());
    for (int control = 0; control < 2; ++control) {
        const std::uint8_t* source = &page[kFirstSource + 2 * control];
        int& value = values[type.controlled[control]];
        value = std::clamp<int>(value + std::lround(controlOf(player, source[0]) * signedOf(source[1]) / 63),
                                0, 127);
    }
    plan.name = type.number == 0 ? "" : type.name;
    plan.fit = type.fit;
    plan.stage<Wiring>().sends = {kFullSend * shareOf(page[kToReverb]), kFullSend * shareOf(page[kToChorus]),
                                  shareOf(page[kToDelay])};
    if (type.build != nullptr) {
        type.build(values, plan);
    }
    if ((type.has & kShelves) != 0) {
        shelves(plan, values[kLowGain], values[kHighGain]);
    }
    setOutput(plan, type.number > 0 ? shareOf(values[kLevel]) : 1,
              (type.has & kPanned) != 0 ? values[kPan] : 64);
}

}  // namespace tutti::midi::gs
