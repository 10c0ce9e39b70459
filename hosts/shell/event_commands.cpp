#include "hosts/shell/fluidsynth_terms.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

using midi::Kind;

/// A channel message whose data bytes are the `count` arguments after the channel.
Handler eventOf(Kind kind, std::size_t count) {
    return [kind, count](const Call& call) {
        call.requireNumbers(1 + count);
        const int number = call.integer(1, 0, 127);
        const int value = count > 1 ? call.integer(2, 0, 127) : 0;
        call.synth().send(kNow, midi::Event::of(kind, call.channel(0), number, value));
    };
}

void pitchBend(const Call& call) {
    call.requireNumbers(2);
    const int bend = call.integer(1, 0, midi::kHighestBend);
    call.synth().send(kNow, midi::Event::of(Kind::PitchBend, call.channel(0), 0, bend));
}

void pitchBendRange(const Call& call) {
    call.requireNumbers(2);
    const int channel = call.channel(0);
    const int semitones = call.integer(1, 0, 127);
    call.synth().setBendRange(channel, static_cast<Cents>(100 * semitones));
}

void selectPreset(const Call& call) {
    call.requireNumbers(4);
    const int channel = call.channel(0);
    if (!call.synth().selectPreset(channel, call.integer(1), call.integer(2), call.integer(3))) {
        throw std::invalid_argument(fmt::format("select: font {} has no preset {} in bank {}",
                                                call.integer(1), call.integer(3), call.integer(2)));
    }
}

Interpolation interpolationAt(const Call& call, std::size_t index, std::string_view complaint) {
    const int order = call.integer(index);
    if (order < 0 || order > 7) {
        throw CommandError(fmt::format("interp: {}", complaint));
    }
    return interpolationOfOrder(order);
}

void interpolateAll(const Call& call) {
    call.require(1, "too few arguments.");
    call.synth().set(engine::Param::Interpolation,
                     static_cast<double>(interpolationAt(call, 0, "Bad value")));
}

void interpolateOne(const Call& call) {
    call.require(2, "too few arguments.");
    const int channel = call.integer(0);
    if (channel < 0 || channel >= call.channelCount()) {
        throw CommandError("interp: Bad value for channel number.");
    }
    const Interpolation method = interpolationAt(call, 1, "Bad value for interpolation method.");
    if (method == Interpolation::Sinc) {
        call.synth().prepareSinc();
    }
    call.synth().setInterpolation(channel, method);
}

void masterGain(const Call& call) {
    call.require(1, "too few arguments.");
    const double factor = call.number(0);
    if (factor < 0 || factor > 5) {
        call.fail("value should be between '0' and '5'.");
    }
    call.synth().set(engine::Param::Gain, factor);
}

void voiceCount(const Call& call) {
    call.session.print("voice_count: {}", call.synth().activeVoices());
}

/// The next line of a script finds the note sounding, even if its bank has only just been loaded.
void pressKey(const Call& call) {
    eventOf(Kind::NoteOn, 2)(call);
    call.synth().awaitNotes();
}

}  // namespace

void addEventCommands(Shell& shell) {
    shell.add({"noteon", "event", "chan key vel", "Press a key", pressKey});
    shell.add({"noteoff", "event", "chan key", "Release a key", eventOf(Kind::NoteOff, 1)});
    shell.add({"pitch_bend", "event", "chan value", "Bend, from 0 to 16383; 8192 is the centre", pitchBend});
    shell.add(
        {"pitch_bend_range", "event", "chan semitones", "Set how far a full bend goes", pitchBendRange});
    shell.add({"cc", "event", "chan number value", "Move a controller", eventOf(Kind::Controller, 2)});
    shell.add({"prog", "event", "chan program", "Change the program", eventOf(Kind::Program, 1)});
    shell.add({"select", "event", "chan font bank program", "Choose a preset of one font", selectPreset});
    shell.add({"reset", "general", "", "Silence everything and reset the channels",
               [](const Call& call) { call.synth().reset(); }});
    shell.add({"gain", "general", "factor", "Set the master gain, from 0 to 5", masterGain});
    shell.add({"interp", "general", "order", "Interpolate with 0 none, 1 linear, 4 four-point or 7 sinc",
               interpolateAll});
    shell.add({"interpc", "general", "chan order", "As interp, on one channel", interpolateOne});
    shell.add({"voice_count", "general", "", "Print how many voices sound", voiceCount});
}

}  // namespace tutti::shell
