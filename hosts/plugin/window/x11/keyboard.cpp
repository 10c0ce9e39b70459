#include "hosts/plugin/window/x11/keyboard.h"

#include <xkbcommon/xkbcommon-x11.h>

// The header names a field with this keyword of C++.
#pragma GCC diagnostic push
#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#define explicit explicitly
#include <xcb/xkb.h>
#undef explicit
#pragma GCC diagnostic pop

namespace tutti::window::x11 {
namespace {

Key keyOf(xkb_keysym_t symbol) noexcept {
    struct Pair {
        Key key;
        xkb_keysym_t symbol;
        xkb_keysym_t other;
    };
    constexpr Pair kPairs[] = {{Key::Tab, XKB_KEY_Tab, XKB_KEY_ISO_Left_Tab},
                               {Key::Enter, XKB_KEY_Return, XKB_KEY_KP_Enter},
                               {Key::Escape, XKB_KEY_Escape, XKB_KEY_Cancel},
                               {Key::Space, XKB_KEY_space, XKB_KEY_KP_Space},
                               {Key::Up, XKB_KEY_Up, XKB_KEY_KP_Up},
                               {Key::Down, XKB_KEY_Down, XKB_KEY_KP_Down},
                               {Key::Left, XKB_KEY_Left, XKB_KEY_KP_Left},
                               {Key::Right, XKB_KEY_Right, XKB_KEY_KP_Right},
                               {Key::PageUp, XKB_KEY_Page_Up, XKB_KEY_KP_Page_Up},
                               {Key::PageDown, XKB_KEY_Page_Down, XKB_KEY_KP_Page_Down},
                               {Key::Home, XKB_KEY_Home, XKB_KEY_KP_Home},
                               {Key::End, XKB_KEY_End, XKB_KEY_KP_End},
                               {Key::Backspace, XKB_KEY_BackSpace, XKB_KEY_BackSpace},
                               {Key::Delete, XKB_KEY_Delete, XKB_KEY_KP_Delete}};
    for (const Pair& pair : kPairs) {
        if (symbol == pair.symbol || symbol == pair.other) {
            return pair.key;
        }
    }
    return Key::Other;
}

const char* localeName() noexcept {
    for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        if (const char* name = std::getenv(variable); name != nullptr && *name != '\0') {
            return name;
        }
    }
    return "C";
}

}  // namespace

Keyboard::Keyboard(Connection& connection) : connection_(connection) {
    xcb_connection_t* server = connection.get();
    if (xkb_x11_setup_xkb_extension(server, XKB_X11_MIN_MAJOR_XKB_VERSION, XKB_X11_MIN_MINOR_XKB_VERSION,
                                    XKB_X11_SETUP_XKB_EXTENSION_NO_FLAGS, nullptr, nullptr, &layoutEvent_,
                                    nullptr) == 0) {
        return;
    }
    constexpr auto kEvents = XCB_XKB_EVENT_TYPE_NEW_KEYBOARD_NOTIFY | XCB_XKB_EVENT_TYPE_MAP_NOTIFY;
    constexpr auto kParts = XCB_XKB_MAP_PART_KEY_TYPES | XCB_XKB_MAP_PART_KEY_SYMS;
    xcb_xkb_select_events(server, XCB_XKB_ID_USE_CORE_KBD, kEvents, 0, kEvents, kParts, kParts, nullptr);
    // Otherwise a key that is held is released and pressed again and again.
    constexpr auto kFlag = XCB_XKB_PER_CLIENT_FLAG_DETECTABLE_AUTO_REPEAT;
    xcb_discard_reply(
        server, xcb_xkb_per_client_flags(server, XCB_XKB_ID_USE_CORE_KBD, kFlag, kFlag, 0, 0, 0).sequence);
}

void Keyboard::follow(const xcb_generic_event_t& event) noexcept {
    if (event.response_type == XCB_MAPPING_NOTIFY ||
        (layoutEvent_ != 0 && event.response_type == layoutEvent_)) {
        state_.reset();
    }
}

xkb_state* Keyboard::state() {
    if (context_ == nullptr) {
        context_.reset(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES));
        xkb_context_set_log_level(context_.get(), XKB_LOG_LEVEL_CRITICAL);
        if (auto* table = xkb_compose_table_new_from_locale(context_.get(), localeName(),
                                                            XKB_COMPOSE_COMPILE_NO_FLAGS)) {
            compose_.reset(xkb_compose_state_new(table, XKB_COMPOSE_STATE_NO_FLAGS));
            xkb_compose_table_unref(table);
        }
    }
    if (state_ == nullptr && layoutEvent_ != 0) {
        const std::int32_t device = xkb_x11_get_core_keyboard_device_id(connection_.get());
        if (xkb_keymap* map = xkb_x11_keymap_new_from_device(context_.get(), connection_.get(), device,
                                                             XKB_KEYMAP_COMPILE_NO_FLAGS)) {
            state_.reset(xkb_state_new(map));
            xkb_keymap_unref(map);
        }
    }
    return state_.get();
}

std::string Keyboard::composed(xkb_keysym_t symbol, std::string plain) {
    if (compose_ == nullptr || xkb_compose_state_feed(compose_.get(), symbol) == XKB_COMPOSE_FEED_IGNORED ||
        xkb_compose_state_get_status(compose_.get()) == XKB_COMPOSE_NOTHING) {
        return plain;
    }
    std::array<char, 64> text{};
    xkb_compose_state_get_utf8(compose_.get(), text.data(), text.size());
    return text.data();
}

Input Keyboard::inputOf(const xcb_key_press_event_t& event, bool pressed) {
    Input input{.kind = pressed ? Input::Kind::KeyDown : Input::Kind::KeyUp,
                .repeated = down_[event.detail],
                .code = event.detail,
                .shift = (event.state & XCB_MOD_MASK_SHIFT) != 0,
                .control = (event.state & XCB_MOD_MASK_CONTROL) != 0};
    down_[event.detail] = pressed;
    // With Alt or Super it is meant for the host or the desktop.
    if (pressed && (event.state & (XCB_MOD_MASK_1 | XCB_MOD_MASK_4)) != 0) {
        input.code = 0;
    } else if (xkb_state* layout = pressed ? state() : nullptr) {
        // Shortcuts are Latin letters in any layout, which is most often the first.
        constexpr int kGroupShift = 13;
        xkb_state_update_mask(layout, event.state & 0xFFU, 0, 0, 0, 0, event.state >> kGroupShift & 3U);
        if (input.control && xkb_state_key_get_one_sym(layout, event.detail) > XKB_KEY_asciitilde) {
            xkb_state_update_mask(layout, event.state & 0xFFU, 0, 0, 0, 0, 0);
        }
        const xkb_keysym_t symbol = xkb_state_key_get_one_sym(layout, event.detail);
        std::array<char, 8> text{};
        xkb_keysym_to_utf8(input.control ? xkb_keysym_to_lower(symbol) : symbol, text.data(), text.size());
        input.key = keyOf(symbol);
        if (input.key == Key::Other || input.key == Key::Space) {
            input.text = input.control ? text.data() : composed(symbol, text.data());
        }
    }
    return input;
}

}  // namespace tutti::window::x11
