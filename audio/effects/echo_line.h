#pragma once

#include <algorithm>

#include "audio/buffer.h"
#include "audio/buses.h"

namespace tutti::audio {

/// A long delay of whole frames. It reads silence from before its start, so clearing it takes no time.
class EchoLine {
public:
    EchoLine(int longestDelay, Pace pace)
        : longest_(longestDelay),
          size_((longestDelay / kBlockFrames + 2) * kBlockFrames),
          frames_(size_, pace) {}

    int longestDelay() const noexcept { return longest_; }
    void clear() noexcept { written_ = 0; }
    /// The present block, which may be written again until advance().
    void write(const Row& row) noexcept { std::ranges::copy(row, &frames_[written_ % size_]); }
    void advance() noexcept { written_ += kBlockFrames; }

    /// The present block as delayed. For a delay under a block, write() comes first.
    void read(int delay, Row& row) const noexcept {
        const Frame first = written_ - std::min(delay, longest_);
        const auto silent = static_cast<int>(std::clamp<Frame>(-first, 0, kBlockFrames));
        const auto at = static_cast<int>(std::max<Frame>(first, 0) % size_);
        const int beforeEnd = std::min(kBlockFrames - silent, size_ - at);
        float* next = std::fill_n(row.data(), silent, 0.0F);
        next = std::copy_n(&frames_[at], beforeEnd, next);
        std::copy_n(&frames_[0], kBlockFrames - silent - beforeEnd, next);
    }

private:
    int longest_;
    int size_;
    Buffer<float> frames_;
    Frame written_ = 0;
};

}  // namespace tutti::audio
