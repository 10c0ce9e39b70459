#include "audio/sequencer.h"

#include <algorithm>
#include <functional>

namespace tutti::audio {

Sequencer::Sequencer(CommandRing& ring)
    : ring_(ring), store_(ring.capacity()), taken_(ring.capacity()), heap_(ring.capacity()) {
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
    if (heap_.empty() || heap_.front().frame >= until) {
        return nullptr;
    }
    taken_.push_back(heap_.front().stored);
    std::pop_heap(heap_.begin(), heap_.end(), std::greater<>());
    heap_.pop_back();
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

void Sequencer::schedule(StoredCommand& stored) noexcept {
    heap_.push_back({stored.command.frame, arrivals_++, &stored});
    std::push_heap(heap_.begin(), heap_.end(), std::greater<>());
}

}  // namespace tutti::audio
