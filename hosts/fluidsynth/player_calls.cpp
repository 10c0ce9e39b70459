// The player.
#include <chrono>
#include <cmath>
#include <thread>

#include "hosts/fluidsynth/player.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

constexpr double kMicrosecondsPerMinute = 60e6;

int withPlayer(FluidPlayer* player, auto act) {
    return attempt(kFailed, [&] {
        if (player != nullptr) {
            act();
        }
        return result(player != nullptr);
    });
}

int addSong(FluidPlayer* player, auto open) {
    return withPlayer(player, [&] {
        Song song = open();
        logWarnings(song.info().warnings);
        player->add(std::move(song));
    });
}

int fixTempo(FluidPlayer* player, int kind, double tempo, bool yields) {
    return withPlayer(isWithin(tempo, 1, kMicrosecondsPerMinute) ? player : nullptr, [&] {
        player->setTempo({.bpm = kind == kBpm ? tempo : kMicrosecondsPerMinute / tempo, .yields = yields});
    });
}

}  // namespace

FluidPlayer* new_fluid_player(FluidSynth* synth) {
    return synth != nullptr ? make<FluidPlayer>(*synth) : nullptr;
}

void delete_fluid_player(FluidPlayer* player) {
    delete player;
}

int fluid_player_add(FluidPlayer* player, const char* path) {
    return path != nullptr ? addSong(player, [&] { return Song::open(path); }) : kFailed;
}

int fluid_player_add_mem(FluidPlayer* player, const void* bytes, std::size_t size) {
    return addSong(player, [&] { return Song::fromMemory(bytes, size); });
}

int fluid_player_play(FluidPlayer* player) {
    return withPlayer(player, [&] { player->play(); });
}

int fluid_player_stop(FluidPlayer* player) {
    return withPlayer(player, [&] { player->stop(); });
}

int fluid_player_join(FluidPlayer* player) {
    while (fluid_player_get_status(player) == kPlaying) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return result(player != nullptr);
}

int fluid_player_seek(FluidPlayer* player, int tick) {
    return attempt(kFailed, [&] { return result(player != nullptr && player->seek(tick)); });
}

int fluid_player_set_loop(FluidPlayer* player, int count) {
    return withPlayer(player, [&] { player->setLoops(count); });
}

int fluid_player_set_tempo(FluidPlayer* player, int kind, double tempo) {
    if (kind == kMultiplier) {
        const bool valid = isWithin(tempo, midi::Player::kMinMultiplier, midi::Player::kMaxMultiplier);
        return withPlayer(valid ? player : nullptr, [&] { player->setTempo({tempo}); });
    }
    return kind == kBpm || kind == kMicrosecondsPerBeat ? fixTempo(player, kind, tempo, false) : kFailed;
}

int fluid_player_set_midi_tempo(FluidPlayer* player, int microsecondsPerBeat) {
    return fixTempo(player, kMicrosecondsPerBeat, microsecondsPerBeat, true);
}

int fluid_player_set_bpm(FluidPlayer* player, int bpm) {
    return fixTempo(player, kBpm, bpm, true);
}

int fluid_player_set_playback_callback(FluidPlayer* player, FluidMidiHandler handler, void* data) {
    // Without one, the song goes nowhere.
    return withPlayer(player, [&] {
        player->setHandler(handler != nullptr ? handler : [](void*, FluidMidiEvent*) { return kOk; }, data);
    });
}

int fluid_player_set_tick_callback(FluidPlayer* player, FluidTickHandler handler, void* data) {
    return withPlayer(player, [&] { player->setTickHandler(handler, data); });
}

int fluid_player_get_status(FluidPlayer* player) {
    return player != nullptr ? player->status.load() : kFailed;
}

int fluid_player_get_current_tick(FluidPlayer* player) {
    return player != nullptr ? player->tick.load() : kFailed;
}

int fluid_player_get_total_ticks(FluidPlayer* player) {
    return player != nullptr ? player->ticks.load() : kFailed;
}

int fluid_player_get_division(FluidPlayer* player) {
    return player != nullptr ? player->division.load() : kFailed;
}

int fluid_player_get_bpm(FluidPlayer* player) {
    return player != nullptr
               ? static_cast<int>(std::lround(std::min(player->bpm.load(), kMicrosecondsPerMinute)))
               : kFailed;
}

int fluid_player_get_midi_tempo(FluidPlayer* player) {
    return player != nullptr
               ? static_cast<int>(std::lround(std::min(kMicrosecondsPerMinute / player->bpm, 2e9)))
               : kFailed;
}
