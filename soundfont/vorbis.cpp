#include "soundfont/vorbis.h"

#include <sndfile.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <memory>
#include <mutex>
#include <numeric>

namespace tutti::sf {
namespace {

constexpr sf_count_t kFramesPerRead = 2048;
/// Encoding overshoots by a few decibels. What lies beyond this is damage, and must not be played at
/// its own level.
constexpr float kMaxPeak = 4;

/// A stream in memory, as libsndfile wants to see it.
struct Cursor {
    std::string_view bytes;
    sf_count_t at = 0;

    static Cursor& of(void* self) { return *static_cast<Cursor*>(self); }
    static sf_count_t size(void* self) { return std::ssize(of(self).bytes); }
    static sf_count_t tell(void* self) { return of(self).at; }
    static sf_count_t seek(sf_count_t offset, int whence, void* self) {
        const sf_count_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : size(self);
        return of(self).at = base + std::clamp(offset, -base, size(self) - base);
    }
    static sf_count_t read(void* to, sf_count_t count, void* self) {
        Cursor& cursor = of(self);
        const auto copied =
            static_cast<sf_count_t>(cursor.bytes.copy(static_cast<char*>(to), count, cursor.at));
        cursor.at += copied;
        return copied;
    }
};

using Decoder = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

Decoder openDecoder(Cursor& cursor, SF_INFO& info) {
    // Opening writes to libsndfile's global error state.
    static std::mutex opening;
    const std::scoped_lock lock(opening);
    SF_VIRTUAL_IO io{Cursor::size, Cursor::seek, Cursor::read, nullptr, Cursor::tell};
    return {sf_open_virtual(&io, SFM_READ, &info, &cursor), sf_close};
}

void appendMono(std::span<const float> interleaved, int channels, std::vector<float>& frames) {
    if (channels == 1) {
        frames.insert(frames.end(), interleaved.begin(), interleaved.end());
        return;
    }
    for (auto frame = interleaved.begin(); frame != interleaved.end(); frame += channels) {
        frames.push_back(std::accumulate(frame, frame + channels, 0.0F) / static_cast<float>(channels));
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

}  // namespace

bool decodeVorbis(std::string_view stream, std::size_t maxFrames, std::vector<float>& frames) {
    frames.clear();
    if (!stream.starts_with("OggS")) {  // Keeps libsndfile's many other parsers out of reach.
        return true;
    }
    Cursor cursor{stream};
    SF_INFO info{};
    const Decoder decoder = openDecoder(cursor, info);
    if (!decoder || info.channels > 2) {
        return true;
    }
    if (static_cast<std::size_t>(info.frames) <= maxFrames) {  // A cut stream claims to be endless.
        frames.reserve(info.frames);
    }
    std::vector<float> block(kFramesPerRead * info.channels);
    while (frames.size() <= maxFrames) {
        const sf_count_t count = sf_readf_float(decoder.get(), block.data(), kFramesPerRead);
        if (count <= 0) {
            return true;
        }
        appendMono(std::span(block).first(count * info.channels), info.channels, frames);
    }
    return false;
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

}  // namespace tutti::sf
