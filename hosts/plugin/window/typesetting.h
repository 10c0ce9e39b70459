#pragma once

#include <cairo.h>

#include "hosts/plugin/window/picture.h"

namespace tutti::window {

/// Shows `text` in the current colour, fitted to `rect`, which is in pixels.
void typeset(cairo_t* cairo, const Text& text, const Rect& rect, float scale);

/// The start of the character after the one at that byte of UTF-8, and of the one before.
std::size_t nextCharacter(std::string_view text, std::size_t at) noexcept;
std::size_t previousCharacter(std::string_view text, std::size_t at) noexcept;

}  // namespace tutti::window
