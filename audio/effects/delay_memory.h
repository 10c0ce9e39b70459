// The memory behind an effect's delay lines.
#pragma once

#include "base/units.h"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

namespace tutti::audio {

/// One ring that any number of delay lines share. A line writes each block at its own offset, a
/// multiple of the block size, and finds what it wrote `n` frames ago at that offset less `n`.
/// The start of the ring is mirrored past its end, so that no read has to wrap.
class DelayMemory {
public:
    /// `span` is the longest run of frames that is read through one pointer.
    DelayMemory(int frames, int span)
        : size_(std::bit_ceil(static_cast<unsigned>(std::max(frames, span) + kBlockFrames))),
          span_(static_cast<unsigned>(span)),
          blocks_((size_ + span_) / kBlockFrames + 1) {}

    int size() const noexcept { return static_cast<int>(size_); }
    float* at(int offset) noexcept { return data() + indexOf(offset); }

    /// Call once the block at `offset` has been written.
    void mirror(int offset) noexcept {
        if (const unsigned index = indexOf(offset); index < span_) [[unlikely]] {
            blocks_[(size_ + index) / kBlockFrames] = blocks_[index / kBlockFrames];
        }
    }

    void advance() noexcept { cursor_ += kBlockFrames; }
    void clear() noexcept { std::fill(blocks_.begin(), blocks_.end(), Block{}); }

private:
    struct alignas(64) Block {
        std::array<float, kBlockFrames> frames;
    };

    float* data() noexcept { return reinterpret_cast<float*>(blocks_.data()); }
    unsigned indexOf(int offset) const noexcept {
        return (cursor_ + static_cast<unsigned>(offset)) & (size_ - 1);
    }

    unsigned size_;
    unsigned span_;
    unsigned cursor_ = 0;
    std::vector<Block> blocks_;
};

}  // namespace tutti::audio
