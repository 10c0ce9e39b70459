// The cost of limiting, metering, converting and writing on each target.
#include "audio/output/limiter.h"
#include "audio/output/meter.h"
#include "audio/output/pcm.h"
#include "bench/per_target.h"
#include "engine/files/audio_file_writer.h"
#include "tests/support/noise.h"
#include "tests/support/usual_effects.h"

#include <vector>

namespace tutti::bench {
namespace {

using audio::SampleFormat;
using audio::Target;

constexpr int kFrames = kSpanFrames;

struct Stereo {
    explicit Stereo(float peak) : left(test::noise(kFrames, peak, 1)), right(test::noise(kFrames, peak, 2)) {}

    std::vector<float> left;
    std::vector<float> right;
};

/// Includes a copy of the input, since the limiter works in place.
auto limiting(float peak) {
    return [=](benchmark::State& state, Target target) {
        const Stereo input(peak);
        Stereo sound = input;
        audio::Limiter limiter(44100, target, test::kLimiter);
        for ([[maybe_unused]] auto iteration : state) {
            sound = input;
            limiter.process(sound.left.data(), sound.right.data(), kFrames);
        }
        reportFrames(state, kFrames);
    };
}

void metering(benchmark::State& state, Target target) {
    const Stereo sound(0.5F);
    const audio::Meter meter(target);
    for ([[maybe_unused]] auto iteration : state) {
        benchmark::DoNotOptimize(meter.measure(sound.left.data(), sound.right.data(), kFrames));
    }
    reportFrames(state, kFrames);
}

auto encoding(SampleFormat format) {
    return [=](benchmark::State& state, Target target) {
        const Stereo sound(0.5F);
        const audio::PcmEncoder encoder(format, target);
        std::vector<std::byte> bytes(kFrames * encoder.bytesPerFrame());
        for ([[maybe_unused]] auto iteration : state) {
            encoder.encode(sound.left.data(), sound.right.data(), kFrames, 0, bytes.data());
        }
        reportFrames(state, kFrames);
    };
}

/// The limiter, 16-bit conversion and system calls, without a file system.
void writingWav(benchmark::State& state, Target target) {
    const Stereo sound(0.5F);
    engine::AudioFileWriter writer("/dev/null", {.limiter = test::kLimiter}, target);
    for ([[maybe_unused]] auto iteration : state) {
        writer.write(sound.left.data(), sound.right.data(), kFrames);
    }
    reportFrames(state, kFrames);
}

[[maybe_unused]] const bool kOutputRegistered = [] {
    onEveryTarget("limiter_quiet", limiting(0.5F));
    onEveryTarget("limiter_loud", limiting(2));
    onEveryTarget("meter", metering);
    onEveryTarget("encode_s16", encoding(SampleFormat::S16));
    onEveryTarget("encode_s24", encoding(SampleFormat::S24));
    onEveryTarget("encode_float", encoding(SampleFormat::Float));
    onEveryTarget("write_wav", writingWav);
    return true;
}();

}  // namespace
}  // namespace tutti::bench
