// Events, programs, and all else that is set on one channel.
#include "engine/api/event_form.h"
#include "hosts/fluidsynth/synth.h"

#include <utility>

using namespace tutti;
using namespace tutti::fluid;

namespace {

/// What get_program() tells of a channel whose program has been unset.
constexpr int kUnsetProgram = 128;
constexpr int kPolyBreath = 0x10;
constexpr int kMonoBreath = 0x20;
constexpr int kBreathSync = 0x40;

int sendOwn(FluidSynth* synth, int kind, int channel, int number, int value) {
    return sendToChannel(synth, {kind, channel, number, static_cast<float>(value)});
}

int sendModeMessage(FluidSynth* synth, int channel, int controller) {
    if (synth == nullptr || (channel != kAll && !synth->has(channel))) {
        return kFailed;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    for (int each = 0; each < kMaxChannels; ++each) {  // a song may use more than the program asked for
        if (channel == kAll || channel == each) {
            tutti_control_change(&synth->core, 0, each, controller, 0);
        }
    }
    return kOk;
}

/// Calls `act` under the mutex, after the events that wait, if the channel is there and listens.
int withEnabled(FluidSynth* synth, int channel, auto act) {
    if (!hasChannel(synth, channel)) {
        return kFailed;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    synth->core.driver.catchUp();
    return front->modes().isEnabled(channel) ? act(front->channel(channel)) : kFailed;
}

int editArticulation(FluidSynth* synth, int channel, bool valid, auto edit) {
    if (!hasChannel(synth, channel) || !valid) {
        return kFailed;
    }
    synth->engine.editModes([&](midi::ChannelModes& modes) { edit(modes.articulation(channel)); });
    return kOk;
}

int giveArticulation(FluidSynth* synth, int channel, int* mode, auto read) {
    return hasChannel(synth, channel)
               ? give(mode, std::invoke(read, synth->engine.hold()->modes().articulation(channel)))
               : kFailed;
}

}  // namespace

int tutti::fluid::sendToChannel(FluidSynth* synth, const tutti_event& event) noexcept {
    if (!hasChannel(synth, event.channel) || !api::inward(&event)) {
        return kFailed;
    }
    const engine::Synth::Hold front = synth->engine.hold();
    const bool ends = event.kind == TUTTI_NOTE_OFF || (event.kind == TUTTI_NOTE_ON && event.value == 0);
    const bool answered =
        ends ? !front->voices().held(event.channel, event.number).empty()
        : event.kind == TUTTI_NOTE_ON && front->channel(event.channel).program.choice.preset == nullptr
            ? false
            : front->modes().isEnabled(event.channel) ||
                  (event.kind == TUTTI_CONTROLLER && front->modes().groupControlledBy(event.channel));
    return result(tutti_send(&synth->core, 0, &event) == TUTTI_OK && answered);
}

int fluid_synth_noteon(FluidSynth* synth, int channel, int key, int velocity) {
    return sendOwn(synth, TUTTI_NOTE_ON, channel, key, velocity);
}

int fluid_synth_noteoff(FluidSynth* synth, int channel, int key) {
    return sendOwn(synth, TUTTI_NOTE_OFF, channel, key, 0);
}

int fluid_synth_cc(FluidSynth* synth, int channel, int number, int value) {
    return sendOwn(synth, TUTTI_CONTROLLER, channel, number, value);
}

int fluid_synth_get_cc(FluidSynth* synth, int channel, int number, int* value) {
    return withEnabled(synth, channel, [&](const midi::Channel& state) {
        return (number & ~127) == 0 ? give(value, state.whole(number)) : kFailed;
    });
}

int fluid_synth_pitch_bend(FluidSynth* synth, int channel, int value) {
    return sendOwn(synth, TUTTI_PITCH_BEND, channel, 0, value);
}

int fluid_synth_get_pitch_bend(FluidSynth* synth, int channel, int* value) {
    return withEnabled(synth, channel, [&](const midi::Channel& state) { return give(value, state.bend); });
}

int fluid_synth_pitch_wheel_sens(FluidSynth* synth, int channel, int semitones) {
    constexpr int kWidest = 72;
    if (semitones < 0 || semitones > kWidest) {
        return kFailed;
    }
    return withEnabled(synth, channel, [&](const midi::Channel&) {
        synth->engine.setBendRange(channel, static_cast<Cents>(100 * semitones));
        return kOk;
    });
}

int fluid_synth_get_pitch_wheel_sens(FluidSynth* synth, int channel, int* semitones) {
    return withEnabled(synth, channel,
                       [&](const midi::Channel& state) { return give(semitones, state.bendRange() / 100); });
}

int fluid_synth_channel_pressure(FluidSynth* synth, int channel, int value) {
    return sendOwn(synth, TUTTI_CHANNEL_PRESSURE, channel, 0, value);
}

int fluid_synth_key_pressure(FluidSynth* synth, int channel, int key, int value) {
    return sendOwn(synth, TUTTI_KEY_PRESSURE, channel, key, value);
}

int fluid_synth_sysex(FluidSynth* synth, const char* data, int size, char* response, int* responseSize,
                      int* handled, int dryRun) {
    const int room = responseSize != nullptr ? std::exchange(*responseSize, 0) : 0;
    give(handled, 0);
    if (synth == nullptr || data == nullptr || size <= 0 ||
        (response != nullptr && responseSize == nullptr)) {
        return kFailed;
    }
    const std::span bytes(reinterpret_cast<const std::uint8_t*>(data), size);
    if (const auto dump = midi::answerTuningRequest(bytes, synth->engine.hold()->tunings())) {
        if (response != nullptr && dryRun == 0 && room < std::ssize(*dump)) {
            return kFailed;
        }
        give(handled, response != nullptr && !dump->empty());
        if (response != nullptr) {
            *responseSize = static_cast<int>(dump->size());
            std::copy_n(dump->begin(), dryRun == 0 ? dump->size() : 0, response);
        }
        return kOk;
    }
    give(handled, midi::SystemMessages::understands(bytes));
    const tutti_event event{.kind = TUTTI_SYSEX, .bytes = bytes.data(), .size = bytes.size()};
    return dryRun != 0 ? kOk : result(tutti_send(&synth->core, 0, &event));
}

int fluid_synth_program_change(FluidSynth* synth, int channel, int program) {
    return program == kUnsetProgram ? fluid_synth_unset_program(synth, channel)
                                    : sendOwn(synth, TUTTI_PROGRAM, channel, program, 0);
}

int fluid_synth_unset_program(FluidSynth* synth, int channel) {
    return withEnabled(synth, channel, [&](const midi::Channel&) {
        synth->engine.unsetProgram(channel);
        return kOk;
    });
}

int fluid_synth_bank_select(FluidSynth* synth, int channel, int bank) {
    if (bank < 0 || bank > midi::kHighestBank) {
        return kFailed;
    }
    return withEnabled(synth, channel, [&](const midi::Channel& state) {
        // Programs select bank 0 on all channels, and count on the drums to stay.
        synth->engine.selectBank(channel, state.program.rhythmPart ? std::max(bank, banks::kDrumBank) : bank);
        return kOk;
    });
}

int fluid_synth_sfont_select(FluidSynth* synth, int channel, int fontId) {
    return withEnabled(synth, channel, [&](const midi::Channel&) {
        synth->engine.preferBank(channel, fontId);
        return kOk;
    });
}

int fluid_synth_program_select(FluidSynth* synth, int channel, int fontId, int bank, int program) {
    return withEnabled(synth, channel, [&](const midi::Channel&) {
        return result(tutti_select_preset(&synth->core, channel, fontId, bank, program));
    });
}

int fluid_synth_program_select_by_sfont_name(FluidSynth* synth, int channel, const char* fontName, int bank,
                                             int program) {
    const FluidFont* font = fluid_synth_get_sfont_by_name(synth, fontName);
    return font != nullptr
               ? fluid_synth_program_select(synth, channel, synth->fonts.idOf(*font), bank, program)
               : kFailed;
}

int fluid_synth_get_program(FluidSynth* synth, int channel, int* fontId, int* bank, int* program) {
    if (fontId == nullptr || bank == nullptr || program == nullptr) {
        return kFailed;
    }
    return withEnabled(synth, channel, [&](const midi::Channel& state) {
        const midi::ProgramState& own = state.program;
        *fontId = own.pinnedBankId != 0 ? own.pinnedBankId : own.choice.bankId;
        *bank = own.next.number;
        *program = own.unset ? 0 : own.choice.program;
        return kOk;
    });
}

int fluid_synth_program_reset(FluidSynth* synth) {
    for (int channel = 0; hasChannel(synth, channel); ++channel) {
        withEnabled(synth, channel, [&](const midi::Channel& state) {
            return state.program.unset
                       ? kOk
                       : fluid_synth_program_change(synth, channel, state.program.choice.program);
        });
    }
    return result(synth != nullptr);
}

int fluid_synth_set_channel_type(FluidSynth* synth, int channel, int drums) {
    if (!hasChannel(synth, channel) || (drums != 0 && drums != 1)) {
        return kFailed;
    }
    synth->engine.expectDrums(channel, drums != 0);
    return kOk;
}

int fluid_synth_system_reset(FluidSynth* synth) {
    return result(synth != nullptr && tutti_reset(&synth->core) == TUTTI_OK);
}

int fluid_synth_all_notes_off(FluidSynth* synth, int channel) {
    return sendModeMessage(synth, channel, midi::cc::kAllNotesOff);
}

int fluid_synth_all_sounds_off(FluidSynth* synth, int channel) {
    return sendModeMessage(synth, channel, midi::cc::kAllSoundOff);
}

int fluid_synth_set_gen(FluidSynth* synth, int channel, int generator, float offset) {
    if (!hasChannel(synth, channel) || generator < 0 || generator >= kGenerators) {
        return kFailed;
    }
    const std::optional<banks::Gen> own = generatorOf(generator);
    const tutti_status status =
        own ? tutti_set_generator(&synth->core, channel, static_cast<int>(*own), offset)
            : TUTTI_ERROR_NOT_FOUND;
    return status == TUTTI_ERROR_NOT_FOUND ? fail("that generator cannot be set on a channel in Tutti")
                                           : result(status);
}

float fluid_synth_get_gen(FluidSynth* synth, int channel, int generator) {
    if (!hasChannel(synth, channel) || generator < 0 || generator >= kGenerators) {
        return kFailed;
    }
    float offset = 0;
    if (const std::optional<banks::Gen> own = generatorOf(generator)) {
        tutti_get_generator(&synth->core, channel, static_cast<int>(*own), &offset);
    }
    return offset;
}

int fluid_synth_reset_basic_channel(FluidSynth* synth, int channel) {
    if (synth == nullptr || channel >= synth->layout.midiChannels) {
        return kFailed;
    }
    return synth->engine.editModes([&](midi::ChannelModes& modes) {
        if (channel < 0) {
            modes.removeAllGroups();
        }
        return result(channel < 0 || modes.removeGroup(channel));
    });
}

int fluid_synth_set_basic_channel(FluidSynth* synth, int channel, int mode, int count) {
    if (!hasChannel(synth, channel) || mode < 0 || mode > static_cast<int>(midi::GroupMode::OmniOffMono) ||
        count < 0 || count > synth->layout.midiChannels - channel) {
        return kFailed;
    }
    return result(synth->engine.editModes([&](midi::ChannelModes& modes) {
        return modes.addGroup({channel, count, static_cast<midi::GroupMode>(mode)},
                              synth->layout.midiChannels);
    }));
}

int fluid_synth_get_basic_channel(FluidSynth* synth, int channel, int* first, int* mode, int* count) {
    if (!hasChannel(synth, channel)) {
        return kFailed;
    }
    const std::optional<midi::ChannelGroup> group = synth->engine.hold()->modes().groupOf(channel);
    give(first, group ? group->first : kFailed);
    give(mode, group ? static_cast<int>(group->mode) : kFailed);
    give(count, group ? std::min(group->count, synth->layout.midiChannels - group->first) : kFailed);
    return kOk;
}

int fluid_synth_set_legato_mode(FluidSynth* synth, int channel, int mode) {
    return editArticulation(
        synth, channel, mode >= 0 && mode <= static_cast<int>(midi::LegatoMode::MultiRetrigger),
        [&](midi::Articulation& own) { own.legato = static_cast<midi::LegatoMode>(mode); });
}

int fluid_synth_get_legato_mode(FluidSynth* synth, int channel, int* mode) {
    return giveArticulation(synth, channel, mode, &midi::Articulation::legato);
}

int fluid_synth_set_portamento_mode(FluidSynth* synth, int channel, int mode) {
    return editArticulation(
        synth, channel, mode >= 0 && mode <= static_cast<int>(midi::PortamentoMode::StaccatoOnly),
        [&](midi::Articulation& own) { own.portamento = static_cast<midi::PortamentoMode>(mode); });
}

int fluid_synth_get_portamento_mode(FluidSynth* synth, int channel, int* mode) {
    return giveArticulation(synth, channel, mode, &midi::Articulation::portamento);
}

int fluid_synth_set_breath_mode(FluidSynth* synth, int channel, int flags) {
    return editArticulation(synth, channel, true, [&](midi::Articulation& own) {
        own.breath = {(flags & kPolyBreath) != 0, (flags & kMonoBreath) != 0, (flags & kBreathSync) != 0};
    });
}

int fluid_synth_get_breath_mode(FluidSynth* synth, int channel, int* flags) {
    return giveArticulation(synth, channel, flags, [](const midi::Articulation& own) {
        return (own.breath.poly ? kPolyBreath : 0) | (own.breath.mono ? kMonoBreath : 0) |
               (own.breath.sync ? kBreathSync : 0);
    });
}
