#include "hosts/plugin/window/x11/transfers.h"

#include <algorithm>

#include "hosts/plugin/fields.h"

namespace tutti::window::x11 {
namespace {

constexpr std::uint32_t kXdndVersion = 5;
constexpr const char* kUriList = "text/uri-list";
/// The property that others put their data in.
constexpr const char* kInbox = "TUTTI_TRANSFER";

}  // namespace

std::vector<std::string> pathsIn(std::string_view uriList) {
    constexpr std::string_view kEnds("\r\n\0", 3);
    std::vector<std::string> paths;
    for (std::size_t start = 0, end = 0; start < uriList.size(); start = end + 1) {
        end = std::min(uriList.find_first_of(kEnds, start), uriList.size());
        std::string_view line = uriList.substr(start, end - start);
        if (line.starts_with("file:")) {
            // Past the name of this machine, which may be empty or left out with its slashes.
            line.remove_prefix(line.starts_with("file://") ? std::min(line.find('/', 7), line.size()) : 5);
        }
        if (!line.empty() && !line.starts_with('#')) {
            paths.push_back(plugin::unescaped(line).value_or(std::string(line)));
        }
    }
    return paths;
}

Transfers::Transfers(Connection& connection, xcb_window_t window) : connection_(connection), window_(window) {
    connection_.setNumbers(window_, "XdndAware", XCB_ATOM_ATOM, {kXdndVersion});
}

Transfers::~Transfers() {
    if (host_ != XCB_NONE) {
        xcb_delete_property(connection_.get(), host_, connection_.atom("XdndProxy"));
        xcb_delete_property(connection_.get(), host_, connection_.atom("XdndAware"));
    }
}

void Transfers::standInForHost() {
    xcb_window_t top = window_;
    while (host_ == XCB_NONE && connection_.numbers(top, "WM_STATE").empty()) {
        const auto tree =
            owned(xcb_query_tree_reply(connection_.get(), xcb_query_tree(connection_.get(), top), nullptr));
        if (!tree || tree->parent == tree->root || tree->parent == XCB_NONE) {
            break;
        }
        top = tree->parent;
    }
    if (top != window_ && connection_.numbers(top, "XdndAware").empty() &&
        connection_.numbers(top, "XdndProxy").empty()) {
        host_ = top;
        connection_.setNumbers(window_, "XdndProxy", XCB_ATOM_WINDOW, {window_});
        connection_.setNumbers(host_, "XdndProxy", XCB_ATOM_WINDOW, {window_});
        connection_.setNumbers(host_, "XdndAware", XCB_ATOM_ATOM, {kXdndVersion});
    }
}

void Transfers::askToPaste(xcb_timestamp_t time) {
    xcb_convert_selection(connection_.get(), window_, connection_.atom("CLIPBOARD"),
                          connection_.atom("UTF8_STRING"), connection_.atom(kInbox), time);
}

Input Transfers::follow(const xcb_client_message_event_t& message) {
    const std::span data(message.data.data32);
    const auto is = [&](const char* type) { return message.type == connection_.atom(type); };
    if (is("XdndEnter")) {
        source_ = data[0];
        target_ = message.window;
        const bool hasList = (data[1] & 1) != 0;
        const auto types = hasList ? connection_.numbers(source_, "XdndTypeList")
                                   : std::vector(data.begin() + 2, data.end());
        hasFiles_ = std::ranges::count(types, connection_.atom(kUriList)) > 0;
        return {hasFiles_ ? Input::Kind::DragOver : Input::Kind::None};
    }
    if (data[0] != source_) {
        return {};
    }
    if (is("XdndPosition")) {
        connection_.send(
            source_, source_, "XdndStatus",
            {target_, hasFiles_ ? 1U : 0U, 0, 0, hasFiles_ ? connection_.atom("XdndActionCopy") : 0});
    } else if (is("XdndDrop") && hasFiles_) {
        xcb_convert_selection(connection_.get(), window_, connection_.atom("XdndSelection"),
                              connection_.atom(kUriList), connection_.atom(kInbox), data[2]);
    } else if (is("XdndDrop")) {
        finishDrop(false);
    }
    return {is("XdndLeave") || is("XdndDrop") ? Input::Kind::DragOff : Input::Kind::None};
}

Input Transfers::follow(const xcb_selection_notify_event_t& arrival) {
    std::string data;
    if (arrival.property != XCB_NONE) {
        data = connection_.property(window_, arrival.property);
        xcb_delete_property(connection_.get(), window_, arrival.property);
    }
    if (arrival.selection != connection_.atom("XdndSelection")) {
        return {.kind = Input::Kind::Paste, .text = data};
    }
    finishDrop(!data.empty());
    return {.kind = Input::Kind::Drop, .files = pathsIn(data)};
}

void Transfers::finishDrop(bool taken) {
    connection_.send(source_, source_, "XdndFinished",
                     {target_, taken ? 1U : 0U, taken ? connection_.atom("XdndActionCopy") : 0});
}

}  // namespace tutti::window::x11
