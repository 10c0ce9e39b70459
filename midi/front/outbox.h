#pragma once

#include <bitset>
#include <cstddef>
#include <optional>
#include <span>

#include "midi/front/voice_list.h"
#include "queues/link.h"

namespace tutti::midi {

using ChannelSet = std::bitset<kMaxChannels>;

/// Puts commands into the ring so that a full one loses nothing that matters. A note reserves room for
/// its end. A change that does not fit waits, and only its latest value is sent.
class Outbox {
public:
    explicit Outbox(Link& link) : link_(link), sentMix_(mix_) {}
    const MixSettings& mix() const noexcept { return mix_; }

    /// Whether there is less room than this, and rendering would make more.
    bool isShortOf(std::size_t room) const noexcept;
    /// Whether a note's commands and reservations fit. If not, the note is counted as refused.
    bool admitNote(std::size_t room) noexcept;
    /// Sends an admitted note, and reserves the sum of its new voices' VoiceSlot::reserved.
    void sendNote(std::span<const Command> commands, std::size_t reserve) noexcept;
    /// Sends a release or a fade, in room that the voice reserved.
    void sendEnding(VoiceSlot& voice, const Command& command) noexcept;
    /// Sends the voice's params, no earlier than its last.
    void sendUpdate(VoiceSlot& voice, Frame frame) noexcept;
    /// Gives back what the voice has reserved, and drops an update that waits.
    void forget(VoiceSlot& voice) noexcept;

    /// The voice's params as they are to be sent.
    VoiceParams audibleParams(const VoiceSlot& voice) const noexcept;
    const ChannelSet& muted() const noexcept { return muted_; }
    void setMuted(const ChannelSet& channels) noexcept { muted_ = channels; }

    void setMix(Frame frame, const MixSettings& mix) noexcept;
    /// A factor on the mix's gain.
    void setMasterGain(Frame frame, float gain) noexcept;
    void clearEffects(Frame frame) noexcept;

    /// For a clock that starts over with an empty ring: drops what waits, and sends the mix for frame 0.
    void rewind() noexcept;
    /// Sends what waits, as far as there is room.
    void retry() noexcept;

private:
    bool tryUpdate(const VoiceSlot& voice) noexcept;
    void tryMix(Frame frame) noexcept;

    Link& link_;
    std::size_t reserved_ = 0;
    VoiceList<&VoiceSlot::byDelay> delayed_;
    ChannelSet muted_;

    MixSettings mix_;
    float masterGain_ = 1;
    std::optional<MixSettings> sentMix_;
    /// Each SetMix holds all settings, so an older one must never take effect after a newer.
    Frame mixFrame_ = 0;
    bool mixWaits_ = false;
    std::optional<Frame> waitingClear_;
};

}  // namespace tutti::midi
