// What the window shows, as a list of shapes. Comparing two tells what has to be painted again.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "hosts/plugin/window/geometry.h"
#include "hosts/plugin/window/theme.h"

namespace tutti::window {

struct Box {
    float radius = 0;
    /// 0 fills it.
    float outline = 0;

    bool operator==(const Box&) const = default;
};

/// Along the circle that fits the shape's rectangle, in radians clockwise from the top.
struct Arc {
    float from = 0;
    float to = 0;
    float thickness = 1;

    bool operator==(const Arc&) const = default;
};

/// The points are relative to the centre of the shape's rectangle.
struct Stroke {
    std::vector<Point> points;
    float thickness = 1;

    bool operator==(const Stroke&) const = default;
};

enum class Align { Left, Centre, Right };

struct Type {
    float size = 12;
    bool bold = false;
    Align align = Align::Left;
    /// What does not fit is cut off the end, unless the end matters most, as in a path or an error.
    bool keepsEnd = false;
    int lines = 1;

    bool operator==(const Type&) const = default;
};

struct Text {
    /// Valid UTF-8.
    std::string words;
    Type type;
    /// The byte before which a caret stands, and stays in sight.
    std::optional<std::size_t> caret;

    bool operator==(const Text&) const = default;
};

struct Shape {
    Rect rect;
    /// Nothing is painted outside it.
    Rect bounds;
    Colour colour = 0;
    std::variant<Box, Arc, Stroke, Text> form;

    bool operator==(const Shape&) const = default;
};

/// Later shapes cover earlier ones.
using Picture = std::vector<Shape>;

}  // namespace tutti::window
