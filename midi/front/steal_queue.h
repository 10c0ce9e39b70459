#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "midi/front/voice_list.h"

namespace tutti::midi {

/// The voices that count towards the polyphony, in a heap with the least audible on top. Estimates age,
/// so a bounded number are renewed in turn whenever voices are being stolen.
class StealQueue {
public:
    StealQueue(int slots, float sampleRate);

    int size() const noexcept { return static_cast<int>(heap_.size()); }
    void setSampleRate(float sampleRate) noexcept { sampleRate_ = sampleRate; }
    /// For a clock that starts over.
    void rewind() noexcept { reviewed_ = 0; }
    void add(VoiceSlot& voice, Frame frame) noexcept;
    /// Does nothing if it is not in the queue.
    void remove(VoiceSlot& voice) noexcept;
    /// Estimates it anew.
    void review(VoiceSlot& voice, Frame frame) noexcept;
    /// It stays in the queue, which must not be empty.
    VoiceSlot& leastAudible(Frame frame) noexcept;

private:
    struct Entry {
        float audibility = 0;
        std::uint64_t note = 0;
        VoiceSlot* voice = nullptr;

        /// Of two alike, the older goes first.
        bool goesBefore(const Entry& other) const noexcept {
            return audibility != other.audibility ? audibility < other.audibility : note < other.note;
        }
    };

    /// Fills the gap at `place` with `entry`, moving it up or down as far as it must go.
    void settle(std::size_t place, Entry entry) noexcept;
    void put(std::size_t place, const Entry& entry) noexcept;

    float sampleRate_;
    std::vector<Entry> heap_;
    VoiceList<&VoiceSlot::byTurn> turns_;
    Frame reviewed_ = 0;
};

}  // namespace tutti::midi
