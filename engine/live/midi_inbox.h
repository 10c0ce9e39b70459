#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <thread>
#include <vector>

#include "base/os/priority_mutex.h"
#include "base/os/semaphore.h"
#include "base/realtime.h"
#include "midi/playback/router.h"

namespace tutti::engine {

class MidiInlet;

/// The MIDI thread. Drivers deliver bytes on threads that may take no lock; this one parses them and
/// sends them on.
class MidiInbox {
public:
    /// Where events go. Its clocks are real-time safe, and stand still if it has no use for frames.
    struct Target {
        midi::Router::Receiver receive;
        /// The earliest frame that is not late.
        std::function<Frame()> now = [] { return Frame{0}; };
        /// The frame for an event that arrives at this moment.
        std::function<Frame()> arrivalFrame = now;
    };

    explicit MidiInbox(Target target);
    MidiInbox(const MidiInbox&) = delete;
    MidiInbox& operator=(const MidiInbox&) = delete;
    ~MidiInbox();

    /// Does the thread's work here and now: on return, all that was posted before has been sent.
    void drain();
    /// The system's id of the thread, for setting its priority.
    int threadId() const noexcept { return threadId_; }
    /// Messages that found their inlet full.
    std::uint64_t dropped() const noexcept { return dropped_.load(std::memory_order_relaxed); }

private:
    friend MidiInlet;

    void wake() noexcept;
    void run();

    const Target target_;
    /// Guards the list and the reading end of each inlet. Taken before the front half's.
    os::PriorityMutex mutex_;
    std::vector<MidiInlet*> inlets_;
    os::Semaphore alarm_;
    std::atomic<bool> woken_{false};
    std::atomic<bool> stopping_{false};
    std::atomic<std::uint64_t> dropped_{0};
    std::thread thread_;
    int threadId_ = 0;
};

/// One source of live MIDI. It remembers the keys and pedals that it holds down, and lets go of them when
/// it is destroyed or overflows. One thread at a time posts to it.
class MidiInlet {
public:
    /// `port`, 0 to 15, picks the sixteen channels that it plays. `capacity` counts short messages.
    explicit MidiInlet(MidiInbox& inbox, int port = 0, std::size_t capacity = 8192);
    MidiInlet(const MidiInlet&) = delete;
    MidiInlet& operator=(const MidiInlet&) = delete;
    ~MidiInlet();

    /// Any part of a byte stream. It never sounds before what was posted earlier.
    void post(Frame frame, std::span<const std::uint8_t> bytes) TUTTI_NONBLOCKING;
    /// The same for the moment of its arrival.
    void post(std::span<const std::uint8_t> bytes) TUTTI_NONBLOCKING {
        post(inbox_.target_.arrivalFrame(), bytes);
    }
    /// [any thread] For a source that has gone: lets go of what is down once all that waits is sent.
    void letGo() TUTTI_NONBLOCKING;

private:
    friend MidiInbox;
    struct State;

    void deliver();

    MidiInbox& inbox_;
    std::unique_ptr<State> state_;
};

}  // namespace tutti::engine
