// What holds in every format.
#include <clap/ext/audio-ports.h>
#include <fmt/format.h>

#include <fstream>
#include <thread>

#include "hosts/plugin/control_text.h"
#include "hosts/plugin/state.h"
#include "tests/hosts/plugin/clap_host.h"
#include "tests/hosts/plugin/piece.h"
#include "tests/hosts/plugin/vst3_host.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

using engine::Param;
using plugin::controlFor;

void limitVoices(Host& host) {
    host.automation.insert(host.automation.begin(), {0, controlFor(Param::Polyphony), 8});
}

SavedState stateWith(const std::string& fields) {
    return {{kSetupKey, "version=2 gain=1 reverb=0 chorus=0 " + fields}};
}

std::string fileField(const std::filesystem::path& path) {
    return " file=" + plugin::escaped(path.string()) + " ";
}

TEST_SUITE_BEGIN("formats");

TEST_CASE_FIXTURE(TwoBanks,
                  "Each format gives the samples of the offline render, on one output and on sixteen") {
    const Format& format = eachFormat();
    const std::vector<MidiEvent> events = densePiece();
    engine::RenderJob job = offlineJobFor(events);
    for (const bool multi : {false, true}) {
        job.stems = multi;
        const std::vector<Sound> expected = renderOutputs(job);
        const auto host = format.host({.multi = multi, .bank = low, .dry = false});
        limitVoices(*host);
        const std::vector<Sound> outputs = host->playOutputs(events, kPieceFrames, {512, 0, 37, 5000});
        REQUIRE(outputs.size() == expected.size());
        for (std::size_t output = 0; output < outputs.size(); ++output) {
            CHECK(sameSamples(outputs[output], pieceOf(expected[output])));
        }
    }
}

TEST_CASE_FIXTURE(TwoBanks,
                  "Automation gives the same samples in each format, from its own frame and without clicks") {
    constexpr int kFirstMove = 3001;
    std::vector<ControlEvent> moves;
    for (int turn = 0; turn < 24; ++turn) {
        constexpr std::pair<Param, float> kControlsMoved[] = {
            {Param::Gain, 1}, {Param::ReverbLevel, 1}, {Param::ChorusLevel, 2}, {Param::ReverbActive, 1}};
        const auto& [id, top] = kControlsMoved[turn / 2 % 4];
        moves.push_back({kFirstMove + 1013 * turn, controlFor(id), turn % 2 == 0 ? 0 : top});
    }
    const auto played = [&](const Format& format, const std::vector<ControlEvent>& automation) {
        const auto host = format.host({.bank = low, .dry = false});
        host->automation = automation;
        return host->play({{0, {0xB0, 91, 127}}, {0, {0xB0, 93, 127}}, {0, {0x90, 45, 127}}}, kPieceFrames,
                          {4096});
    };
    const Sound sound = played(kFormats[0], moves);
    CHECK(sameSamples(played(kFormats[1], moves), sound));
    CHECK(sameSamples(played(kFormats[2], moves), sound));
    CHECK(largestStep(sound) < std::ranges::max(sound.left) / 25);
    const Sound still = played(kFormats[0], {});
    const auto departure = std::ranges::mismatch(sound.left, still.left).in1 - sound.left.begin();
    CHECK(departure >= kFirstMove);
    CHECK(departure <= kFirstMove + kBlockFrames);
}

TEST_CASE_FIXTURE(TwoBanks,
                  "A bank, a program, a bend range and a note that share a frame act in that order") {
    const auto host = eachFormat().host({.bank = low});
    const Sound sound = host->play({{9, {0xF0, 0x7E, 0x7F, 9, 2, 0xF7}},
                                    {9, {0xB3, 0, 8}},
                                    {9, {0xC3, 40}},
                                    {9, {0xB3, 101, 0}},
                                    {9, {0xB3, 100, 0}},
                                    {9, {0xB3, 6, 7}},
                                    {9, {0xB3, 101, 127}},
                                    {9, {0xB3, 100, 127}},
                                    {9, {0xE3, 0, 0}},
                                    {9, {0x93, 69, 127}}},
                                   6000);
    CHECK(semitonesOf(sound) == semitones(4 - 7));
}

TEST_CASE_FIXTURE(TwoBanks, "MPE bends each note by itself, in every format") {
    const auto host = eachFormat().host({.bank = low});
    host->play(
        {{0, {0xB0, 101, 0}}, {0, {0xB0, 100, 6}}, {0, {0xB0, 6, 15}}, {1, {0xC0, 40}}, {2, {0xE9, 0, 80}}},
        64);
    CHECK(semitonesOf(probe(*host, 9)) == semitones(2 + 12));
    CHECK(semitonesOf(probe(*host, 1)) == semitones(2));
}

TEST_CASE_FIXTURE(TwoBanks, "Pressure and the host's beat reach an SFZ, in every format") {
    const auto host = eachFormat().host(
        {.bank = folder.write("pressed.sfz",
                              "<region> sample=*noise lobpm=140 sync_beats=1 lochanaft=99 lopolyaft=77")});
    host->startTransport();
    const std::vector<float> left =
        host->play({{0, {0xD0, 99}}, {0, {0xA0, 69, 77}}, {0, {0x90, 69, 127}}}, 12000).left;
    CHECK(std::ranges::find_if(left, [](float sample) { return sample != 0; }) - left.begin() == 8820);
}

TEST_CASE_FIXTURE(TwoBanks, "A stack, its channels and its strips are restored whole") {
    const Format& format = eachFormat();
    const auto switched = folder.write("switched.sfz",
                                       "<global> sample=*sine sw_lokey=24 sw_hikey=25 sw_default=24\n"
                                       "<region> sw_last=24 transpose=-2 <region> sw_last=25 transpose=-5");
    const auto first = format.host({.bank = low});
    REQUIRE(first->load(stateWith(fileField(low) + fileField(switched) + fileField(high) +
                                  "channel=2 from=1 channel=3 from=2 channel=4 mute=1")));
    first->play({{0, {0xC4, 40}}, {0, {0xB4, 7, 60}}, {0, {0x92, 25, 1}}, {9, {0x82, 25, 0}}}, 64);

    const auto second = format.host({.bank = low});
    REQUIRE(second->load(first->save()));
    CHECK(second->save() == first->save());
    CHECK(semitonesOf(probe(*second, 0)) == semitones(12));
    CHECK(semitonesOf(probe(*second, 1)) == semitones(0));
    CHECK(semitonesOf(probe(*second, 2)) == Near{-5, 0.1});
    CHECK(isSilent(probe(*second, 3)));
    CHECK(probe(*second, 4).level(0.02, 0.1) - probe(*second, 0).level(0.02, 0.1) ==
          Near{40 * std::log10(0.6), 0.1});
    CHECK(second->save() == first->save());
}

TEST_CASE_FIXTURE(TwoBanks, "CLAP and VST3 restore each other's states, with the controls") {
    const auto one = clapHost({.bank = high, .dry = false});
    std::vector<ControlEvent> moves;
    moves.reserve(plugin::kControls.size());
    for (std::size_t index = 0; index < plugin::kControls.size(); ++index) {
        moves.push_back({0, index, plugin::valueAtHostPosition(index, 0.4)});
    }
    one->automation = moves;
    one->play({{0, {0xC0, 40}}}, 64);
    const auto other = vst3Host({.bank = low});
    REQUIRE(other->load(one->save()));
    CHECK(other->save() == one->save());
    for (const ControlEvent& move : moves) {
        CHECK(other->control(move.index) == move.value);
        CHECK(one->control(move.index) == move.value);
    }
    CHECK(semitonesOf(probe(*other)) == semitones(14));
}

TEST_CASE_FIXTURE(TwoBanks, "CLAP and VST3 refuse a state that cannot be read, and stay as they were") {
    for (const auto& host : {clapHost({.bank = high}), vst3Host({.bank = high})}) {
        const SavedState before = host->save();
        for (const std::string& text :
             {std::string(), std::string("version=3"), std::string("version=2 gain=11"),
              "version=2" + std::string(plugin::kMostStateBytes, ' ')}) {
            CHECK(!host->load({{kSetupKey, text}}));
        }
        CHECK(host->save() == before);
        CHECK(semitonesOf(probe(*host)) == semitones(12));
    }
}

TEST_CASE_FIXTURE(TwoBanks, "A bank that has moved with the project is found, but not another of its name") {
    const Format& format = eachFormat();
    const SavedState state =
        format.host({.bank = folder.write("old/banks/moving.sf2", ladderBank(3).bytes())})->save();
    std::filesystem::rename(folder / "old", folder / "new");
    const auto host = format.host({.bank = low});
    REQUIRE(host->load(state));
    CHECK(isSilent(probe(*host)));
    CHECK(host->save() == state);

    // As a host has a project's recordings open.
    const std::ifstream decoy(folder.write("other/take.wav", "RIFF"));
    folder.write("other/banks/moving.sf2", BankSpec{}.bytes());
    const std::ifstream recording(folder.write("new/interchange/song/audiofiles/take.wav", "RIFF"));
    REQUIRE(host->load(state));
    CHECK(semitonesOf(probe(*host)) == semitones(3));
    CHECK(std::ranges::any_of(
        host->save(), [](const auto& entry) { return mentions(entry.second, "new/banks/moving.sf2"); }));
}

TEST_CASE_FIXTURE(TwoBanks, "Exports are the same every time, in every format, whatever came before") {
    const std::vector<MidiEvent> events = densePiece();
    const Sound expected = pieceOf(render(offlineJobFor(events)));
    const auto host = eachFormat().host({.bank = low, .dry = false});
    limitVoices(*host);
    host->play({}, 64);
    const SavedState before = host->save();
    for (const int block : {1024, 320}) {
        host->play({{0, {0x90, 60, 127}}}, block + 1);
        host->setExporting(true);
        CHECK(sameSamples(host->play(events, kPieceFrames, {block}), expected));
        host->setExporting(false);
    }
    host->play({}, 64);
    CHECK(host->save() == before);

    // A host that does not say so, and lets the plug-in run for a while first.
    host->reactivate();
    host->play({}, 777);
    host->startTransport();
    CHECK(sameSamples(host->play(events, kPieceFrames), expected));
}

TEST_CASE_FIXTURE(TwoBanks, "Every format plays, saves and restores side by side") {
    const auto host = eachFormat().host({.bank = low});
    const SavedState states[] = {stateWith(fileField(low)),
                                 stateWith(fileField(low) + fileField(high) + "channel=1 program=40")};
    std::atomic<int> blocks = 0;
    {
        const std::jthread audio([&](const std::stop_token& stop) {
            for (; !stop.stop_requested(); ++blocks) {
                host->automation = {{7, controlFor(Param::ReverbLevel), blocks % 2 == 0 ? 0.2 : 0.8}};
                host->play({{0, {0xB1, 10, 5}}, {0, {0x91, 60, 100}}, {30, {0x81, 60, 0}}}, 64);
                if (blocks % 16 == 0) {
                    host->reactivate();
                }
            }
        });
        for (int turn = 0; turn < 100 || turn % 2 == 1 || blocks < 200; ++turn) {
            REQUIRE(host->load(states[turn % 2]));
            CHECK(mentions(host->save().at(kSetupKey), "program=40") == (turn % 2 == 1));
        }
    }
    host->play({}, 8192);
    CHECK(semitonesOf(probe(*host)) == semitones(14));
}

TEST_CASE_FIXTURE(TwoBanks, "Every format refuses a rate that the engine lacks") {
    CHECK_THROWS(eachFormat().host({.rate = 1000, .bank = low}));
}

TEST_CASE_FIXTURE(TwoBanks, "CLAP's own notes play as MIDI's do") {
    const std::vector<MidiEvent> events = densePiece();
    ClapHost host({.bank = low, .dry = false});
    host.sendsNotes = true;
    limitVoices(host);
    CHECK(sameSamples(host.play(events, kPieceFrames), pieceOf(render(offlineJobFor(events)))));
}

TEST_CASE_FIXTURE(TwoBanks, "CLAP and VST3 name their outputs, and read back the text of each control") {
    const ClapHost clap({.multi = true, .bank = low});
    const Vst3Host vst3({.multi = true, .bank = low});
    clap_audio_port_info port{};
    v3_bus_info bus{};
    REQUIRE(clap.extension<clap_plugin_audio_ports>(CLAP_EXT_AUDIO_PORTS).get(clap.plugin, 15, false, &port));
    REQUIRE(vst3.component->get_bus_info(vst3.component.self(), V3_AUDIO, V3_OUTPUT, 15, &bus) == V3_OK);
    CHECK(std::string(port.name) == "Channel 16");
    CHECK(std::string(bus.bus_name, bus.bus_name + 10) == "Channel 16");

    const auto& params = clap.extension<clap_plugin_params>(CLAP_EXT_PARAMS);
    std::string listed;
    for (std::uint32_t index = 0; index < params.count(clap.plugin); ++index) {
        clap_param_info info{};
        v3_param_info other{};
        std::array<char, 128> text{};
        v3_str_128 wide{};
        double value = NAN;
        params.get_info(clap.plugin, index, &info);
        params.value_to_text(clap.plugin, info.id, info.default_value, text.data(), text.size());
        params.text_to_value(clap.plugin, info.id, text.data(), &value);
        CHECK(value == doctest::Approx(info.default_value));
        listed += fmt::format("{} {}: {}; ", info.id, info.name, text.data());

        vst3.controller->get_parameter_info(vst3.controller.self(), static_cast<int>(index), &other);
        vst3.controller->get_parameter_string_for_value(vst3.controller.self(), other.param_id,
                                                        other.default_normalised_value, wide);
        vst3.controller->get_parameter_value_for_string(vst3.controller.self(), other.param_id, wide, &value);
        CHECK(other.param_id == info.id);
        CHECK(std::ranges::equal(wide, text));
        CHECK(value == doctest::Approx(other.default_normalised_value));
    }
    // Saved projects know the ids.
    CHECK(listed ==
          "0 Gain: 0.20; 1 Polyphony: 256; 2 Interpolation: four-point; 3 Reverb: on; 4 Room size: 0.20; 5 "
          "Damping: 0.00; 6 Width: 0.50; 7 Reverb level: 0.90; 8 Chorus: on; 9 Chorus voices: 3; 10 Chorus "
          "level: 2.00; 11 Chorus speed: 0.30 Hz; 12 Chorus depth: 8.00 ms; ");
}

TEST_CASE_FIXTURE(TwoBanks, "VST3 plays with outputs that have no buffers, and through a flood of changes") {
    Vst3Host host({.multi = true, .bank = low});
    host.connected = 1;
    CHECK(isSilent(probe(host, 5)));
    std::vector<MidiEvent> flood;
    flood.reserve(20001);
    for (int change = 0; change < 20000; ++change) {
        flood.push_back({change / 5, {0xE0, 0, static_cast<std::uint8_t>(change % 100)}});
    }
    flood.push_back({4000, {0xE0, 0, 0}});
    host.play(flood, 4096, {4096});
    CHECK(semitonesOf(probe(host)) == semitones(-2));
}

TEST_CASE("The modules export only their entry points") {
    const auto exportsOf = [](const char* module) {
        return runProcess({"nm", "--dynamic", "--defined-only", "-j", module}).output;
    };
    CHECK(exportsOf(TUTTI_CLAP) == "clap_entry\n");
    CHECK(exportsOf(TUTTI_VST3) == "GetPluginFactory\nModuleEntry\nModuleExit\n");
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
