// What Tutti saves and reads back: the plug-in's state, and the file of MIDI-learn bindings.
#include "hosts/osc/control/surface.h"
#include "hosts/plugin/state.h"
#include "tests/fuzz/rig.h"

#include <utility>

namespace tutti::test::fuzz {
namespace {

void sendOn(Rig& rig, int channel, midi::Kind kind, int number, int value) {
    rig.synth().send(kNow, midi::Event::of(kind, channel, number, value));
}

bool runPluginState(Input input) {
    plugin::State state;
    try {
        state = plugin::decodeState(textOf(input));
    } catch (const plugin::StateError& error) {
        requirePrintable(error.what());
        return false;
    }
    require(plugin::decodeState(plugin::encodeState(state)) == state, "a state survives saving");

    Rig rig(input);
    rig.synth().addBank(sharedBank());
    rig.synth().applyPort(state.setup.port);
    for (const int channel : {0, 1, 9, 15}) {
        sendOn(rig, channel, midi::Kind::NoteOn, 60, 100);
        sendOn(rig, channel, midi::Kind::PitchBend, 0, 16383);
    }
    rig.render(2 * kBlockFrames);
    plugin::State captured;
    rig.synth().capturePort(captured.setup.port);
    require(plugin::decodeState(plugin::encodeState(captured)) == captured,
            "what was restored can be saved again");
    return rig.finish();
}

std::vector<Bytes> pluginStateSeeds() {
    plugin::State state{.setup = {.programControl = 41},
                        .banks = {{}, {"/my banks/cello.sfz", 4112, 1}},
                        .controls = plugin::kInitialControls,
                        .window = {1000, 700}};
    state.setup.strips[2] = {2, true, true, 24};
    state.setup.port.standard = midi::BankSelect::Xg;
    state.setup.port.channels[0].controllers[7] = 90;
    state.setup.port.channels[1] = {.bank = 1, .program = 1, .mono = true, .registered = {1536, 12288, 8576}};
    return {
        bytesOf(plugin::encodeState(state)),
        bytesOf(
            "\xEF\xBB\xBFversion=1 later=x\r\nchannel=2 bank=128 rhythm=1 cc10=0 cc74=127 rpn0=16383\r\n")};
}

bool runBindings(Input input) {
    std::vector<osc::Binding> bindings;
    const std::filesystem::path path = scratchFolder().write("bindings.txt", textOf(input));
    try {
        bindings = osc::readBindings(path);
    } catch (const std::runtime_error& error) {
        requirePrintable(error.what());
        return false;
    }
    osc::writeBindings(path, bindings);
    require(osc::readBindings(path) == bindings, "bindings survive saving");

    Rig rig(input);
    rig.synth().addBank(sharedBank());
    osc::ControlSurface surface(rig.synth());
    surface.replaceBindings(bindings);
    sendOn(rig, 0, midi::Kind::NoteOn, 60, 100);
    for (const int position : {0, 50, 127}) {
        rig.render(kBlockFrames);
        for (const osc::Binding& binding : bindings) {
            sendOn(rig, binding.channel, midi::Kind::Controller, binding.controller, position);
        }
        surface.settle();
    }
    rig.render(kBlockFrames);
    return rig.finish();
}

std::vector<Bytes> bindingsSeeds() {
    std::vector<Bytes> seeds;
    std::vector<osc::Binding> bindings;
    const auto save = [&] {
        const std::filesystem::path path = scratchFolder() / "seed.txt";
        osc::writeBindings(path, std::exchange(bindings, {}));
        seeds.push_back(bytesOf(readFile(path)));
    };
    for (const osc::Control& control : osc::Control::all(1)) {
        bindings.push_back(osc::Binding::to(control));
        bindings.back().controller = 20 + static_cast<int>(bindings.size());
        if (bindings.size() == 4) {
            save();
        }
    }
    save();
    return seeds;
}

}  // namespace

const Target kPluginStateTarget{"plugin-state", runPluginState, pluginStateSeeds};
const Target kBindingsTarget{"bindings", runBindings, bindingsSeeds};

}  // namespace tutti::test::fuzz
