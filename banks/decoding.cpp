#include "banks/decoding.h"

#define OV_EXCLUDE_STATIC_CALLBACKS
#include <sndfile.h>
#include <vorbis/vorbisfile.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <memory>

#include "banks/bank_limits.h"
#include "base/fields.h"

namespace tutti::banks {
namespace {

constexpr int kFramesPerRead = 4096;
/// More than streams commonly hold. Room that is reserved and never written takes no memory.
constexpr std::size_t kFramesPerByte = 16;
/// Encoding overshoots by a few decibels. What lies beyond this is damage, and must not be played at
/// its own level.
constexpr float kMaxPeak = 4;

/// Bytes in memory or in a file, read in turn through the codecs' callbacks.
struct Stream {
    static Stream& at(void* stream) { return *static_cast<Stream*>(stream); }

    static sf_count_t length(void* stream) {
        return static_cast<sf_count_t>(at(stream).file != nullptr ? at(stream).file->size()
                                                                  : at(stream).bytes.size());
    }

    static sf_count_t seek(sf_count_t offset, int whence, void* stream) {
        const sf_count_t size = length(stream);
        const sf_count_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? at(stream).position : size;
        return at(stream).position = base + std::clamp(offset, -base, size - base);
    }

    static sf_count_t read(void* to, sf_count_t count, void* stream) {
        Stream& own = at(stream);
        count = std::clamp<sf_count_t>(count, 0, length(stream) - own.position);
        try {
            if (own.file != nullptr) {
                own.file->read(own.position, {static_cast<std::byte*>(to), static_cast<std::size_t>(count)});
            } else {
                own.bytes.copy(static_cast<char*>(to), count, own.position);
            }
        } catch (const ReadError&) {
            return 0;  // it must not pass through C
        }
        own.position += count;
        return count;
    }

    std::string_view bytes;
    const ByteSource* file = nullptr;
    sf_count_t position = 0;
};

enum class Codec { Unknown, Vorbis, Sndfile };

/// An Ogg stream names its codec in its first packet, which lies within this many bytes.
constexpr std::size_t kCodecHeadBytes = 64;

Codec codecOf(std::string_view bytes) {
    const std::string_view head = bytes.substr(0, kCodecHeadBytes);
    if (head.starts_with("OggS")) {
        return head.find("OpusHead") != std::string_view::npos ? Codec::Sndfile : Codec::Vorbis;
    }
    const bool known = std::ranges::any_of(std::array{"fLaC", "RIFF", "RF64", "FORM"},
                                           [&](const char* mark) { return head.starts_with(mark); });
    return known ? Codec::Sndfile : Codec::Unknown;
}

// Not through libsndfile, which leaks on damaged headers and keeps its errors in global variables.
class VorbisFile {
public:
    explicit VorbisFile(Stream& stream)
        : open_(
              ov_open_callbacks(&stream, &file_, nullptr, 0,
                                {.read_func = [](void* to, std::size_t size, std::size_t count, void* from) {
                                    return static_cast<std::size_t>(Stream::read(
                                               to, static_cast<sf_count_t>(size * count), from)) /
                                           size;
                                }}) == 0) {}
    VorbisFile(const VorbisFile&) = delete;
    VorbisFile& operator=(const VorbisFile&) = delete;
    ~VorbisFile() {
        if (open_) {
            ov_clear(&file_);
        }
    }

    /// Null if it could not be opened.
    OggVorbis_File* get() noexcept { return open_ ? &file_ : nullptr; }

private:
    OggVorbis_File file_{};
    bool open_;
};

std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> openSndfile(Stream& stream, SF_INFO& info) {
    SF_VIRTUAL_IO access{
        .get_filelen = Stream::length, .seek = Stream::seek, .read = Stream::read, .tell = [](void* opened) {
            return Stream::at(opened).position;
        }};
    return {sf_open_virtual(&access, SFM_READ, &info, &stream), sf_close};
}

/// The bits of a frame's magnitude, or 0 if it is implausible or NaN. They sort as magnitudes do, and
/// the compiler vectorizes comparisons of integers where it may not those of floats.
std::int32_t magnitudeBits(float frame) {
    const auto bits = std::bit_cast<std::int32_t>(std::abs(frame));
    return bits <= std::bit_cast<std::int32_t>(kMaxPeak) ? bits : 0;
}

/// Adding this leaves a small number, rounded, in the low bits of the float.
constexpr float kRounder = 0x1.8p23F;

float peakOf(std::span<const float> frames, float least) noexcept {
    auto peakBits = std::bit_cast<std::int32_t>(least);
    for (const float frame : frames) {
        peakBits = std::max(peakBits, magnitudeBits(frame));
    }
    return std::bit_cast<float>(peakBits);
}

float plausible(float frame) noexcept {
    return std::copysign(std::bit_cast<float>(magnitudeBits(frame)), frame);
}

bool decodeVorbis(Stream stream, std::size_t maxFrames, Decoded& decoded) {
    decoded.frames.reserve(std::min(stream.bytes.size() * kFramesPerByte, maxFrames));
    VorbisFile file(stream);
    while (decoded.frames.size() <= maxFrames) {
        float** channels = nullptr;
        int link = 0;
        const long count =
            file.get() != nullptr ? ov_read_float(file.get(), &channels, kFramesPerRead, &link) : 0;
        if (count <= 0 || link != 0) {
            return true;
        }
        decoded.frames.insert(decoded.frames.end(), channels[0], channels[0] + count);
        if (ov_info(file.get(), -1)->channels > 1) {
            decoded.right.insert(decoded.right.end(), channels[1], channels[1] + count);
        }
    }
    return false;
}

bool decodeOther(Stream stream, std::size_t maxFrames, Decoded& decoded) {
    SF_INFO info{};
    const auto file = openSndfile(stream, info);
    if (file == nullptr) {
        return true;
    }
    const int coding = info.format & SF_FORMAT_SUBMASK;
    // Opus has only a few rates, so its encoder may have changed the sample's.
    decoded.rate = coding == SF_FORMAT_OPUS ? info.samplerate : 0;
    const bool deep = coding == SF_FORMAT_PCM_24 || coding == SF_FORMAT_PCM_32 || coding == SF_FORMAT_FLOAT ||
                      coding == SF_FORMAT_DOUBLE;
    decoded.exactBits = coding == SF_FORMAT_OPUS ? 0 : deep ? 24 : 16;
    std::array<float, 2 * kFramesPerRead> read{};
    while (decoded.frames.size() <= maxFrames) {
        const sf_count_t count = sf_readf_float(file.get(), read.data(), std::ssize(read) / info.channels);
        if (count <= 0) {
            return true;
        }
        for (int side = 0; side < std::min(info.channels, 2); ++side) {
            std::vector<float>& frames = side == 0 ? decoded.frames : decoded.right;
            frames.resize(frames.size() + count);
            for (sf_count_t frame = 0; frame < count; ++frame) {
                frames.end()[frame - count] = read[frame * info.channels + side];
            }
        }
    }
    return false;
}

/// From the comments LOOPSTART, and LOOPLENGTH or LOOPEND, which games and sample editors write.
std::optional<Loop> loopInComments(std::string_view comments) {
    const auto number = [&](std::string_view name) -> std::optional<std::int64_t> {
        const auto found = std::ranges::search(comments, name, {}, lowerLetter);
        std::uint32_t value = 0;
        return !found.empty() && std::from_chars(found.end(), comments.end(), value).ec == std::errc()
                   ? std::optional(value)
                   : std::nullopt;
    };
    const auto start = number("loopstart=");
    const auto length = number("looplength=");
    const auto end = start && length ? *start + *length : number("loopend=");
    return start && end ? std::optional(Loop{*start, *end}) : std::nullopt;
}

/// FLAC keeps a loop in comments, or in the smpl chunk of the WAV file that it was made from.
void readFlacBlocks(const ByteSource& file, SoundFileInfo& info) {
    constexpr int kApplication = 2;
    constexpr int kComments = 4;
    constexpr std::uint64_t kMostBytes = 1 << 16;
    std::uint64_t at = 4;
    for (std::size_t blocks = 0; blocks < kMaxChunks && at + 4 <= file.size(); ++blocks) {
        const std::string head = file.text({at, 4});
        const auto byte = [&](int index) { return static_cast<std::uint8_t>(head[index]); };
        const std::uint64_t size =
            std::min<std::uint64_t>(byte(1) << 16 | byte(2) << 8 | byte(3), file.size() - at - 4);
        const int type = byte(0) & 127;
        const std::string body =
            type == kApplication || type == kComments ? file.text({at + 4, std::min(size, kMostBytes)}) : "";
        if (type == kComments && !info.loop) {
            info.loop = loopInComments(body);
        } else if (body.starts_with("riffsmpl")) {
            Fields fields(body);
            fields.bytes(24);
            info.rootKey = fields.u32() & 127;
            fields.bytes(12);
            const bool loops = fields.u32() > 0;
            fields.bytes(12);
            const Loop loop{fields.u32(), std::int64_t{fields.u32()} + 1};
            info.loop = loops ? loop : info.loop;
        }
        at = type == byte(0) ? at + 4 + size : file.size();
    }
}

std::optional<SoundFileInfo> probeVorbis(Stream stream) {
    VorbisFile file(stream);
    if (file.get() == nullptr) {
        return std::nullopt;
    }
    const vorbis_comment& list = *ov_comment(file.get(), -1);
    std::string comments;
    for (int i = 0; i < list.comments; ++i) {
        comments.append(list.user_comments[i], list.comment_lengths[i]).append("\n");
    }
    const vorbis_info& info = *ov_info(file.get(), -1);
    return SoundFileInfo{.stereo = info.channels > 1,
                         .rate = static_cast<std::uint32_t>(info.rate),
                         .loop = loopInComments(comments)};
}

}  // namespace

bool decodeFile(std::string_view stream, std::size_t maxFrames, Decoded& decoded) {
    const Codec codec = codecOf(stream);
    return codec == Codec::Unknown ||
           (codec == Codec::Vorbis ? decodeVorbis : decodeOther)({stream}, maxFrames, decoded);
}

bool decodeSample(std::string_view stream, std::size_t maxFrames, Decoded& decoded) {
    const bool fits = decodeFile(stream, maxFrames, decoded);
    std::ranges::transform(decoded.frames, decoded.right, decoded.frames.begin(),
                           [](float left, float right) { return (left + right) / 2; });
    decoded.right.clear();
    decoded.exactBits = 0;
    return fits;
}

std::optional<SoundFileInfo> probeFile(const ByteSource& file) {
    const std::string head = file.text({0, std::min<std::uint64_t>(file.size(), kCodecHeadBytes)});
    Stream stream{.file = &file};
    if (codecOf(head) != Codec::Sndfile) {
        return codecOf(head) == Codec::Vorbis ? probeVorbis(stream) : std::nullopt;
    }
    SF_INFO stated{};
    const auto opened = openSndfile(stream, stated);
    if (opened == nullptr) {
        return std::nullopt;
    }
    SoundFileInfo info{
        .stereo = stated.channels > 1,
        .rate = static_cast<std::uint32_t>(stated.samplerate),
        .frames = stated.frames == SF_COUNT_MAX ? 0 : static_cast<std::uint64_t>(stated.frames)};
    if (SF_INSTRUMENT instrument{};
        sf_command(opened.get(), SFC_GET_INSTRUMENT, &instrument, sizeof instrument) == SF_TRUE) {
        info.rootKey = instrument.basenote & 127;
        if (instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE) {
            info.loop = {instrument.loops[0].start, instrument.loops[0].end};
        }
    }
    if (head.starts_with("fLaC")) {
        readFlacBlocks(file, info);
    }
    return info;
}

float quantize(std::span<const float> frames, std::int16_t* to) noexcept {
    constexpr float kFullScale = 32768;
    constexpr float kLargest = 32767 / kFullScale;
    const float excess = peakOf(frames, kLargest) / kLargest;
    const float scale = kFullScale / excess;
    for (const float frame : frames) {
        *to++ = static_cast<std::int16_t>(std::bit_cast<std::int32_t>(plausible(frame) * scale + kRounder));
    }
    return 200 * std::log10(excess);
}

float splitExactly(std::span<const float> frames, std::int16_t* to, std::uint8_t* lowBytes) noexcept {
    constexpr std::int32_t kFullScale = 1 << 23;
    const float excess = peakOf(frames, 1);
    const float scale = kFullScale / excess;
    const auto valueOf = [&](float frame) {
        return std::min(static_cast<std::int32_t>(plausible(frame) * scale), kFullScale - 1);
    };
    std::ranges::transform(frames, to,
                           [&](float frame) { return static_cast<std::int16_t>(valueOf(frame) >> 8); });
    if (lowBytes != nullptr) {
        std::ranges::transform(frames, lowBytes,
                               [&](float frame) { return static_cast<std::uint8_t>(valueOf(frame)); });
    }
    return 200 * std::log10(excess);
}

}  // namespace tutti::banks
