#pragma once

#include <cstring>
#include <memory>
#include <span>

#include "audio/workers.h"

namespace tutti::audio {

/// Memory that is written before it is read, and much of which most songs never use. Offline its pages are
/// left untouched, which makes them free. Live they are touched now, so that the audio thread meets no page
/// fault.
template <class Value>
class Buffer {
public:
    Buffer(std::size_t size, Pace pace) : values_(std::make_unique_for_overwrite<Value[]>(size)) {
        if (pace == Pace::Live) {
            std::memset(static_cast<void*>(values_.get()), 0, size * sizeof(Value));
        }
    }

    Value& operator[](std::size_t index) const noexcept { return values_[index]; }
    std::span<Value> part(std::size_t first, std::size_t count) const noexcept {
        return {&values_[first], count};
    }

private:
    std::unique_ptr<Value[]> values_;
};

}  // namespace tutti::audio
