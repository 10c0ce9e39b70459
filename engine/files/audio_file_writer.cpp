#include "engine/files/audio_file_writer.h"

#include <algorithm>

namespace tutti::engine {
namespace {

bool isPlainPcm(const FileFormat& format) {
    return format.type == FileType::Raw || (format.type == FileType::Wav && format.endian != Endian::Big);
}

os::AtomicFile openFor(const std::filesystem::path& path, const FileFormat& format) {
    if (const std::optional<std::string> problem = problemWith(format)) {
        throw WriteError(path, *problem);
    }
    const bool streams =
        isPlainPcm(format) || format.type == FileType::Vorbis || format.type == FileType::Opus;
    return os::AtomicFile(path,
                          streams ? os::AtomicFile::Access::Sequential : os::AtomicFile::Access::Random);
}

}  // namespace

AudioFileWriter::AudioFileWriter(const std::filesystem::path& path, const FileFormat& format,
                                 audio::Target target)
    : file_(openFor(path, format)),
      sink_(isPlainPcm(format) ? makePcmSink(file_, format, target)
                               : makeSndfileSink(file_, format, target)) {
    if (isLossy(format.type) || !audio::isFloatingPoint(format.sample)) {
        limiter_.emplace(format.sampleRate, target);
        limited_.resize(2 * SoundSink::kMaxFrames);
    }
}

void AudioFileWriter::write(const float* left, const float* right, int frames) {
    while (frames > 0) {
        const int count = std::min(frames, SoundSink::kMaxFrames);
        if (limiter_ && !limiter_->passes(left, right, count)) {
            float* limitedLeft = limited_.data();
            float* limitedRight = std::copy_n(left, count, limitedLeft);
            std::copy_n(right, count, limitedRight);
            limiter_->process(limitedLeft, limitedRight, count);
            sink_->write(limitedLeft, limitedRight, count, position_);
        } else {
            sink_->write(left, right, count, position_);
        }
        left += count;
        right += count;
        frames -= count;
        position_ += count;
    }
}

void AudioFileWriter::finish() {
    if (sink_ != nullptr) {
        sink_->finish();
        sink_.reset();
    }
}

void AudioFileWriter::commit() {
    finish();
    file_.commit();
}

}  // namespace tutti::engine
