#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "audio/workers.h"
#include "base/os/large_memory.h"

namespace tutti::audio {

/// Memory that is written before it is read, and much of which most songs never use. Offline its pages are
/// left untouched, which makes them free. Live they are touched now, so that the audio thread meets no page
/// fault.
template <class Value>
class Buffer {
public:
    Buffer(std::size_t size, Pace pace) {
        if (pace == Pace::Live) {
            values_ = std::make_unique<Value[]>(size);
        } else {
            values_ = std::static_pointer_cast<Value[]>(
                os::mapPages(std::max<std::size_t>(size, 1) * sizeof(Value)));
        }
    }

    Buffer(Buffer&&) noexcept = default;
    Buffer& operator=(Buffer&&) noexcept = default;

    Value& operator[](std::size_t index) const noexcept { return values_.get()[index]; }
    std::span<Value> part(std::size_t first, std::size_t count) const noexcept {
        return {values_.get() + first, count};
    }

private:
    std::shared_ptr<Value[]> values_;
};

}  // namespace tutti::audio
