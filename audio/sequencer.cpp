#include "audio/sequencer.h"

#include <algorithm>
#include <functional>
#include <limits>

namespace tutti::audio {

Sequencer::Sequencer(CommandRing& ring)
    : ring_(ring),
      store_(ring.capacity()),
      taken_(ring.capacity()),
      inOrder_(ring.capacity()),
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
    ring_.drain([&](const Command& command) {
        StoredCommand& stored = *free_.back();
        free_.pop_back();
        stored.command = command;
        schedule(stored);
        late += command.frame < now ? 1 : 0;
    });
    return late;
}

StoredCommand* Sequencer::take(Frame until) noexcept {
    const bool fromHeap = inOrderCount_ == 0 || (!heap_.empty() && inOrder_[first_] > heap_.front());
    if (fromHeap ? heap_.empty() || heap_.front().frame >= until : inOrder_[first_].frame >= until) {
        return nullptr;
    }
    if (fromHeap) {
        taken_.push_back(heap_.front().stored);
        std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
        heap_.pop_back();
    } else {
        taken_.push_back(inOrder_[first_].stored);
        // An empty ring starts over, in memory that is still in the cache.
        first_ = --inOrderCount_ == 0 || first_ + 1 == inOrder_.size() ? 0 : first_ + 1;
    }
    return taken_.back();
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
    receive(0);
    while (take(std::numeric_limits<Frame>::max()) != nullptr) {
    }
    retireTaken();
}

void Sequencer::schedule(StoredCommand& stored) noexcept {
    const Entry entry{stored.command.frame, arrivals_++, &stored};
    if (inOrderCount_ == 0 || entry.frame >= lastInOrder_) {
        const std::size_t place = first_ + inOrderCount_++;
        inOrder_[place < inOrder_.size() ? place : place - inOrder_.size()] = entry;
        lastInOrder_ = entry.frame;
    } else {
        heap_.push_back(entry);
        std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
    }
}

}  // namespace tutti::audio
