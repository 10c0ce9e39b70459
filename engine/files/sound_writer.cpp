#include "engine/files/sound_writer.h"

#include <algorithm>

namespace tutti::engine {

SoundWriter::SoundWriter(std::unique_ptr<SoundSink> sink, const FileFormat& format, audio::Target target)
    : sink_(std::move(sink)) {
    if (format.limiter) {
        limiter_.emplace(format.sampleRate, target, *format.limiter);
    }
}

void SoundWriter::write(const float* left, const float* right, int frames) {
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

void SoundWriter::finish() {
    if (sink_ != nullptr) {
        const std::vector<float> silence(limiter_ ? limiter_->lookAhead() : 0);
        write(silence.data(), silence.data(), static_cast<int>(silence.size()));
        sink_->finish();
        sink_.reset();
    }
}

}  // namespace tutti::engine
