#include "banks/decoding.h"

#define OV_EXCLUDE_STATIC_CALLBACKS
#include <sndfile.h>
#include <vorbis/vorbisfile.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>

namespace tutti::banks {
namespace {

constexpr int kFramesPerRead = 4096;
/// More than streams commonly hold. Room that is reserved and never written takes no memory.
constexpr std::size_t kFramesPerByte = 16;
/// Encoding overshoots by a few decibels. What lies beyond this is damage, and must not be played at
/// its own level.
constexpr float kMaxPeak = 4;

/// Like fread, from the front of a string_view.
std::size_t consume(void* to, std::size_t size, std::size_t count, void* stream) {
    auto& rest = *static_cast<std::string_view*>(stream);
    const std::size_t copied = rest.copy(static_cast<char*>(to), size * count);
    rest.remove_prefix(copied);
    return copied / size;
}

void appendMono(std::span<float* const> channels, long count, std::vector<float>& frames) {
    const auto added = frames.insert(frames.end(), channels[0], channels[0] + count);
    if (channels.size() == 2) {
        std::transform(added, frames.end(), channels[1], added,
                       [](float left, float right) { return (left + right) / 2; });
    }
}

/// The bits of a frame's magnitude, or 0 if it is implausible or NaN. They sort as magnitudes do, and
/// the compiler vectorizes comparisons of integers where it may not those of floats.
std::int32_t magnitudeBits(float frame) {
    const auto bits = std::bit_cast<std::int32_t>(std::abs(frame));
    return bits <= std::bit_cast<std::int32_t>(kMaxPeak) ? bits : 0;
}

/// Adding this leaves a small number, rounded, in the low bits of the float.
constexpr float kRounder = 0x1.8p23F;

// Not through libsndfile, which leaks on damaged headers and keeps its errors in global variables.
bool decodeVorbis(std::string_view stream, std::size_t maxFrames, std::vector<float>& frames) {
    frames.reserve(std::min(stream.size() * kFramesPerByte, maxFrames));
    OggVorbis_File file;
    if (ov_open_callbacks(&stream, &file, nullptr, 0, {.read_func = consume}) != 0) {
        return true;
    }
    const std::unique_ptr<OggVorbis_File, int (*)(OggVorbis_File*)> closer(&file, ov_clear);
    while (frames.size() <= maxFrames) {
        float** channels = nullptr;
        int link = 0;
        const long count = ov_read_float(&file, &channels, kFramesPerRead, &link);
        if (count <= 0 || link != 0 || ov_info(&file, -1)->channels > 2) {
            return true;
        }
        appendMono({channels, static_cast<std::size_t>(ov_info(&file, -1)->channels)}, count, frames);
    }
    return false;
}

/// A stream in memory, for libsndfile.
struct Stream {
    static Stream& at(void* stream) { return *static_cast<Stream*>(stream); }

    static sf_count_t seek(sf_count_t offset, int whence, void* stream) {
        const sf_count_t size = std::ssize(at(stream).bytes);
        const sf_count_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? at(stream).position : size;
        return at(stream).position = base + std::clamp(offset, -base, size - base);
    }

    static sf_count_t read(void* to, sf_count_t count, void* stream) {
        const auto copied = static_cast<sf_count_t>(
            at(stream).bytes.copy(static_cast<char*>(to), count, at(stream).position));
        at(stream).position += copied;
        return copied;
    }

    std::string_view bytes;
    sf_count_t position = 0;
};

bool decodeOther(std::string_view bytes, std::size_t maxFrames, Decoded& decoded) {
    SF_VIRTUAL_IO access{
        .get_filelen = [](void* stream) -> sf_count_t { return std::ssize(Stream::at(stream).bytes); },
        .seek = Stream::seek,
        .read = Stream::read,
        .tell = [](void* stream) { return Stream::at(stream).position; }};
    Stream stream{bytes};
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open_virtual(&access, SFM_READ, &info, &stream),
                                                           sf_close);
    if (file == nullptr || info.channels > 2) {
        return true;
    }
    // Opus has only a few rates, so its encoder may have changed the sample's.
    decoded.rate = (info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? info.samplerate : 0;
    std::array<float, 2 * kFramesPerRead> read{};
    while (decoded.frames.size() <= maxFrames) {
        const sf_count_t count = sf_readf_float(file.get(), read.data(), kFramesPerRead);
        if (count <= 0) {
            return true;
        }
        for (sf_count_t frame = 0; frame < count; ++frame) {
            decoded.frames.push_back((read[frame * info.channels] + read[(frame + 1) * info.channels - 1]) /
                                     2);
        }
    }
    return false;
}

}  // namespace

bool decodeSample(std::string_view stream, std::size_t maxFrames, Decoded& decoded) {
    /// An Ogg stream names its codec in its first packet, which lies within this many bytes.
    constexpr std::size_t kHeadBytes = 64;
    decoded.frames.clear();
    decoded.rate = 0;
    const std::string_view head = stream.substr(0, kHeadBytes);
    const bool other = head.starts_with("OggS") ? head.find("OpusHead") != std::string_view::npos
                                                : head.starts_with("fLaC") || head.starts_with("RIFF");
    return other ? decodeOther(stream, maxFrames, decoded) : decodeVorbis(stream, maxFrames, decoded.frames);
}

float quantize(std::span<const float> frames, std::int16_t* to) noexcept {
    constexpr float kFullScale = 32768;
    constexpr float kLargest = 32767 / kFullScale;
    auto peakBits = std::bit_cast<std::int32_t>(kLargest);
    for (const float frame : frames) {
        peakBits = std::max(peakBits, magnitudeBits(frame));
    }
    const float excess = std::bit_cast<float>(peakBits) / kLargest;
    const float scale = kFullScale / excess;
    for (const float frame : frames) {
        const float plausible = std::copysign(std::bit_cast<float>(magnitudeBits(frame)), frame);
        *to++ = static_cast<std::int16_t>(std::bit_cast<std::int32_t>(plausible * scale + kRounder));
    }
    return 200 * std::log10(excess);
}

}  // namespace tutti::banks
