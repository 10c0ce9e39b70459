#include "hosts/plugin/window/x11/frame.h"

#include <utility>

namespace tutti::window::x11 {
namespace {

Input pointerInput(Input::Kind kind, const auto& event) {
    return {.kind = kind,
            .at = {static_cast<float>(event.event_x), static_cast<float>(event.event_y)},
            .shift = (event.state & XCB_MOD_MASK_SHIFT) != 0};
}

template <class Event>
const Event& as(const xcb_generic_event_t& event) noexcept {
    return reinterpret_cast<const Event&>(event);
}

}  // namespace

Frame::Frame(Connection& connection, xcb_window_t parent, PixelSize size)
    : connection_(connection),
      parent_(parent),
      size_(size),
      colours_(xcb_generate_id(connection.get())),
      window_(xcb_generate_id(connection.get())),
      pen_(xcb_generate_id(connection.get())),
      keyboard_(connection) {
    xcb_connection_t* server = connection.get();
    constexpr std::uint32_t kEvents =
        XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE | XCB_EVENT_MASK_BUTTON_PRESS |
        XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_LEAVE_WINDOW |
        XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_FOCUS_CHANGE;
    xcb_create_colormap(server, XCB_COLORMAP_ALLOC_NONE, colours_, connection.root(), connection.visual());
    const std::uint32_t values[] = {kBackground >> 8, 0, XCB_GRAVITY_NORTH_WEST, kEvents, colours_};
    const xcb_void_cookie_t creation = xcb_create_window_checked(
        server, kDepth, window_, parent != XCB_NONE ? parent : connection.root(), 0, 0, size.width,
        size.height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, connection.visual(),
        XCB_CW_BACK_PIXEL | XCB_CW_BORDER_PIXEL | XCB_CW_BIT_GRAVITY | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP,
        values);
    if (owned(xcb_request_check(server, creation))) {
        throw std::runtime_error("cannot open the window: the X server does not know the host's");
    }
    xcb_create_gc(server, pen_, window_, 0, nullptr);
    transfers_.emplace(connection, window_);
    connection.setText(window_, "WM_NAME", XCB_ATOM_STRING, "Tutti");
    connection.setText(window_, "WM_CLASS", XCB_ATOM_STRING, std::string_view("tutti\0tutti\0", 12));
    connection.setNumbers(window_, "WM_PROTOCOLS", XCB_ATOM_ATOM, {connection.atom("WM_DELETE_WINDOW")});
    if (parent != XCB_NONE) {
        connection.setNumbers(window_, "_XEMBED_INFO", connection.atom("_XEMBED_INFO"), {0, 1});
    }
}

Frame::~Frame() {
    transfers_.reset();
    xcb_free_gc(connection_.get(), pen_);
    xcb_destroy_window(connection_.get(), window_);
    xcb_free_colormap(connection_.get(), colours_);
    connection_.sync();
}

void Frame::resize(PixelSize size) {
    size_ = size;
    const std::uint32_t values[] = {static_cast<std::uint32_t>(size.width),
                                    static_cast<std::uint32_t>(size.height)};
    xcb_configure_window(connection_.get(), window_, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT,
                         values);
    xcb_flush(connection_.get());
}

void Frame::setSmallest(PixelSize smallest) {
    // ICCCM's WM_SIZE_HINTS, of which only the least size is given.
    constexpr std::uint32_t kHasLeastSize = 16;
    std::vector<std::uint32_t> hints(18);
    hints[0] = kHasLeastSize;
    hints[5] = smallest.width;
    hints[6] = smallest.height;
    connection_.setNumbers(window_, "WM_NORMAL_HINTS", XCB_ATOM_WM_SIZE_HINTS, hints);
}

void Frame::setVisible(bool visible) {
    (visible ? xcb_map_window : xcb_unmap_window)(connection_.get(), window_);
    connection_.sync();
}

bool Frame::poll(const Handler& handle) {
    const auto next = [&] { return owned(xcb_poll_for_event(connection_.get())); };
    for (auto event = next(); event;) {
        auto following = next();
        // Of several moves in a row, only the last is of use.
        if (!following || event->response_type != XCB_MOTION_NOTIFY ||
            following->response_type != XCB_MOTION_NOTIFY) {
            follow(*event, handle);
        }
        event = following ? std::move(following) : next();
    }
    xcb_flush(connection_.get());
    return !closed_ && xcb_connection_has_error(connection_.get()) == 0;
}

void Frame::follow(const xcb_generic_event_t& event, const Handler& handle) {
    constexpr int kSentByClient = 0x80;
    const int type = event.response_type & ~kSentByClient;
    Input input;
    switch (type) {
    case XCB_KEY_PRESS:
    case XCB_KEY_RELEASE:
        return followKey(as<xcb_key_press_event_t>(event), type == XCB_KEY_PRESS, handle);
    case XCB_BUTTON_PRESS:
    case XCB_BUTTON_RELEASE:
        input = inputOf(as<xcb_button_press_event_t>(event), type == XCB_BUTTON_PRESS);
        break;
    case XCB_MOTION_NOTIFY:
        input = pointerInput(Input::Kind::Move, as<xcb_motion_notify_event_t>(event));
        break;
    case XCB_LEAVE_NOTIFY:
        if (const auto& leave = as<xcb_leave_notify_event_t>(event);
            (leave.state & XCB_BUTTON_MASK_1) == 0 && leave.mode != XCB_NOTIFY_MODE_GRAB) {
            handle({.kind = Input::Kind::Move, .at = {-1, -1}});
        }
        // Unless it has the focus, the keys follow the pointer out.
        if (const auto focus = owned(xcb_get_input_focus_reply(
                connection_.get(), xcb_get_input_focus(connection_.get()), nullptr));
            focus && focus->focus == window_) {
            break;
        }
        [[fallthrough]];
    case XCB_FOCUS_OUT:
    case XCB_UNMAP_NOTIFY:
        keyboard_.forget();
        input.kind = Input::Kind::Blur;
        break;
    case XCB_EXPOSE:
        uncovered_ = true;
        break;
    case XCB_CONFIGURE_NOTIFY:
        size_ = {as<xcb_configure_notify_event_t>(event).width,
                 as<xcb_configure_notify_event_t>(event).height};
        break;
    case XCB_DESTROY_NOTIFY:
        closed_ = true;
        break;
    case XCB_CLIENT_MESSAGE: {
        const auto& message = as<xcb_client_message_event_t>(event);
        closed_ |= message.type == connection_.atom("WM_PROTOCOLS") &&
                   message.data.data32[0] == connection_.atom("WM_DELETE_WINDOW");
        input = transfers_->follow(message);
        break;
    }
    case XCB_SELECTION_NOTIFY:
        input = transfers_->follow(as<xcb_selection_notify_event_t>(event));
        break;
    default:
        keyboard_.follow(event);
    }
    if (input.kind != Input::Kind::None) {
        handle(std::move(input));
    }
}

Input Frame::inputOf(const xcb_button_press_event_t& event, bool pressed) {
    constexpr xcb_timestamp_t kDoubleClickMilliseconds = 400;
    constexpr int kDoubleClickPixels = 5;
    if (pressed && (event.detail == XCB_BUTTON_INDEX_4 || event.detail == XCB_BUTTON_INDEX_5)) {
        Input input = pointerInput(Input::Kind::Wheel, event);
        input.notches = event.detail == XCB_BUTTON_INDEX_4 ? 1 : -1;
        return input;
    }
    if (event.detail != XCB_BUTTON_INDEX_1) {
        return {};
    }
    Input input = pointerInput(pressed ? Input::Kind::Press : Input::Kind::Release, event);
    if (pressed) {
        input.doubled =
            event.time - lastPress_.time < kDoubleClickMilliseconds &&
            std::abs(event.event_x - lastPress_.event_x) + std::abs(event.event_y - lastPress_.event_y) <
                kDoubleClickPixels;
        lastPress_ = input.doubled ? xcb_button_press_event_t{} : event;
        // Few hosts hand the keyboard on to a plug-in.
        xcb_set_input_focus(connection_.get(), XCB_INPUT_FOCUS_PARENT, window_, XCB_CURRENT_TIME);
    }
    return input;
}

void Frame::followKey(const xcb_key_press_event_t& event, bool pressed, const Handler& handle) {
    const Input input = keyboard_.inputOf(event, pressed);
    if (input.control && input.text == "v") {
        return transfers_->askToPaste(event.time);
    }
    const bool used = handle(input);
    // One that the host has sent would come back.
    const bool isOwn = event.response_type == XCB_KEY_PRESS || event.response_type == XCB_KEY_RELEASE;
    if (parent_ != XCB_NONE && isOwn && (pressed ? !used : passedOn_[event.detail])) {
        passedOn_[event.detail] = pressed;
        xcb_key_press_event_t passed = event;
        passed.event = parent_;
        xcb_send_event(connection_.get(), 1, parent_,
                       pressed ? XCB_EVENT_MASK_KEY_PRESS : XCB_EVENT_MASK_KEY_RELEASE,
                       reinterpret_cast<const char*>(&passed));
    }
}

void Frame::present(const Painter& painter, std::vector<PixelRect> damage) {
    /// Any server takes a request of this many.
    constexpr int kMostPixels = 60000;
    if (std::exchange(uncovered_, false)) {
        damage = {{0, 0, painter.width(), painter.height()}};
        transfers_->standInForHost();  // by now it is in the host's window for good
    }
    std::vector<std::uint32_t> pixels;
    for (const PixelRect& rect : damage) {
        const int band = std::max(kMostPixels / rect.width, 1);
        for (int top = rect.y; top < rect.y + rect.height; top += band) {
            const int rows = std::min(band, rect.y + rect.height - top);
            pixels.clear();
            for (int y = top; y < top + rows; ++y) {
                const auto row = painter.row(y).subspan(rect.x, rect.width);
                pixels.insert(pixels.end(), row.begin(), row.end());
            }
            xcb_put_image(connection_.get(), XCB_IMAGE_FORMAT_Z_PIXMAP, window_, pen_, rect.width, rows,
                          rect.x, top, 0, kDepth, 4 * pixels.size(),
                          reinterpret_cast<const std::uint8_t*>(pixels.data()));
        }
    }
    xcb_flush(connection_.get());
}

}  // namespace tutti::window::x11
