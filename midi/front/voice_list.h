#pragma once

#include "midi/front/voice_slot.h"

namespace tutti::midi {

/// A circular list threaded through one link of its voices, so that nothing is allocated or searched.
template <VoiceLink VoiceSlot::* kLink>
class VoiceList {
public:
    /// Whether the voice is in any list of this kind.
    static bool isListed(const VoiceSlot& voice) noexcept { return (voice.*kLink).next != nullptr; }

    bool empty() const noexcept { return front_ == nullptr; }
    /// The oldest, and the newest. Null if it is empty.
    VoiceSlot* front() const noexcept { return front_; }
    VoiceSlot* back() const noexcept { return empty() ? nullptr : (front_->*kLink).previous; }

    void pushBack(VoiceSlot& voice) noexcept {
        if (empty()) {
            front_ = &voice;
            voice.*kLink = {&voice, &voice};
            return;
        }
        VoiceSlot* last = back();
        voice.*kLink = {last, front_};
        (last->*kLink).next = &voice;
        (front_->*kLink).previous = &voice;
    }

    /// The voice is in this list, or in none of its kind.
    void remove(VoiceSlot& voice) noexcept {
        if (!isListed(voice)) {
            return;
        }
        const auto [previous, next] = voice.*kLink;
        (previous->*kLink).next = next;
        (next->*kLink).previous = previous;
        if (front_ == &voice) {
            front_ = next != &voice ? next : nullptr;
        }
        voice.*kLink = {};
    }

    /// Moves the front to the back. It must not be empty.
    void rotate() noexcept { front_ = (front_->*kLink).next; }

    /// Oldest first. `visit` may remove the voice it is given.
    template <class Visit>
    void forEach(Visit visit) const noexcept {
        const VoiceSlot* last = back();
        for (VoiceSlot* next = front_; next != nullptr;) {
            VoiceSlot& voice = *next;
            next = &voice != last ? (voice.*kLink).next : nullptr;
            visit(voice);
        }
    }

private:
    VoiceSlot* front_ = nullptr;
};

}  // namespace tutti::midi
