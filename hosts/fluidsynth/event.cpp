// The sequencer's events.
#include "hosts/fluidsynth/event.h"

#include <algorithm>

#include "hosts/fluidsynth/midi_event.h"

using namespace tutti::fluid;

namespace {

FluidEvent& address(FluidEvent* event, EventType type, int channel, std::optional<short> key = {}) {
    event->type = type;
    event->channel = channel;
    event->key = key.value_or(event->key);
    event->strike = 0;
    return *event;
}

void setAmount(FluidEvent* event, EventType type, int channel, int value) {
    address(event, type, channel).value = std::clamp(value, 0, 127);
}

}  // namespace

FluidEvent* new_fluid_event() {
    return make<FluidEvent>();
}

void delete_fluid_event(FluidEvent* event) {
    delete event;
}

void fluid_event_set_source(FluidEvent* event, short client) {
    event->source = client;
}

void fluid_event_set_dest(FluidEvent* event, short client) {
    event->destination = client;
}

void fluid_event_timer(FluidEvent* event, void* data) {
    event->type = kTimer;
    event->data = data;
}

void fluid_event_note(FluidEvent* event, int channel, short key, short velocity, unsigned duration) {
    address(event, kNote, channel, key).velocity = velocity;
    event->duration = duration;
}

void fluid_event_noteon(FluidEvent* event, int channel, short key, short velocity) {
    if (velocity == 0) {
        fluid_event_noteoff(event, channel, key);
    } else {
        address(event, kNoteOn, channel, key).velocity = velocity;
    }
}

void fluid_event_noteoff(FluidEvent* event, int channel, short key) {
    address(event, kNoteOff, channel, key);
}

void fluid_event_all_sounds_off(FluidEvent* event, int channel) {
    address(event, kAllSoundsOff, channel);
}

void fluid_event_all_notes_off(FluidEvent* event, int channel) {
    address(event, kAllNotesOff, channel);
}

void fluid_event_bank_select(FluidEvent* event, int channel, short bank) {
    address(event, kBankSelect, channel).control = bank;
}

void fluid_event_program_change(FluidEvent* event, int channel, int program) {
    address(event, kProgramChange, channel).value = program;
}

void fluid_event_program_select(FluidEvent* event, int channel, unsigned fontId, short bank, short program) {
    address(event, kProgramSelect, channel).duration = fontId;
    event->control = bank;
    event->value = program;
}

void fluid_event_control_change(FluidEvent* event, int channel, short number, int value) {
    address(event, kControlChange, channel).control = number;
    event->value = value;
}

void fluid_event_pitch_bend(FluidEvent* event, int channel, int value) {
    address(event, kPitchBend, channel).pitch = std::clamp(value, 0, 16383);
}

void fluid_event_pitch_wheelsens(FluidEvent* event, int channel, int semitones) {
    address(event, kBendRange, channel).value = semitones;
}

void fluid_event_modulation(FluidEvent* event, int channel, int value) {
    setAmount(event, kModulation, channel, value);
}

void fluid_event_sustain(FluidEvent* event, int channel, int value) {
    setAmount(event, kSustain, channel, value);
}

void fluid_event_pan(FluidEvent* event, int channel, int value) {
    setAmount(event, kPan, channel, value);
}

void fluid_event_volume(FluidEvent* event, int channel, int value) {
    setAmount(event, kVolume, channel, value);
}

void fluid_event_reverb_send(FluidEvent* event, int channel, int value) {
    setAmount(event, kReverbAmount, channel, value);
}

void fluid_event_chorus_send(FluidEvent* event, int channel, int value) {
    setAmount(event, kChorusAmount, channel, value);
}

void fluid_event_channel_pressure(FluidEvent* event, int channel, int value) {
    setAmount(event, kChannelPressure, channel, value);
}

void fluid_event_key_pressure(FluidEvent* event, int channel, short key, int value) {
    setAmount(event, kKeyPressure, channel, value);
    event->key = std::clamp<short>(key, 0, 127);
}

void fluid_event_system_reset(FluidEvent* event) {
    event->type = kSystemReset;
}

void fluid_event_unregistering(FluidEvent* event) {
    event->type = kUnregistering;
}

void fluid_event_scale(FluidEvent* event, double ticksPerSecond) {
    event->type = kScale;
    event->scale = ticksPerSecond;
}

int fluid_event_from_midi_event(FluidEvent* event, const FluidMidiEvent* from) {
    if (event == nullptr || from == nullptr) {
        return kFailed;
    }
    const auto first = static_cast<short>(from->first);
    switch (from->type) {
    case TUTTI_NOTE_OFF:
        fluid_event_noteoff(event, from->channel, first);
        break;
    case TUTTI_NOTE_ON:
        fluid_event_noteon(event, from->channel, first, static_cast<short>(from->second));
        break;
    case TUTTI_KEY_PRESSURE:
        fluid_event_key_pressure(event, from->channel, first, from->second);
        break;
    case TUTTI_CONTROLLER:
        fluid_event_control_change(event, from->channel, first, from->second);
        break;
    case TUTTI_PROGRAM:
        fluid_event_program_change(event, from->channel, from->first);
        break;
    case TUTTI_CHANNEL_PRESSURE:
        fluid_event_channel_pressure(event, from->channel, from->first);
        break;
    case TUTTI_PITCH_BEND:
        fluid_event_pitch_bend(event, from->channel, from->first);
        break;
    case TUTTI_PORT_RESET:
        fluid_event_system_reset(event);
        break;
    default:
        return kFailed;
    }
    return kOk;
}

int fluid_event_get_type(FluidEvent* event) {
    return event->type;
}

short fluid_event_get_source(FluidEvent* event) {
    return event->source;
}

short fluid_event_get_dest(FluidEvent* event) {
    return event->destination;
}

int fluid_event_get_channel(FluidEvent* event) {
    return event->channel;
}

short fluid_event_get_key(FluidEvent* event) {
    return event->key;
}

short fluid_event_get_velocity(FluidEvent* event) {
    return event->velocity;
}

short fluid_event_get_control(FluidEvent* event) {
    return event->control;
}

int fluid_event_get_value(FluidEvent* event) {
    return event->value;
}

int fluid_event_get_program(FluidEvent* event) {
    return event->value;
}

void* fluid_event_get_data(FluidEvent* event) {
    return event->data;
}

unsigned fluid_event_get_duration(FluidEvent* event) {
    return event->duration;
}

short fluid_event_get_bank(FluidEvent* event) {
    return event->control;
}

int fluid_event_get_pitch(FluidEvent* event) {
    return event->pitch;
}

double fluid_event_get_scale(FluidEvent* event) {
    return event->scale;
}

unsigned fluid_event_get_sfont_id(FluidEvent* event) {
    return event->duration;
}
