#include "engine/files/sound_sink.h"
#include "engine/files/wav_header.h"

#include <algorithm>
#include <vector>

namespace tutti::engine {
namespace {

/// Large enough that system calls cost little, and small enough to stay in the cache.
constexpr std::size_t kWriteBytes = 256 << 10;

class PcmSink final : public SoundSink {
public:
    PcmSink(os::AtomicFile& file, const FileFormat& format, audio::Target target)
        : file_(file),
          format_(format),
          encoder_(format.sample, target, format.endian == Endian::Big, format.channels),
          buffer_(kWriteBytes + kMaxFrames * encoder_.bytesPerFrame()) {
        if (format.type == FileType::Wav) {
            const std::vector<std::byte> header = wavHeader(format, std::nullopt);
            std::ranges::copy(header, buffer_.begin());
            filled_ = header.size();
        }
    }

    void write(const float* left, const float* right, int frames, Frame position) override {
        flushWholeWrite();
        encoder_.encode(left, right, frames, position, buffer_.data() + filled_);
        filled_ += frames * encoder_.bytesPerFrame();
        frames_ += frames;
    }

    void finish() override {
        file_.write({buffer_.data(), filled_});
        if (format_.type == FileType::Wav && file_.seekable()) {
            file_.write(std::string_view("", frames_ * encoder_.bytesPerFrame() % 2));  // RIFF's padding
            file_.overwrite(0, wavHeader(format_, frames_));
        }
    }

private:
    /// Writes of one size start and end on page boundaries, which is what file systems do fastest.
    void flushWholeWrite() {
        if (filled_ >= kWriteBytes) {
            file_.write({buffer_.data(), kWriteBytes});
            filled_ -= kWriteBytes;
            std::copy_n(buffer_.data() + kWriteBytes, filled_, buffer_.data());
        }
    }

    os::AtomicFile& file_;
    FileFormat format_;
    audio::PcmEncoder encoder_;
    std::vector<std::byte> buffer_;
    std::size_t filled_ = 0;
    Frame frames_ = 0;
};

}  // namespace

std::unique_ptr<SoundSink> makePcmSink(os::AtomicFile& file, const FileFormat& format, audio::Target target) {
    return std::make_unique<PcmSink>(file, format, target);
}

}  // namespace tutti::engine
