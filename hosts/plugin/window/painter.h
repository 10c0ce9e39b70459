#pragma once

#include <cairo.h>

#include <memory>
#include <span>

#include "hosts/plugin/window/picture.h"

namespace tutti::window {

using PixelRect = cairo_rectangle_int_t;

/// Paints Pictures into memory.
class Painter {
public:
    /// `scale` is the pixels for each unit of a Picture.
    Painter(int width, int height, float scale);

    /// Paints what differs from the picture before, and returns where that is.
    std::vector<PixelRect> paint(const Picture& picture);
    /// 0xxxRRGGBB.
    std::span<const std::uint32_t> row(int y) const noexcept;

    int width() const noexcept { return width_; }
    int height() const noexcept { return height_; }
    float scale() const noexcept { return scale_; }

private:
    PixelRect pixelsOf(const Rect& rect) const noexcept;

    int width_;
    int height_;
    float scale_;
    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
    Picture painted_;
};

}  // namespace tutti::window
