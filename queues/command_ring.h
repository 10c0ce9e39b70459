#pragma once

#include <atomic>
#include <boost/lockfree/spsc_queue.hpp>
#include <cstddef>
#include <cstdint>
#include <span>

#include "queues/commands.h"

namespace tutti {

/// Carries commands from the front half to the audio half.
///
/// A command takes up room from its push until the audio half has carried it out, not just until
/// its pop. So a sequencer of the same capacity can always empty the ring, and commands for the far
/// future never hold up one for now.
///
/// The producer can reserve room for commands it may owe later. A note reserves its releases when it
/// starts, which is why a full ring refuses notes but never a release.
class CommandRing {
public:
    explicit CommandRing(std::size_t capacity) : queue_(capacity), capacity_(capacity) {}

    std::size_t capacity() const noexcept { return capacity_; }

    /// [producer] Room that is neither used nor reserved.
    std::size_t room() const noexcept {
        // Acquire pairs with retire(): the pops it counts have freed their places in the queue.
        return capacity_ - reserved_ - (pushed_ - retired_.load(std::memory_order_acquire));
    }

    /// [producer] Pushes all of `commands` and reserves room for `reserve` more, or does nothing.
    /// The consumer sees them all at once.
    [[nodiscard]] bool push(std::span<const Command> commands, std::size_t reserve = 0) noexcept {
        if (commands.size() + reserve > room()) {
            return false;
        }
        reserved_ += reserve;
        pushed_ += queue_.push(commands.data(), commands.size());
        return true;
    }

    /// [producer]
    [[nodiscard]] bool push(const Command& command) noexcept { return push({&command, 1}); }

    /// [producer] Pushes into room reserved earlier.
    void pushReserved(const Command& command) noexcept {
        --reserved_;
        pushed_ += queue_.push(&command, 1);
    }

    /// [producer] Gives back reserved room that was not needed.
    void unreserve(std::size_t count) noexcept { reserved_ -= count; }

    /// [consumer] Calls `take` with each command that was waiting when the call began.
    template <class Take>
    void drain(Take take) noexcept {
        queue_.consume_all(take);
    }

    /// [consumer] Frees the room of `count` commands that have been carried out.
    void retire(std::size_t count) noexcept {
        retired_.store(retired_.load(std::memory_order_relaxed) + count, std::memory_order_release);
    }

private:
    boost::lockfree::spsc_queue<Command> queue_;
    std::size_t capacity_;
    std::size_t pushed_ = 0;
    std::size_t reserved_ = 0;
    alignas(64) std::atomic<std::size_t> retired_{0};
};

}  // namespace tutti
