#include "engine/files/sndfile_output.h"
#include "engine/files/sound_sink.h"
#include "engine/settings/parameters.h"

#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace tutti::engine {
namespace {

/// On libsndfile's scale of 0 to 1.
std::optional<double> usualQualityOf(FileType type) {
    switch (type) {
    case FileType::Vorbis:  // its own defaults for these two are too coarse for cymbals and reverb tails
        return parameter(Param::FileQuality).initial;
    case FileType::Mp3:
        return 0.8;
    case FileType::Flac:  // level 4, which takes two thirds of the time of 5 for files 0.2 % larger
        return 0.5;
    default:
        return std::nullopt;
    }
}

/// The size at which the lengths in the type's header overflow.
std::int64_t sizeLimitOf(FileType type) {
    switch (type) {
    case FileType::Wav:
    case FileType::Aiff:
        return std::int64_t{1} << 32;
    case FileType::Voc:
        return 1 << 24;
    default:
        return INT64_MAX;
    }
}

/// What libsndfile is handed. Integers are rounded and dithered here, so that it only repacks them
/// and every type holds the same samples.
SampleFormat handedFormat(const FileFormat& format) {
    if (isLossy(format.type) || audio::isFloatingPoint(format.sample)) {
        return SampleFormat::Float;
    }
    return format.sample == SampleFormat::U8 ? SampleFormat::S8 : format.sample;
}

class SndfileSink final : public SoundSink {
public:
    SndfileSink(os::AtomicFile& file, const FileFormat& format, audio::Target target)
        : file_(file),
          type_(format.type),
          handed_(handedFormat(format)),
          channels_(format.channels),
          encoder_(handed_, target, false, channels_),
          output_(file),
          handle_(output_.open({.samplerate = format.sampleRate,
                                .channels = format.channels,
                                .format = sndfileFormatOf(format)})) {
        if (handle_ == nullptr) {
            throw WriteError(file.path(), sf_strerror(nullptr));
        }
        // The PEAK chunk holds the time of day. On RF64, which has none, this call would add one.
        if (type_ != FileType::Rf64) {
            sf_command(handle_, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
        }
        if (std::optional<double> quality = format.quality ? format.quality : usualQualityOf(type_)) {
            sf_command(handle_, SFC_SET_VBR_ENCODING_QUALITY, &*quality, sizeof *quality);
        }
    }

    SndfileSink(const SndfileSink&) = delete;
    SndfileSink& operator=(const SndfileSink&) = delete;

    ~SndfileSink() override {
        if (handle_ != nullptr) {
            output_.abandon();
            sf_close(handle_);
        }
    }

    void write(const float* left, const float* right, int frames, Frame position) override {
        encoder_.encode(left, right, frames, position, encoded_.data());
        const sf_count_t written = handOver(frames);
        checkOutput();
        if (written != frames) {
            throw WriteError(file_.path(), sf_strerror(handle_));
        }
    }

    void finish() override {
        // Encoders write their header with the first frames, and there may have been none. That of Vorbis
        // makes up for it on closing, and would write two.
        if (output_.size() == 0 && type_ != FileType::Vorbis) {
            sf_command(handle_, SFC_UPDATE_HEADER_NOW, nullptr, 0);
        }
        const int error = sf_close(std::exchange(handle_, nullptr));
        checkOutput();
        if (error != 0) {
            throw WriteError(file_.path(), sf_error_number(error));
        }
        output_.flush();
    }

private:
    sf_count_t handOver(int frames) {
        switch (handed_) {
        case SampleFormat::Float:
            return sf_writef_float(handle_, reinterpret_cast<const float*>(encoded_.data()), frames);
        case SampleFormat::S16:
            return sf_writef_short(handle_, reinterpret_cast<const short*>(encoded_.data()), frames);
        case SampleFormat::S8:
            return sf_writef_int(handle_, widen<1>(frames), frames);
        case SampleFormat::S24:
            return sf_writef_int(handle_, widen<3>(frames), frames);
        default:
            return sf_writef_int(handle_, widen<4>(frames), frames);
        }
    }

    /// Moves each encoded sample to the top of an int.
    template <int kBytes>
    const int* widen(int frames) {
        for (int i = 0; i < channels_ * frames; ++i) {
            std::uint32_t sample = 0;
            std::memcpy(&sample, encoded_.data() + i * kBytes, kBytes);
            widened_[i] = static_cast<int>(sample << (32 - 8 * kBytes));
        }
        return widened_.data();
    }

    void checkOutput() const {
        output_.check();
        if (output_.size() >= sizeLimitOf(type_)) {
            throw WriteError(file_.path(), "the sound is too long for this format; use flac or plain wav");
        }
    }

    os::AtomicFile& file_;
    FileType type_;
    SampleFormat handed_;
    int channels_;
    audio::PcmEncoder encoder_;
    std::vector<std::byte> encoded_ = std::vector<std::byte>(2 * kMaxFrames * sizeof(float));
    std::vector<int> widened_ = std::vector<int>(2 * kMaxFrames);
    SndfileOutput output_;
    SNDFILE* handle_;
};

}  // namespace

std::unique_ptr<SoundSink> makeSndfileSink(os::AtomicFile& file, const FileFormat& format,
                                           audio::Target target) {
    return std::make_unique<SndfileSink>(file, format, target);
}

}  // namespace tutti::engine
