#include "engine/offline/file_render.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "engine/files/audio_file_writer.h"
#include "engine/files/file_kind.h"
#include "engine/offline/labels.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

template <class Value>
Value require(std::optional<Value> value, const Settings& settings, Param id, const std::string& accepted) {
    if (!value) {
        throw SettingError(
            fmt::format("{} cannot be '{}': it takes {}", parameter(id).name, settings.text(id), accepted));
    }
    return *value;
}

FileType resolveType(const Settings& settings, const std::filesystem::path& path) {
    if (settings.text(Param::FileType) != "auto") {
        return require(parseFileType(settings.text(Param::FileType)), settings, Param::FileType,
                       fileTypeNames());
    }
    return fileTypeOf(path).value_or(FileType::Wav);
}

void refuseToReplaceInputs(const RenderJob& job, const std::filesystem::path& output) {
    const auto isOutput = [&](const std::string& input) {
        std::error_code ignored;
        return std::filesystem::equivalent(input, output, ignored);
    };
    if (std::ranges::any_of(job.songs, isOutput, &midi::Song::source) ||
        std::ranges::any_of(job.banks,
                            [&](const StackedBank& stacked) { return isOutput(stacked.bank->source()); })) {
        throw WriteError(output, "it is also an input");
    }
    refuseToReplaceInput(output);
}

}  // namespace

FileFormat resolveFileFormat(RenderJob& job, const std::filesystem::path& path) {
    return resolveFileFormat(job.settings, path, job.mono ? 1 : 2);
}

FileFormat resolveFileFormat(Settings& settings, const std::filesystem::path& path, int channels) {
    FileFormat format{.type = resolveType(settings, path),
                      .sample = require(parseSampleFormat(settings.text(Param::FileFormat)), settings,
                                        Param::FileFormat, sampleFormatNames()),
                      .endian = require(parseEndian(settings.text(Param::FileEndian)), settings,
                                        Param::FileEndian, endianNames()),
                      .sampleRate = static_cast<int>(std::lround(settings.number(Param::SampleRate))),
                      .channels = channels};
    if (!settings.given(Param::SampleRate)) {
        format.sampleRate = nearestAcceptedRate(format.type, format.sampleRate);
    }
    settings.setNumber(Param::SampleRate, format.sampleRate);
    if (settings.given(Param::FileQuality) && isLossy(format.type)) {
        format.quality = settings.number(Param::FileQuality);
    }
    format.limiter = limiterFor(settings, isLossy(format.type) || !audio::isFloatingPoint(format.sample));
    if (const std::optional<std::string> problem = problemWith(format)) {
        throw SettingError(fmt::format("cannot write {}: {}", path.string(), *problem));
    }
    return format;
}

void requireKnownType(const Settings& settings, const std::filesystem::path& path) {
    if (path.has_extension() && !fileTypeOf(path) && !settings.given(Param::FileType)) {
        throw SettingError(fmt::format("{}: its extension is no known type; name the type, or use one of {}",
                                       path.string(), fileTypeNames()));
    }
}

std::vector<std::filesystem::path> soundPaths(const std::filesystem::path& path,
                                              std::span<const int> stemChannels) {
    std::vector<std::filesystem::path> paths;
    for (const int channel : stemChannels) {
        paths.push_back(path.parent_path() / fmt::format("{}-ch{:02}{}", path.stem().string(), channel + 1,
                                                         path.extension().string()));
    }
    return paths.empty() ? std::vector{path} : paths;
}

std::filesystem::path labelPath(const std::filesystem::path& path) {
    return std::filesystem::path(path).replace_extension("notes.csv");
}

bool isWritten(const RenderJob& job, std::span<const std::filesystem::path> songs,
               const std::filesystem::path& path) {
    midi::Player::Playlist opened;
    try {
        for (const std::filesystem::path& song : songs.first(job.stems ? songs.size() : 0)) {
            opened.push_back(midi::Song::open(song));
        }
    } catch (const midi::SongError&) {
        return false;  // rendering it says why
    }
    const auto isThere = [](const std::filesystem::path& file) {
        std::error_code ignored;
        return std::filesystem::is_regular_file(file, ignored);
    };
    return std::ranges::all_of(soundPaths(path, playingChannelsOf(opened)), isThere) &&
           (!job.labels || isThere(labelPath(path)));
}

void refuseToReplaceInput(const std::filesystem::path& output) {
    if (recogniseFile(output) != FileKind::Unknown) {
        throw WriteError(output, "it holds a song or a bank, which sound would replace");
    }
}

RenderSummary renderToFile(const Renderer& renderer, const std::filesystem::path& path,
                           const FileFormat& format, const Progress& progress) {
    const RenderJob& job = renderer.job();
    if (path == "-" && (job.stems || job.labels)) {
        throw WriteError(path, "stems and labels are several files");
    }
    std::deque<AudioFileWriter> files;
    std::vector<SoundWriter*> writers;
    for (const std::filesystem::path& each : soundPaths(path, renderer.stemChannels())) {
        refuseToReplaceInputs(job, each);
        writers.push_back(&files.emplace_back(each, format, targetFor(job.settings)).writer());
    }
    std::optional<os::AtomicFile> labels;
    if (job.labels) {
        refuseToReplaceInputs(job, labelPath(path));
        labels.emplace(labelPath(path)).write(csvOf(labelsOf(renderer, [&](double) { progress(0); })));
    }
    FinishedPass pass(renderer, format, writers, progress);
    pass.advance();
    if (labels) {
        labels->commit();
    }
    std::ranges::for_each(files, &AudioFileWriter::commit);
    return pass.summary();
}

}  // namespace tutti::engine
