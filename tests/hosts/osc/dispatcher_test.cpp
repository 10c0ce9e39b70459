// The server without its socket: packets go in by a call, and what it sends is collected.
#include "hosts/osc/server/dispatcher.h"

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>

#include "engine/synth/driver.h"
#include "hosts/osc/codec/packet.h"
#include "hosts/osc/ports/reference.h"
#include "tests/engine/offline.h"
#include "tests/hosts/osc/packets.h"
#include "tests/support/dls_builder.h"
#include "tests/support/process.h"

namespace tutti::osc {
namespace {

using engine::Param;
using Lines = std::vector<std::string>;

const Endpoint kOwnClient = Endpoint::parse("5000");
const Endpoint kOtherClient = Endpoint::parse("5001");
/// Only a value: these tests open no socket.
const Endpoint kFarClient = Endpoint::parse("203.0.113.77:5000");

std::string lineOf(const Message& sent) {
    std::string line(sent.address());
    for (const Argument& argument : argumentsOf(sent)) {
        line +=
            argument.isText() ? fmt::format(" {}", argument.bytes) : fmt::format(" {:g}", argument.number());
    }
    return line;
}

bool mentions(const Lines& lines, std::string_view text) {
    return std::ranges::any_of(lines,
                               [&](const std::string& line) { return line.find(text) != std::string::npos; });
}

struct Station {
    static constexpr int kPeriod = 256;

    explicit Station(bool remoteFiles = false)
        : dispatcher({synth, surface}, {.transmit =
                                            [this](const Endpoint& to, std::string_view bytes) {
                                                const std::scoped_lock lock(mutex);
                                                sent.emplace_back(to, lineOf(Message(bytes)));
                                            },
                                        .local = Endpoint::parse("4000"),
                                        .remoteFiles = remoteFiles}) {
        synth.loadBank(bank);
        dispatcher.tick(0, start);
    }

    /// What has been sent there since the last call.
    Lines heard(const Endpoint& client = kOwnClient) {
        const std::scoped_lock lock(mutex);
        Lines lines;
        std::erase_if(sent, [&](const auto& each) {
            return each.first == client && (lines.push_back(each.second), true);
        });
        return lines;
    }

    Lines ask(std::string_view address, Arguments arguments = {}, const Endpoint& client = kOwnClient) {
        dispatcher.receive(message(address, arguments), client);
        return heard(client);
    }

    /// The same for a slow port. A message that is sure to be answered follows it through the lane.
    Lines askSlowly(std::string_view address, Arguments arguments = {}, const Endpoint& client = kOwnClient) {
        dispatcher.receive(message(address, arguments), client);
        const Endpoint marker = Endpoint::parse("[::1]:1");
        dispatcher.receive(message("/bank/unload", {0}), marker);
        REQUIRE(test::waitUntil([&] { return !heard(marker).empty(); }));
        return heard(client);
    }

    /// Renders, with the time following the audio clock.
    void play(double seconds) {
        for (int period = 0; period * kPeriod < seconds * synth.sampleRate(); ++period) {
            std::array<float, kPeriod> left{};
            std::array<float, kPeriod> right{};
            synth.render(std::array{left.data(), right.data()}, kPeriod);
            sound.insert(sound.end(), left.begin(), left.end());
            dispatcher.tick(synth.now(), timeOf(synth.now()));
        }
    }

    TimeTag timeOf(Frame frame) const { return start.plus(static_cast<double>(frame) / synth.sampleRate()); }

    /// Just before time tags wrap.
    const TimeTag start{0xFFFFFFFFF0000000};
    const test::TempFolder folder;
    const std::string bank = folder.write("bank.sf2", test::BankSpec{}.bytes());
    std::vector<float> sound;
    std::mutex mutex;
    std::vector<std::pair<Endpoint, std::string>> sent;
    engine::Synth synth{test::plainSettings()};
    engine::Driver driver{synth, engine::Driver::Mode::Live};
    ControlSurface surface{synth, {.sweepPause = std::chrono::hours(1)}};
    Dispatcher dispatcher;
};

TEST_CASE_FIXTURE(Station, "no arguments read, and arguments set, clamped, and tell the subscribers") {
    CHECK(ask("/subscribe", {}, kOtherClient) == Lines{"/subscribed changes"});
    CHECK(ask("/synth/gain") == Lines{"/synth/gain 1"});
    CHECK(heard(kOtherClient).empty());
    CHECK(ask("/synth/gain", {99}).empty());
    ask("/synth/interpolation", {"linear"});
    ask("/synth/reverb/active", {true});
    ask("/channel15/pan", {-3.5});
    ask("/channel2/bend", {10000});
    ask("/channel2/preset", {0, 0});
    CHECK(heard(kOtherClient) == Lines{"/synth/gain 10", "/synth/interpolation 1", "/synth/reverb/active 1",
                                       "/channel15/pan 0", "/channel2/bend 10000",
                                       "/channel2/preset 0 0 Preset"});
    CHECK(synth.get(Param::Gain) == 10);
    CHECK(synth.channel(15).controllers[10] == 0);

    ask("/unsubscribe", {}, kOtherClient);
    ask("/synth/gain", {1});
    play(0.1);
    CHECK(heard(kOtherClient).empty());
}

TEST_CASE_FIXTURE(Station, "every setting is at its name with slashes") {
    for (const engine::Parameter& setting : engine::parameters()) {
        std::string address = fmt::format("/{}", setting.name);
        std::ranges::replace(address, '.', '/');
        const std::string value = setting.type == engine::ParamType::Text
                                      ? synth.settings().text(setting.id)
                                      : fmt::format("{:g}", synth.get(setting.id));
        CHECK(ask(address) == Lines{fmt::format("{} {}", address, value)});
        CHECK(mentions(ask(address, {setting.maximum}), "can only be read") == !setting.live);
    }
}

TEST_CASE_FIXTURE(Station, "changes from elsewhere are told once, also those of a reset") {
    ask("/subscribe");
    synth.set(Param::ReverbDamp, "0.5");
    synth.send(kNow, {midi::Kind::Controller, 3, 7, 55});
    synth.setMute(kNow, 4, true);
    play(0.1);
    CHECK(heard() == Lines{"/synth/reverb/damp 0.5", "/channel3/cc7 55", "/channel3/volume 55",
                           "/channel4/mute 1", "/history 1 0"});
    synth.reset();
    play(0.1);
    CHECK(heard() == Lines{"/channel3/cc7 100", "/channel3/volume 100"});
}

TEST_CASE_FIXTURE(Station, "what cannot be done is answered with the cause, and counted") {
    const auto refuses = [&](std::string_view address, Arguments arguments, std::string_view cause) {
        const Lines lines = ask(address, arguments);
        return lines.size() == 1 && lines[0].starts_with(fmt::format("/error {} ", address)) &&
               mentions(lines, cause);
    };
    CHECK(refuses("/synth/gian", {}, "no such port"));
    CHECK(refuses("/synth/gain", {"loud"}, "are 'f', not 's'"));
    CHECK(refuses("/synth/gain", {std::nanf("")}, "not a number"));
    CHECK(refuses("/synth/interpolation", {"cubic"}, "four-point"));
    CHECK(refuses("/channel16/note", {60, 100}, "16 channels"));
    CHECK(refuses("/channel0/note", {128, 100}, "0 to 127"));
    CHECK(refuses("/midi", {Argument('m', 0x10903C40)}, "MIDI port"));
    CHECK(refuses("/subscribe", {4000}, "own port"));
    CHECK(refuses("/undo", {}, "nothing to undo"));
    CHECK(refuses("/learn", {"gain"}, "not a parameter"));
    CHECK(ask("/error", {"/x", "no such port"}).empty());
    CHECK(ask("/stats/refused") == Lines{"/stats/refused 10"});
    CHECK(synth.get(Param::Gain) == 1);
}

TEST_CASE_FIXTURE(Station, "every port takes extreme numbers, and the sound stays finite") {
    const std::string missing = folder / "missing/file";
    const Catalog& catalog = Catalog::get();
    ask("/subscribe");
    for (const double number : {-HUGE_VAL, -1.0, 0.0, 0.4, 127.0, 0x1p31, 1e300, HUGE_VAL}) {
        ask("/channel15/note", {60, 100});
        for (const Port& port : catalog.ports()) {
            std::string address = port.path;
            for (std::size_t mark = 0; (mark = address.find('#')) != std::string::npos;) {
                address.replace(mark, 4, "15");
            }
            for (const std::string& form : port.forms) {
                std::vector<Argument> arguments;
                for (const char tag : form) {
                    arguments.push_back(tag == 'i' || tag == 'f' ? Argument(number)
                                                                 : Argument(tag, 0, missing));
                }
                CAPTURE(address);
                const Lines lines = ask(address, Arguments(arguments.data(), arguments.size()));
                CHECK_FALSE(mentions(lines, "no such port"));
                CHECK_FALSE(mentions(lines, "its arguments are"));
            }
        }
        askSlowly("/player/clear");
        play(0.03);
    }
    CHECK(std::ranges::all_of(sound, [](float sample) { return std::isfinite(sample); }));
}

TEST_CASE_FIXTURE(Station, "a malformed packet is dropped whole and counted") {
    std::string deep = message("/synth/gain", {3});
    const std::string good = deep;
    for (int depth = 0; depth <= kMaxNesting; ++depth) {
        deep = bundle({}, {deep});
    }
    for (const std::string& packet : {std::string(), good.substr(0, 16), bundle({}, {good, "junk"}), deep}) {
        dispatcher.receive(packet, kOwnClient);
    }
    CHECK(ask("/stats/malformed") == Lines{"/stats/malformed 4"});
    CHECK(ask("/stats/packets") == Lines{"/stats/packets 6"});
    CHECK(synth.get(Param::Gain) == 1);
}

TEST_CASE_FIXTURE(Station, "a pattern reaches values on the channels that exist, and presses no button") {
    CHECK(ask("/channel*/volume", {90}).empty());
    CHECK(ask("/channel1[45]/{volume,mute}") ==
          Lines{"/channel14/volume 90", "/channel14/mute 0", "/channel15/volume 90", "/channel15/mute 0"});
    CHECK(mentions(ask("/*"), "/history 16 0"));
    CHECK(ask("/history") == Lines{"/history 16 0"});
    CHECK(mentions(ask("/" + std::string(Dispatcher::kMaxPatternLength, '*')), "too long"));
    dispatcher.receive(bundle({}, Lines(3, message("/channel*/x*"))), kOwnClient);
    CHECK(mentions(heard(), "too wide"));
}

TEST_CASE_FIXTURE(Station, "MIDI plays, is learnt, and is undone by a button's press but not its release") {
    ask("/midi", {Argument('m', 0x00C10500)});
    CHECK(ask("/channel1/program") == Lines{"/channel1/program 5"});
    CHECK(ask("/learn", {"/synth/chorus/speed", 0.1F, 2}).empty());
    CHECK(ask("/learn") == Lines{"/learn synth.chorus.speed"});
    ask("/midi", {Argument('b', 0, "\xB1\x14\x01\x14\x7F")});
    surface.settle();
    CHECK(synth.get(Param::ChorusSpeed) == 2);
    ask("/undo", {0.0F});
    CHECK(synth.get(Param::ChorusSpeed) == 2);
    ask("/undo", {1.0F});
    CHECK(synth.get(Param::ChorusSpeed) == 0.3);
    ask("/redo");
    CHECK(synth.get(Param::ChorusSpeed) == 2);

    const std::string file = folder / "knobs";
    CHECK(askSlowly("/bindings/save", {file.c_str()}) == Lines{"/bindings/saved " + file});
    askSlowly("/bindings/remove", {"synth.chorus.speed"});
    CHECK(ask("/bindings/list") == Lines{"/bindings/list"});
    askSlowly("/bindings/load", {file.c_str()});
    CHECK(ask("/bindings/list") == Lines{"/bindings/list 1 20 synth.chorus.speed 0.1 2"});
    askSlowly("/bindings/clear");
    CHECK(surface.bindings().empty());
}

TEST_CASE("a timed note sounds exactly as one sent to the engine with that frame") {
    for (const Frame frame : {1000, 20001, 20063}) {
        Station direct;
        direct.synth.send(frame, {midi::Kind::NoteOn, 0, 69, 127});
        direct.synth.send(frame + 3333, {midi::Kind::NoteOn, 0, 69, 0});
        direct.play(0.6);

        Station timed;
        timed.dispatcher.receive(
            bundle({}, {bundle(timed.timeOf(frame + 3333), {message("/channel0/note", {69, 0})}),
                        bundle(timed.timeOf(frame), {message("/channel0/note", {69, 127})})}),
            kOwnClient);
        timed.play(0.6);
        CHECK(std::ranges::max(timed.sound) > 0.1);
        CHECK((timed.sound == direct.sound));
        CHECK(timed.ask("/stats/late") == Lines{"/stats/late 0"});
    }
}

TEST_CASE_FIXTURE(Station, "a late bundle acts at once, and the queue has limits") {
    play(0.1);
    dispatcher.receive(bundle(start, {message("/synth/gain", {2})}), kOwnClient);
    CHECK(synth.get(Param::Gain) == 2);
    CHECK(ask("/stats/late") == Lines{"/stats/late 1"});

    const std::string note = message("/channel0/note", {60, 100});
    dispatcher.receive(bundle(start.plus(Schedule::kMaxSecondsAhead + 1), {note}), kOwnClient);
    CHECK(mentions(heard(), "the limit is 600 s"));

    // This one goes to the engine at once, ahead of its time.
    dispatcher.receive(bundle(start.plus(0.13), {note}), kOwnClient);
    const std::string many = bundle(start.plus(0.3), Lines(Schedule::kMaxMessages / 8, note));
    for (int count = 0; count < 8; ++count) {
        dispatcher.receive(many, kOwnClient);
    }
    CHECK(heard().empty());
    dispatcher.receive(bundle({}, {message("/synth/gain", {3}), bundle(start.plus(1), {note})}), kOwnClient);
    CHECK(mentions(heard(), "the queue is full"));
    CHECK(synth.get(Param::Gain) == 2);

    ask("/panic");
    play(0.4);
    CHECK(std::ranges::max(std::span(sound).last(8820)) == 0);

    const std::string large =
        bundle(start.plus(9), {message("/describe", {std::string(60000, 'x').c_str()})});
    for (std::size_t bytes = 0; bytes < Schedule::kMaxBytes; bytes += 60000) {
        CHECK(heard().empty());
        dispatcher.receive(large, kOwnClient);
    }
    CHECK(mentions(heard(), "the queue is full"));
}

TEST_CASE_FIXTURE(Station,
                  "a subscriber too many displaces the oldest, and a numbered port gets its host's replies") {
    ask("/subscribe", {kOtherClient.port});
    CHECK(heard(kOtherClient) == Lines{"/subscribed changes"});
    ask("/channel0/pan", {}, kFarClient);
    ask("/channel0/mute");
    CHECK(heard(kOtherClient) == Lines{"/channel0/mute 0"});
    for (std::size_t count = 0; count < Clients::kMaxSubscribers; ++count) {
        CHECK(heard(kOtherClient).empty());
        ask("/subscribe", {}, kOwnClient.withPort(6000 + count));
    }
    ask("/synth/gain", {2});
    CHECK(heard(kOtherClient) == Lines{"/error /subscribe dropped to make room for a newer subscriber"});
    CHECK(heard(kOwnClient.withPort(6000)) == Lines{"/synth/gain 2"});
}

TEST_CASE_FIXTURE(Station, "meters come while they are subscribed to") {
    ask("/subscribe/meters");
    ask("/channel0/note", {69, 127});
    play(1);
    const Lines lines = heard();
    CHECK(lines.size() >= 20);
    CHECK(lines.size() <= 21);
    CHECK(std::stod(lines.back().substr(std::string_view("/meters ").size())) ==
          doctest::Approx(std::ranges::max(sound)).epsilon(0.02));
    ask("/unsubscribe");
    play(0.1);
    CHECK(heard().empty());
    CHECK_FALSE(synth.monitor().isOn());
}

TEST_CASE_FIXTURE(Station, "banks and songs are loaded in order, off the server's thread") {
    CHECK(askSlowly("/bank/load", {bank.c_str(), 5}) == Lines{"/bank/loaded 2 " + bank});
    CHECK(askSlowly("/bank/presets", {2}) == Lines{"/bank/presets 2 5 0 Preset"});
    askSlowly("/bank/unload", {1});
    CHECK(ask("/bank/list") == Lines{"/bank/list 2 5 " + bank});
    CHECK(mentions(askSlowly("/bank/load", {(folder / "missing.sf2").c_str()}), "missing.sf2"));
    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    CHECK(mentions(askSlowly("/bank/load", {(folder / "pipe").c_str()}), "not a plain file"));

    for (const std::string& other : test::writeOtherFormats(folder)) {
        CHECK(mentions(askSlowly("/bank/load", {other.c_str()}), "/bank/loaded "));
    }

    const std::string song = folder.write("song.mid", test::SongBuilder().note(69, 8).bytes());
    ask("/player/add", {song.c_str()});
    ask("/player/tempo", {2});
    ask("/player/loops", {-1});
    CHECK(askSlowly("/player/play").empty());
    CHECK(ask("/player/{song,state,tempo,loops}") ==
          Lines{"/player/song 0 1 " + song + " 8", "/player/state 1", "/player/tempo 2", "/player/loops -1"});
    ask("/player/pause");
    askSlowly("/player/position", {3});
    CHECK(ask("/player/{state,position}") == Lines{"/player/state 2", "/player/position 3"});
    ask("/player/clear");
    CHECK(mentions(askSlowly("/player/play"), "the playlist is empty"));
}

TEST_CASE("only loopback may name files, unless more is allowed") {
    for (const char* near : {"1", "127.8.9.10:1", "[::1]:1", "[::ffff:127.0.0.1]:1"}) {
        CHECK(Endpoint::parse(near).isLoopback());
    }
    for (const char* far :
         {"192.0.2.127:1", "0.0.0.0:1", "[2001:db8::1]:1", "[::127.0.0.1]:1", "[::ffff:192.0.2.1]:1"}) {
        CHECK_FALSE(Endpoint::parse(far).isLoopback());
    }

    Station closed;
    const std::string file = closed.folder / "knobs";
    for (const char* address : {"/bank/load", "/player/add", "/bindings/load", "/bindings/save"}) {
        CHECK(mentions(closed.askSlowly(address, {file.c_str()}, kFarClient), "only over loopback"));
    }
    CHECK(mentions(closed.askSlowly("/bindings/s*", {file.c_str()}, kFarClient), "/error"));
    closed.dispatcher.receive(bundle(closed.start.plus(0.1), {message("/bindings/save", {file.c_str()})}),
                              kFarClient);
    closed.play(0.2);
    CHECK(mentions(closed.heard(kFarClient), "only over loopback"));
    CHECK_FALSE(std::filesystem::exists(file));
    CHECK(closed.ask("/subscribe", {4000}, kFarClient).empty());
    CHECK(closed.heard(kFarClient.withPort(4000)) == Lines{"/subscribed changes"});
    CHECK(closed.ask("/synth/gain", {}, kFarClient) == Lines{"/synth/gain 1"});

    Station open(true);
    open.askSlowly("/bindings/save", {file.c_str()}, kFarClient);
    CHECK(std::filesystem::exists(file));
}

TEST_CASE_FIXTURE(Station, "a client can browse the ports and their metadata") {
    CHECK(ask("/ports", {"/channel#256/p"}) ==
          Lines{"/ports /channel#256/pressure /channel#256/program /channel#256/preset /channel#256/pan"});
    CHECK(ask("/describe", {"/channel3/cc7"}) == ask("/describe", {"/channel#256/cc#128"}));
    CHECK(mentions(ask("/describe", {"/synth/chorus/speed"}),
                   R"("min": 0.1, "max": 5, "default": 0.3, "unit": "Hz", "scale": "logarithmic"})"));
    CHECK(mentions(ask("/describe", {"/synth/midi-bank-select"}), R"("options": ["gm", "gs", "xg", "mma"])"));
    const Catalog& catalog = Catalog::get();
    for (const Port& port : catalog.ports()) {
        CAPTURE(port.path);
        CHECK_FALSE(port.shortName.empty());
        CHECK(port.description.ends_with('.'));
    }
}

TEST_CASE("the reference is up to date: `tutti live --osc-ports markdown` prints what ends docs/osc.md") {
    CHECK(test::readFile(TUTTI_SOURCE_DIR "/docs/osc.md").ends_with(portsAsMarkdown()));
}

}  // namespace
}  // namespace tutti::osc
