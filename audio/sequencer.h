#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "queues/command_ring.h"

namespace tutti::audio {

/// A command in the sequencer's store. It can wait in one CommandList.
struct StoredCommand {
    Command command;
    /// Orders the commands of one frame.
    std::uint64_t arrival = 0;
    StoredCommand* next = nullptr;
    /// The lane of the voice it is for.
    int lane = 0;
};

/// A first-in, first-out list that owns nothing.
class CommandList {
public:
    /// Null if it is empty.
    StoredCommand* front() const noexcept { return front_; }

    void push(StoredCommand& stored) noexcept {
        stored.next = nullptr;
        (front_ == nullptr ? front_ : back_->next) = &stored;
        back_ = &stored;
    }

    void pop() noexcept { front_ = front_->next; }
    void clear() noexcept { front_ = nullptr; }

private:
    StoredCommand* front_ = nullptr;
    StoredCommand* back_ = nullptr;
};

/// The mini-sequencer. Producers do not push in time order, so it moves commands from the ring into
/// a store and hands them out by frame; those of one frame keep their order. Audio thread only.
class Sequencer {
public:
    explicit Sequencer(CommandRing& ring);

    /// Empties the ring, and returns how many of its commands were due before `now`.
    int receive(Frame now) noexcept;
    /// The earliest command due before `until`, or null. It stays valid until retireTaken().
    StoredCommand* take(Frame until) noexcept;
    /// Puts the command taken last back, for `frame`.
    void postponeLast(Frame frame) noexcept;
    /// Frees all taken commands, and their room in the ring.
    void retireTaken() noexcept;
    /// Drops every command, also those still in the ring.
    void clear() noexcept;

private:
    /// Two spans, so that what is put off past the end of one still fits.
    static constexpr int kCalendarFrames = 2 * kSpanFrames;

    void schedule(StoredCommand& stored) noexcept;
    /// Null if there is none before `until`.
    StoredCommand* firstInCalendar(Frame until) noexcept;

    CommandRing& ring_;
    std::vector<StoredCommand> store_;
    // None of these grows past the capacity it is given on construction.
    std::vector<StoredCommand*> free_;
    std::vector<StoredCommand*> taken_;
    /// A list for each frame from `next_` on, modulo their number, and a bit for each list in use.
    std::vector<CommandList> calendar_;
    std::array<std::uint64_t, kCalendarFrames / 64> booked_{};
    Frame next_ = 0;
    /// The commands that are late or far ahead.
    std::vector<StoredCommand*> heap_;
    std::uint64_t arrivals_ = 0;
};

}  // namespace tutti::audio
