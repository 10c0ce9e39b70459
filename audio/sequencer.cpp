#include "audio/sequencer.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace tutti::audio {
namespace {

constexpr auto isLater = [](const StoredCommand* one, const StoredCommand* other) {
    return one->command.frame != other->command.frame ? one->command.frame > other->command.frame
                                                      : one->arrival > other->arrival;
};

}  // namespace

Sequencer::Sequencer(CommandRing& ring)
    : ring_(ring),
      store_(ring.capacity()),
      taken_(ring.capacity()),
      calendar_(kCalendarFrames),
      heap_(ring.capacity()) {
    // Filled once and then emptied, so that the audio thread meets no untouched page.
    taken_.clear();
    heap_.clear();
    free_.reserve(store_.size());
    std::for_each(store_.rbegin(), store_.rend(),
                  [this](StoredCommand& stored) { free_.push_back(&stored); });
}

int Sequencer::receive(Frame now) noexcept {
    int late = 0;
    next_ = now;
    ring_.drain([&](const Command& command) {
        StoredCommand& stored = *free_.back();
        free_.pop_back();
        stored.command = command;
        schedule(stored);
        late += command.frame < now ? 1 : 0;
    });
    return late;
}

StoredCommand* Sequencer::firstInCalendar(Frame until) noexcept {
    for (Frame frame = next_; frame < std::min(until, next_ + kCalendarFrames); frame += 64 - frame % 64) {
        if (const std::uint64_t bits = booked_[frame % kCalendarFrames / 64] >> frame % 64; bits != 0) {
            frame += std::countr_zero(bits);
            return frame < until ? calendar_[frame % kCalendarFrames].front() : nullptr;
        }
    }
    return nullptr;
}

StoredCommand* Sequencer::take(Frame until) noexcept {
    StoredCommand* first = firstInCalendar(until);
    if (!heap_.empty() && heap_.front()->command.frame < until &&
        (first == nullptr || isLater(first, heap_.front()))) {
        first = heap_.front();
        std::ranges::pop_heap(heap_, isLater);
        heap_.pop_back();
    } else if (first != nullptr) {
        next_ = first->command.frame;
        CommandList& list = calendar_[next_ % kCalendarFrames];
        list.pop();
        booked_[next_ % kCalendarFrames / 64] ^= std::uint64_t{list.front() == nullptr} << next_ % 64;
    } else {
        return nullptr;
    }
    taken_.push_back(first);
    return first;
}

void Sequencer::postponeLast(Frame frame) noexcept {
    taken_.back()->command.frame = frame;
    schedule(*taken_.back());
    taken_.pop_back();
}

void Sequencer::retireTaken() noexcept {
    if (!taken_.empty()) {
        free_.insert(free_.end(), taken_.rbegin(), taken_.rend());
        ring_.retire(taken_.size());
        taken_.clear();
    }
}

void Sequencer::clear() noexcept {
    receive(next_);
    while (take(std::numeric_limits<Frame>::max()) != nullptr) {
    }
    retireTaken();
}

void Sequencer::schedule(StoredCommand& stored) noexcept {
    stored.arrival = arrivals_++;
    if (const Frame frame = stored.command.frame; frame >= next_ && frame < next_ + kCalendarFrames) {
        calendar_[frame % kCalendarFrames].push(stored);
        booked_[frame % kCalendarFrames / 64] |= std::uint64_t{1} << frame % 64;
    } else {
        heap_.push_back(&stored);
        std::ranges::push_heap(heap_, isLater);
    }
}

}  // namespace tutti::audio
