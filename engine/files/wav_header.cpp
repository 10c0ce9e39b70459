#include "engine/files/wav_header.h"

#include <cstdint>
#include <string_view>

namespace tutti::engine {
namespace {

/// In place of a 32-bit size that is unknown, or that the ds64 chunk gives.
constexpr std::uint64_t kNoSize = 0xFFFFFFFF;
constexpr int kIntegerTag = 1;
constexpr int kFloatTag = 3;

struct HeaderBytes {
    HeaderBytes& tag(std::string_view text) {
        for (const char c : text) {
            bytes.push_back(static_cast<std::byte>(c));
        }
        return *this;
    }

    HeaderBytes& number(std::uint64_t value, int size) {
        for (int i = 0; i < size; ++i) {
            bytes.push_back(static_cast<std::byte>(value >> (8 * i)));
        }
        return *this;
    }

    std::vector<std::byte> bytes;
};

}  // namespace

std::vector<std::byte> wavHeader(const FileFormat& format, std::optional<Frame> frames) {
    const SampleFormat sample = format.sample;
    const int sampleRate = format.sampleRate;
    const bool isFloat = audio::isFloatingPoint(sample);
    const std::uint64_t frameBytes = format.channels * audio::bytesPerSample(sample);
    const std::uint64_t headerBytes = isFloat ? 94 : 80;
    const std::uint64_t frameCount = frames.value_or(0);
    const std::uint64_t dataBytes = frameCount * frameBytes;
    const std::uint64_t riffBytes = headerBytes - 8 + dataBytes + dataBytes % 2;
    const bool large = riffBytes >= kNoSize;
    const auto narrow = [&](std::uint64_t size) { return frames && !large ? size : kNoSize; };
    const auto wide = [&](std::uint64_t size) { return large ? size : 0; };

    HeaderBytes header;
    header.tag(large ? "RF64" : "RIFF").number(narrow(riffBytes), 4).tag("WAVE");
    header.tag(large ? "ds64" : "JUNK").number(28, 4);
    header.number(wide(riffBytes), 8).number(wide(dataBytes), 8).number(wide(frameCount), 8).number(0, 4);
    header.tag("fmt ")
        .number(isFloat ? 18 : 16, 4)
        .number(isFloat ? kFloatTag : kIntegerTag, 2)
        .number(format.channels, 2);
    header.number(sampleRate, 4).number(sampleRate * frameBytes, 4).number(frameBytes, 2);
    header.number(8 * audio::bytesPerSample(sample), 2);
    if (isFloat) {
        header.number(0, 2).tag("fact").number(4, 4).number(narrow(frameCount), 4);
    }
    header.tag("data").number(narrow(dataBytes), 4);
    return header.bytes;
}

}  // namespace tutti::engine
