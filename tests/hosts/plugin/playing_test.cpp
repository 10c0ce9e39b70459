#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "tests/hosts/plugin/lv2_host.h"
#include "tests/hosts/plugin/piece.h"
#include "tests/support/dls_builder.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

TEST_SUITE_BEGIN("playing");

TEST_CASE_FIXTURE(TwoBanks, "Any block size gives the samples of the offline render") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound expected = pieceOf(render(offlineJobFor(events)));
    REQUIRE(expected.level(0, 0.5) > -50);
    const auto played = [&](const std::vector<int>& blocks) {
        Lv2Host instance({.bank = low, .dry = false});
        instance.port("polyphony") = 8;
        return instance.play(events, kPieceFrames, blocks);
    };
    for (const int block : {32, 64, 192, 333, 1024, kPieceFrames}) {
        CHECK(sameSamples(played({block}), expected));
    }
    CHECK(sameSamples(played({1, 0, 37, 441, 5000, 63, 2049}), expected));
}

TEST_CASE_FIXTURE(TwoBanks, "A note sounds in the block that brings it, from its own frame") {
    const auto onset = [&](int frame) {
        const Sound sound = Lv2Host({.bank = low}).play({{frame, {0x90, 69, 127}}}, 256);
        return std::ranges::find_if(sound.left, [](float sample) { return sample != 0; }) -
               sound.left.begin();
    };
    CHECK(onset(0) < 64);
    CHECK(onset(101) == onset(0) + 101);
}

TEST_CASE_FIXTURE(TwoBanks, "DLS and SFZ banks play, also from a saved project") {
    for (const std::string& bank : writeOtherFormats(folder)) {
        const TempFolder project;
        Lv2Host instance({.bank = low});
        instance.loadBank(bank);
        CHECK(semitonesOf(probe(instance)) == semitones(12));
        instance.saveTo(project.path());
        Lv2Host reopened({.bank = low});
        reopened.restoreFrom(project.path());
        CHECK(semitonesOf(probe(reopened)) == semitones(12));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "An SFZ follows the host's tempo and beat") {
    Lv2Host instance({.bank = folder.write("synced.sfz", "<region> sample=*noise lobpm=140 sync_beats=1")});
    instance.startTransport();  // at 150 beats a minute, half a beat into its bar
    const std::vector<float> left = instance.play({{0, {0x90, 69, 127}}}, 12000).left;
    CHECK(std::ranges::find_if(left, [](float sample) { return sample != 0; }) - left.begin() == 8820);
}

TEST_CASE_FIXTURE(TwoBanks, "It is in tune at any rate that it accepts, and says why it refuses one") {
    for (const double rate : {8000.0, 44100.5, 96000.0, 384000.0}) {
        CAPTURE(rate);
        Lv2Host instance({.rate = rate, .bank = low, .dry = false});
        const Sound sound = instance.play({{0, {0xB0, 91, 20}}, {0, {0xB0, 93, 1}}, {0, {0x90, 69, 127}}},
                                          static_cast<int>(rate / 8));
        CHECK(semitonesOf(sound) == semitones(0));
    }
    CHECK_THROWS_WITH(Lv2Host({.rate = 1000}), doctest::Contains("cannot run at 1000 Hz"));
}

TEST_CASE_FIXTURE(TwoBanks, "It sounds at once with the system's bank, and does not save its path") {
    const auto system = folder.write("share/sounds/sf2/default-GM.sf2", ladderBank(5).bytes());
    setenv("XDG_DATA_HOME", (folder / "share").c_str(), 1);
    Lv2Host instance({});
    CHECK(semitonesOf(probe(instance)) == semitones(5));
    CHECK(instance.told == std::vector<std::string>{system});
    CHECK(!instance.save().contains("urn:tutti:lv2:bank"));

    instance.loadBank(high);
    instance.loadBank("");
    CHECK(semitonesOf(probe(instance)) == semitones(5));
    instance.loadBank(high);
    CHECK(instance.restore({}) == 0);
    CHECK(semitonesOf(probe(instance)) == semitones(5));
    unsetenv("XDG_DATA_HOME");
}

TEST_CASE_FIXTURE(TwoBanks, "A bank loads on the worker, and held notes play on through the swap") {
    Lv2Host instance({.bank = low});
    Lv2Host undisturbed({.bank = low});
    const std::vector<MidiEvent> hold{{0, {0x91, 50, 100}}};
    instance.chooseBank(high);
    CHECK(sameSamples(instance.play(hold, 1000), undisturbed.play(hold, 1000)));
    CHECK(instance.port("bank_status") == 1);
    CHECK(instance.save().at("urn:tutti:lv2:bank") == high);

    instance.work();
    for (int turn = 0; turn < 3; ++turn) {
        CHECK(sameSamples(instance.play({}, 4096), undisturbed.play({}, 4096)));
        instance.work();
    }
    CHECK(instance.port("bank_status") == 0);
    CHECK(instance.told.back() == high);
    instance.play({{0, {0x81, 50, 0}}}, 4096);
    CHECK(semitonesOf(probe(instance)) == semitones(12));
}

TEST_CASE_FIXTURE(TwoBanks, "Instances share a bank until the last lets go of it") {
    // Only a bank that is still in memory survives damage that leaves the file's size and date as they were.
    Lv2Host first({.bank = low});
    const auto date = last_write_time(low);
    folder.write(low.filename().string(), std::string(file_size(low), 'x'));
    last_write_time(low, date);
    {
        Lv2Host second({.bank = low});
        CHECK(semitonesOf(probe(second)) == semitones(0));
    }
    probe(first);
    first.loadBank(high);
    first.play({}, 4096);
    first.work();
    CHECK(mentions(Lv2Host({.bank = low}).log, low.string()));

    folder.write("high.sf2", ladderBank(7).bytes());
    last_write_time(high, date + std::chrono::seconds(5));
    first.loadBank(high);
    CHECK(semitonesOf(probe(first)) == semitones(7));
}

TEST_CASE_FIXTURE(TwoBanks, "A choice that fails is reported, and the bank before stays") {
    Lv2Host instance({.bank = low});
    std::filesystem::path choice = high;
    SUBCASE("missing") {
        choice = folder / "gone %s.sf2";
    }
    SUBCASE("no bank") {
        choice = folder.write("letter.sf2", "Dear reader");
    }
    SUBCASE("a folder") {
        choice = folder.path();
    }
    SUBCASE("too long") {
        choice = std::string(6000, 'a');
    }
    SUBCASE("a pipe") {
        choice = folder / "pipe.sf2";
        REQUIRE(mkfifo(choice.c_str(), 0600) == 0);
    }
    instance.loadBank(choice);
    CHECK(instance.port("bank_status") == 2);
    CHECK(mentions(instance.log, choice.string().substr(0, 100)));
    CHECK(instance.told.back() == low);
    CHECK(instance.save().at("urn:tutti:lv2:bank") == low);
    CHECK(semitonesOf(probe(instance)) == semitones(0));
}

TEST_CASE_FIXTURE(TwoBanks, "A bank loads although the worker has no room") {
    Lv2Host instance({.bank = low});
    instance.workerFull = true;
    instance.chooseBank(high);
    CHECK(waitUntil([&] { return instance.play({}, 1), instance.port("bank_status") == 0; }));
    CHECK(semitonesOf(probe(instance)) == semitones(12));
}

TEST_CASE_FIXTURE(TwoBanks, "The last choice wins, even if an earlier one arrives after it") {
    Lv2Host instance({.bank = low});
    instance.chooseBank(high);
    SUBCASE("another choice") {
        instance.chooseBank(low);
    }
    SUBCASE("a restore") {
        instance.play({}, 64);
        instance.restore({{"urn:tutti:lv2:bank", low}});
    }
    instance.play({}, 64);
    instance.work();
    instance.play({}, 64);
    CHECK(semitonesOf(probe(instance)) == semitones(0));
}

TEST_CASE_FIXTURE(TwoBanks, "The host is told the bank when it asks, once there is room") {
    Lv2Host instance({.bank = low});
    instance.play({}, 64);
    instance.told.clear();
    instance.askForBank();
    for (instance.notifyRoom = 8; instance.told.empty() && instance.notifyRoom < 1000;
         ++instance.notifyRoom) {
        instance.play({}, 1);
    }
    instance.play({}, 64);
    CHECK(instance.told == std::vector<std::string>{low});
}

TEST_CASE_FIXTURE(TwoBanks, "Each control does what its setting does offline") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound plain = pieceOf(render(offlineJobFor(events)));
    const struct {
        const char* symbol;
        float value;
        const char* setting;
    } controls[] = {
        {"gain", 0.5F, "synth.gain=0.5"},
        {"gain", 0.01F, "synth.gain=0"},
        {"polyphony", 1e9F, "synth.polyphony=1024"},
        {"interpolation", 3, "synth.interpolation=sinc"},
        {"reverb", -1, "synth.reverb.active=0"},
        {"reverb_room_size", 0.75F, "synth.reverb.room-size=0.75"},
        {"reverb_damp", 0.5F, "synth.reverb.damp=0.5"},
        {"reverb_width", 2, "synth.reverb.width=2"},
        {"reverb_level", 0.25F, "synth.reverb.level=0.25"},
        {"chorus", 0, "synth.chorus.active=0"},
        {"chorus_voices", 5, "synth.chorus.nr=5"},
        {"chorus_level", 4, "synth.chorus.level=4"},
        {"chorus_speed", 2, "synth.chorus.speed=2"},
        {"chorus_depth", 16, "synth.chorus.depth=16"},
    };
    for (const auto& control : controls) {
        CAPTURE(std::string(control.setting));
        engine::RenderJob job = offlineJobFor(events);
        job.settings.assign(control.setting);
        Lv2Host instance({.bank = low, .dry = false});
        instance.port("polyphony") = 8;
        instance.port(control.symbol) = control.value;
        const Sound sound = instance.play(events, kPieceFrames);
        CHECK(sameSamples(sound, pieceOf(render(job))));
        CHECK(!sameSamples(sound, plain));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "Controls that jump between their ends make no clicks") {
    const struct {
        const char* symbol;
        float low;
        float high;
    } jumps[] = {{"gain", 0, 1},
                 {"reverb", 0, 1},
                 {"reverb_level", 0, 1},
                 {"reverb_width", 0, 1},
                 {"reverb_damp", 0, 1},
                 {"chorus", 0, 1},
                 {"chorus_level", 0, 2},
                 {"chorus_voices", 1, 6},
                 {"reverb_room_size", 0, 1},
                 {"chorus_speed", 0.1F, 5},
                 {"chorus_depth", 1, 8}};
    for (const auto& jump : jumps) {
        CAPTURE(std::string(jump.symbol));
        Lv2Host instance({.bank = low, .dry = false});
        Sound sound = instance.play({{0, {0xB0, 91, 127}}, {0, {0xB0, 93, 127}}, {0, {0x90, 45, 127}}}, 8192);
        for (int turn = 0; turn < 8; ++turn) {
            instance.port(jump.symbol) = turn % 2 == 0 ? jump.low : jump.high;
            std::ranges::copy(instance.play({}, 2048).left, std::back_inserter(sound.left));
        }
        // A sine of 110 Hz moves by a 64th of its peak in a frame, and a click by about all of it.
        CHECK(largestStep(sound) < std::ranges::max(sound.left) / 25);
    }
}

TEST_CASE_FIXTURE(TwoBanks, "The program control acts when it moves, and leaves the drums alone") {
    Lv2Host instance({.bank = low});
    instance.port("program") = 41;
    CHECK(semitonesOf(probe(instance, 0)) == semitones(2));
    CHECK(semitonesOf(probe(instance, 15)) == semitones(2));
    CHECK(semitonesOf(probe(instance, 9)) == semitones(6));
    instance.play({{0, {0xC0, 0}}}, 64);
    CHECK(semitonesOf(probe(instance, 0)) == semitones(0));
    instance.port("program") = 0;
    CHECK(semitonesOf(probe(instance, 15)) == semitones(2));
}

TEST_CASE_FIXTURE(TwoBanks, "Broken events, absurd values and a storm of notes leave nothing stuck") {
    Lv2Host instance({.bank = low});
    instance.port("gain") = instance.port("program") = NAN;
    instance.port("chorus_depth") = INFINITY;
    std::vector<MidiEvent> events{
        {0, {}}, {0, {0x90}}, {0, {0xF0, 0x7E}}, {0, {0xF8}}, {0, {0xB0, 200, 200}}};
    for (int note = 0; note < 6000; ++note) {
        const auto key = static_cast<std::uint8_t>(note % 128);
        events.push_back({note / 4, {0x90, key, 100}});
        events.push_back({note / 4, {0x80, key, 0}});
    }
    const Sound storm = instance.play(events, 8192, {8192});
    CHECK(std::ranges::all_of(storm.left, [](float sample) { return std::isfinite(sample); }));
    CHECK(isSilent(instance.play({}, 1024)));
    CHECK(semitonesOf(probe(instance)) == semitones(0));
}

TEST_CASE_FIXTURE(TwoBanks, "Activating again silences it and keeps the programs") {
    Lv2Host instance({.bank = low, .dry = false});
    instance.play({{0, {0xC0, 40}}, {0, {0xB0, 91, 127}}, {0, {0xE0, 0, 0}}, {0, {0x90, 60, 127}}}, 3000);
    instance.reactivate();
    CHECK(isSilent(instance.play({}, 1024)));
    CHECK(semitonesOf(probe(instance)) == semitones(2));
}

TEST_CASE_FIXTURE(TwoBanks, "An export is the same every time, and leaves the channels as they were") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound expected = pieceOf(render(offlineJobFor(events)));
    Lv2Host instance({.bank = low, .dry = false});
    instance.port("polyphony") = 8;
    const auto before = instance.save();
    for (const int block : {1024, 320}) {
        instance.play({{0, {0x90, 60, 127}}}, block + 1);
        instance.port("freewheel") = 1;
        CHECK(sameSamples(instance.play(events, kPieceFrames, {block}), expected));
        instance.reactivate();
        CHECK(sameSamples(instance.play(events, kPieceFrames, {block}), expected));
        instance.port("freewheel") = 0;
    }
    instance.play({}, 64);
    CHECK(instance.save() == before);
}

TEST_CASE_FIXTURE(TwoBanks, "An export waits for the bank, however slow the worker is") {
    Lv2Host instance({.bank = low});
    instance.chooseBank(high);
    SUBCASE("chosen before") {
        instance.play({}, 64);
    }
    SUBCASE("chosen in its first block") {}
    instance.port("freewheel") = 1;
    CHECK(semitonesOf(probe(instance)) == semitones(12));
    instance.work();
    CHECK(semitonesOf(probe(instance)) == semitones(12));
}

TEST_CASE_FIXTURE(TwoBanks, "An export is the same however long the host runs before its transport starts") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound expected = pieceOf(render(offlineJobFor(events)));
    for (const int lead : {1024, 3000}) {
        Lv2Host instance({.bank = low, .dry = false});
        instance.port("polyphony") = 8;
        instance.port("freewheel") = 1;
        instance.play({}, lead);
        instance.startTransport();
        CHECK(sameSamples(instance.play(events, kPieceFrames), expected));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "Starting the transport does not disturb a note that sounds") {
    Lv2Host started({.bank = low, .dry = false});
    Lv2Host undisturbed({.bank = low, .dry = false});
    for (Lv2Host* instance : {&started, &undisturbed}) {
        instance->play({{0, {0xB0, 93, 127}}, {0, {0x90, 60, 127}}}, 1000);
    }
    started.startTransport();
    const Sound expected = undisturbed.play({}, 4096);
    CHECK(!isSilent(expected));
    CHECK(sameSamples(started.play({}, 4096), expected));
}

TEST_CASE_FIXTURE(TwoBanks,
                  "A host that exports without saying so gets the bank, though its worker never runs") {
    Lv2Host instance({.bank = low});
    instance.chooseBank(high);
    instance.play({}, 20 * 44100, {44100});
    CHECK(semitonesOf(probe(instance)) == semitones(12));
}

TEST_CASE_FIXTURE(TwoBanks, "Restoring and playing go on side by side, and the audio thread may activate") {
    Lv2Host instance({.bank = low});
    std::atomic<int> blocks = 0;
    {
        const std::jthread audio([&](const std::stop_token& stop) {
            for (; !stop.stop_requested(); ++blocks) {
                instance.play({{0, {0x90, 60, 100}}, {30, {0x80, 60, 0}}}, 64);
                if (blocks % 16 == 0) {
                    instance.reactivate();
                }
            }
        });
        for (int turn = 0; turn < 100 || blocks < 200; ++turn) {
            instance.restore({{"urn:tutti:lv2:bank", turn % 2 == 0 ? low : high}});
            instance.work();
        }
        instance.restore(
            {{"urn:tutti:lv2:bank", high}, {"urn:tutti:lv2:setup", "version=1 channel=1 program=40"}});
        CHECK(instance.save().at("urn:tutti:lv2:bank") == high);
    }
    instance.play({}, 8192);
    CHECK(semitonesOf(probe(instance)) == semitones(14));
}

TEST_CASE_FIXTURE(TwoBanks, "Instances run side by side while other threads load banks and save") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound expected = pieceOf(render(offlineJobFor(events)));
    const auto copy = folder.write("copy.sf2", ladderBank().bytes());
    std::deque<Lv2Host> instances;
    for (int count = 0; count < 3; ++count) {
        instances.emplace_back(Lv2Host::Options{.bank = low, .dry = false}).port("polyphony") = 8;
    }
    std::atomic<int> matching = 0;
    std::atomic<int> finished = 0;
    std::vector<std::jthread> players;
    players.reserve(instances.size());
    for (Lv2Host& instance : instances) {
        players.emplace_back([&, &instance = instance] {
            instance.chooseBank(copy);
            matching += sameSamples(instance.play(events, kPieceFrames, {64}), expected) ? 1 : 0;
            waitUntil([&] { return instance.play({}, 64), instance.port("bank_status") == 0; });
            ++finished;
        });
    }
    while (finished < 3) {
        for (Lv2Host& instance : instances) {
            instance.work();
            CHECK(mentions(instance.save().at("urn:tutti:lv2:setup"), "channel=16"));
            instance.midnam();
        }
    }
    CHECK(matching == 3);
    for (const Lv2Host& instance : instances) {
        CHECK(instance.told.back() == copy);
    }
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
