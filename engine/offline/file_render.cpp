#include "engine/offline/file_render.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "audio/output/meter.h"
#include "engine/files/audio_file_writer.h"
#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// -1.01 dBFS: just under where the limiter begins.
constexpr float kNormalPeak = 0.89F;

/// Scales the outputs, measures their sum, and writes each to its file if it has one.
class FileSink final : public Sink {
public:
    explicit FileSink(audio::Target target) : meter_(target) {}

    void write(std::span<float* const> channels, int frames) override {
        if (gain != 1) {
            for (float* channel : channels) {
                std::transform(channel, channel + frames, channel,
                               [this](float sample) { return sample * gain; });
            }
        }
        for (std::size_t output = 0; output < files.size(); ++output) {
            files[output].write(channels[2 * output], channels[2 * output + 1], frames);
        }
        for (std::size_t channel = 2; channel < channels.size(); ++channel) {
            float* mix = channels[channel % 2];
            std::transform(mix, mix + frames, channels[channel], mix, std::plus<>());
        }
        peak = std::max(peak, meter_.measure(channels[0], channels[1], frames).peak());
        length += frames;
    }

    std::deque<AudioFileWriter> files;
    float gain = 1;
    float peak = 0;
    Frame length = 0;

private:
    audio::Meter meter_;
};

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

}  // namespace

FileFormat resolveFileFormat(Settings& settings, const std::filesystem::path& path) {
    FileFormat format{.type = resolveType(settings, path),
                      .sample = require(parseSampleFormat(settings.text(Param::FileFormat)), settings,
                                        Param::FileFormat, sampleFormatNames()),
                      .endian = require(parseEndian(settings.text(Param::FileEndian)), settings,
                                        Param::FileEndian, "auto, little, big or cpu"),
                      .sampleRate = static_cast<int>(std::lround(settings.number(Param::SampleRate)))};
    if (!settings.given(Param::SampleRate)) {
        format.sampleRate = nearestAcceptedRate(format.type, format.sampleRate);
    }
    settings.setNumber(Param::SampleRate, format.sampleRate);
    format.limiter = limiterFor(settings, isLossy(format.type) || !audio::isFloatingPoint(format.sample));
    if (const std::optional<std::string> problem = problemWith(format)) {
        throw SettingError(fmt::format("cannot write {}: {}", path.string(), *problem));
    }
    return format;
}

std::filesystem::path stemPath(const std::filesystem::path& path, int channel) {
    return path.parent_path() /
           fmt::format("{}-ch{:02}{}", path.stem().string(), channel + 1, path.extension().string());
}

RenderSummary renderToFile(const Renderer& renderer, const std::filesystem::path& path,
                           const FileFormat& format, bool normalize, const Progress& progress) {
    const audio::Target target = targetFor(renderer.settings());
    FileSink sink(target);
    for (const int channel : renderer.stemChannels()) {
        sink.files.emplace_back(stemPath(path, channel), format, target);
    }
    if (sink.files.empty()) {
        sink.files.emplace_back(path, format, target);
    }
    if (normalize) {
        FileSink trial(target);
        renderer.run(trial, [&](double share) { progress(share / 2); });
        sink.gain =
            trial.peak > 0 ? kNormalPeak * (format.limiter ? format.limiter->ceiling : 1) / trial.peak : 1;
    }
    const int peakVoices =
        renderer.run(sink, [&](double share) { progress(normalize ? (1 + share) / 2 : share); });
    std::ranges::for_each(sink.files, &AudioFileWriter::finish);
    std::ranges::for_each(sink.files, &AudioFileWriter::commit);
    return {static_cast<double>(sink.length) / format.sampleRate, sink.peak, peakVoices};
}

}  // namespace tutti::engine
