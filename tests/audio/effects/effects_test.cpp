#include <doctest/doctest.h>

#include <limits>
#include <numbers>

#include "audio/effects/chorus.h"
#include "audio/effects/reverb.h"
#include "tests/audio/effects/effect_rig.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/noise.h"
#include "tests/support/usual_effects.h"

namespace tutti::test {
namespace {

using ReverbRig = EffectRig<audio::Reverb>;
using ChorusRig = EffectRig<audio::Chorus>;

const std::vector<float> kImpulse{1};
constexpr float kNotANumber = std::numeric_limits<float>::quiet_NaN();

/// Equal partials from 100 Hz to 2 kHz, at -20 dBFS together: the same sound at every rate.
std::vector<float> lowChord(double seconds, double rate) {
    constexpr int kPartials = 50;
    std::vector<float> sum(static_cast<std::size_t>(seconds * rate));
    for (int partial = 0; partial < kPartials; ++partial) {
        const double hertz = 100 * std::pow(20, partial / (kPartials - 1.0));
        const auto sine =
            sineFrames(hertz, static_cast<int>(sum.size()), 0.1 * std::sqrt(2.0 / kPartials), rate);
        std::ranges::transform(sum, sine, sum.begin(), std::plus<>());
    }
    return sum;
}

/// A tone that swells and fades in `seconds`, and so holds one narrow band.
std::vector<float> toneBurst(double hertz, double seconds, double rate) {
    std::vector<float> burst = sineFrames(hertz, static_cast<int>(seconds * rate), 1.0, rate);
    for (std::size_t i = 0; i < burst.size(); ++i) {
        burst[i] *= std::pow(std::sin(std::numbers::pi * i / burst.size()), 2);
    }
    return burst;
}

TEST_CASE("the reverb's decay time follows the room size, at every rate") {
    for (const double rate : kEffectRates) {
        for (const auto& [size, seconds] : {std::pair{0.0F, 0.67}, {0.2F, 0.95}, {0.6F, 2.1}}) {
            INFO(rate, " Hz, room size ", size);
            ReverbRig rig(with(kReverb, &ReverbSettings::roomSize, size), rate);
            CHECK(decayTime(rig.runTo(seconds, toneBurst(800, 0.002, rate))) == Near{seconds, 0.1 * seconds});
        }
    }
    ReverbRig largest(with(kReverb, &ReverbSettings::roomSize, 1), 22050);
    CHECK(decayTime(largest.runTo(12, toneBurst(800, 0.002, 22050))) == Near{12.5, 1.25});
}

TEST_CASE("damping shortens the treble and leaves the bass") {
    const auto decay = [](float damping, double hertz, double rate) {
        ReverbRig rig(with(with(kReverb, &ReverbSettings::roomSize, 0.6F), &ReverbSettings::damping, damping),
                      rate);
        return decayTime(rig.runTo(2, toneBurst(hertz, 8 / hertz, rate)));
    };
    for (const double rate : {44100.0, 96000.0}) {
        INFO(rate, " Hz");
        CHECK(decay(0.3F, 6000, rate) < 0.8 * decay(0, 6000, rate));
        CHECK(decay(0.8F, 6000, rate) < 0.6 * decay(0.3F, 6000, rate));
        CHECK(decay(0.8F, 150, rate) > 0.85 * decay(0, 150, rate));
    }
}

TEST_CASE("the reverb's echoes merge into noise within a tenth of a second") {
    for (const double rate : kEffectRates) {
        INFO(rate, " Hz");
        ReverbRig rig(kReverb, rate);
        const Sound& response = rig.runTo(0.5, kImpulse);
        CHECK(response.level(0, 0.015) == -200);
        CHECK(echoDensity(response, 0.025) < 0.7);
        for (const double seconds : {0.1, 0.2, 0.4}) {
            CHECK(echoDensity(response, seconds) == Near{1, 0.2});
        }
    }
}

TEST_CASE("the reverb's width runs from mono to unrelated sides") {
    for (const double rate : kEffectRates) {
        for (const auto& [width, expected] : {std::pair{0.0F, 1.0}, {0.5F, 0.6}, {1.0F, 0.0}}) {
            INFO(rate, " Hz, width ", width);
            ReverbRig rig(with(with(kReverb, &ReverbSettings::roomSize, 0.6F), &ReverbSettings::width, width),
                          rate);
            const Sound& response = rig.runTo(0.6, kImpulse);
            CHECK(correlation(response, 0.05, 0.6) == Near{expected, 0.1});
            CHECK(response.level(0, 0.6) == Near{response.swapped().level(0, 0.6), 1});
        }
    }
}

TEST_CASE("the wet levels are the same at every rate, and follow the level settings") {
    for (const double rate : kEffectRates) {
        INFO(rate, " Hz");
        const std::vector<float> send = lowChord(1, rate);
        const double reverb = ReverbRig(kReverb, rate).runTo(1, send).level(0.4, 1);
        const double chorus = ChorusRig(kChorus, rate).runTo(1, send).level(0.1, 1);
        CHECK(reverb == Near{-24, 1.5});
        CHECK(chorus == Near{-6.5, 1.5});
        CHECK(ReverbRig(with(kReverb, &ReverbSettings::level, 0.09F), rate).runTo(1, send).level(0.4, 1) ==
              Near{reverb - 20, 0.01});
        CHECK(ChorusRig(with(kChorus, &ChorusSettings::level, 0.2F), rate).runTo(1, send).level(0.1, 1) ==
              Near{chorus - 20, 0.01});
    }
}

TEST_CASE("a chorus voice is one copy, whose delay sweeps by the depth at the speed") {
    for (const double rate : kEffectRates) {
        INFO(rate, " Hz");
        // A click every 50 ms, through two periods of the sweep.
        const auto spacing = static_cast<std::size_t>(rate / 20);
        std::vector<float> clicks(40 * spacing);
        for (std::size_t at = 0; at < clicks.size(); at += spacing) {
            clicks[at] = 1;
        }
        ChorusRig rig(ChorusSettings{true, 1, 1, 1, 10}, rate);
        const std::vector<float>& wet = rig.runTo(2, clicks).left;
        std::vector<double> delaysMs;
        for (std::size_t at = 0; at < clicks.size(); at += spacing) {
            const auto echo = std::span(wet).subspan(at, spacing);
            delaysMs.push_back(1000 * static_cast<double>(std::ranges::max_element(echo) - echo.begin()) /
                               rate);
        }
        CHECK(std::ranges::max(delaysMs) - std::ranges::min(delaysMs) == Near{10, 0.3});
        CHECK(std::ranges::min(delaysMs) < 1.6);
        CHECK(delaysMs[25] == Near{delaysMs[5], 0.15});
        CHECK(std::abs(delaysMs[15] - delaysMs[5]) > 9);
    }
}

TEST_CASE("the chorus is wide, and adds no tones far from its input") {
    const std::vector<float> hiss = noise(44100, 0.1F);
    for (const int voices : {2, 3, 8, 99}) {
        INFO(voices, " voices");
        ChorusRig rig(with(kChorus, &ChorusSettings::voices, voices));
        const Sound& wet = rig.runTo(1, hiss);
        CHECK(correlation(wet, 0.1, 1) == Near{0, 0.2});
        CHECK(wet.level(0.1, 1) == Near{wet.swapped().level(0.1, 1), 1.5});
    }
    ChorusRig rig(with(with(kChorus, &ChorusSettings::voices, 1), &ChorusSettings::level, 1));
    const Sound& wet = rig.runTo(0.5, sineFrames(1000, 44100, 1));
    CHECK(wet.level(0.2, 0.25) == Near{-3, 0.1});
    CHECK(wet.strongestBesides(1000, 0.2, 0.25) < -80);
}

/// What Reverb and Chorus have in common. Each row holds settings that differ audibly from the others.
struct ReverbCase {
    using Rig = ReverbRig;
    static constexpr std::array<ReverbSettings, 3> kSettings{
        {kReverb,
         {.active = true, .roomSize = 0.7F, .damping = 0.6F, .width = 1, .level = 0.5F},
         {.active = false}}};
    static constexpr ReverbSettings kExtreme{
        .active = true, .roomSize = 1, .damping = 1, .width = 100, .level = 1};
    static constexpr ReverbSettings kSenseless{true, kNotANumber, -5, 1e30F, 7};
};
struct ChorusCase {
    using Rig = ChorusRig;
    static constexpr std::array<ChorusSettings, 3> kSettings{
        {kChorus, {.active = true, .voices = 6, .level = 1, .speedHz = 2, .depthMs = 20}, {.active = false}}};
    static constexpr ChorusSettings kExtreme{
        .active = true, .voices = 99, .level = 10, .speedHz = 5, .depthMs = 256};
    static constexpr ChorusSettings kSenseless{true, 1000, 1e30F, kNotANumber, 1e9F};
};

TEST_CASE_TEMPLATE("every vector target gives what the scalar definition does", Case, ReverbCase,
                   ChorusCase) {
    const std::vector<float> send = noise(4000, 0.5F);
    for (const double rate : {8000.0, 44100.0, 192000.0}) {
        const auto run = [&](audio::Target target) {
            typename Case::Rig rig(Case::kSettings[0], rate, target);
            rig.runTo(0.06, send);
            rig.effect.set(Case::kSettings[1]);
            rig.runTo(0.12, send);
            rig.effect.set(Case::kExtreme);
            return rig.runTo(0.25, send);
        };
        const Sound definition = run(audio::Target::Scalar);
        for (const audio::Target target : audio::supportedTargets()) {
            INFO(std::string(audio::nameOf(target)), " at ", rate, " Hz");
            CHECK(errorBetween(definition, run(target)) < -90);
        }
    }
}

TEST_CASE_TEMPLATE("effects add up, whenever each began, so that stems do", Case, ReverbCase, ChorusCase) {
    const std::vector<float> early = noise(3000, 0.5F);
    std::vector<float> late = noise(20000, 0.5F, 2);
    std::fill_n(late.begin(), 15000, 0);
    std::vector<float> both = late;
    std::ranges::transform(early, both, both.begin(), std::plus<>());
    const auto run = [](const std::vector<float>& send) {
        typename Case::Rig rig(Case::kSettings[1]);
        rig.firstFrame = (Frame{1} << 32) - 100 * kBlockFrames;
        return rig.runTo(1, send);
    };
    Sound sum = run(early);
    const Sound other = run(late);
    std::ranges::transform(sum.left, other.left, sum.left.begin(), std::plus<>());
    std::ranges::transform(sum.right, other.right, sum.right.begin(), std::plus<>());
    CHECK(errorBetween(run(both), sum) < -100);
}

TEST_CASE_TEMPLATE("a change of settings makes no click", Case, ReverbCase, ChorusCase) {
    std::vector<float> tone = toneBurst(100, 4, 44100);
    for (std::size_t from = 0; from < Case::kSettings.size(); ++from) {
        const std::size_t to = (from + 1) % Case::kSettings.size();
        INFO("from settings ", from, " to ", to);
        typename Case::Rig rig(Case::kSettings[from]);
        rig.runTo(1.5, tone);
        rig.effect.set(Case::kSettings[to]);
        const Sound& wet = rig.runTo(2, tone);
        // The tone's own corners are 74 dB under its peaks, and those of a jump about as high as they.
        CHECK(decibels(sharpestCorner(wet, 1.4, 2)) < wet.level(1, 2) - 40);
        CHECK((wet.level(1.6, 2) == -200) == !Case::kSettings[to].active);
    }
}

TEST_CASE_TEMPLATE("an effect goes idle once its tail is inaudible, or at once if cleared", Case, ReverbCase,
                   ChorusCase) {
    typename Case::Rig rig(Case::kSettings[0]);
    CHECK(rig.effect.idle());
    const std::vector<float> send = noise(2048, 1);
    rig.runTo(0.04, send);
    CHECK_FALSE(rig.effect.idle());
    SUBCASE("by itself") {
        while (!rig.effect.idle() && rig.wet.seconds() < 4) {
            rig.runTo(rig.wet.seconds() + 0.001, send);
        }
        CHECK(rig.effect.idle());
        CHECK(rig.wet.level(rig.wet.seconds() - 0.001, rig.wet.seconds()) < -120);
    }
    SUBCASE("cleared") {
        rig.effect.clear();
        CHECK(rig.effect.idle());
        const double cleared = rig.wet.seconds();
        const std::vector<float> whisper(10000, 1e-9F);
        CHECK(rig.runTo(0.2, whisper).level(cleared, 0.2) < -140);
    }
}

TEST_CASE_TEMPLATE("extreme settings stay bounded, and a send that is no number passes", Case, ReverbCase,
                   ChorusCase) {
    for (const double rate : {8000.0, 192000.0}) {
        for (const auto& settings : {Case::kExtreme, Case::kSenseless}) {
            typename Case::Rig rig(settings, rate);
            const double level = rig.runTo(0.4, noise(static_cast<int>(0.4 * rate), 1.0F)).level(0.3, 0.4);
            CHECK(level > -40);
            CHECK(level < 50);
        }
    }
    std::vector<float> send = noise(44100, 0.1F);
    send[100] = kNotANumber;
    typename Case::Rig rig(Case::kSettings[0]);
    CHECK(rig.runTo(1, send).level(0.5, 1) == Near{-20, 15});
}

}  // namespace
}  // namespace tutti::test
