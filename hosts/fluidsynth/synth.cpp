// The synthesizer's life, its parameters, events and rendering.
#include <algorithm>
#include <array>
#include <initializer_list>
#include <ranges>

#include "hosts/fluidsynth/handles.h"

using namespace tutti::fluid;

namespace {

constexpr int kPortChannels = 16;
constexpr int kAllChannels = 256;
constexpr int kAllSoundOff = 120;
constexpr int kAllNotesOff = 123;
/// What Tutti can raise the polyphony to while running, unless it started with more.
constexpr int kRunningPolyphony = 1024;

/// Null, which Tutti refuses, unless the synthesizer has that channel.
tutti_synth* handleOf(FluidSynth* synth, int channel = 0) {
    return synth != nullptr && channel >= 0 && channel < synth->channels ? synth->shared->synth.get()
                                                                         : nullptr;
}

int setParameter(FluidSynth* synth, const char* name, double value) {
    return result(tutti_synth_set(handleOf(synth), name, value));
}

/// Sets those that are in range, and fails if any is not.
int setParameters(FluidSynth* synth, std::initializer_list<std::pair<const char*, double>> values) {
    int outcome = kOk;
    for (const auto& [name, value] : values) {
        outcome = std::min(outcome, setParameter(synth, name, value));
    }
    return outcome;
}

double parameterOf(FluidSynth* synth, const char* name) {
    double value = 0;
    tutti_synth_get(handleOf(synth), name, &value);
    return value;
}

/// Tutti has drums on channel 9 of every port, and FluidSynth only on that of the first.
void keepDrumsToFirstPort(FluidSynth& synth) {
    constexpr std::uint8_t kRhythmPartOff[] = {0xF0, 0x41, 0x10, 0x42, 0x12, 0x40,
                                               0x10, 0x15, 0x00, 0x1B, 0xF7};
    for (int port = 1; port < synth.channels / kPortChannels; ++port) {
        synth.shared->synth.sendMidi(kRhythmPartOff, sizeof kRhythmPartOff, 0, port);
    }
}

/// `size` counts the status.
int sendPressure(FluidSynth* synth, int channel, int status, int first, int second, std::size_t size) {
    if (((first | second) & ~127) != 0) {
        return kFailed;
    }
    const std::uint8_t bytes[] = {static_cast<std::uint8_t>(status | channel % kPortChannels),
                                  static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(second)};
    return result(tutti_send_midi(handleOf(synth, channel), 0, channel / kPortChannels, bytes, size));
}

int sendModeMessage(FluidSynth* synth, int channel, int controller) {
    if (channel != -1 || synth == nullptr) {
        return fluid_synth_cc(synth, channel, controller, 0);
    }
    for (int each = 0; each < kAllChannels; ++each) {  // a song may use more than the program asked for
        synth->shared->synth.controlChange(each, controller, 0);
    }
    return kOk;
}

template <class Sample>
int writeStrided(FluidSynth* synth, int frames, void* leftBase, int leftOffset, int leftStride,
                 void* rightBase, int rightOffset, int rightStride) {
    if (synth == nullptr || frames < 0 || leftBase == nullptr || rightBase == nullptr) {
        return kFailed;
    }
    tutti::Synth& source = synth->shared->synth;
    Sample* left = static_cast<Sample*>(leftBase) + leftOffset;
    Sample* right = static_cast<Sample*>(rightBase) + rightOffset;
    if (leftStride == 2 && rightStride == 2 && right == left + 1) {
        return result(source.render(left, frames));
    }
    constexpr int kPiece = 1024;
    std::array<Sample, 2 * kPiece> piece;
    for (std::ptrdiff_t done = 0; done < frames; done += kPiece) {
        const std::ptrdiff_t count = std::min<std::ptrdiff_t>(kPiece, frames - done);
        if (source.render(piece.data(), count) != TUTTI_OK) {
            return kFailed;
        }
        for (std::ptrdiff_t frame = 0; frame < count; ++frame) {
            left[(done + frame) * leftStride] = piece[2 * frame];
            right[(done + frame) * rightStride] = piece[2 * frame + 1];
        }
    }
    return kOk;
}

/// A new synthesizer at another rate, with the parameters and the fonts of the old one.
void restartAt(SharedSynth& shared, double rate) {
    tutti::Settings settings;
    for (std::size_t index = 0; const tutti_parameter* parameter = tutti_parameter_at(index); ++index) {
        if (double value = 0; tutti_synth_get(shared.synth.get(), parameter->name, &value) == TUTTI_OK) {
            settings.set(parameter->name, value);
        }
    }
    tutti::Synth fresh(settings.set("synth.sample-rate", rate));
    const std::scoped_lock lock(shared.mutex);
    for (FluidFont& font : std::views::reverse(shared.fonts)) {
        font.tuttiId = fresh.addBank(font.bank);
    }
    shared.synth = std::move(fresh);
    shared.player = nullptr;
}

}  // namespace

FluidSynth* new_fluid_synth(FluidSettings* settings) {
    int channels = 0;
    if (fluid_settings_getint(settings, "synth.midi-channels", &channels) != kOk) {
        return nullptr;
    }
    channels = (channels + kPortChannels - 1) / kPortChannels * kPortChannels;
    return attempt<FluidSynth*>(nullptr, [&] {
        const std::scoped_lock lock(settings->mutex);
        FluidSynth synth{settings, channels, std::make_shared<SharedSynth>(settings->active)};
        keepDrumsToFirstPort(synth);
        std::erase_if(settings->synths, [](const auto& each) { return each.expired(); });
        settings->synths.emplace_back(synth.shared);
        return new FluidSynth(std::move(synth));
    });
}

void delete_fluid_synth(FluidSynth* synth) {
    delete synth;
}

FluidSettings* fluid_synth_get_settings(FluidSynth* synth) {
    return synth != nullptr ? synth->settings : nullptr;
}

int fluid_synth_count_midi_channels(FluidSynth* synth) {
    return synth != nullptr ? synth->channels : 0;
}

void fluid_synth_set_sample_rate(FluidSynth* synth, float rate) {
    if (synth != nullptr && rate != parameterOf(synth, "synth.sample-rate")) {
        attempt(kFailed, [&] {
            restartAt(*synth->shared, rate);
            keepDrumsToFirstPort(*synth);
            return kOk;
        });
    }
}

void fluid_synth_set_gain(FluidSynth* synth, float gain) {
    setParameter(synth, "synth.gain",
                 std::clamp<double>(gain, 0, tutti_parameter_find("synth.gain")->maximum));
}

float fluid_synth_get_gain(FluidSynth* synth) {
    return static_cast<float>(parameterOf(synth, "synth.gain"));
}

int fluid_synth_set_polyphony(FluidSynth* synth, int voices) {
    if (setParameter(synth, "synth.polyphony", voices) == kOk) {
        return kOk;
    }
    if (voices < 1 || voices > tutti_parameter_find("synth.polyphony")->maximum) {
        return kFailed;
    }
    log(kWarning, "the polyphony cannot be raised that far while running; set synth.polyphony at the start");
    return setParameter(synth, "synth.polyphony",
                        std::max(fluid_synth_get_polyphony(synth), kRunningPolyphony));
}

int fluid_synth_get_polyphony(FluidSynth* synth) {
    return synth != nullptr ? static_cast<int>(parameterOf(synth, "synth.polyphony")) : kFailed;
}

int fluid_synth_get_active_voice_count(FluidSynth* synth) {
    return synth != nullptr ? synth->shared->synth.stats().voices : kFailed;
}

int fluid_synth_reverb_on(FluidSynth* synth, int group, int on) {
    return group == 0 || group == -1 ? setParameter(synth, "synth.reverb.active", on != 0) : kFailed;
}

int fluid_synth_chorus_on(FluidSynth* synth, int group, int on) {
    return group == 0 || group == -1 ? setParameter(synth, "synth.chorus.active", on != 0) : kFailed;
}

void fluid_synth_set_reverb_on(FluidSynth* synth, int on) {
    fluid_synth_reverb_on(synth, -1, on);
}

void fluid_synth_set_chorus_on(FluidSynth* synth, int on) {
    fluid_synth_chorus_on(synth, -1, on);
}

int fluid_synth_set_reverb(FluidSynth* synth, double roomSize, double damping, double width, double level) {
    return setParameters(synth, {{"synth.reverb.room-size", roomSize},
                                 {"synth.reverb.damp", damping},
                                 {"synth.reverb.width", width},
                                 {"synth.reverb.level", level}});
}

int fluid_synth_set_chorus(FluidSynth* synth, int voices, double level, double speed, double depth,
                           int /*waveform*/) {
    return setParameters(synth, {{"synth.chorus.nr", voices},
                                 {"synth.chorus.level", level},
                                 {"synth.chorus.speed", speed},
                                 {"synth.chorus.depth", depth}});
}

int fluid_synth_noteon(FluidSynth* synth, int channel, int key, int velocity) {
    return result(tutti_note_on(handleOf(synth, channel), 0, channel, key, velocity));
}

int fluid_synth_noteoff(FluidSynth* synth, int channel, int key) {
    return result(tutti_note_off(handleOf(synth, channel), 0, channel, key));
}

int fluid_synth_cc(FluidSynth* synth, int channel, int number, int value) {
    return result(tutti_control_change(handleOf(synth, channel), 0, channel, number, value));
}

int fluid_synth_get_cc(FluidSynth* synth, int channel, int number, int* value) {
    tutti_channel state;
    if (value == nullptr || (number & ~127) != 0 ||
        tutti_get_channel(handleOf(synth, channel), channel, &state, sizeof state) != TUTTI_OK) {
        return kFailed;
    }
    *value = state.controllers[number];
    return kOk;
}

int fluid_synth_pitch_bend(FluidSynth* synth, int channel, int value) {
    return result(tutti_pitch_bend(handleOf(synth, channel), 0, channel, value));
}

int fluid_synth_channel_pressure(FluidSynth* synth, int channel, int value) {
    return sendPressure(synth, channel, 0xD0, value, 0, 2);
}

int fluid_synth_key_pressure(FluidSynth* synth, int channel, int key, int value) {
    return sendPressure(synth, channel, 0xA0, key, value, 3);
}

int fluid_synth_sysex(FluidSynth* synth, const char* data, int size, char* /*response*/, int* responseSize,
                      int* handled, int dryRun) {
    if (responseSize != nullptr) {
        *responseSize = 0;
    }
    if (synth == nullptr || data == nullptr || size <= 0) {
        return kFailed;
    }
    if (handled != nullptr) {
        *handled =
            data[0] == 0x7E || data[0] == 0x7F || data[0] == 0x41 || data[0] == 0x43;  // universal, GS, XG
    }
    return attempt(kFailed, [&] {
        // It ends at the first status byte, or what follows would be played as messages of its own.
        std::vector<std::uint8_t> message{0xF0};
        std::copy(data, std::find_if(data, data + size, [](char byte) { return (byte & 0x80) != 0; }),
                  std::back_inserter(message));
        message.push_back(0xF7);
        return dryRun != 0 ? kOk : result(synth->shared->synth.sendMidi(message.data(), message.size()));
    });
}

int fluid_synth_program_change(FluidSynth* synth, int channel, int program) {
    return result(tutti_program_change(handleOf(synth, channel), 0, channel, program));
}

int fluid_synth_program_reset(FluidSynth* synth) {
    for (int channel = 0; channel < fluid_synth_count_midi_channels(synth); ++channel) {
        tutti_channel state{};
        tutti_get_channel(handleOf(synth), channel, &state, sizeof state);
        fluid_synth_program_change(synth, channel, state.program);
    }
    return synth != nullptr ? kOk : kFailed;
}

int fluid_synth_system_reset(FluidSynth* synth) {
    if (tutti_reset(handleOf(synth)) != TUTTI_OK) {
        return kFailed;
    }
    keepDrumsToFirstPort(*synth);
    return kOk;
}

int fluid_synth_all_notes_off(FluidSynth* synth, int channel) {
    return sendModeMessage(synth, channel, kAllNotesOff);
}

int fluid_synth_all_sounds_off(FluidSynth* synth, int channel) {
    return sendModeMessage(synth, channel, kAllSoundOff);
}

int fluid_synth_write_s16(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride) {
    return writeStrided<std::int16_t>(synth, frames, left, leftOffset, leftStride, right, rightOffset,
                                      rightStride);
}

int fluid_synth_write_float(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                            void* right, int rightOffset, int rightStride) {
    return writeStrided<float>(synth, frames, left, leftOffset, leftStride, right, rightOffset, rightStride);
}
