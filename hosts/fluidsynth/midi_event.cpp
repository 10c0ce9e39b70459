#include "hosts/fluidsynth/midi_event.h"

#include <cstdio>
#include <cstdlib>

#include "engine/api/event_form.h"
#include "hosts/fluidsynth/synth.h"
#include "hosts/shell/fluidsynth_terms.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

bool hasBytes(int type) {
    return type == TUTTI_SYSEX || type == kText || type == kLyric;
}

/// The others have their value first.
bool hasNumber(int kind) {
    return kind < TUTTI_CHANNEL_PRESSURE;
}

int setBytes(FluidMidiEvent* event, int type, void* bytes, int size, int owned) {
    *event = {type, event->channel, size, owned, bytes};
    return kOk;
}

int giveBytes(const FluidMidiEvent* event, int type, void** bytes, int* size) {
    if (event == nullptr || event->type != type) {
        return kFailed;
    }
    give(bytes, event->bytes);
    give(size, event->first);
    return kOk;
}

void dump(const char* stage, const FluidMidiEvent& event) {
    const std::optional<tutti_event> own = event.forTutti();
    if (const std::optional<midi::Event> valid =
            api::inward(own && api::isChannelKind(own->kind) ? &*own : nullptr)) {
        attempt(kFailed, [&] { return std::printf("%s\n", shell::dumpLine(stage, *valid).c_str()); });
    }
}

}  // namespace

FluidMidiEvent FluidMidiEvent::of(const tutti_event& event) noexcept {
    if (api::isChannelKind(event.kind)) {
        const auto value = static_cast<int>(event.value);
        const bool numbered = hasNumber(event.kind);
        return {event.kind,           event.channel, numbered ? event.number : value,
                numbered ? value : 0, nullptr,       event.origin};
    }
    if (event.kind == TUTTI_META && event.number == kTempo) {
        return {.type = kTempo,
                .first = event.size < 3 ? 0 : event.bytes[0] << 16 | event.bytes[1] << 8 | event.bytes[2]};
    }
    return {.type = event.kind == TUTTI_META ? event.number : event.kind,
            .channel = event.channel,
            .first = static_cast<int>(event.size),
            .bytes = const_cast<std::uint8_t*>(event.bytes)};
}

std::optional<tutti_event> FluidMidiEvent::forTutti() const noexcept {
    if (type == TUTTI_SYSEX || type == TUTTI_PORT_RESET) {
        return tutti_event{.kind = type,
                           .channel = api::isChannel(channel) ? channel : 0,
                           .bytes = static_cast<const std::uint8_t*>(bytes),
                           .size = type == TUTTI_SYSEX && first > 0 ? static_cast<std::size_t>(first) : 0};
    }
    if (!api::isChannelKind(type)) {
        return std::nullopt;
    }
    // Programs leave what is not read as it was.
    const int value = !hasNumber(type)         ? first
                      : type == TUTTI_PROGRAM  ? 0
                      : type == TUTTI_NOTE_OFF ? second & 127
                                               : second;
    return tutti_event{.kind = type,
                       .channel = channel,
                       .number = hasNumber(type) ? first : 0,
                       .value = static_cast<float>(value),
                       .origin = origin};
}

FluidMidiEvent* new_fluid_midi_event() {
    return make<FluidMidiEvent>();
}

void delete_fluid_midi_event(FluidMidiEvent* event) {
    if (event != nullptr && hasBytes(event->type) && event->second != 0) {
        std::free(event->bytes);
    }
    delete event;
}

int fluid_midi_event_get_type(const FluidMidiEvent* event) {
    return event->type;
}

int fluid_midi_event_set_type(FluidMidiEvent* event, int type) {
    return give(&event->type, type);
}

int fluid_midi_event_get_channel(const FluidMidiEvent* event) {
    return event->channel;
}

int fluid_midi_event_set_channel(FluidMidiEvent* event, int channel) {
    return give(&event->channel, channel);
}

int fluid_midi_event_get_key(const FluidMidiEvent* event) {
    return event->first;
}

int fluid_midi_event_set_key(FluidMidiEvent* event, int key) {
    return give(&event->first, key);
}

int fluid_midi_event_get_velocity(const FluidMidiEvent* event) {
    return event->second;
}

int fluid_midi_event_set_velocity(FluidMidiEvent* event, int velocity) {
    return give(&event->second, velocity);
}

int fluid_midi_event_get_control(const FluidMidiEvent* event) {
    return event->first;
}

int fluid_midi_event_set_control(FluidMidiEvent* event, int control) {
    return give(&event->first, control);
}

int fluid_midi_event_get_value(const FluidMidiEvent* event) {
    return event->second;
}

int fluid_midi_event_set_value(FluidMidiEvent* event, int value) {
    return give(&event->second, value);
}

int fluid_midi_event_get_program(const FluidMidiEvent* event) {
    return event->first;
}

int fluid_midi_event_set_program(FluidMidiEvent* event, int program) {
    return give(&event->first, program);
}

int fluid_midi_event_get_pitch(const FluidMidiEvent* event) {
    return event->first;
}

int fluid_midi_event_set_pitch(FluidMidiEvent* event, int pitch) {
    return give(&event->first, pitch);
}

int fluid_midi_event_set_sysex(FluidMidiEvent* event, void* bytes, int size, int owned) {
    return setBytes(event, TUTTI_SYSEX, bytes, size, owned);
}

int fluid_midi_event_set_text(FluidMidiEvent* event, void* bytes, int size, int owned) {
    return setBytes(event, kText, bytes, size, owned);
}

int fluid_midi_event_get_text(FluidMidiEvent* event, void** bytes, int* size) {
    return giveBytes(event, kText, bytes, size);
}

int fluid_midi_event_set_lyrics(FluidMidiEvent* event, void* bytes, int size, int owned) {
    return setBytes(event, kLyric, bytes, size, owned);
}

int fluid_midi_event_get_lyrics(FluidMidiEvent* event, void** bytes, int* size) {
    return giveBytes(event, kLyric, bytes, size);
}

int fluid_synth_handle_midi_event(void* data, FluidMidiEvent* event) {
    auto* synth = static_cast<FluidSynth*>(data);
    const std::optional<tutti_event> own = event->forTutti();
    if (synth == nullptr || !own) {
        return result(synth != nullptr &&
                      (event->type == kText || event->type == kLyric || event->type == kTempo));
    }
    return own->kind == TUTTI_PORT_RESET ? fluid_synth_system_reset(synth)
           : own->kind == TUTTI_SYSEX
               ? result(own->size > 0 && tutti_send(&synth->core, 0, &*own) == TUTTI_OK)
               : sendToChannel(synth, *own);
}

int fluid_midi_dump_prerouter(void* router, FluidMidiEvent* event) {
    dump("pre", *event);
    return fluid_midi_router_handle_midi_event(router, event);
}

int fluid_midi_dump_postrouter(void* synth, FluidMidiEvent* event) {
    dump("post", *event);
    return fluid_synth_handle_midi_event(synth, event);
}
