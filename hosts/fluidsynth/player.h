#pragma once

#include <tutti/tutti.hpp>

#include <atomic>
#include <optional>

#include "hosts/fluidsynth/synth.h"

/// A Tutti synthesizer has one player, so the FluidSynth players made for it take turns: each keeps its
/// songs, and hands them over when it is told to play or seek. Each member takes the synthesizer's mutex.
struct FluidPlayer {
    /// How fast it plays.
    struct Tempo {
        double speed = 1;
        std::optional<double> bpm;
        /// The bpm holds only until the song's next change of tempo.
        bool yields = false;
    };

    explicit FluidPlayer(FluidSynth& on) : synth_(on.shared_from_this()), handlerData_(&on) {}
    FluidPlayer(const FluidPlayer&) = delete;
    FluidPlayer& operator=(const FluidPlayer&) = delete;
    ~FluidPlayer();

    void add(tutti::Song song);
    void play() { order(Order::Play); }
    void stop() { order(Order::Stop); }
    /// False if the song has no such tick.
    bool seek(int target);
    void setLoops(int count);
    void setTempo(const Tempo& tempo);
    void setHandler(FluidMidiHandler handler, void* data);
    void setTickHandler(FluidTickHandler handler, void* data);

    // Programs ask for these in their audio callbacks, so they take no lock. Each stands alone.
    std::atomic<int> status{tutti::fluid::kReady};
    std::atomic<int> tick{0};
    std::atomic<int> ticks{0};
    std::atomic<int> division{0};
    std::atomic<double> bpm{120};

private:
    enum class Order { Play, Stop };

    bool hasTurn() const noexcept { return synth_->player == this; }
    /// Whether a handler is running, which must leave starts, stops and seeks to the timer.
    bool mustDefer();
    void takeTurn();
    void leaveTurn();
    void order(Order what);
    void applyTempo();
    void receive(const tutti_event& event);
    void setTimer(tutti::Frame frame);
    void onTimer(tutti::Frame frame);
    /// Brings the atomics up to date.
    void publish();

    const std::shared_ptr<FluidSynth> synth_;
    std::vector<tutti::Song> songs_;
    int loops_ = 1;
    Tempo tempo_;
    FluidMidiHandler handler_ = fluid_synth_handle_midi_event;
    void* handlerData_;
    FluidTickHandler tickHandler_ = nullptr;
    void* tickHandlerData_ = nullptr;
    int toldTick_ = -1;

    std::optional<Order> deferredOrder_;
    std::optional<int> deferredSeek_;
    int seeksUnderWay_ = 0;
    /// The frame at which the playlist was first seen to have run out.
    std::optional<tutti::Frame> ended_;
};
