#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace tutti::midi {

/// The keys that are down on a channel, in the order they were struck. A mono line returns to them.
class KeyStack {
public:
    struct Stroke {
        std::uint8_t key = 0;
        float velocity = 0;
    };

    bool empty() const noexcept { return count_ == 0; }
    Stroke newest() const noexcept { return strokes_[count_ - 1]; }
    void clear() noexcept { count_ = 0; }

    /// With too many down, the oldest is forgotten.
    void press(Stroke stroke) noexcept {
        lift(stroke.key);
        if (count_ == strokes_.size()) {
            lift(strokes_.front().key);
        }
        strokes_[count_++] = stroke;
    }

    void lift(int key) noexcept {
        const auto isLifted = [key](Stroke stroke) { return stroke.key == key; };
        count_ = std::remove_if(strokes_.begin(), strokes_.begin() + count_, isLifted) - strokes_.begin();
    }

private:
    std::array<Stroke, 16> strokes_{};
    std::uint8_t count_ = 0;
};

}  // namespace tutti::midi
