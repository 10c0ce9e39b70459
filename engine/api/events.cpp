// Events and the player.
#include <cmath>

#include "engine/api/synth_handle.h"

using namespace tutti;

namespace {

using engine::Synth;
using midi::Kind;
using midi::Player;

constexpr int kPorts = 16;

static_assert(TUTTI_STOPPED == int(Player::State::Stopped) && TUTTI_PLAYING == int(Player::State::Playing) &&
              TUTTI_PAUSED == int(Player::State::Paused) && TUTTI_FINISHED == int(Player::State::Finished));

bool isChannel(int channel) {
    return api::within(channel, 0, kMaxChannels - 1);
}

tutti_status sendToChannel(tutti_synth* synth, uint32_t offset, Kind kind, int channel, int number,
                           int value) {
    const bool valid =
        isChannel(channel) && api::within(number, 0, 127) &&
        api::within(value, 0, kind == Kind::PitchBend ? midi::kHighestBend : midi::kHighestValue);
    return api::withSynth(synth, valid, [&](const Synth& own) {
        return synth->driver.send(own.now() + offset, midi::Event::of(kind, channel, number, value))
                   ? TUTTI_OK
                   : TUTTI_ERROR_FULL;
    });
}

}  // namespace

tutti_status tutti_note_on(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key,
                           int32_t velocity) {
    return sendToChannel(synth, offset, Kind::NoteOn, channel, key, velocity);
}

tutti_status tutti_note_off(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t key) {
    return sendToChannel(synth, offset, Kind::NoteOff, channel, key, 0);
}

tutti_status tutti_control_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t number,
                                  int32_t value) {
    return sendToChannel(synth, offset, Kind::Controller, channel, number, value);
}

tutti_status tutti_program_change(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t program) {
    return sendToChannel(synth, offset, Kind::Program, channel, program, 0);
}

tutti_status tutti_pitch_bend(tutti_synth* synth, uint32_t offset, int32_t channel, int32_t value) {
    return sendToChannel(synth, offset, Kind::PitchBend, channel, 0, value);
}

tutti_status tutti_send_midi(tutti_synth* synth, uint32_t offset, int32_t port, const uint8_t* bytes,
                             size_t size) {
    const bool valid = api::within(port, 0, kPorts - 1) && (bytes != nullptr || size == 0);
    return api::withSynth(synth, valid, [&](const Synth& own) {
        const Frame frame = own.now() + offset;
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

tutti_status tutti_player_add(tutti_synth* synth, const tutti_song* song) {
    return api::withSynth(synth, song != nullptr, [&](Synth& own) { own.transport().add(song->song); });
}

tutti_status tutti_player_clear(tutti_synth* synth) {
    return api::withSynth(synth, true, [](Synth& own) {
        own.transport().clear();
        own.freeUnusedBanks();
    });
}

tutti_status tutti_player_play(tutti_synth* synth, uint32_t offset) {
    return api::withSynth(synth, true, [&](Synth& own) { own.transport().play(own.now() + offset); });
}

tutti_status tutti_player_pause(tutti_synth* synth) {
    return api::withSynth(synth, true, [](Synth& own) { own.transport().pause(); });
}

tutti_status tutti_player_stop(tutti_synth* synth) {
    return api::withSynth(synth, true, [](Synth& own) { own.transport().stop(); });
}

tutti_status tutti_player_next(tutti_synth* synth) {
    return api::withSynth(synth, true, [](Synth& own) { own.transport().next(); });
}

tutti_status tutti_player_seek(tutti_synth* synth, double seconds) {
    return api::withSynth(synth, !std::isnan(seconds), [&](Synth& own) {
        return own.transport().seek(seconds) ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE;
    });
}

tutti_status tutti_player_seek_tick(tutti_synth* synth, int64_t tick) {
    return api::withSynth(synth, true, [&](Synth& own) {
        return own.transport().seekTick(tick) ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE;
    });
}

tutti_status tutti_player_set_loops(tutti_synth* synth, int32_t count) {
    return api::withSynth(synth, count >= 1 || count == -1,
                          [&](Synth& own) { own.transport().setLoops(count); });
}

tutti_status tutti_player_set_speed(tutti_synth* synth, double factor) {
    return api::withSynth(synth, api::within(factor, Player::kMinMultiplier, Player::kMaxMultiplier),
                          [&](Synth& own) { own.transport().setSpeed(factor); });
}

tutti_status tutti_player_set_bpm(tutti_synth* synth, double bpm) {
    return api::withSynth(synth, api::within(bpm, Player::kMinBpm, Player::kMaxBpm),
                          [&](Synth& own) { own.transport().setBpm(bpm); });
}

tutti_status tutti_player_get_status(tutti_synth* synth, tutti_player_status* status, size_t size) {
    return api::withSynth(synth, status != nullptr, [&](Synth& own) {
        const engine::TransportStatus now = own.transport().status();
        api::copyOut(
            tutti_player_status{static_cast<int32_t>(now.state), now.index, now.seconds, now.tick, now.bpm},
            status, size);
    });
}
