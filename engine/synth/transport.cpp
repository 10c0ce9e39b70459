#include "engine/synth/transport.h"

namespace tutti::engine {

std::vector<std::string> Transport::load(const std::filesystem::path& path) {
    const std::shared_ptr<const midi::Song> song = midi::Song::open(path);
    std::vector<std::string> warnings = song->loadWhole();
    add(song);
    return warnings;
}

void Transport::clear() {
    const midi::Player::Playlist songs = front_.access().player().clear();  // freed after the unlock
}

TransportStatus Transport::status() {
    const auto front = front_.access();
    const midi::Player& player = front.player();
    return {.state = player.state(),
            .song = player.song() != nullptr ? player.playlist()[player.index()] : nullptr,
            .index = static_cast<int>(player.index()),
            .songs = static_cast<int>(player.playlist().size()),
            .seconds = player.seconds(),
            .tick = player.tick(),
            .loops = player.loops(),
            .tempo = player.tempo(),
            .bpm = player.bpm(),
            .endFrame = player.endFrame()};
}

bool Transport::seek(double seconds, HeldKeys keys) {
    front_.access().player().startSeek(seconds, keys);
    while (front_.access().player().continueSeek()) {
    }
    return front_.access().player().song() != nullptr;
}

bool Transport::seekTick(midi::Tick tick) {
    const double seconds = front_.access().player().secondsAt(tick);
    return seek(seconds);
}

void Transport::useRouter() {
    const auto front = front_.access();
    front.player().setReceiver(
        [router = &front.router()](Frame frame, const midi::Event& event) { router->send(frame, event); });
}

Frame Transport::feedStretch(Frame until) {
    constexpr Frame kStretchFrames = 256;
    const auto front = front_.access();
    midi::Player& player = front.player();
    return player.feed(player.state() == State::Playing ? std::min(until, player.fedUntil() + kStretchFrames)
                                                        : until);
}

}  // namespace tutti::engine
