// Places in the window. Their unit is a pixel of an ordinary screen.
#pragma once

#include <algorithm>

namespace tutti::window {

struct Point {
    float x = 0;
    float y = 0;

    bool operator==(const Point&) const = default;
};

struct Rect {
    float x = 0;
    float y = 0;
    float width = 0;
    float height = 0;

    float right() const noexcept { return x + width; }
    float bottom() const noexcept { return y + height; }
    Point centre() const noexcept { return {x + width / 2, y + height / 2}; }
    bool contains(Point point) const noexcept {
        return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
    }
    Rect inset(float across, float down) const noexcept {
        return {x + across, y + down, width - 2 * across, height - 2 * down};
    }
    /// Of that size, about the same centre.
    Rect centred(float newWidth, float newHeight) const noexcept {
        return inset((width - newWidth) / 2, (height - newHeight) / 2);
    }
    Rect operator&(const Rect& other) const noexcept {
        const Point corner{std::max(x, other.x), std::max(y, other.y)};
        return {corner.x, corner.y, std::max(std::min(right(), other.right()) - corner.x, 0.0F),
                std::max(std::min(bottom(), other.bottom()) - corner.y, 0.0F)};
    }

    // Each cuts a strip and a gap off one side, and returns the strip.
    Rect cutLeft(float size, float gap = 0) noexcept {
        const Rect strip{x, y, size, height};
        x += size + gap;
        width -= size + gap;
        return strip;
    }
    Rect cutTop(float size, float gap = 0) noexcept {
        const Rect strip{x, y, width, size};
        y += size + gap;
        height -= size + gap;
        return strip;
    }
    Rect cutRight(float size, float gap = 0) noexcept {
        width -= size + gap;
        return {right() + gap, y, size, height};
    }
    Rect cutBottom(float size, float gap = 0) noexcept {
        height -= size + gap;
        return {x, bottom() + gap, width, size};
    }

    bool operator==(const Rect&) const = default;
};

}  // namespace tutti::window
