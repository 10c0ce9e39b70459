// Events and the player.
#include <cmath>

#include "engine/api/instrument.h"
#include "midi/playback/stream_parser.h"

using namespace tutti;

namespace {

using midi::Kind;
using midi::Player;

constexpr int kPorts = 16;

static_assert(TUTTI_STOPPED == int(Player::State::Stopped) && TUTTI_PLAYING == int(Player::State::Playing) &&
              TUTTI_PAUSED == int(Player::State::Paused) && TUTTI_FINISHED == int(Player::State::Finished));

bool isChannel(int channel) {
    return api::within(channel, 0, kMaxChannels - 1);
}

tutti_status sendToChannel(tutti_synth* synth, uint32_t offset, Kind kind, int channel, int first,
                           int second) {
    const bool valid = isChannel(channel) && api::within(first, 0, 127) && api::within(second, 0, 127);
    return api::withFront(synth, valid, [&](const api::Front& front) {
        return synth->send(front, synth->synth().now() + offset,
                           {.kind = kind,
                            .channel = static_cast<uint8_t>(channel),
                            .data1 = static_cast<uint8_t>(first),
                            .data2 = static_cast<uint8_t>(second),
                            .endsKey = true});
    });
}

template <class Act>
tutti_status withPlayer(tutti_synth* synth, bool valid, Act act) {
    return api::withFront(synth, valid, [&](const api::Front& front) { return act(front.player()); });
}

/// `target` gives the seconds to go to.
template <class Target>
tutti_status seekTo(tutti_synth* synth, bool valid, Target target) {
    double seconds = 0;
    const tutti_status status = withPlayer(synth, valid, [&](const Player& player) {
        seconds = target(player);
        return player.song() != nullptr ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE;
    });
    if (status == TUTTI_OK) {
        synth->synth().seek(seconds);
    }
    return status;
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
    return sendToChannel(synth, offset, Kind::PitchBend, channel, value & 127, value >> 7);
}

tutti_status tutti_send_midi(tutti_synth* synth, uint32_t offset, int32_t port, const uint8_t* bytes,
                             size_t size) {
    const bool valid = api::within(port, 0, kPorts - 1) && (bytes != nullptr || size == 0);
    return api::withFront(synth, valid, [&](const api::Front& front) {
        const Frame frame = synth->synth().now() + offset;
        tutti_status worst = TUTTI_OK;
        midi::StreamParser(port).parse({bytes, size}, [&](const midi::Message& message) {
            worst = std::min(worst, synth->send(front, frame, message));
        });
        return worst;
    });
}

tutti_status tutti_select_preset(tutti_synth* synth, int32_t channel, int32_t bank_id, int32_t bank,
                                 int32_t program) {
    return api::withFront(synth, isChannel(channel), [&](const api::Front& front) {
        return bank_id > 0 && front->selectProgram(channel, bank_id, bank, program) ? TUTTI_OK
                                                                                    : TUTTI_ERROR_NOT_FOUND;
    });
}

tutti_status tutti_reset(tutti_synth* synth) {
    return api::withFront(synth, true, [&](const api::Front& front) { synth->reset(front); });
}

tutti_status tutti_get_channel(tutti_synth* synth, int32_t channel, tutti_channel* state, size_t size) {
    return api::withFront(synth, isChannel(channel) && state != nullptr, [&](const api::Front& front) {
        const midi::ProgramChoice choice = front->program(channel);
        tutti_channel known{.bank = choice.bank,
                            .program = choice.program,
                            .bank_id = choice.bankId,
                            .pitch_bend = front->pitchBend(channel),
                            .pitch_bend_range = front->pitchBendRange(channel)};
        for (int number = 0; number < std::ssize(known.controllers); ++number) {
            known.controllers[number] = static_cast<uint8_t>(front->controller(channel, number));
        }
        api::copyOut(known, state, size);
    });
}

tutti_status tutti_player_add(tutti_synth* synth, const tutti_song* song) {
    if (synth == nullptr || song == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return api::attempt(nullptr, [&] {
        synth->playlist().add(song->song, song->embeddedBank);
        return TUTTI_OK;
    });
}

tutti_status tutti_player_clear(tutti_synth* synth) {
    if (synth == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return api::attempt(nullptr, [&] {
        synth->playlist().clear();
        synth->synth().freeUnusedBanks();
        return TUTTI_OK;
    });
}

tutti_status tutti_player_play(tutti_synth* synth, uint32_t offset) {
    return withPlayer(synth, true, [&](Player& player) {
        player.play(std::max(synth->synth().now() + offset, synth->earliestStart()));
    });
}

tutti_status tutti_player_pause(tutti_synth* synth) {
    return withPlayer(synth, true, [](Player& player) { player.pause(); });
}

tutti_status tutti_player_stop(tutti_synth* synth) {
    return withPlayer(synth, true, [](Player& player) { player.stop(); });
}

tutti_status tutti_player_next(tutti_synth* synth) {
    return withPlayer(synth, true, [](Player& player) { player.next(); });
}

tutti_status tutti_player_seek(tutti_synth* synth, double seconds) {
    return seekTo(synth, !std::isnan(seconds), [&](const Player&) { return seconds; });
}

tutti_status tutti_player_seek_tick(tutti_synth* synth, int64_t tick) {
    return seekTo(synth, true, [&](const Player& player) { return player.secondsAt(tick); });
}

tutti_status tutti_player_set_loops(tutti_synth* synth, int32_t count) {
    return withPlayer(synth, count >= 1 || count == -1, [&](Player& player) { player.setLoops(count); });
}

tutti_status tutti_player_set_speed(tutti_synth* synth, double factor) {
    return withPlayer(synth, api::within(factor, Player::kMinMultiplier, Player::kMaxMultiplier),
                      [&](Player& player) { player.setTempoMultiplier(factor); });
}

tutti_status tutti_player_set_bpm(tutti_synth* synth, double bpm) {
    return withPlayer(synth, api::within(bpm, Player::kMinBpm, Player::kMaxBpm),
                      [&](Player& player) { player.setFixedBpm(bpm); });
}

tutti_status tutti_player_get_status(tutti_synth* synth, tutti_player_status* status, size_t size) {
    return withPlayer(synth, status != nullptr, [&](const Player& player) {
        api::copyOut(tutti_player_status{.state = static_cast<int32_t>(player.state()),
                                         .song = static_cast<int32_t>(player.index()),
                                         .seconds = player.seconds(),
                                         .tick = player.tick(),
                                         .bpm = player.bpm()},
                     status, size);
    });
}
