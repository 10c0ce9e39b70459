#include "engine/files/file_format.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <vector>

#include "base/printable.h"

namespace tutti::engine {
namespace {

template <class Value>
struct Named {
    Value value;
    /// The usual name first.
    std::array<std::string_view, 3> names;
    int sndfileBits;
};

constexpr auto kTypes = std::to_array<Named<FileType>>({
    {FileType::Wav, {"wav", "wave"}, SF_FORMAT_WAV},
    {FileType::Flac, {"flac"}, SF_FORMAT_FLAC},
    {FileType::Vorbis, {"ogg", "oga", "vorbis"}, int{SF_FORMAT_OGG} | SF_FORMAT_VORBIS},
    {FileType::Opus, {"opus"}, int{SF_FORMAT_OGG} | SF_FORMAT_OPUS},
    {FileType::Mp3, {"mp3", "m1a"}, int{SF_FORMAT_MPEG} | SF_FORMAT_MPEG_LAYER_III},
    {FileType::Aiff, {"aiff", "aif", "aifc"}, SF_FORMAT_AIFF},
    {FileType::Raw, {"raw", "pcm"}, SF_FORMAT_RAW},
    {FileType::Rf64, {"rf64"}, SF_FORMAT_RF64},
    {FileType::W64, {"w64"}, SF_FORMAT_W64},
    {FileType::Au, {"au", "snd"}, SF_FORMAT_AU},
    {FileType::Caf, {"caf"}, SF_FORMAT_CAF},
    {FileType::Avr, {"avr"}, SF_FORMAT_AVR},
    {FileType::Ircam, {"sf", "ircam"}, SF_FORMAT_IRCAM},
    {FileType::Mat, {"mat"}, SF_FORMAT_MAT4},
    {FileType::Mpc, {"mpc"}, SF_FORMAT_MPC2K},
    {FileType::Paf, {"paf"}, SF_FORMAT_PAF},
    {FileType::Pvf, {"pvf"}, SF_FORMAT_PVF},
    {FileType::Voc, {"voc"}, SF_FORMAT_VOC},
});

constexpr auto kSampleFormats = std::to_array<Named<SampleFormat>>({
    {SampleFormat::S16, {"s16", "16", "16bits"}, SF_FORMAT_PCM_16},
    {SampleFormat::S24, {"s24", "24"}, SF_FORMAT_PCM_24},
    {SampleFormat::S32, {"s32", "32"}, SF_FORMAT_PCM_32},
    {SampleFormat::Float, {"float", "f32"}, SF_FORMAT_FLOAT},
    {SampleFormat::Double, {"double", "f64"}, SF_FORMAT_DOUBLE},
    {SampleFormat::S8, {"s8"}, SF_FORMAT_PCM_S8},
    {SampleFormat::U8, {"u8"}, SF_FORMAT_PCM_U8},
});

constexpr auto kEndians = std::to_array<Named<Endian>>({
    {Endian::Auto, {"auto"}, SF_ENDIAN_FILE},
    {Endian::Little, {"little", "cpu"}, SF_ENDIAN_LITTLE},
    {Endian::Big, {"big"}, SF_ENDIAN_BIG},
});

constexpr std::array kOpusRates{8000, 12000, 16000, 24000, 48000};
constexpr std::array kMp3Rates{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};
/// AVR and MPC headers have 16 bits for the rate.
constexpr int kHighestShortRate = 65535;

template <class Value, std::size_t kCount>
std::optional<Value> parse(const std::array<Named<Value>, kCount>& table, std::string_view name) {
    const std::string lower = lowerCase(name);
    for (const Named<Value>& entry : table) {
        if (!lower.empty() && std::ranges::count(entry.names, lower) > 0) {
            return entry.value;
        }
    }
    return std::nullopt;
}

template <class Table, class Value>
const Named<Value>& entryOf(const Table& table, Value value) {
    return *std::ranges::find(table, value, &Named<Value>::value);
}

template <class Table, class Predicate>
std::string listNames(const Table& table, Predicate wanted) {
    std::vector<std::string_view> names;
    for (const auto& entry : table) {
        if (wanted(entry.value)) {
            names.push_back(entry.names[0]);
        }
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

bool sndfileAccepts(const FileFormat& format) {
    const SF_INFO info{
        .samplerate = format.sampleRate, .channels = format.channels, .format = sndfileFormatOf(format)};
    return sf_format_check(&info) == SF_TRUE;
}

}  // namespace

std::optional<FileType> parseFileType(std::string_view name) {
    return parse(kTypes, name);
}

std::optional<SampleFormat> parseSampleFormat(std::string_view name) {
    return parse(kSampleFormats, name);
}

std::optional<Endian> parseEndian(std::string_view name) {
    return parse(kEndians, name);
}

std::optional<FileType> fileTypeOf(const std::filesystem::path& path) {
    const std::string extension = path.extension().string();
    return extension.empty() ? std::nullopt : parseFileType(extension.substr(1));
}

std::string_view nameOf(FileType type) {
    return entryOf(kTypes, type).names[0];
}

std::string_view nameOf(SampleFormat format) {
    return entryOf(kSampleFormats, format).names[0];
}

std::string fileTypeNames() {
    return listNames(kTypes, [](FileType) { return true; });
}

std::string sampleFormatNames() {
    return listNames(kSampleFormats, [](SampleFormat) { return true; });
}

std::string endianNames() {
    return "auto, little, big or cpu";
}

bool isLossy(FileType type) {
    return type == FileType::Vorbis || type == FileType::Opus || type == FileType::Mp3;
}

std::span<const int> acceptedRates(FileType type) {
    if (type == FileType::Opus) {
        return kOpusRates;
    }
    return type == FileType::Mp3 ? kMp3Rates : std::span<const int>{};
}

int nearestAcceptedRate(FileType type, int wanted) {
    const std::span<const int> rates = acceptedRates(type);
    return rates.empty() ? wanted : *std::ranges::lower_bound(rates, std::min(wanted, rates.back()));
}

std::optional<std::string> problemWith(const FileFormat& format) {
    const std::string_view type = nameOf(format.type);
    if (nearestAcceptedRate(format.type, format.sampleRate) != format.sampleRate) {
        return fmt::format("{} files cannot have a sample rate of {} Hz, only {}", type, format.sampleRate,
                           fmt::join(acceptedRates(format.type), ", "));
    }
    const bool shortRate = format.type == FileType::Avr || format.type == FileType::Mpc;
    if (format.sampleRate <= 0 || (shortRate && format.sampleRate > kHighestShortRate)) {
        return fmt::format("{} files cannot have a sample rate of {} Hz", type, format.sampleRate);
    }
    const auto holds = [&](SampleFormat sample) {
        return sndfileAccepts({format.type, sample, Endian::Auto, format.sampleRate});
    };
    if (!holds(format.sample)) {
        return fmt::format("{} files cannot hold {} samples, only {}", type, nameOf(format.sample),
                           listNames(kSampleFormats, holds));
    }
    if (!sndfileAccepts(format)) {
        return fmt::format("{} files of {} samples cannot be {}-endian", type, nameOf(format.sample),
                           entryOf(kEndians, format.endian).names[0]);
    }
    return std::nullopt;
}

int sndfileFormatOf(const FileFormat& format) {
    const int type = entryOf(kTypes, format.type).sndfileBits;
    if (isLossy(format.type)) {
        return type;
    }
    const Endian endian = format.type == FileType::Flac ? Endian::Auto : format.endian;
    return type | entryOf(kSampleFormats, format.sample).sndfileBits | entryOf(kEndians, endian).sndfileBits;
}

}  // namespace tutti::engine
