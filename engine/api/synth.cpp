// The synthesizer's life, its parameters and banks, rendering and watching.
#include "engine/api/synth_handle.h"
#include "engine/settings/configuration.h"

using namespace tutti;

namespace {

using Mode = engine::Driver::Mode;
using engine::Param;

constexpr std::size_t kLongestBurst = 1 << 20;

static_assert(TUTTI_OFFLINE == int(Mode::Offline) && TUTTI_LIVE == int(Mode::Live) &&
              TUTTI_SINGLE_CALLER == int(Mode::SingleCaller) && TUTTI_ANY_PACE == int(Mode::AnyPace));

static_assert(TUTTI_DELAY == int(EnvelopeStage::Delay) && TUTTI_ATTACK == int(EnvelopeStage::Attack) &&
              TUTTI_HOLD == int(EnvelopeStage::Hold) && TUTTI_DECAY == int(EnvelopeStage::Decay) &&
              TUTTI_SUSTAIN == int(EnvelopeStage::Sustain) && TUTTI_RELEASE == int(EnvelopeStage::Release) &&
              TUTTI_ENDED == int(EnvelopeStage::Finished));

template <class Sample>
tutti_status renderInto(tutti_synth* synth, const api::Buffers<Sample>& buffers, size_t frames) {
    if (synth == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    const bool apart = std::is_same_v<Sample, float> && buffers.channels == 6 * synth->synth.outputs();
    if (buffers.channels != 2 && buffers.channels != 2 * synth->synth.outputs() && !apart) {
        return TUTTI_ERROR_ARGUMENT;
    }
    const bool given = buffers.planar != nullptr
                           ? std::count(buffers.planar, buffers.planar + buffers.channels, nullptr) == 0
                           : buffers.interleaved != nullptr;
    if (!given && frames != 0) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return api::attempt(nullptr, [&] {
        if (synth->mode == Mode::Live) {
            synth->driver.setBurst(
                static_cast<int>(std::clamp<size_t>(frames, engine::Driver::kDefaultBurst, kLongestBurst)));
        }
        synth->driver.run(static_cast<Frame>(frames), [&](Frame done, int count) {
            const Frame position = synth->synth.now();
            synth->synth.render(synth->writer.channels(apart), count);
            synth->writer.deliver(buffers, done, count, position);
        });
        return TUTTI_OK;
    });
}

}  // namespace

tutti_synth::tutti_synth(const engine::Settings& settings, Mode how, int effectGroups)
    : mode(how),
      synth(settings, {.pace = how == Mode::Offline ? audio::Pace::Offline : audio::Pace::Live,
                       .effectGroups = effectGroups,
                       .sharesMutex = how == Mode::AnyPace}),
      driver(synth, how),
      writer(settings, synth.outputs()) {}

void tutti_synth::setSampleRate(double sampleRate) {
    synth.setSampleRate(sampleRate);
    writer.setLimiters(synth.settings());
}

tutti_synth* tutti_synth_create(const tutti_settings* settings, tutti_mode mode, tutti_error* error) {
    return api::create(error, [&] {
        api::require(isWithin(mode, TUTTI_OFFLINE, TUTTI_ANY_PACE), "there is no such mode");
        engine::Settings own = api::settingsOrDefaults(settings);
        const bool single =
            mode == TUTTI_SINGLE_CALLER || (mode == TUTTI_LIVE && !own.as<bool>(Param::ThreadSafe));
        if (single) {
            own.setNumber(Param::ThreadSafe, 0);
        }
        return std::make_unique<tutti_synth>(own, single ? Mode::SingleCaller : static_cast<Mode>(mode));
    });
}

void tutti_synth_destroy(tutti_synth* synth) {
    delete synth;
}

tutti_status tutti_synth_set(tutti_synth* synth, const char* name, double value) {
    const engine::Parameter* named = nullptr;
    if (const tutti_status status = synth != nullptr ? api::findNumber(name, named) : TUTTI_ERROR_ARGUMENT;
        status != TUTTI_OK) {
        return status;
    }
    if (named->clamp(value) != value || value > synth->synth.highest(named->id)) {
        return TUTTI_ERROR_SETTING;
    }
    return api::attempt(nullptr,
                        [&] { return synth->synth.set(named->id, value) ? TUTTI_OK : TUTTI_ERROR_SETTING; });
}

tutti_status tutti_synth_get(tutti_synth* synth, const char* name, double* value) {
    if (synth == nullptr || value == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return api::attempt(nullptr, [&] {
        const engine::Parameter* named = nullptr;
        const tutti_status status = api::findNumber(name, named);
        if (status == TUTTI_OK) {
            *value = synth->synth.get(named->id);
        }
        return status;
    });
}

int32_t tutti_synth_add_bank(tutti_synth* synth, const tutti_bank* bank, int32_t bank_offset, bool reselect) {
    const bool valid = bank != nullptr && isWithin(bank_offset, -midi::kHighestBank, midi::kHighestBank);
    return api::withSynth(synth, valid, [&](engine::Synth& own) -> int32_t {
        own.freeUnusedBanks();
        const int id = own.addBank(bank->bank, bank_offset, reselect);
        return id != 0 ? id : TUTTI_ERROR_FULL;
    });
}

tutti_status tutti_synth_remove_bank(tutti_synth* synth, int32_t bank_id, bool reselect) {
    return api::withSynth(synth, true, [&](engine::Synth& own) {
        return own.unloadBank(bank_id, reselect) ? TUTTI_OK : TUTTI_ERROR_NOT_FOUND;
    });
}

tutti_status tutti_render(tutti_synth* synth, float* samples, int32_t channels, size_t frames) {
    return renderInto<float>(synth, {.interleaved = samples, .channels = channels}, frames);
}

tutti_status tutti_render_s16(tutti_synth* synth, int16_t* samples, int32_t channels, size_t frames) {
    return renderInto<int16_t>(synth, {.interleaved = samples, .channels = channels}, frames);
}

tutti_status tutti_render_planar(tutti_synth* synth, float* const* buffers, int32_t channels, size_t frames) {
    return renderInto<float>(synth, {.planar = buffers, .channels = channels}, frames);
}

tutti_status tutti_render_planar_s16(tutti_synth* synth, int16_t* const* buffers, int32_t channels,
                                     size_t frames) {
    return renderInto<int16_t>(synth, {.planar = buffers, .channels = channels}, frames);
}

tutti_status tutti_get_stats(tutti_synth* synth, tutti_stats* stats, size_t size) {
    return api::withSynth(synth, stats != nullptr, [&](engine::Synth& own) {
        const Link& link = synth->synth.link();
        api::copyOut(tutti_stats{.frame = own.hold()->present(),
                                 .late_commands = link.lateCommands.load(std::memory_order_relaxed),
                                 .refused_notes = link.refusedNotes.load(std::memory_order_relaxed),
                                 .voices = own.activeVoices(),
                                 .load = synth->synth.monitor().load(),
                                 .silent = synth->driver.silent()},
                     stats, size);
    });
}

tutti_status tutti_set_monitoring(tutti_synth* synth, bool on) {
    if (synth == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    synth->synth.monitor().setOn(on);
    return TUTTI_OK;
}

tutti_status tutti_get_snapshot(tutti_synth* synth, tutti_snapshot* snapshot, size_t size,
                                tutti_voice* voices, size_t capacity, size_t voice_size) {
    if (synth == nullptr || snapshot == nullptr || (voices == nullptr && capacity != 0)) {
        return TUTTI_ERROR_ARGUMENT;
    }
    if (!synth->synth.monitor().isOn()) {
        return TUTTI_ERROR_UNAVAILABLE;
    }
    return api::attempt(nullptr, [&] {
        const Snapshot newest = synth->synth.snapshot();
        api::copyOut(tutti_snapshot{.frame = newest.frame,
                                    .voices = newest.voices.size(),
                                    .peak = {newest.peak[0], newest.peak[1]},
                                    .rms = {newest.rms[0], newest.rms[1]}},
                     snapshot, size);
        for (size_t index = 0; index < std::min(capacity, newest.voices.size()); ++index) {
            const VoiceSnapshot& voice = newest.voices[index];
            api::copyOut(tutti_voice{.channel = voice.channel,
                                     .key = voice.key,
                                     .stage = static_cast<int32_t>(voice.stage),
                                     .position = voice.position,
                                     .level = voice.level},
                         reinterpret_cast<std::byte*>(voices) + index * voice_size, voice_size);
        }
        return TUTTI_OK;
    });
}
