#pragma once

#include <functional>

#include "hosts/plugin/window/painter.h"
#include "hosts/plugin/window/pixel_size.h"
#include "hosts/plugin/window/x11/keyboard.h"
#include "hosts/plugin/window/x11/transfers.h"

namespace tutti::window::x11 {

/// An X window: pixels go out, and Inputs come in.
class Frame {
public:
    /// Gets places in pixels. False if it has no use for the input, which a host then gets if it is a key.
    using Handler = std::function<bool(Input)>;

    /// Inside a host's window, or with 0 on its own. It is not shown yet.
    Frame(Connection& connection, xcb_window_t parent, PixelSize size);
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame();

    xcb_window_t id() const noexcept { return window_; }
    PixelSize size() const noexcept { return size_; }
    void resize(PixelSize size);
    void setSmallest(PixelSize smallest);
    void setVisible(bool visible);

    /// Takes the events that wait. False once the window has been closed or the server is gone.
    bool poll(const Handler& handle);
    /// Shows those parts of the painter's pixels, and all that have been uncovered.
    void present(const Painter& painter, std::vector<PixelRect> damage);

private:
    void follow(const xcb_generic_event_t& event, const Handler& handle);
    Input inputOf(const xcb_button_press_event_t& event, bool pressed);
    void followKey(const xcb_key_press_event_t& event, bool pressed, const Handler& handle);

    Connection& connection_;
    const xcb_window_t parent_;
    PixelSize size_;
    const xcb_colormap_t colours_;
    const xcb_window_t window_;
    const xcb_gcontext_t pen_;
    Keyboard keyboard_;
    std::optional<Transfers> transfers_;
    bool closed_ = false;
    bool uncovered_ = false;
    xcb_button_press_event_t lastPress_{};
    /// The keys whose presses went on to the host, as their releases must.
    std::bitset<256> passedOn_;
};

}  // namespace tutti::window::x11
