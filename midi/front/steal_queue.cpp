#include "midi/front/steal_queue.h"

#include <algorithm>
#include <cstdlib>

#include "midi/front/audibility.h"

namespace tutti::midi {
namespace {

constexpr int kReviewedAtOnce = 256;
constexpr Frame kFramesBetweenReviews = 512;

}  // namespace

StealQueue::StealQueue(int slots, float sampleRate) : sampleRate_(sampleRate), heap_(slots) {
    heap_.clear();  // its pages stay touched
}

void StealQueue::add(VoiceSlot& voice, Frame frame) noexcept {
    turns_.pushBack(voice);
    voice.heapPlace = heap_.size();
    heap_.emplace_back();
    review(voice, frame);
}

void StealQueue::remove(VoiceSlot& voice) noexcept {
    if (!decltype(turns_)::isListed(voice)) {
        return;
    }
    turns_.remove(voice);
    const Entry last = heap_.back();
    heap_.pop_back();
    if (last.voice != &voice) {
        settle(voice.heapPlace, last);
    }
}

void StealQueue::review(VoiceSlot& voice, Frame frame) noexcept {
    settle(voice.heapPlace, {audibility(voice, frame, sampleRate_), voice.note, &voice});
}

VoiceSlot& StealQueue::leastAudible(Frame frame) noexcept {
    if (std::abs(frame - reviewed_) >= kFramesBetweenReviews) {
        reviewed_ = frame;
        for (int left = std::min(size(), kReviewedAtOnce); left > 0; --left) {
            review(*turns_.front(), frame);
            turns_.rotate();
        }
    }
    return *heap_.front().voice;
}

void StealQueue::settle(std::size_t place, Entry entry) noexcept {
    for (; place > 0 && entry.goesBefore(heap_[(place - 1) / 2]); place = (place - 1) / 2) {
        put(place, heap_[(place - 1) / 2]);
    }
    for (std::size_t child = 2 * place + 1; child < heap_.size(); child = 2 * place + 1) {
        child += heap_[std::min(child + 1, heap_.size() - 1)].goesBefore(heap_[child]) ? 1 : 0;
        if (!heap_[child].goesBefore(entry)) {
            break;
        }
        put(place, heap_[child]);
        place = child;
    }
    put(place, entry);
}

void StealQueue::put(std::size_t place, const Entry& entry) noexcept {
    heap_[place] = entry;
    entry.voice->heapPlace = place;
}

}  // namespace tutti::midi
