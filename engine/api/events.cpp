// Events, at once and scheduled, and what they set on a channel.
#include <cmath>

#include "engine/api/event_form.h"
#include "engine/api/synth_handle.h"

using namespace tutti;

namespace {

using api::isChannel;
using engine::Synth;

constexpr int kPorts = 16;

bool isGenerator(int number) {
    return isWithin(number, 0, banks::kGeneratorCount - 1);
}

tutti_status sendToChannel(tutti_synth* synth, uint32_t offset, int kind, int channel, int number,
                           int value) {
    const tutti_event event{kind, channel, number, static_cast<float>(value)};
    return tutti_send(synth, offset, &event);
}

}  // namespace

tutti_status tutti_send(tutti_synth* synth, uint32_t offset, const tutti_event* event) {
    const std::optional<midi::Event> own = api::inward(event);
    return api::withSynth(synth, own.has_value(), [&](Synth& playing) {
        const Synth::Hold front = playing.hold();
        return synth->driver.send(front->present() + offset, *own) ? TUTTI_OK : TUTTI_ERROR_FULL;
    });
}

tutti_status tutti_note_on(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key,
                           int32_t velocity) {
    return sendToChannel(synth, offset, TUTTI_NOTE_ON, channel, key, velocity);
}

tutti_status tutti_note_off(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key) {
    return sendToChannel(synth, offset, TUTTI_NOTE_OFF, channel, key, 0);
}

tutti_status tutti_control_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t number,
                                  int32_t value) {
    return sendToChannel(synth, offset, TUTTI_CONTROLLER, channel, number, value);
}

tutti_status tutti_program_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t program) {
    return sendToChannel(synth, offset, TUTTI_PROGRAM, channel, program, 0);
}

tutti_status tutti_pitch_bend(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t value) {
    return sendToChannel(synth, offset, TUTTI_PITCH_BEND, channel, 0, value);
}

tutti_status tutti_send_midi(tutti_synth* synth, uint32_t offset, int32_t port, const uint8_t* bytes,
                             size_t size) {
    const bool valid = isWithin(port, 0, kPorts - 1) && (bytes != nullptr || size == 0);
    return api::withSynth(synth, valid, [&](Synth& own) {
        const Frame frame = own.hold()->present() + offset;
        bool allSent = true;
        midi::StreamParser(port).parse(
            {bytes, size}, [&](const midi::Event& event) { allSent &= synth->driver.send(frame, event); });
        return allSent ? TUTTI_OK : TUTTI_ERROR_FULL;
    });
}

tutti_status tutti_select_preset(tutti_synth* synth, int32_t channel, int32_t bank_id, int32_t bank,
                                 int32_t program) {
    return api::withSynth(synth, isChannel(channel), [&](Synth& own) {
        return bank_id > 0 && own.selectPreset(channel, bank_id, bank, program) ? TUTTI_OK
                                                                                : TUTTI_ERROR_NOT_FOUND;
    });
}

tutti_status tutti_reset(tutti_synth* synth) {
    return api::withSynth(synth, true, [&](Synth&) { synth->driver.reset(); });
}

tutti_status tutti_get_channel(tutti_synth* synth, int32_t channel, tutti_channel* state, size_t size) {
    return api::withSynth(synth, isChannel(channel) && state != nullptr, [&](Synth& own) {
        const engine::ChannelStatus status = own.channel(channel);
        tutti_channel known{.bank = status.bank,
                            .program = status.program,
                            .bank_id = status.bankId,
                            .pitch_bend = static_cast<int32_t>(status.bend),
                            .pitch_bend_range = status.bendRange};
        std::ranges::copy(status.controllers, known.controllers);
        api::copyOut(known, state, size);
    });
}

tutti_status tutti_schedule(tutti_synth* synth, int64_t frame, uint64_t tag, const tutti_event* event) {
    const std::optional<midi::Event> own = api::inward(event);
    return api::withSynth(synth, own.has_value(), [&](Synth& playing) {
        synth->driver.schedule(std::max(frame, playing.hold()->present()), *own, tag);
    });
}

tutti_status tutti_schedule_timer(tutti_synth* synth, int64_t frame, uint64_t tag, tutti_timer timer,
                                  void* user) {
    return api::withSynth(synth, timer != nullptr,
                          [&](Synth&) { synth->driver.schedule(frame, {timer, user, tag}); });
}

tutti_status tutti_cancel(tutti_synth* synth, uint64_t tag) {
    if (synth == nullptr || tag == 0) {
        return TUTTI_ERROR_ARGUMENT;
    }
    synth->driver.cancel(tag);
    return TUTTI_OK;
}

tutti_status tutti_set_generator(tutti_synth* synth, int32_t channel, int32_t generator, float offset) {
    return api::withSynth(
        synth, isChannel(channel) && isGenerator(generator) && std::isfinite(offset), [&](Synth& own) {
            return own.setGeneratorOffset(channel, static_cast<banks::Gen>(generator), offset)
                       ? TUTTI_OK
                       : TUTTI_ERROR_NOT_FOUND;
        });
}

tutti_status tutti_get_generator(tutti_synth* synth, int32_t channel, int32_t generator, float* offset) {
    return api::withSynth(
        synth, isChannel(channel) && isGenerator(generator) && offset != nullptr,
        [&](Synth& own) { *offset = own.hold()->channel(channel).generatorOffsets.values[generator]; });
}
