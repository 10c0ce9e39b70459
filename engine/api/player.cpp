#include <cmath>

#include "engine/api/event_form.h"
#include "engine/api/synth_handle.h"

using namespace tutti;

namespace {

using engine::Synth;
using midi::Player;

static_assert(TUTTI_STOPPED == int(Player::State::Stopped) && TUTTI_PLAYING == int(Player::State::Playing) &&
              TUTTI_PAUSED == int(Player::State::Paused) && TUTTI_FINISHED == int(Player::State::Finished));

/// As withSynth(), for what cannot be done while the player is sending an event.
tutti_status movePlayer(tutti_synth* synth, bool valid, auto act) {
    return synth != nullptr && valid && synth->synth.transport().inReceiver()
               ? TUTTI_ERROR_UNAVAILABLE
               : api::withSynth(synth, valid, act);
}

}  // namespace

tutti_status tutti_player_add(tutti_synth* synth, const tutti_song* song) {
    return api::withSynth(synth, song != nullptr, [&](Synth& own) { own.transport().add(song->song); });
}

tutti_status tutti_player_clear(tutti_synth* synth) {
    return movePlayer(synth, true, [](Synth& own) {
        own.transport().clear();
        own.freeUnusedBanks();
    });
}

tutti_status tutti_player_play(tutti_synth* synth, uint32_t offset) {
    return movePlayer(synth, true, [&](Synth& own) { own.transport().play(own.hold()->present() + offset); });
}

tutti_status tutti_player_pause(tutti_synth* synth) {
    return movePlayer(synth, true, [](Synth& own) { own.transport().pause(); });
}

tutti_status tutti_player_stop(tutti_synth* synth) {
    return movePlayer(synth, true, [](Synth& own) { own.transport().stop(); });
}

tutti_status tutti_player_next(tutti_synth* synth) {
    return movePlayer(synth, true, [](Synth& own) { own.transport().next(); });
}

tutti_status tutti_player_seek(tutti_synth* synth, double seconds) {
    return movePlayer(synth, !std::isnan(seconds), [&](Synth& own) {
        return own.transport().seek(seconds) ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE;
    });
}

tutti_status tutti_player_seek_tick(tutti_synth* synth, int64_t tick) {
    return movePlayer(synth, true, [&](Synth& own) {
        return own.transport().seekTick(tick) ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE;
    });
}

tutti_status tutti_player_set_loops(tutti_synth* synth, int32_t count) {
    return api::withSynth(synth, count >= 1 || count == -1,
                          [&](Synth& own) { own.transport().setLoops(count); });
}

tutti_status tutti_player_set_speed(tutti_synth* synth, double factor) {
    return api::withSynth(synth, isWithin(factor, Player::kMinMultiplier, Player::kMaxMultiplier),
                          [&](Synth& own) { own.transport().setSpeed(factor); });
}

tutti_status tutti_player_set_bpm(tutti_synth* synth, double bpm) {
    return api::withSynth(synth, isWithin(bpm, Player::kMinBpm, Player::kMaxBpm),
                          [&](Synth& own) { own.transport().setBpm(bpm); });
}

tutti_status tutti_player_set_receiver(tutti_synth* synth, tutti_receiver receiver, void* user) {
    return movePlayer(synth, true,
                      [&](Synth& own) { own.transport().setReceiver(api::receiverOf(receiver, user)); });
}

tutti_status tutti_player_get_status(tutti_synth* synth, tutti_player_status* status, size_t size) {
    return api::withSynth(synth, status != nullptr, [&](Synth& own) {
        const engine::TransportStatus now = own.transport().status();
        api::copyOut(
            tutti_player_status{static_cast<int32_t>(now.state), now.index, now.seconds, now.tick, now.bpm},
            status, size);
    });
}
