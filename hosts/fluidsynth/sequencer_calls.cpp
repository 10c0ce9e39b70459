// The sequencer, and the client that plays a synthesizer.
#include <cmath>

#include "hosts/fluidsynth/sequencer.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

constexpr const char* kSynthClientName = "fluidsynth";

struct SynthClient {
    std::shared_ptr<FluidSynth> synth;
    /// For each channel and key, how many kNote events it has had.
    std::vector<unsigned> strikes = std::vector<unsigned>(kMaxChannels * midi::kKeys);

    unsigned& strikesOn(const FluidEvent& event) {
        return strikes[event.channel % kMaxChannels * midi::kKeys + event.key];
    }

    /// It ends after its duration, unless another has begun on its key by then.
    void playNote(const FluidEvent& event, FluidSequencer& sequencer) {
        if (synth->has(event.channel) && (event.key & ~127) == 0) {
            FluidEvent end = event;
            end.type = kNoteOff;
            end.strike = ++strikesOn(event);
            sequencer.schedule(end, sequencer.eventTick() + event.duration);
            fluid_synth_noteon(synth.get(), event.channel, event.key, event.velocity);
        }
    }
};

std::optional<int> controllerOf(const FluidEvent& event) {
    constexpr std::pair<int, int> kControllers[] = {{kModulation, midi::cc::kModulation},
                                                    {kSustain, midi::cc::kSustain},
                                                    {kPan, midi::cc::kPan},
                                                    {kVolume, midi::cc::kVolume},
                                                    {kReverbAmount, midi::cc::kReverbDepth},
                                                    {kChorusAmount, midi::cc::kChorusDepth}};
    const auto* found = std::ranges::find(kControllers, event.type, &std::pair<int, int>::first);
    return found != std::end(kControllers) ? std::optional(found->second)
           : event.type == kControlChange  ? std::optional<int>(event.control)
                                           : std::nullopt;
}

int play(SynthClient& client, const FluidEvent& event, FluidSequencer& sequencer) {
    FluidSynth* synth = client.synth.get();
    const int channel = event.channel;
    switch (event.type) {
    case kNote:
        client.playNote(event, sequencer);
        return kOk;
    case kNoteOn:
        return fluid_synth_noteon(synth, channel, event.key, event.velocity);
    case kNoteOff:
        return event.strike == 0 || event.strike == client.strikesOn(event)
                   ? fluid_synth_noteoff(synth, channel, event.key)
                   : kOk;
    case kAllSoundsOff:
        return fluid_synth_all_sounds_off(synth, channel);
    case kAllNotesOff:
        return fluid_synth_all_notes_off(synth, channel);
    case kBankSelect:
        return fluid_synth_bank_select(synth, channel, event.control);
    case kProgramChange:
        return fluid_synth_program_change(synth, channel, event.value);
    case kProgramSelect:
        return fluid_synth_program_select(synth, channel, static_cast<int>(event.duration), event.control,
                                          event.value);
    case kPitchBend:
        return fluid_synth_pitch_bend(synth, channel, event.pitch);
    case kBendRange:
        return fluid_synth_pitch_wheel_sens(synth, channel, event.value);
    case kChannelPressure:
        return fluid_synth_channel_pressure(synth, channel, event.value);
    case kKeyPressure:
        return fluid_synth_key_pressure(synth, channel, event.key, event.value);
    case kSystemReset:
        return fluid_synth_system_reset(synth);
    case kScale:
        fluid_sequencer_set_time_scale(&sequencer, event.scale);
        return kOk;
    default:
        const std::optional<int> controller = controllerOf(event);
        return controller ? fluid_synth_cc(synth, channel, *controller, event.value) : kOk;
    }
}

/// Calls `act` within the guard.
template <class Result>
Result withSequencer(FluidSequencer* sequencer, Result failure, auto act) {
    return sequencer != nullptr ? attempt(failure, [&]() -> Result { return sequencer->guard.run(act); })
                                : failure;
}

void withSequencer(FluidSequencer* sequencer, auto act) {
    withSequencer(sequencer, kFailed, [&] {
        act();
        return kOk;
    });
}

}  // namespace

FluidSequencer* new_fluid_sequencer() {
    return new_fluid_sequencer2(1);
}

FluidSequencer* new_fluid_sequencer2(int usesSystemTimer) {
    return make<FluidSequencer>(usesSystemTimer != 0);
}

void delete_fluid_sequencer(FluidSequencer* sequencer) {
    delete sequencer;
}

int fluid_sequencer_get_use_system_timer(FluidSequencer* sequencer) {
    return sequencer != nullptr && sequencer->usesSystemTimer;
}

short fluid_sequencer_register_client(FluidSequencer* sequencer, const char* name, FluidClient callback,
                                      void* data) {
    return withSequencer<short>(sequencer, kFailed, [&] {
        return sequencer->add({.name = name != nullptr ? name : "", .callback = callback, .data = data});
    });
}

short fluid_sequencer_register_fluidsynth(FluidSequencer* sequencer, FluidSynth* synth) {
    return withSequencer<short>(synth != nullptr ? sequencer : nullptr, kFailed, [&] {
        const auto client = std::make_shared<SynthClient>(SynthClient{synth->shared_from_this()});
        const short id = sequencer->add(
            {.name = kSynthClientName,
             .callback = [](unsigned /*tick*/, FluidEvent* event, FluidSequencer* from,
                            void* data) { play(*static_cast<SynthClient*>(data), *event, *from); },
             .data = client.get(),
             .owned = client});
        if (id != kFailed) {
            sequencer->offerClock(*synth, id);
        }
        return id;
    });
}

void fluid_sequencer_unregister_client(FluidSequencer* sequencer, short id) {
    withSequencer(sequencer, [&] { sequencer->remove(id); });
}

int fluid_sequencer_count_clients(FluidSequencer* sequencer) {
    return withSequencer(sequencer, 0,
                         [&] { return static_cast<int>(std::ranges::distance(sequencer->clients())); });
}

short fluid_sequencer_get_client_id(FluidSequencer* sequencer, int place) {
    return withSequencer<short>(sequencer, kFailed, [&]() -> short {
        for (const FluidSequencer::Client& client : sequencer->clients()) {
            if (place-- == 0) {
                return client.id;
            }
        }
        return kFailed;
    });
}

const char* fluid_sequencer_get_client_name(FluidSequencer* sequencer, short id) {
    return withSequencer<const char*>(sequencer, nullptr, [&] {
        const FluidSequencer::Client* client = sequencer->find(id);
        return client != nullptr ? client->name.c_str() : nullptr;
    });
}

int fluid_sequencer_client_is_dest(FluidSequencer* sequencer, short id) {
    return withSequencer(sequencer, 0, [&] {
        const FluidSequencer::Client* client = sequencer->find(id);
        return client != nullptr && client->callback != nullptr;
    });
}

void fluid_sequencer_process(FluidSequencer* sequencer, unsigned milliseconds) {
    withSequencer(sequencer, [&] { sequencer->process(milliseconds / 1000.0); });
}

void fluid_sequencer_send_now(FluidSequencer* sequencer, FluidEvent* event) {
    withSequencer(event != nullptr ? sequencer : nullptr, [&] { sequencer->send(*event); });
}

int fluid_sequencer_send_at(FluidSequencer* sequencer, FluidEvent* event, unsigned tick, int absolute) {
    return withSequencer(event != nullptr ? sequencer : nullptr, kFailed, [&] {
        sequencer->schedule(*event, absolute != 0 ? tick : sequencer->tick() + tick);
        return kOk;
    });
}

int fluid_sequencer_add_midi_event_to_buffer(void* data, FluidMidiEvent* from) {
    auto* sequencer = static_cast<FluidSequencer*>(data);
    return withSequencer(sequencer, kFailed, [&] {
        auto clients = sequencer->clients();
        const auto synth = std::ranges::find(clients, kSynthClientName, &FluidSequencer::Client::name);
        FluidEvent event{.destination = synth != clients.end() ? synth->id : short{-1}};
        return fluid_event_from_midi_event(&event, from) == kOk
                   ? fluid_sequencer_send_at(sequencer, &event, 0, 0)
                   : kFailed;
    });
}

void fluid_sequencer_remove_events(FluidSequencer* sequencer, short source, short destination, int type) {
    withSequencer(sequencer, [&] { sequencer->cancel(source, destination, type); });
}

unsigned fluid_sequencer_get_tick(FluidSequencer* sequencer) {
    return withSequencer(sequencer, 0U, [&] { return sequencer->tick(); });
}

void fluid_sequencer_set_time_scale(FluidSequencer* sequencer, double ticksPerSecond) {
    withSequencer(sequencer, [&] {
        std::isfinite(ticksPerSecond) && ticksPerSecond > 0
            ? sequencer->setScale(ticksPerSecond)
            : log(kWarning, "a sequencer's scale must be above 0");
    });
}

double fluid_sequencer_get_time_scale(FluidSequencer* sequencer) {
    return withSequencer(sequencer, 0.0, [&] { return sequencer->scale(); });
}
