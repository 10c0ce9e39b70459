#include <doctest/doctest.h>

#include <cstring>
#include <limits>
#include <numeric>

#include "audio/output/limiter.h"
#include "audio/output/look_ahead_limiter.h"
#include "audio/output/meter.h"
#include "audio/output/pcm.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/noise.h"
#include "tests/support/sound.h"
#include "tests/support/usual_effects.h"

namespace tutti::test {
namespace {

using audio::Limiter;
using audio::SampleFormat;

constexpr float kInfinity = std::numeric_limits<float>::infinity();
constexpr float kNotANumber = std::numeric_limits<float>::quiet_NaN();
constexpr std::array kFormats{SampleFormat::S16, SampleFormat::S24, SampleFormat::S32,   SampleFormat::Float,
                              SampleFormat::S8,  SampleFormat::U8,  SampleFormat::Double};

Sound mono(const std::vector<float>& samples, double rate = 44100) {
    return {rate, samples, samples};
}

float peakOf(const Sound& sound) {
    return audio::Meter(audio::Target::Scalar)
        .measure(sound.left.data(), sound.right.data(), static_cast<int>(sound.left.size()))
        .peak();
}

Sound limited(Sound sound, audio::Target target = audio::bestTarget(), int step = 1 << 20) {
    Limiter limiter(sound.rate, target, kLimiter);
    const auto frames = static_cast<int>(sound.left.size());
    for (int at = 0; at < frames; at += step) {
        limiter.process(&sound.left[at], &sound.right[at], std::min(step, frames - at));
    }
    return sound;
}

Bytes encoded(const Sound& sound, const audio::PcmEncoder& encoder, Frame position = 0, int step = 1 << 20) {
    const auto frames = static_cast<int>(sound.left.size());
    Bytes bytes(frames * encoder.bytesPerFrame());
    for (int at = 0; at < frames; at += step) {
        encoder.encode(&sound.left[at], &sound.right[at], std::min(step, frames - at), position + at,
                       &bytes[at * encoder.bytesPerFrame()]);
    }
    return bytes;
}

/// Through 16 bits and back, in steps of the last bit.
Sound steps16(const Sound& sound) {
    const Bytes bytes = encoded(sound, {SampleFormat::S16, audio::bestTarget()});
    const auto words = samplesIn<std::int16_t>(textOf(bytes));
    return Sound::fromInterleaved(std::vector<float>(words.begin(), words.end()), sound.rate);
}

TEST_CASE("the limiter leaves sound under its threshold alone, bit for bit") {
    Sound sound{44100, noise(5000, 0.89F), noise(5000, 0.89F, 2)};
    sound.left[7] = -Limiter::kThreshold;
    CHECK(limited(sound).left == sound.left);
    CHECK(limited(sound).right == sound.right);
    CHECK(Limiter(44100, audio::bestTarget(), kLimiter)
              .countPassed(sound.left.data(), sound.right.data(), 5000) == 5000);
    sound.right[4999] = 0.9F;
    CHECK_FALSE(Limiter(44100, audio::bestTarget(), kLimiter)
                    .countPassed(sound.left.data(), sound.right.data(), 5000) == 5000);
}

TEST_CASE("the limiter catches a peak on its own frame, on both sides, and lets go again") {
    for (const double rate : {8000.0, 44100.0, 192000.0}) {
        INFO(rate, " Hz");
        Sound sound = mono(std::vector(static_cast<std::size_t>(rate), 0.5F), rate);
        sound.left[1000] = 2;
        const Sound after = limited(sound);
        CHECK(after.left[999] == 0.5F);
        CHECK(after.left[1000] == Near{0.99, 0.01});
        CHECK(after.right[1000] == Near{after.left[1000] / 4, 1e-6});
        CHECK(std::is_sorted(after.right.begin() + 1000, after.right.end()));
        CHECK(after.right[1000 + static_cast<std::size_t>(0.2 * rate)] == Near{0.46, 0.02});
        CHECK(after.right[1000 + static_cast<std::size_t>(0.5 * rate)] == 0.5F);
    }
}

TEST_CASE("no input takes the limiter to full scale") {
    for (const float peak : {1.0F, 3.0F, 1e4F, 1e38F}) {
        Sound sound{44100, noise(20000, peak), noise(20000, peak, 2)};
        sound.left[50] = kInfinity;
        sound.right[60] = kNotANumber;
        const Sound after = limited(sound);
        CHECK(peakOf(after) == Near{0.95, 0.04999});
        CHECK(after.left[50] == 0);
        CHECK(after.right[60] == 0);
    }
}

TEST_CASE("a steady tone far too loud is turned down, not distorted") {
    for (const double hertz : {30.0, 441.0, 5000.0}) {
        INFO(hertz, " Hz");
        const Sound after = limited(mono(sineFrames(hertz, 44100, 4)));
        CHECK(after.tone(hertz, 0.2, 1) == Near{0, 0.1});
        CHECK(after.strongestBesides(hertz, 0.2, 1) < -90);
    }
}

TEST_CASE("the limiter gives the same on every target, however the frames are split") {
    Sound sound{8000, noise(12000, 0.8F), noise(12000, 0.8F, 2)};
    sound.left[33] = 1.5F;
    sound.right[7001] = -0.95F;
    const Sound definition = limited(sound, audio::Target::Scalar);
    CHECK(definition.left != sound.left);
    for (const audio::Target target : audio::supportedTargets()) {
        for (const int step : {1, 37, 4096}) {
            INFO(std::string(audio::nameOf(target)), " in steps of ", step);
            const Sound after = limited(sound, target, step);
            CHECK(after.left == definition.left);
            CHECK(after.right == definition.right);
        }
    }
}

TEST_CASE("the meter finds peak and energy on every target, at any length and alignment") {
    const std::vector<float> left = noise(5001, 0.5F);
    const std::vector<float> right = noise(5001, 2, 2);
    for (const audio::Target target : audio::supportedTargets()) {
        for (const int frames : {0, 1, 15, 64, 299, 5000}) {
            INFO(std::string(audio::nameOf(target)), ", ", frames, " frames");
            const audio::Levels levels = audio::Meter(target).measure(&left[1], &right[1], frames);
            const auto louder = [](float most, float x) { return std::max(most, std::abs(x)); };
            for (const auto& [side, measured] : {std::pair{&left, levels.left}, {&right, levels.right}}) {
                const auto part = std::span(*side).subspan(1, frames);
                const double energy = std::inner_product(part.begin(), part.end(), part.begin(), 0.0);
                CHECK(measured.peak == std::accumulate(part.begin(), part.end(), 0.0F, louder));
                CHECK(measured.sumOfSquares == Near{energy, 1e-5 * energy});
            }
        }
    }
}

TEST_CASE("samples have the scale, the order and the byte order of their format") {
    const Sound frame{44100, {0.5F}, {-2}};
    const auto bytesOf = [&](SampleFormat format, bool bigEndian = false) {
        std::vector<int> values;
        for (const std::byte byte : encoded(frame, {format, audio::bestTarget(), bigEndian})) {
            values.push_back(static_cast<int>(byte));
        }
        return values;
    };
    // The dither of frame 0 is 0.
    CHECK(bytesOf(SampleFormat::S8) == std::vector{0x40, 0x80});
    CHECK(bytesOf(SampleFormat::U8) == std::vector{0xC0, 0});
    CHECK(bytesOf(SampleFormat::S16) == std::vector{0, 0x40, 0, 0x80});
    CHECK(bytesOf(SampleFormat::S16, true) == std::vector{0x40, 0, 0x80, 0});
    CHECK(bytesOf(SampleFormat::S24) == std::vector{0, 0, 0x40, 0, 0, 0x80});
    CHECK(bytesOf(SampleFormat::S24, true) == std::vector{0x40, 0, 0, 0x80, 0, 0});
    CHECK(bytesOf(SampleFormat::S32) == std::vector{0, 0, 0, 0x40, 0, 0, 0, 0x80});
    CHECK(bytesOf(SampleFormat::Float, true) == std::vector{0x3F, 0, 0, 0, 0xC0, 0, 0, 0});
    CHECK(bytesOf(SampleFormat::Double, true) ==
          std::vector{0x3F, 0xE0, 0, 0, 0, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0});
}

TEST_CASE("integers saturate") {
    const Sound steps = steps16({44100, std::vector(100, 1.001F), std::vector(100, -kInfinity)});
    CHECK(steps.left == std::vector(100, 32767.0F));
    CHECK(steps.right == std::vector(100, -32768.0F));
}

TEST_CASE("the bytes are the same on every target, however the frames are split") {
    Sound sound{44100, noise(1000, 1.1F), noise(1000, 1e-4F, 2)};
    std::ranges::copy(std::array{1.0F, -1.0F, kInfinity, -kInfinity, kNotANumber, 1e30F}, &sound.left[20]);
    const Frame position = (Frame{1} << 32) - 500;
    for (const SampleFormat format : kFormats) {
        const Bytes definition = encoded(sound, {format, audio::Target::Scalar}, position);
        for (const audio::Target target : audio::supportedTargets()) {
            for (const int step : {1, 37, 1000}) {
                INFO(std::string(audio::nameOf(target)), ", format ", static_cast<int>(format), ", step ",
                     step);
                CHECK(encoded(sound, {format, target}, position, step) == definition);
            }
        }
    }
}

TEST_CASE("dither leaves an even, unbiased hiss whatever the signal") {
    constexpr int kFrames = 100000;
    for (const double step : {0.0, 0.25, 0.5, -100.7}) {
        INFO("a constant of ", step, " steps");
        const Sound steps = steps16(mono(std::vector(kFrames, static_cast<float>(step / 32768))));
        double mean = 0;
        double variance = 0;
        double shared = 0;
        for (int i = 0; i < kFrames; ++i) {
            mean += steps.left[i] / kFrames;
            variance += std::pow(steps.left[i] - step, 2) / kFrames;
            shared += (steps.left[i] - step) * (steps.right[i] - step) / kFrames;
        }
        CHECK(mean == Near{step, 0.01});
        CHECK(variance == Near{0.25, 0.01});
        CHECK(shared == Near{0, 0.01});
    }
}

TEST_CASE("dither carries a tone under the last bit, without harmonics") {
    const Sound steps = steps16(mono(sineFrames(441, 88200, 0.4 / 32768)));
    CHECK(steps.tone(441, 0, 2) == Near{decibels(0.4), 0.5});
    CHECK(steps.strongestBesides(441, 0, 2) < decibels(0.025));
}

Sound lookedAhead(const Sound& sound, const audio::LimiterOptions& options = kLimiter, int step = 1000) {
    audio::LookAheadLimiter limiter(sound.rate, audio::bestTarget(), options);
    Sound padded = sound;
    padded.left.resize(sound.left.size() + limiter.lookAhead());
    padded.right.resize(padded.left.size());
    Sound result{sound.rate, {}, {}};
    const auto frames = static_cast<int>(padded.left.size());
    for (int at = 0; at < frames; at += step) {
        const auto [left, right] =
            limiter.process(&padded.left[at], &padded.right[at], std::min(step, frames - at));
        result.left.insert(result.left.end(), left.begin(), left.end());
        result.right.insert(result.right.end(), right.begin(), right.end());
    }
    return result;
}

TEST_CASE("looking ahead changes neither the timing nor quiet sound, and glides down before a peak") {
    Sound sound{44100, std::vector<float>(40000, 0.5F), noise(40000, 0.89F)};
    CHECK(lookedAhead(sound).left == sound.left);
    CHECK(lookedAhead(sound, kLimiter, 7).right == sound.right);

    constexpr int kPeak = 5000;
    sound.right[kPeak] = 4;
    const Sound result = lookedAhead(sound);
    REQUIRE(result.left.size() == sound.left.size());
    CHECK(result.right[kPeak] == Near{0.99, 0.01});
    CHECK(std::equal(sound.left.begin(), sound.left.begin() + kPeak - 221, result.left.begin()));
    CHECK(result.left.back() == 0.5F);
    float steepest = 0;
    for (std::size_t i = 1; i < result.left.size(); ++i) {
        steepest = std::max(steepest, std::abs(result.left[i] - result.left[i - 1]));
    }
    CHECK(steepest < 0.004);  // without looking ahead it is 0.375
    CHECK(lookedAhead(sound, kLimiter, 1).left == result.left);
}

TEST_CASE("the limiter's options set its ceiling, its link and its times") {
    const Sound loud{44100, noise(20000, 0.1F), noise(20000, 3, 2)};
    for (const float attack : {1.0F, 250.0F}) {
        for (const int stages : {1, 3}) {
            const Sound result =
                lookedAhead(loud, {.ceiling = 0.25F, .attackMs = attack, .stages = stages, .link = 0});
            CHECK(peakOf(result) == Near{0.245, 0.005});
            CHECK(result.left == loud.left);
        }
    }
    Sound click{44100, std::vector<float>(20000, 0.5F), std::vector<float>(20000)};
    click.right[1000] = 2;
    const auto after100Ms = [&](float hold, float release) {
        return lookedAhead(click, {.attackMs = 1, .holdMs = hold, .releaseMs = release}).left[5410];
    };
    CHECK(after100Ms(0, 1) == 0.5F);
    CHECK(after100Ms(200, 1) == Near{0.25, 0.01});
    CHECK(after100Ms(0, 250) == Near{0.33, 0.01});
}

}  // namespace
}  // namespace tutti::test
