#pragma once

#include <array>
#include <cstdint>
#include <span>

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
        // Without a branch on the key, which no processor could predict.
        int kept = 0;
        for (const Stroke stroke : std::span(strokes_).first(count_)) {
            strokes_[kept] = stroke;
            kept += stroke.key != key ? 1 : 0;
        }
        count_ = static_cast<std::uint8_t>(kept);
    }

private:
    std::array<Stroke, 16> strokes_{};
    std::uint8_t count_ = 0;
};

}  // namespace tutti::midi
