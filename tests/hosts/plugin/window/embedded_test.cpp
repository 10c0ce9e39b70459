// The window inside each format's host, on a real X server.
#include <malloc.h>

#include "tests/hosts/plugin/window/desktop.h"

namespace tutti::test {
namespace {

class Embedded : public Desktop {
public:
    Embedded() {
        meanwhile = [this] {
            if (isOpen_) {
                host->idle();
                host->play({}, 64);
            }
        };
    }
    window::PixelSize open(float scale = 0) {
        const window::PixelSize size = host->openWindow(parent, scale);
        isOpen_ = true;
        REQUIRE(comesToShow(window::kCard, {20, 200}, std::max(scale, 1.0F)));
        return size;
    }
    void close() {
        isOpen_ = false;
        host->closeWindow();
    }
    bool comesToSave(std::string_view part) {
        return comesTo([&] {
            return std::ranges::any_of(host->save(),
                                       [&](const auto& entry) { return mentions(entry.second, part); });
        });
    }

    /// Answers a request for a selection that this client owns.
    void serve(std::string_view data) {
        const auto request = await<xcb_selection_request_event_t>(XCB_SELECTION_REQUEST);
        xcb_change_property(server.get(), XCB_PROP_MODE_REPLACE, request.requestor, request.property,
                            request.target, 8, data.size(), data.data());
        const xcb_selection_notify_event_t answer{
            XCB_SELECTION_NOTIFY, 0, 0, request.time, request.requestor, request.selection, request.target,
            request.property};
        std::array<char, 32> bytes{};
        std::memcpy(bytes.data(), &answer, sizeof answer);
        xcb_send_event(server.get(), 0, request.requestor, 0, bytes.data());
        server.sync();
    }

    const xcb_window_t parent = makeParent();
    const Format& format = eachFormat();
    const std::unique_ptr<Host> host = format.host({.bank = low});

private:
    bool isOpen_ = false;
};

/// Under AddressSanitizer it tells nothing, and LeakSanitizer checks instead.
double heapInUse() {
    // What malloc keeps at hand for this thread counts as in use, so that is always filled first.
    for (std::size_t bytes = 8; bytes <= 1032; bytes += 16) {
        const std::vector<std::vector<char>> blocks(16, std::vector<char>(bytes));
    }
    return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd);
}

std::ptrdiff_t entriesOf(const char* folder) {
    return std::distance(std::filesystem::directory_iterator(folder), {});
}

TEST_SUITE_BEGIN("embedded");

TEST_CASE_FIXTURE(Embedded,
                  "A user opens a bank, searches, chooses a preset, clicks a key and hears that preset") {
    CHECK(open() == window::PixelSize{1160, 700});
    click(map.placeOf("Open").centre());
    type(high.string() + "\r");
    REQUIRE(comesToSave("from=2"));
    act({"key", "ctrl+f"});
    type("Variation high\r");
    REQUIRE(comesToSave("bank=8 program=40"));
    moveTo(map.placeOfKey(69));
    act({"mousedown", "1"});
    REQUIRE(comesToShow(window::kAccent, map.placeOfKey(69)));
    CHECK(semitonesOf(host->play({}, 6000)) == semitones(12 + 4));
    act({"mouseup", "1"});
    CHECK(comesTo([&] { return isSilent(host->play({}, 1024)); }));
    CHECK(host->dirty);

    act({"keydown", "g"});
    REQUIRE(comesToShow(window::kAccent, map.placeOfKey(67)));
    CHECK(semitonesOf(host->play({}, 6000)) == semitones(12 + 4 - 2));
    act({"keyup", "g", "key", "space"});
    CHECK(await<xcb_key_press_event_t>(XCB_KEY_PRESS).event == parent);

    moveTo(map.placeOf("Gain").centre());
    act({"click", "5"});
    CHECK(comesTo([&] { return host->gestures == "(m)"; }));
    CHECK(decibels(host->control(plugin::controlFor(engine::Param::Gain))) == Near{-1.8, 0.01});
    close();
}

TEST_CASE_FIXTURE(Embedded, "A file is dropped on the host's window, and a path is pasted") {
    open();
    const xcb_window_t source = xcb_generate_id(server.get());
    xcb_create_window(server.get(), 0, source, server.root(), 0, 0, 1, 1, 0, XCB_WINDOW_CLASS_INPUT_ONLY, 0,
                      0, nullptr);
    for (const char* selection : {"XdndSelection", "CLIPBOARD"}) {
        xcb_set_selection_owner(server.get(), source, server.atom(selection), XCB_CURRENT_TIME);
    }
    const xcb_window_t proxy = server.numbers(parent, "XdndProxy").at(0);
    server.send(proxy, parent, "XdndEnter",
                {source, 5 << 24, server.atom("text/plain"), server.atom("text/uri-list")});
    server.send(proxy, parent, "XdndPosition",
                {source, 0, 100 << 16 | 100, 0, server.atom("XdndActionCopy")});
    const auto status = await<xcb_client_message_event_t>(XCB_CLIENT_MESSAGE);
    CHECK(status.data.data32[0] == parent);
    CHECK(status.data.data32[1] == 1);
    server.send(proxy, parent, "XdndDrop", {source});
    serve("file://" + plugin::escaped(folder.write("a drop.sf2", ladderBank(7).bytes()).string()) + "\r\n");
    CHECK(await<xcb_client_message_event_t>(XCB_CLIENT_MESSAGE).type == server.atom("XdndFinished"));
    REQUIRE(comesToSave("from=2"));
    CHECK(semitonesOf(probe(*host)) == semitones(7));

    act({"key", "ctrl+o", "ctrl+v"});
    serve(high.string());
    act({"key", "Return"});
    REQUIRE(comesToSave("from=3"));
    CHECK(semitonesOf(probe(*host)) == semitones(12));
    close();
    CHECK(server.numbers(parent, "XdndProxy").empty());
}

TEST_CASE_FIXTURE(Embedded, "The window follows the screen's density and a new size, which is saved") {
    server.setText(server.root(), "RESOURCE_MANAGER", XCB_ATOM_STRING, "Xft.antialias:\t1\nXft.dpi:\t144\n");
    server.sync();
    CHECK(host->openWindow(parent, 0) == window::PixelSize{1740, 1050});
    host->closeWindow();
    server.setText(server.root(), "RESOURCE_MANAGER", XCB_ATOM_STRING, "");
    server.sync();
    CHECK(open(2) == window::PixelSize{2320, 1400});
    // Enlarged pixels would come in pairs.
    const std::vector<std::uint32_t> name = screen().pixels(90, 30, 120, 44);
    int unequalPairs = 0;
    for (std::size_t pixel = 0; pixel < name.size(); pixel += 2) {
        unequalPairs += name[pixel] != name[pixel + 1] ? 1 : 0;
    }
    CHECK(unequalPairs > 100);

    host->resizeWindow({2380, 1400});
    map.editor.resize(1190, 700);
    map.refresh();
    click(map.placeOf("Solo of channel 16").centre(), 2);
    CHECK(comesToShow(window::kSound, map.placeOf("Solo of channel 16").cutLeft(4).centre(), 2));
    close();
    const auto other = format.host({.bank = low});
    REQUIRE(other->load(host->save()));
    CHECK(other->openWindow(parent, 1) == window::PixelSize{1190, 700});
    other->closeWindow();
}

TEST_CASE_FIXTURE(Embedded, "Two instances open and close their windows a hundred times without a leak") {
    const auto second = format.host({.multi = true, .bank = high});
    const auto cycle = [&](int times) {
        while (times-- > 0) {
            for (const auto step : {0, 1, 2}) {
                for (Host* each : {host.get(), second.get()}) {
                    step == 0   ? void(each->openWindow(parent, 0.5F))
                    : step == 1 ? each->idle()
                                : each->closeWindow();
                }
            }
        }
    };
    cycle(3);
    const double bytes = heapInUse();
    const auto files = entriesOf("/proc/self/fd");
    const auto threads = entriesOf("/proc/self/task");
    cycle(100);
    CHECK(heapInUse() - bytes < 200 * 32);  // the least that malloc gives, for each window
    CHECK(entriesOf("/proc/self/fd") == files);
    CHECK(entriesOf("/proc/self/task") == threads);
    CHECK(childrenOf(parent).empty());
    CHECK(semitonesOf(probe(*second)) == semitones(12));
}

TEST_CASE_FIXTURE(Embedded,
                  "The plug-in plays on if there is no X server, or if the host's window goes first") {
    open();
    xcb_destroy_window(server.get(), parent);
    server.sync();
    meanwhile();
    close();
    unsetenv("DISPLAY");
    CHECK_THROWS(host->openWindow(parent, 0));
    CHECK(semitonesOf(probe(*host)) == semitones(0));
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
