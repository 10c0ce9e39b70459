#include "engine/sound_test/comparison.h"

#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "base/errors.h"
#include "base/printable.h"
#include "engine/files/audio_file_writer.h"
#include "engine/files/file_kind.h"

namespace tutti::engine {
namespace {

constexpr int kComparedFrames = 4096;

class SoundReader {
public:
    SoundReader(const std::filesystem::path& path, SampleFormat rawFormat)
        : path_(path), raw_(isRawName(path)) {
        std::error_code error;
        const auto status = std::filesystem::status(path, error);
        if (error || is_directory(status)) {
            refuse(path.string(), error ? error.message() : "it is a folder");
        }
        if (raw_) {
            info_ = {.samplerate = FileFormat{}.sampleRate,
                     .channels = 2,
                     .format = sndfileFormatOf({FileType::Raw, rawFormat, Endian::Little})};
            // libsndfile would drop the odd bytes in silence.
            if (is_regular_file(status) && file_size(path) % (2 * audio::bytesPerSample(rawFormat)) != 0) {
                refuse(path.string(),
                       fmt::format("it does not hold whole frames of {} stereo", nameOf(rawFormat)));
            }
        }
        file_.reset(sf_open(path.c_str(), SFM_READ, &info_));
        if (!file_) {
            refuse(path.string(), sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                                      ? "it is no known type of audio file, and not named .raw"
                                      : sf_strerror(nullptr));
        }
        samples_.resize(static_cast<std::size_t>(kComparedFrames) * info_.channels);
    }

    int channels() const noexcept { return info_.channels; }
    /// Nothing for a raw file.
    std::optional<int> rate() const noexcept { return raw_ ? std::nullopt : std::optional(info_.samplerate); }
    Frame framesRead() const noexcept { return position_; }
    /// Of the last read(), interleaved and filled up with silence.
    std::span<const double> samples() const noexcept { return samples_; }

    /// Returns the frames that there were.
    int read() {
        const sf_count_t frames = sf_readf_double(file_.get(), samples_.data(), kComparedFrames);
        if (sf_error(file_.get()) != SF_ERR_NO_ERROR) {
            refuse(path_.string(), sf_strerror(file_.get()));
        }
        std::fill(samples_.begin() + frames * channels(), samples_.end(), 0);
        const auto bad = std::ranges::find_if(samples_, [](double sample) { return !std::isfinite(sample); });
        if (bad != samples_.end()) {
            refuse(path_.string(), fmt::format("frame {} is not a finite number{}",
                                               position_ + (bad - samples_.begin()) / channels(),
                                               raw_ ? ", or the samples have another format" : ""));
        }
        position_ += frames;
        return static_cast<int>(frames);
    }

private:
    const std::filesystem::path path_;
    const bool raw_;
    SF_INFO info_{};
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
    std::vector<double> samples_;
    Frame position_ = 0;
};

struct LevelSum {
    void add(double sample) noexcept {
        peak = std::max(peak, std::abs(sample));
        squares += sample * sample;
    }
    Comparison::Level over(Frame samples) const noexcept {
        return {peak, samples > 0 ? std::sqrt(squares / static_cast<double>(samples)) : 0};
    }

    double peak = 0;
    double squares = 0;
};

int commonRate(const ComparisonJob& job, const SoundReader& a, const SoundReader& b) {
    const int unknown = a.rate().value_or(b.rate().value_or(FileFormat{}.sampleRate));
    const int rateOfA = a.rate().value_or(job.rawRate.value_or(unknown));
    const int rateOfB = b.rate().value_or(job.rawRate.value_or(unknown));
    if (rateOfA != rateOfB || a.channels() != b.channels()) {
        refuse(job.b.string(),
               fmt::format("it has {} channels at {} Hz, but {} has {} at {} Hz", b.channels(), rateOfB,
                           printable(job.a.string()), a.channels(), rateOfA));
    }
    return rateOfA;
}

/// The finest that the extension's type holds.
FileFormat residualFormat(const ComparisonJob& job, int channels, int rate) {
    std::error_code ignored;
    if (equivalent(job.residual, job.a, ignored) || equivalent(job.residual, job.b, ignored)) {
        throw WriteError(job.residual, "it is one of the files to compare");
    }
    if (channels > 2) {
        throw WriteError(job.residual, "only the residual of mono or stereo files can be written");
    }
    const bool raw = isRawName(job.residual);
    const std::optional<FileType> type = raw ? FileType::Raw : fileTypeOf(job.residual);
    if (!type) {
        throw WriteError(job.residual, "its extension is none of " + fileTypeNames());
    }
    FileFormat format{*type, SampleFormat::Float, raw ? Endian::Little : Endian::Auto, rate};
    for (const SampleFormat coarser : {SampleFormat::S24, SampleFormat::S16}) {
        format.sample = problemWith(format) ? coarser : format.sample;
    }
    return format;
}

}  // namespace

bool isRawName(const std::filesystem::path& path) {
    return hasExtension(path, {".raw", ".f32", ".pcm"});
}

Comparison compareSounds(const ComparisonJob& job) {
    SoundReader a(job.a, job.rawFormat);
    SoundReader b(job.b, job.rawFormat);
    const int channels = a.channels();
    Comparison result{.sampleRate = commonRate(job, a, b)};
    std::optional<AudioFileWriter> writer;
    if (!job.residual.empty()) {
        writer.emplace(job.residual, residualFormat(job, channels, result.sampleRate), audio::bestTarget());
    }

    LevelSum levelOfA;
    LevelSum residual;
    std::vector<std::vector<float>> sides(channels, std::vector<float>(kComparedFrames));
    Frame position = 0;
    while (const int frames = std::max({a.read(), b.read()})) {
        for (int index = 0; index < frames * channels; ++index) {
            const double difference = a.samples()[index] - b.samples()[index];
            levelOfA.add(a.samples()[index]);
            residual.add(difference);
            sides[index % channels][index / channels] = static_cast<float>(difference);
            if (difference != 0 && !result.first) {
                result.first = {position + index / channels, index % channels};
            }
        }
        if (writer) {
            writer->write(sides.front().data(), sides.back().data(), frames);
        }
        position += frames;
    }
    if (writer) {
        writer->commit();
    }
    result.frames = {a.framesRead(), b.framesRead()};
    result.a = levelOfA.over(position * channels);
    result.residual = residual.over(position * channels);
    return result;
}

}  // namespace tutti::engine
