#include "audio/sequencer.h"

#include <algorithm>
#include <limits>

namespace tutti::audio {
namespace {

constexpr auto isLater = [](const StoredCommand* one, const StoredCommand* other) {
    return one->command.frame != other->command.frame ? one->command.frame > other->command.frame
                                                      : one->arrival > other->arrival;
};

}  // namespace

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
    StoredCommand* first = heap_.empty() ? nullptr : heap_.front();
    CommandList* from = nullptr;
    for (CommandList& list : inOrder_) {
        if (list.front() != nullptr && (first == nullptr || isLater(first, list.front()))) {
            first = list.front();
            from = &list;
        }
    }
    if (first == nullptr || first->command.frame >= until) {
        return nullptr;
    }
    if (from != nullptr) {
        from->pop();
    } else {
        std::ranges::pop_heap(heap_, isLater);
        heap_.pop_back();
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
    receive(0);
    while (take(std::numeric_limits<Frame>::max()) != nullptr) {
    }
    retireTaken();
}

void Sequencer::schedule(StoredCommand& stored) noexcept {
    stored.arrival = arrivals_++;
    for (CommandList& list : inOrder_) {
        if (list.front() == nullptr || stored.command.frame >= list.back().command.frame) {
            return list.push(stored);
        }
    }
    heap_.push_back(&stored);
    std::ranges::push_heap(heap_, isLater);
}

}  // namespace tutti::audio
