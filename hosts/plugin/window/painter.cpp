#include "hosts/plugin/window/painter.h"

#include <cmath>
#include <numbers>
#include <stdexcept>

#include "hosts/plugin/window/typesetting.h"

namespace tutti::window {
namespace {

constexpr double kQuarterTurn = std::numbers::pi / 2;

/// Paints one shape. Its rectangle is in pixels, with edges on whole ones, which keeps them sharp at any
/// scale.
struct Brush {
    void operator()(const Box& box) const {
        const double line = box.outline > 0 ? std::max(std::round(box.outline * scale), 1.0F) : 0;
        const Rect path = rect.inset(line / 2, line / 2);
        const double radius = std::min({box.radius * scale, path.width / 2, path.height / 2});
        const double left = path.x + radius;
        const double right = path.right() - radius;
        cairo_arc(cairo, right, path.y + radius, radius, -kQuarterTurn, 0);
        cairo_arc(cairo, right, path.bottom() - radius, radius, 0, kQuarterTurn);
        cairo_arc(cairo, left, path.bottom() - radius, radius, kQuarterTurn, 2 * kQuarterTurn);
        cairo_arc(cairo, left, path.y + radius, radius, 2 * kQuarterTurn, 3 * kQuarterTurn);
        cairo_close_path(cairo);
        cairo_set_line_width(cairo, line);
        line > 0 ? cairo_stroke(cairo) : cairo_fill(cairo);
    }

    void operator()(const Arc& arc) const {
        cairo_set_line_width(cairo, arc.thickness * scale);
        cairo_arc(cairo, rect.centre().x, rect.centre().y, (rect.width - arc.thickness * scale) / 2,
                  std::min(arc.from, arc.to) - kQuarterTurn, std::max(arc.from, arc.to) - kQuarterTurn);
        cairo_stroke(cairo);
    }

    void operator()(const Stroke& stroke) const {
        cairo_set_line_width(cairo, stroke.thickness * scale);
        for (const Point& point : stroke.points) {
            cairo_line_to(cairo, rect.centre().x + point.x * scale, rect.centre().y + point.y * scale);
        }
        cairo_stroke(cairo);
    }

    void operator()(const Text& text) const { typeset(cairo, text, rect, scale); }

    cairo_t* cairo;
    Rect rect;
    float scale;
};

}  // namespace

Painter::Painter(int width, int height, float scale)
    : width_(width),
      height_(height),
      scale_(scale),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height), cairo_surface_destroy) {
    if (const cairo_status_t status = cairo_surface_status(surface_.get()); status != CAIRO_STATUS_SUCCESS) {
        throw std::runtime_error(std::string("cannot paint the window: ") + cairo_status_to_string(status));
    }
}

PixelRect Painter::pixelsOf(const Rect& rect) const noexcept {
    const auto pixel = [&](float place) { return static_cast<int>(std::lround(place * scale_)); };
    return {pixel(rect.x), pixel(rect.y), pixel(rect.right()) - pixel(rect.x),
            pixel(rect.bottom()) - pixel(rect.y)};
}

std::vector<PixelRect> Painter::paint(const Picture& picture) {
    const std::unique_ptr<cairo_region_t, decltype(&cairo_region_destroy)> damage(cairo_region_create(),
                                                                                  cairo_region_destroy);
    const auto mark = [&](const Shape& shape) {
        const PixelRect pixels = pixelsOf(shape.bounds);
        cairo_region_union_rectangle(damage.get(), &pixels);
    };
    // Shapes are paired from the end as far as they agree, and the rest from the start.
    const auto [oldTail, newTail] =
        std::mismatch(painted_.crbegin(), painted_.crend(), picture.crbegin(), picture.crend());
    const std::span before(painted_.cbegin(), oldTail.base());
    const std::span after(picture.cbegin(), newTail.base());
    for (std::size_t index = 0; index < std::max(before.size(), after.size()); ++index) {
        if (index >= std::min(before.size(), after.size()) || before[index] != after[index]) {
            if (index < before.size()) {
                mark(before[index]);
            }
            if (index < after.size()) {
                mark(after[index]);
            }
        }
    }
    const PixelRect whole{0, 0, width_, height_};
    cairo_region_intersect_rectangle(damage.get(), &whole);
    std::vector<PixelRect> rects(cairo_region_num_rectangles(damage.get()));
    if (rects.empty()) {
        return rects;
    }

    const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owner(cairo_create(surface_.get()),
                                                                   cairo_destroy);
    cairo_t* cairo = owner.get();
    for (int index = 0; PixelRect& rect : rects) {
        cairo_region_get_rectangle(damage.get(), index++, &rect);
        cairo_rectangle(cairo, rect.x, rect.y, rect.width, rect.height);
    }
    cairo_clip(cairo);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    for (const Shape& shape : picture) {
        const PixelRect bounds = pixelsOf(shape.bounds);
        const PixelRect place = pixelsOf(shape.rect);
        if (std::min({bounds.width, bounds.height, place.width, place.height}) <= 0 ||
            cairo_region_contains_rectangle(damage.get(), &bounds) == CAIRO_REGION_OVERLAP_OUT) {
            continue;
        }
        const auto part = [&](int shift) { return (shape.colour >> shift & 0xFFU) / 255.0; };
        cairo_save(cairo);
        cairo_rectangle(cairo, bounds.x, bounds.y, bounds.width, bounds.height);
        cairo_clip(cairo);
        cairo_set_source_rgba(cairo, part(24), part(16), part(8), part(0));
        const Rect rect{static_cast<float>(place.x), static_cast<float>(place.y),
                        static_cast<float>(place.width), static_cast<float>(place.height)};
        std::visit(Brush{cairo, rect, scale_}, shape.form);
        cairo_new_path(cairo);
        cairo_restore(cairo);
    }
    cairo_surface_flush(surface_.get());
    painted_ = picture;
    return rects;
}

std::span<const std::uint32_t> Painter::row(int y) const noexcept {
    const unsigned char* bytes = cairo_image_surface_get_data(surface_.get());
    return {
        reinterpret_cast<const std::uint32_t*>(bytes + y * cairo_image_surface_get_stride(surface_.get())),
        static_cast<std::size_t>(width_)};
}

}  // namespace tutti::window
