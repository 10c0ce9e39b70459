// A Tutti synthesizer has one player, so the FluidSynth players made for it take turns: each keeps its
// songs, and hands them over when it is told to play or seek.
#include <algorithm>
#include <chrono>
#include <climits>
#include <cmath>
#include <optional>
#include <thread>

#include "hosts/fluidsynth/handles.h"

using namespace tutti::fluid;

/// Guarded by the synthesizer's mutex.
struct FluidPlayer {
    std::shared_ptr<SharedSynth> shared;
    std::vector<tutti::Song> songs;
    PlayerStatus status = kReady;
    int loops = 1;
    double speed = 1;
    std::optional<double> bpm;
    /// The frame at which the playlist was first seen to have run out.
    std::optional<std::int64_t> ended;

    tutti::Player transport() const { return shared->synth.player(); }
    bool hasTurn() const { return shared->player == this; }

    void applyTempo() const {
        bpm ? tutti_player_set_bpm(shared->synth.get(), *bpm) : transport().setSpeed(speed);
    }

    void takeTurn() {
        if (hasTurn()) {
            return;
        }
        transport().clear();
        shared->player = this;
        for (const tutti::Song& song : songs) {
            transport().add(song);
        }
        transport().setLoops(loops);
        applyTempo();
    }

    /// A program stops rendering once the player is done, so that waits for the last notes to die away.
    bool isOver() {
        constexpr double kLongestTailSeconds = 10;
        if (!hasTurn() || transport().status().state != TUTTI_FINISHED) {
            return !hasTurn();
        }
        const tutti_stats stats = shared->synth.stats();
        ended = ended.value_or(stats.frame);
        double rate = 0;
        tutti_synth_get(shared->synth.get(), "synth.sample-rate", &rate);
        return stats.silent || static_cast<double>(stats.frame - *ended) >= kLongestTailSeconds * rate;
    }

    tutti_player_status position() const {
        return hasTurn() ? transport().status() : tutti_player_status{.bpm = bpm.value_or(120 * speed)};
    }

    std::int64_t totalTicks() const { return songs.empty() ? 0 : songs[position().song].info().ticks; }
};

namespace {

template <class Act>
int withPlayerLocked(FluidPlayer* player, Act act) {
    if (player == nullptr) {
        return kFailed;
    }
    return attempt(kFailed, [&]() -> int {
        const std::scoped_lock lock(player->shared->mutex);
        return act();
    });
}

template <class Open>
int addSong(FluidPlayer* player, Open open) {
    return attempt(kFailed, [&] {
        tutti::Song song = open();
        logWarnings(song.info().warnings);
        return withPlayerLocked(player, [&] {
            player->songs.push_back(std::move(song));
            if (player->hasTurn()) {
                player->transport().add(player->songs.back());
            }
            if (player->hasTurn() && player->status == kPlaying) {
                player->ended.reset();
                player->transport().play();  // in case the songs before it have just run out
            }
            return kOk;
        });
    });
}

int tickAsInt(std::int64_t tick) {
    return static_cast<int>(std::min<std::int64_t>(tick, INT_MAX));
}

}  // namespace

FluidPlayer* new_fluid_player(FluidSynth* synth) {
    return synth != nullptr ? new (std::nothrow) FluidPlayer{.shared = synth->shared} : nullptr;
}

void delete_fluid_player(FluidPlayer* player) {
    withPlayerLocked(player, [&] {
        if (player->hasTurn()) {
            player->shared->player = nullptr;
            player->transport().clear();
        }
        return kOk;
    });
    delete player;
}

int fluid_player_add(FluidPlayer* player, const char* path) {
    return path != nullptr ? addSong(player, [&] { return tutti::Song::open(path); }) : kFailed;
}

int fluid_player_add_mem(FluidPlayer* player, const void* bytes, std::size_t size) {
    return addSong(player, [&] { return tutti::Song::fromMemory(bytes, size); });
}

int fluid_player_play(FluidPlayer* player) {
    return withPlayerLocked(player, [&] {
        player->takeTurn();
        player->status = kPlaying;
        player->ended.reset();
        return result(player->transport().play());
    });
}

int fluid_player_stop(FluidPlayer* player) {
    return withPlayerLocked(player, [&] {
        player->status = kDone;
        return player->hasTurn() ? result(player->transport().pause()) : kOk;
    });
}

int fluid_player_join(FluidPlayer* player) {
    while (fluid_player_get_status(player) == kPlaying) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    return player != nullptr ? kOk : kFailed;
}

int fluid_player_seek(FluidPlayer* player, int tick) {
    return withPlayerLocked(player, [&] {
        if (tick < 0 || player->songs.empty() || tick > player->totalTicks()) {
            return kFailed;
        }
        player->takeTurn();
        tutti_player_seek_tick(player->shared->synth.get(), tick);
        player->ended.reset();
        return player->status == kPlaying ? result(player->transport().play()) : kOk;
    });
}

int fluid_player_set_loop(FluidPlayer* player, int count) {
    return withPlayerLocked(player, [&] {
        player->loops = count < 0 ? -1 : std::max(count, 1);
        return player->hasTurn() ? result(player->transport().setLoops(player->loops)) : kOk;
    });
}

int fluid_player_set_tempo(FluidPlayer* player, int kind, double tempo) {
    constexpr double kMicrosecondsPerMinute = 60e6;
    return withPlayerLocked(player, [&] {
        if (kind == kMultiplier && tempo >= 0.001 && tempo <= 1000) {
            player->speed = tempo;
            player->bpm.reset();
        } else if ((kind == kBpm || kind == kMicrosecondsPerBeat) && tempo >= 1 &&
                   tempo <= kMicrosecondsPerMinute) {
            player->bpm = kind == kBpm ? tempo : kMicrosecondsPerMinute / tempo;
        } else {
            return kFailed;
        }
        if (player->hasTurn()) {
            player->applyTempo();
        }
        return kOk;
    });
}

int fluid_player_get_status(FluidPlayer* player) {
    return withPlayerLocked(player, [&] {
        if (player->status == kPlaying && player->isOver()) {
            player->status = kDone;
        }
        return player->status;
    });
}

int fluid_player_get_current_tick(FluidPlayer* player) {
    return withPlayerLocked(player, [&] { return tickAsInt(player->position().tick); });
}

int fluid_player_get_total_ticks(FluidPlayer* player) {
    return withPlayerLocked(player, [&] { return tickAsInt(player->totalTicks()); });
}

int fluid_player_get_bpm(FluidPlayer* player) {
    return withPlayerLocked(player, [&] { return static_cast<int>(std::lround(player->position().bpm)); });
}
