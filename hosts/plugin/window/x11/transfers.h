#pragma once

#include "hosts/plugin/window/input.h"
#include "hosts/plugin/window/x11/connection.h"

namespace tutti::window::x11 {

/// What other programs give a window: files that are dropped on it, by XDND, and the clipboard's text.
class Transfers {
public:
    Transfers(Connection& connection, xcb_window_t window);
    Transfers(const Transfers&) = delete;
    Transfers& operator=(const Transfers&) = delete;
    ~Transfers();

    /// Most programs offer a drop only to the window that the desktop manages. If that is a host's, and takes
    /// none itself, this has them sent here.
    void standInForHost();
    void askToPaste(xcb_timestamp_t time);

    // Each returns what the event means to the user, which may be nothing.
    Input follow(const xcb_client_message_event_t& message);
    Input follow(const xcb_selection_notify_event_t& arrival);

private:
    void finishDrop(bool taken);

    Connection& connection_;
    const xcb_window_t window_;
    /// The host's window that this one stands in for.
    xcb_window_t host_ = XCB_NONE;
    // Of the drag that is under way.
    xcb_window_t source_ = XCB_NONE;
    xcb_window_t target_ = XCB_NONE;
    bool hasFiles_ = false;
};

/// The paths in a text/uri-list. What is no file's URI is kept as it is, so that an error can name it.
std::vector<std::string> pathsIn(std::string_view uriList);

}  // namespace tutti::window::x11
