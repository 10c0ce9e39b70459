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
    if (format.limiter) {
        limiter_.emplace(format.sampleRate, target, *format.limiter);
    }
}

void AudioFileWriter::write(const float* left, const float* right, int frames) {
    for (int done = 0; done < frames; done += SoundSink::kMaxFrames) {
        const int count = std::min(frames - done, SoundSink::kMaxFrames);
        const auto [readyLeft, readyRight] =
            limiter_ ? limiter_->process(left + done, right + done, count)
                     : std::array{std::span(left + done, count), std::span(right + done, count)};
        if (!readyLeft.empty()) {
            sink_->write(readyLeft.data(), readyRight.data(), static_cast<int>(readyLeft.size()), position_);
            position_ += std::ssize(readyLeft);
        }
    }
}

void AudioFileWriter::finish() {
    if (sink_ != nullptr) {
        const std::vector<float> silence(limiter_ ? limiter_->lookAhead() : 0);
        write(silence.data(), silence.data(), static_cast<int>(silence.size()));
        sink_->finish();
        sink_.reset();
    }
}

void AudioFileWriter::commit() {
    finish();
    file_.commit();
}

}  // namespace tutti::engine
