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
    const StoredCommand& back() const noexcept { return *back_; }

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
    void schedule(StoredCommand& stored) noexcept;

    CommandRing& ring_;
    std::vector<StoredCommand> store_;
    // None of these grows past the capacity it is given on construction.
    std::vector<StoredCommand*> free_;
    std::vector<StoredCommand*> taken_;
    /// Most commands come no earlier than the one before, but for the releases of very short notes, which are
    /// put off alike. So two lists that are each in order take nearly all, and only the rest are sorted.
    std::array<CommandList, 2> inOrder_;
    std::vector<StoredCommand*> heap_;
    std::uint64_t arrivals_ = 0;
};

}  // namespace tutti::audio
