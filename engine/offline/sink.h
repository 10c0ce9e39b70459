#pragma once

#include <span>

namespace tutti::engine {

/// Takes rendered sound, in order. It may be called from any thread, but from one at a time.
class Sink {
public:
    /// `channels` are the left and right of each output. The sink may overwrite them, and may throw.
    virtual void write(std::span<float* const> channels, int frames) = 0;

protected:
    ~Sink() = default;
};

}  // namespace tutti::engine
