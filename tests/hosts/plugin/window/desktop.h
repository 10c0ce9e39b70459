// An X server, and a user at it whose hands are xdotool.
#pragma once

#include <fmt/format.h>

#include "hosts/plugin/window/x11/connection.h"
#include "tests/hosts/plugin/window/sitting.h"
#include "tests/support/screen.h"

namespace tutti::test {

class Desktop : public TwoBanks {
public:
    /// DISPLAY names it while it lives.
    static const Screen& screen() {
        static const Screen only(2400, 1500);
        setenv("DISPLAY", only.display().c_str(), 1);
        return only;
    }

    Desktop() {
        // The keys go to the window under the pointer.
        xcb_set_input_focus(server.get(), XCB_INPUT_FOCUS_NONE, XCB_INPUT_FOCUS_POINTER_ROOT,
                            XCB_CURRENT_TIME);
        server.sync();
        act({"mousemove", "5", "5", "mouseup", "1"});
    }

    /// Runs xdotool, and `meanwhile` for as long as that takes.
    void act(Words words) {
        words.insert(words.begin(), "xdotool");
        Process hands(words);
        REQUIRE(waitUntil([&] { return meanwhile(), !hands.running(); }));
        REQUIRE_MESSAGE(hands.wait() == 0, hands.errors());
        meanwhile();
    }
    void type(const std::string& text) { act({"type", "--delay", "1", text}); }
    void moveTo(window::Point point, float scale = 1) {
        act({"mousemove", fmt::format("{:.0f}", scale * point.x), fmt::format("{:.0f}", scale * point.y)});
    }
    void click(window::Point point, float scale = 1) {
        moveTo(point, scale);
        act({"click", "1"});
    }
    bool comesTo(const std::function<bool()>& condition) {
        return waitUntil([&] { return meanwhile(), condition(); });
    }
    bool comesToShow(window::Colour colour, window::Point point, float scale = 1) {
        return comesTo([&] {
            return screen().pixels(static_cast<int>(scale * point.x), static_cast<int>(scale * point.y), 1,
                                   1)[0] == colour >> 8;
        });
    }

    /// A window that covers the screen, as a host's.
    xcb_window_t makeParent() {
        const xcb_window_t parent = xcb_generate_id(server.get());
        const std::uint32_t events = XCB_EVENT_MASK_KEY_PRESS;
        xcb_create_window(server.get(), XCB_COPY_FROM_PARENT, parent, server.root(), 0, 0, 2400, 1500, 0,
                          XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT, XCB_CW_EVENT_MASK, &events);
        xcb_map_window(server.get(), parent);
        server.sync();
        return parent;
    }
    std::vector<xcb_window_t> childrenOf(xcb_window_t parent) const {
        const auto tree = window::x11::owned(
            xcb_query_tree_reply(server.get(), xcb_query_tree(server.get(), parent), nullptr));
        const xcb_window_t* children = xcb_query_tree_children(tree.get());
        return {children, children + xcb_query_tree_children_length(tree.get())};
    }
    /// The next event of that type that this client gets.
    template <class Event>
    Event await(int type) {
        Event found{};
        REQUIRE(comesTo([&] {
            xcb_flush(server.get());
            const auto event = window::x11::owned(xcb_poll_for_event(server.get()));
            return event && (event->response_type & 0x7F) == type &&
                   (std::memcpy(&found, event.get(), sizeof found), true);
        }));
        return found;
    }

    std::function<void()> meanwhile = [] {};
    window::x11::Connection server = (screen(), window::x11::Connection());
    /// Knows where things are in a window of the usual size.
    Sitting map{{low}};
};

}  // namespace tutti::test
