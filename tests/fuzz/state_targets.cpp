// What Tutti saves and reads back: the plug-in's state, the window's set-up, and MIDI-learn bindings.
#include <utility>

#include "hosts/cli/window/setup.h"
#include "tests/fuzz/rig.h"

namespace tutti::test::fuzz {
namespace {

Noise playState(Input input, const plugin::State& state) {
    Rig& rig = Rig::forSound(input);
    rig.synth().applyPort(state.setup.port);
    for (const int channel : {0, 1 + static_cast<int>(input.size() % 15)}) {
        rig.send(midi::Kind::NoteOn, channel, 60, 100);
        rig.send(midi::Kind::PitchBend, channel, 0, midi::kHighestBend);
    }
    rig.render(kBlockFrames);
    require(plugin::decodeState(plugin::encodeState(state)) == state, "a state survives saving");
    plugin::State captured;
    rig.synth().capturePort(captured.setup.port);
    require(plugin::decodeState(plugin::encodeState(captured)) == captured,
            "what was restored can be saved again");
    return rig.finish();
}

Noise runPluginState(Input input) {
    return unlessRefused<plugin::StateError>(
        [&] { return playState(input, plugin::decodeState(textOf(input))); });
}

Noise runWindowSetup(Input input) {
    return unlessRefused<plugin::StateError>([&] {
        const cli::WindowSetup setup = cli::decodeSetup(textOf(input));
        require(cli::decodeSetup(cli::encodeSetup(setup)) == setup, "a set-up survives saving");
        return playState(input, setup.state);
    });
}

plugin::State variedState() {
    plugin::State state{.setup = {.programControl = 41},
                        .banks = {{}, {"/my banks/cello.sfz", 4112, 1}},
                        .controls = plugin::kInitialControls,
                        .window = {1000, 700}};
    state.setup.strips[2] = {2, true, true, 24};
    state.setup.port.standard = midi::BankSelect::Xg;
    state.setup.port.channels[0].controllers[7] = 90;
    state.setup.port.channels[1] = {.bank = 1, .program = 1, .mono = true, .registered = {1536, 12288, 8576}};
    return state;
}

std::vector<Bytes> windowSetupSeeds() {
    return {bytesOf(cli::encodeSetup({{"alsa", "hw:CARD=PCH,DEV=0"}, {"jack", "my keys"}, variedState()})),
            bytesOf("tutti-setup=1\r\nversion=1\r\nend=1\r\n")};
}

std::vector<Bytes> pluginStateSeeds() {
    return {
        bytesOf(plugin::encodeState(variedState())),
        bytesOf(
            "\xEF\xBB\xBFversion=1 later=x\r\nchannel=2 bank=128 rhythm=1 cc10=0 cc74=127 rpn0=16383\r\n")};
}

Noise playBindings(Input input, const std::vector<osc::Binding>& bindings) {
    Rig& rig = Rig::forSound(input);
    rig.surface().replaceBindings(bindings);
    rig.send(midi::Kind::NoteOn, 0, 60, 100);
    for (const int position : {0, 127}) {
        rig.render(kBlockFrames / 2);
        for (const osc::Binding& binding : bindings) {
            rig.send(midi::Kind::Controller, binding.channel, binding.controller, position);
        }
        rig.surface().settle();
    }
    rig.render(kBlockFrames);
    return rig.finish();
}

Noise runBindings(Input input) {
    return unlessRefused<std::runtime_error>([&] {
        const std::vector<osc::Binding> bindings = osc::decodeBindings(TextFile(textOf(input), "input"));
        require(osc::decodeBindings(TextFile(osc::encodeBindings(bindings), "saved")) == bindings,
                "bindings survive saving");
        return playBindings(input, bindings);
    });
}

std::vector<Bytes> bindingsSeeds() {
    std::vector<Bytes> seeds;
    std::vector<osc::Binding> bindings;
    const auto save = [&] { seeds.push_back(bytesOf(osc::encodeBindings(std::exchange(bindings, {})))); };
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

std::vector<Target> stateTargets() {
    return {{"plugin-state", runPluginState, pluginStateSeeds},
            {"window-setup", runWindowSetup, windowSetupSeeds},
            {"bindings", runBindings, bindingsSeeds}};
}

}  // namespace tutti::test::fuzz
