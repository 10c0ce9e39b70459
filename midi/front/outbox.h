#pragma once

#include <bitset>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "midi/front/voice_list.h"
#include "queues/link.h"

namespace tutti::midi {

using ChannelSet = std::bitset<kMaxChannels>;

/// Puts commands into the ring so that a full one loses nothing that matters. A note reserves room for
/// its end. A change that does not fit waits, and only its latest value is sent.
class Outbox {
public:
    Outbox(Link& link, int effectGroups) : link_(link), effects_(kSharedEffects + 2 * effectGroups) {}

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

    /// Only the settings of the reverb and the chorus can be for one group.
    void setEffect(Frame frame, Unit unit, const EffectSettings& settings, int group = kEveryGroup) noexcept;
    void setGain(Frame frame, float gain) noexcept;
    /// A song's factors on that gain, for the left and the right.
    void setMasterGains(Frame frame, std::array<float, 2> gains) noexcept;
    void clearEffects(Frame frame) noexcept;

    /// For a clock that starts over with an empty ring: drops what waits, and sends the gain and the effects
    /// for frame 0.
    void rewind() noexcept;
    /// Sends what waits, as far as there is room.
    void retry() noexcept;

private:
    static constexpr std::size_t kSharedEffects = kUnitCount * kEffectKinds;

    /// A command that replaces all earlier ones of its kind, so none may take effect after a newer one.
    template <class Action>
    struct Latest {
        std::optional<Action> wanted;
        std::optional<Action> sent;
        Frame frame = 0;
    };

    template <class Action>
    void trySend(Latest<Action>& latest, Frame frame) noexcept;
    void tryMix() noexcept;
    bool tryUpdate(const VoiceSlot& voice) noexcept;

    Link& link_;
    std::size_t reserved_ = 0;
    VoiceList<&VoiceSlot::byDelay> delayed_;
    ChannelSet muted_;

    float gain_ = 1;
    std::array<float, 2> masterGains_{1, 1};
    Latest<SetGain> totalGain_;
    /// Each kind for each unit, then the chorus and the reverb of each group.
    std::vector<Latest<SetEffect>> effects_;
    bool mixWaits_ = false;
    std::optional<Frame> waitingClear_;
};

}  // namespace tutti::midi
