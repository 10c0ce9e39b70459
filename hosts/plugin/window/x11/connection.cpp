#include "hosts/plugin/window/x11/connection.h"

#include <poll.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "base/printable.h"

namespace tutti::window::x11 {
namespace {

xcb_visualid_t findVisual(const xcb_screen_t* screen) {
    for (auto depths = xcb_screen_allowed_depths_iterator(screen); depths.rem > 0; xcb_depth_next(&depths)) {
        for (auto visuals = xcb_depth_visuals_iterator(depths.data);
             depths.data->depth == kDepth && visuals.rem > 0; xcb_visualtype_next(&visuals)) {
            if (visuals.data->_class == XCB_VISUAL_CLASS_TRUE_COLOR && visuals.data->red_mask == 0xFF0000) {
                return visuals.data->visual_id;
            }
        }
    }
    return XCB_NONE;
}

}  // namespace

Connection::Connection() {
    int number = 0;
    connection_.reset(xcb_connect(nullptr, &number));
    if (xcb_connection_has_error(get()) != 0) {
        const char* display = std::getenv("DISPLAY");
        throw std::runtime_error(
            display == nullptr || *display == '\0'
                ? "cannot open the window: it needs X or Xwayland, and DISPLAY is not set"
                : "cannot open the window: no X server answers at " + printable(display));
    }
    auto screens = xcb_setup_roots_iterator(xcb_get_setup(get()));
    for (; number > 0; --number) {
        xcb_screen_next(&screens);
    }
    screen_ = screens.data;
    visual_ = findVisual(screen_);
    const bool lowByteFirst = xcb_get_setup(get())->image_byte_order == XCB_IMAGE_ORDER_LSB_FIRST;
    if (visual_ == XCB_NONE || lowByteFirst != (std::endian::native == std::endian::little)) {
        throw std::runtime_error("cannot open the window: it needs a screen with 24-bit colour");
    }
}

float Connection::scale() {
    constexpr std::string_view kKey = "\nXft.dpi:";
    constexpr float kUsualDotsPerInch = 96;
    const std::string resources = "\n" + property(root(), XCB_ATOM_RESOURCE_MANAGER);
    const std::size_t at = resources.find(kKey);
    const long dots = at != std::string::npos ? std::strtol(&resources[at + kKey.size()], nullptr, 10) : 0;
    return std::clamp(static_cast<float>(dots) / kUsualDotsPerInch, 1.0F, 4.0F);
}

xcb_atom_t Connection::atom(const std::string& name) {
    const auto [known, isNew] = atoms_.try_emplace(name, XCB_NONE);
    if (isNew) {
        const auto reply =
            owned(xcb_intern_atom_reply(get(), xcb_intern_atom(get(), 0, name.size(), name.data()), nullptr));
        known->second = reply ? reply->atom : xcb_atom_t{XCB_NONE};
    }
    return known->second;
}

std::string Connection::property(xcb_window_t window, xcb_atom_t name) {
    constexpr std::uint32_t kMostWords = 1 << 18;
    const auto reply = owned(xcb_get_property_reply(
        get(), xcb_get_property(get(), 0, window, name, XCB_GET_PROPERTY_TYPE_ANY, 0, kMostWords), nullptr));
    return reply ? std::string(static_cast<const char*>(xcb_get_property_value(reply.get())),
                               xcb_get_property_value_length(reply.get()))
                 : std::string();
}

std::vector<std::uint32_t> Connection::numbers(xcb_window_t window, const char* name) {
    const std::string bytes = property(window, atom(name));
    std::vector<std::uint32_t> values(bytes.size() / 4);
    std::copy_n(bytes.begin(), 4 * values.size(), reinterpret_cast<char*>(values.data()));
    return values;
}

void Connection::setNumbers(xcb_window_t window, const char* name, xcb_atom_t type,
                            const std::vector<std::uint32_t>& values) {
    xcb_change_property(get(), XCB_PROP_MODE_REPLACE, window, atom(name), type, 32, values.size(),
                        values.data());
}

void Connection::setText(xcb_window_t window, const char* name, xcb_atom_t type, std::string_view text) {
    xcb_change_property(get(), XCB_PROP_MODE_REPLACE, window, atom(name), type, 8, text.size(), text.data());
}

void Connection::send(xcb_window_t to, xcb_window_t about, const char* type,
                      const std::array<std::uint32_t, 5>& data) {
    xcb_client_message_event_t message{
        .response_type = XCB_CLIENT_MESSAGE, .format = 32, .window = about, .type = atom(type)};
    std::ranges::copy(data, message.data.data32);
    xcb_send_event(get(), 0, to, XCB_EVENT_MASK_NO_EVENT, reinterpret_cast<const char*>(&message));
}

void Connection::await(int milliseconds) const noexcept {
    pollfd socket{xcb_get_file_descriptor(get()), POLLIN, 0};
    poll(&socket, 1, milliseconds);
}

void Connection::sync() {
    owned(xcb_get_input_focus_reply(get(), xcb_get_input_focus(get()), nullptr));
}

}  // namespace tutti::window::x11
