#pragma once

#include <atomic>

#include "midi/guarded_front_half.h"

namespace tutti::engine {

struct TransportStatus {
    midi::Player::State state{};
    /// The current song, or null, its place from 0, and how many there are.
    std::shared_ptr<const midi::Song> song;
    int index = 0;
    int songs = 0;
    /// In the song's own time.
    double seconds = 0;
    midi::Tick tick = 0;
    int loops = 1;
    midi::Tempo tempo;
    double bpm = 0;
    /// Where the playlist ran out, once it has.
    Frame endFrame = 0;
};

/// A synthesizer's playlist and its controls, for any thread. midi::Player says what each does. Those marked
/// [event] are real-time safe in single-caller mode.
class Transport {
public:
    using State = midi::Player::State;
    using HeldKeys = midi::Player::HeldKeys;

    Transport(midi::GuardedFrontHalf& front, const Link& link) : front_(front), link_(link) {}

    /// Those samples of its own bank that are not resident stay silent: see Song::loadWhole().
    void add(std::shared_ptr<const midi::Song> song) { front_.access().player().add(std::move(song)); }
    /// Reads a file with all samples of its bank, and adds it. Returns the warnings, or throws.
    std::vector<std::string> load(const std::filesystem::path& path);
    void clear();

    /// [event] At `frame`, or as soon after it as no event would be late.
    void play(Frame frame = kNow) { front_.access().player().play(std::max(frame, feedTarget())); }
    /// [event]
    void pause() { front_.access().player().pause(); }
    void stop() { front_.access().player().stop(); }
    void next() { front_.access().player().next(); }
    void setLoops(int count) { front_.access().player().setLoops(count); }
    void setSpeed(double factor) { front_.access().player().setTempoMultiplier(factor); }
    void setBpm(double bpm) { front_.access().player().setFixedBpm(bpm); }
    TransportStatus status();

    /// These take time in proportion to the events before the target, and let go of the mutex meanwhile. They
    /// return false if there is no song.
    bool seek(double seconds, HeldKeys keys = HeldKeys::Skip);
    bool seekTick(midi::Tick tick);
    /// From now on songs pass the router, as live MIDI does.
    void useRouter();
    /// As Player::setReceiver().
    void setReceiver(midi::Router::Receiver receiver) {
        front_.access().player().setReceiver(std::move(receiver));
    }
    bool inReceiver() { return front_.access().player().inReceiver(); }

    // For the Driver.

    /// Sends some of the events before `until`, and returns the frame that it got to. It keeps to a short
    /// stretch, after which a keyboard should get its turn with the mutex.
    Frame feedStretch(Frame until);
    /// [real-time safe] How far a thread feeds ahead of the audio clock.
    void setLead(Frame frames) noexcept { lead_.store(frames, std::memory_order_relaxed); }
    Frame feedTarget() const noexcept {
        return link_.clock.load(std::memory_order_relaxed) + lead_.load(std::memory_order_relaxed);
    }

private:
    midi::GuardedFrontHalf& front_;
    const Link& link_;
    /// It publishes no other memory.
    std::atomic<Frame> lead_{0};
};

}  // namespace tutti::engine
