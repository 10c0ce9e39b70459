#pragma once

#include <xcb/xcb.h>

#include <array>
#include <cstdlib>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "hosts/plugin/window/pixel_size.h"

namespace tutti::window::x11 {

struct Free {
    void operator()(void* memory) const noexcept { std::free(memory); }
};

/// An answer or an event of the server. Null if there is none.
template <class Value>
using Reply = std::unique_ptr<Value, Free>;

template <class Value>
Reply<Value> owned(Value* value) noexcept {
    return Reply<Value>(value);
}

/// A connection of its own to the X server. XCB, unlike Xlib, has no handler of errors that is the whole
/// process's, and so the host's.
class Connection {
public:
    /// Throws std::runtime_error.
    Connection();

    xcb_connection_t* get() const noexcept { return connection_.get(); }
    xcb_window_t root() const noexcept { return screen_->root; }
    PixelSize screenSize() const noexcept { return {screen_->width_in_pixels, screen_->height_in_pixels}; }
    /// One with 8 bits each of red, green and blue, as the Painter has them.
    xcb_visualid_t visual() const noexcept { return visual_; }
    /// How much larger than usual the desktop wants things to be.
    float scale();

    xcb_atom_t atom(const std::string& name);
    /// Both are empty if the window has no such property.
    std::string property(xcb_window_t window, xcb_atom_t name);
    std::vector<std::uint32_t> numbers(xcb_window_t window, const char* name);
    void setNumbers(xcb_window_t window, const char* name, xcb_atom_t type,
                    const std::vector<std::uint32_t>& values);
    void setText(xcb_window_t window, const char* name, xcb_atom_t type, std::string_view text);
    /// A ClientMessage about the window `about`.
    void send(xcb_window_t to, xcb_window_t about, const char* type,
              const std::array<std::uint32_t, 5>& data);
    /// Returns once the server has done all that was asked.
    void sync();
    /// Returns once the server sends something, or after that long.
    void await(int milliseconds) const noexcept;

private:
    std::unique_ptr<xcb_connection_t, decltype(&xcb_disconnect)> connection_{nullptr, xcb_disconnect};
    const xcb_screen_t* screen_ = nullptr;
    xcb_visualid_t visual_ = XCB_NONE;
    std::map<std::string, xcb_atom_t> atoms_;
};

inline constexpr std::uint8_t kDepth = 24;

}  // namespace tutti::window::x11
