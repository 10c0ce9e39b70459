#include <algorithm>

#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

/// A command that moves within the songs. Unless `silent`, it replies with where that has led.
Handler transport(void (*move)(const Call&), bool silent = false) {
    return [move, silent](const Call& call) {
        if (!call.synth().transport().status().song) {
            throw std::runtime_error(fmt::format("{}: no song is playing", call.name));
        }
        move(call);
        if (const engine::TransportStatus now = call.synth().transport().status(); !silent && now.song) {
            call.session.print("player current pos:{}, end:{}, bpm:{:.0f}\n", now.tick, now.song->ticks(),
                               now.bpm);
        }
    };
}

double soleNumber(const Call& call) {
    if (call.size() != 1) {
        call.fail("invalid argument");
    }
    return call.number(0);
}

double tempoWithin(const Call& call, std::string_view what, double lowest, double highest) {
    const double value = soleNumber(call);
    if (value < lowest || value > highest) {
        call.fail(fmt::format("{} {:f} must be in range [{:f}..{:f}]", what, value, lowest, highest));
    }
    return value;
}

void resumeSong(const Call& call) {
    call.synth().transport().play();
}

void restartSong(const Call& call) {
    call.synth().transport().seek(0);
    resumeSong(call);
}

void seekInSong(const Call& call) {
    soleNumber(call);
    call.synth().transport().seekTick(call.synth().transport().status().tick + call.integer(0));
}

void loopSongs(const Call& call) {
    soleNumber(call);
    call.synth().transport().setLoops(std::max(call.integer(0), -1));
}

void fixTempo(const Call& call) {
    call.synth().transport().setBpm(tempoWithin(call, "bpm", 1, 600));
}

void scaleTempo(const Call& call) {
    call.synth().transport().setSpeed(call.size() == 0 ? 1 : tempoWithin(call, "multiplier", 0.1, 10));
}

}  // namespace

void addPlayerCommands(Shell& shell) {
    shell.add({"player_start", "player", "", "Play the current song from its start", transport(restartSong)});
    shell.add({"player_stop", "player", "", "Pause",
               transport([](const Call& call) { call.synth().transport().pause(); })});
    shell.add({"player_cont", "player", "", "Carry on after a pause", transport(resumeSong, true)});
    shell.add({"player_seek", "player", "ticks", "Move forward, or back if negative", transport(seekInSong)});
    shell.add({"player_next", "player", "", "Skip to the next song",
               transport([](const Call& call) { call.synth().transport().next(); })});
    shell.add({"player_loop", "player", "count", "Play the songs that often; -1 is for ever", loopSongs});
    shell.add({"player_tempo_bpm", "player", "bpm", "Play at a fixed tempo", fixTempo});
    shell.add(
        {"player_tempo_int", "player", "[factor]", "Follow the song's tempo, times a factor", scaleTempo});
}

}  // namespace tutti::shell
