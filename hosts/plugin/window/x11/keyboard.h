#pragma once

#include <xkbcommon/xkbcommon-compose.h>

#include <bitset>

#include "hosts/plugin/window/input.h"
#include "hosts/plugin/window/x11/connection.h"

namespace tutti::window::x11 {

/// Turns X's key events into Inputs, in the user's layout and with its dead keys.
class Keyboard {
public:
    explicit Keyboard(Connection& connection);

    /// Of a KeyPress or a KeyRelease.
    Input inputOf(const xcb_key_press_event_t& event, bool pressed);
    /// Takes any other event, which may say that the layout has changed.
    void follow(const xcb_generic_event_t& event) noexcept;
    /// No release may come for the keys that are down.
    void forget() noexcept { down_.reset(); }

private:
    /// Null if the server has none. It is fetched at the first key, since most windows never get one.
    xkb_state* state();
    std::string composed(xkb_keysym_t symbol, std::string plain);

    Connection& connection_;
    std::uint8_t layoutEvent_ = 0;
    std::bitset<256> down_;
    std::unique_ptr<xkb_context, decltype(&xkb_context_unref)> context_{nullptr, xkb_context_unref};
    std::unique_ptr<xkb_state, decltype(&xkb_state_unref)> state_{nullptr, xkb_state_unref};
    std::unique_ptr<xkb_compose_state, decltype(&xkb_compose_state_unref)> compose_{nullptr,
                                                                                    xkb_compose_state_unref};
};

}  // namespace tutti::window::x11
