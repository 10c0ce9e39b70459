#pragma once

#include <chrono>
#include <deque>
#include <ranges>
#include <thread>

#include "hosts/fluidsynth/event.h"
#include "hosts/fluidsynth/guard.h"

/// Hands events to clients at their ticks. Its clock is the system's, or the frames of the first synthesizer
/// among its clients, or what process() is told. All but `guard` is used within guard.run().
struct FluidSequencer {
    struct Client {
        short id = 0;
        std::string name;
        FluidClient callback = nullptr;
        void* data = nullptr;
        /// What `data` points to, if the sequencer owns that. It stays, so that leaving frees nothing.
        std::shared_ptr<void> owned;
        bool gone = false;
    };

    explicit FluidSequencer(bool systemTimer);
    FluidSequencer(const FluidSequencer&) = delete;
    FluidSequencer& operator=(const FluidSequencer&) = delete;
    ~FluidSequencer();

    /// Returns its id, or kFailed.
    short add(Client client);
    /// Null if there is none.
    Client* find(short id);
    /// It gets a last event.
    void remove(short id);
    /// Those that have not gone, oldest first.
    auto clients() { return clients_ | std::views::filter(std::not_fn(&Client::gone)); }
    /// The last thing to do within guard.run(), after adding a synthesizer as that client.
    void offerClock(FluidSynth& synth, short client);

    void send(FluidEvent& event);
    void schedule(const FluidEvent& event, unsigned at);
    void cancel(short source, short destination, int type);
    /// Sends all that is due, once at least so much time has passed since its start.
    void process(double seconds);

    unsigned tick();
    /// That of the event being sent, which may be earlier.
    unsigned eventTick() { return sending_ ? *sending_ : tick(); }
    double scale() const noexcept { return scale_; }
    void setScale(double ticksPerSecond);

    const bool usesSystemTimer;
    tutti::fluid::Guard guard;

private:
    double secondsNow();
    double secondsAt(unsigned at) const noexcept { return scaleSeconds_ + (at - scaleTicks_) / scale_; }
    /// Has the synthesizer call back on the frame of the first event.
    void setTimer();

    std::deque<Client> clients_;
    tutti::engine::Schedule<std::pair<unsigned, FluidEvent>> events_;
    std::optional<unsigned> sending_;

    double scale_ = 1000;
    // Where it was last changed.
    double scaleSeconds_ = 0;
    double scaleTicks_ = 0;

    const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double processed_ = 0;
    /// The synthesizer that keeps the time, its id, and a frame of it whose time is known.
    FluidSynth* clock_ = nullptr;
    short clockClient_ = 0;
    tutti::Frame knownFrame_ = 0;
    double knownSeconds_ = 0;
    double clockRate_ = 0;

    std::jthread systemTimer_;
};
