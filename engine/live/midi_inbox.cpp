#include "engine/live/midi_inbox.h"

#include <algorithm>
#include <array>
#include <boost/lockfree/spsc_queue.hpp>

#include <future>
#include <mutex>
#include "base/os/system.h"
#include "midi/playback/held_notes.h"
#include "midi/playback/stream_parser.h"

namespace tutti::engine {

struct MidiInlet::State {
    /// A short message, or a piece of a long one.
    struct Packet {
        static constexpr std::size_t kBytes = 7;

        Frame frame;
        std::uint8_t size;
        std::array<std::uint8_t, kBytes> bytes;
    };

    State(int port, std::size_t capacity) : packets(capacity), parser(port) {
        // Once round the ring, so that the posting thread meets no untouched page.
        for (std::size_t i = 0; i <= capacity; ++i) {
            packets.push({});
            packets.pop();
        }
    }

    boost::lockfree::spsc_queue<Packet> packets;
    std::atomic<bool> abandoned{false};

    // The reading end.
    midi::StreamParser parser;
    midi::HeldNotes held;
    Frame latest = 0;
};

MidiInbox::MidiInbox(Target target) : target_(std::move(target)) {
    std::promise<int> started;
    std::future<int> id = started.get_future();
    thread_ = std::thread([this, started = std::move(started)]() mutable {
        started.set_value(os::threadId());
        run();
    });
    threadId_ = id.get();
}

MidiInbox::~MidiInbox() {
    stopping_.store(true, std::memory_order_relaxed);  // the semaphore orders it
    alarm_.post();
    thread_.join();
}

void MidiInbox::drain() {
    const std::scoped_lock lock(mutex_);
    for (MidiInlet* inlet : inlets_) {
        inlet->deliver();
    }
}

void MidiInbox::wake() noexcept {
    // A burst costs one system call. Release pairs with the acquire in run(): a thread that clears the
    // flag sees what was posted before it was set.
    if (!woken_.exchange(true, std::memory_order_release)) {
        alarm_.post();
    }
}

void MidiInbox::run() {
    while (!stopping_.load(std::memory_order_relaxed)) {
        alarm_.wait();
        if (woken_.exchange(false, std::memory_order_acquire)) {
            drain();
        }
    }
}

MidiInlet::MidiInlet(MidiInbox& inbox, int port, std::size_t capacity)
    : inbox_(inbox), state_(std::make_unique<State>(port, capacity)) {
    const std::scoped_lock lock(inbox_.mutex_);
    inbox_.inlets_.push_back(this);
}

MidiInlet::~MidiInlet() {
    const std::scoped_lock lock(inbox_.mutex_);
    state_->abandoned.store(true, std::memory_order_relaxed);
    deliver();
    std::erase(inbox_.inlets_, this);
}

void MidiInlet::post(Frame frame, std::span<const std::uint8_t> bytes) TUTTI_NONBLOCKING {
    constexpr std::size_t kBytes = State::Packet::kBytes;
    if (state_->packets.write_available() * kBytes < bytes.size()) {
        inbox_.dropped_.fetch_add(1, std::memory_order_relaxed);
        return letGo();  // it may have been a release
    }
    while (!bytes.empty()) {
        State::Packet packet{frame, static_cast<std::uint8_t>(std::min(bytes.size(), kBytes)), {}};
        std::copy_n(bytes.begin(), packet.size, packet.bytes.begin());
        state_->packets.push(packet);
        bytes = bytes.subspan(packet.size);
    }
    inbox_.wake();
}

void MidiInlet::letGo() TUTTI_NONBLOCKING {
    state_->abandoned.store(true, std::memory_order_release);
    inbox_.wake();
}

void MidiInlet::deliver() {
    State& state = *state_;
    // Acquire pairs with letGo(), so the packets before it are among those counted next.
    const bool abandoned = state.abandoned.exchange(false, std::memory_order_acquire);
    // Only what waits now, so that a flood on one inlet does not shut out the others.
    State::Packet packet{};
    for (std::size_t left = state.packets.read_available(); left > 0 && state.packets.pop(packet); --left) {
        state.latest = std::max(state.latest, packet.frame);
        state.parser.parse(std::span(packet.bytes).first(packet.size), [&](const midi::Event& event) {
            state.held.follow(event);
            inbox_.target_.receive(state.latest, event);
        });
    }
    if (abandoned) {
        const Frame frame = std::max(state.latest, inbox_.target_.now());
        state.held.letGo([&](const midi::Event& event) { inbox_.target_.receive(frame, event); });
        state.held.forgetAll();
    }
}

}  // namespace tutti::engine
