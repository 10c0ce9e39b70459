// The kinds of audio file that can be written, and their names.
#pragma once

#include "audio/output/limiter.h"
#include "audio/output/pcm.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace tutti::engine {

using audio::SampleFormat;

/// Wav becomes RF64 by itself when it outgrows 4 GB; Rf64 is that from the start.
enum class FileType {
    Wav,
    Flac,
    Vorbis,
    Opus,
    Mp3,
    Aiff,
    Raw,
    Rf64,
    W64,
    Au,
    Caf,
    Avr,
    Ircam,
    Mat,
    Mpc,
    Paf,
    Pvf,
    Voc
};

/// Auto is the type's usual byte order.
enum class Endian { Auto, Little, Big };

struct FileFormat {
    FileType type = FileType::Wav;
    /// The lossy types ignore it.
    SampleFormat sample = SampleFormat::S16;
    /// The compressed types ignore it.
    Endian endian = Endian::Auto;
    int sampleRate = 44100;
    /// Without one, integer samples clip.
    std::optional<audio::LimiterOptions> limiter;
    /// For the compressed types: 0 makes the smallest file, and 1 the best or quickest.
    std::optional<double> quality;
    /// 1 or 2.
    int channels = 2;
};

/// Names are read in any case, and include those of FluidSynth's -T, -O and -E. The type "auto" is
/// the caller's to handle, with fileTypeOf().
std::optional<FileType> parseFileType(std::string_view name);
std::optional<SampleFormat> parseSampleFormat(std::string_view name);
std::optional<Endian> parseEndian(std::string_view name);
/// By the extension.
std::optional<FileType> fileTypeOf(const std::filesystem::path& path);

/// Also the usual extension, without its dot.
std::string_view nameOf(FileType type);
std::string_view nameOf(SampleFormat format);
/// For help and errors: "wav, flac, ...".
std::string fileTypeNames();
std::string sampleFormatNames();
std::string endianNames();

bool isLossy(FileType type);
/// The only sample rates that the type accepts, rising; empty if it has no such list.
std::span<const int> acceptedRates(FileType type);
/// `wanted` if the type accepts it, and otherwise the next higher rate that it does, or its highest.
int nearestAcceptedRate(FileType type, int wanted);
/// Why no such file can be written, if so.
std::optional<std::string> problemWith(const FileFormat& format);

/// The format in libsndfile's terms.
int sndfileFormatOf(const FileFormat& format);

}  // namespace tutti::engine
