#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <span>
#include "midi/front/voice_list.h"

namespace tutti::midi {

/// The voice slots, filed so that each event finds the voices it concerns without looking at others.
class VoiceTable {
public:
    using StateList = VoiceList<&VoiceSlot::byState>;
    using HeldList = VoiceList<&VoiceSlot::byHeldKey>;
    using PressedList = VoiceList<&VoiceSlot::byPressedKey>;
    using ClassList = VoiceList<&VoiceSlot::byClass>;

    explicit VoiceTable(int slots);

    /// Slots that are not free.
    int busy() const noexcept { return busy_; }
    std::span<VoiceSlot> slots() noexcept { return voices_; }
    std::span<const VoiceSlot> slots() const noexcept { return voices_; }
    /// Null if that use of the slot is over.
    VoiceSlot* find(VoiceHandle handle) noexcept;

    /// A slot in a new generation and in no list: a free one if fewer than `limit` are busy, and otherwise
    /// the one that has been fading longest. `removals` is BankStack::removals().
    VoiceSlot& claim(int limit, std::uint64_t removals) noexcept;
    /// Files a claimed or withdrawn voice as held, under its channel, key, inputs and class.
    void file(VoiceSlot& voice) noexcept;
    /// Takes a voice out of all lists, to be filed again.
    void withdraw(VoiceSlot& voice) noexcept;
    /// Follows a change of its inputs.
    void relisten(const VoiceSlot& voice) noexcept { channels_[voice.channel].inputs |= voice.inputs; }
    /// To a later state.
    void move(VoiceSlot& voice, VoiceState state) noexcept;
    /// Takes a choked voice out of its class.
    void leaveClass(VoiceSlot& voice) noexcept { channels_[voice.channel].exclusive.remove(voice); }

    /// For the states before Fading.
    const StateList& inState(int channel, VoiceState state) const noexcept {
        return channels_[channel].byState[static_cast<int>(state)];
    }
    const HeldList& held(int channel, int key) const noexcept { return channels_[channel].held[key]; }
    /// The voices that listen to this key's pressure.
    const PressedList& pressed(int channel, int key) const noexcept {
        return channels_[channel].pressed[key];
    }
    /// The voices with an exclusive class that have not been choked.
    const ClassList& exclusive(int channel) const noexcept { return channels_[channel].exclusive; }
    /// False if no voice of the channel listens to it.
    bool mayListen(int channel, banks::Input input) const noexcept {
        return channels_[channel].inputs[static_cast<int>(input)];
    }

    /// Visits a channel's voices in the states up to `last`. `visit` may move them beyond it.
    template <class Visit>
    void forEach(int channel, VoiceState last, Visit visit) const noexcept {
        for (int state = 0; state <= static_cast<int>(last); ++state) {
            channels_[channel].byState[state].forEach(visit);
        }
    }

    /// Whether the audio half may still read a bank that went when BankStack::removals() became `removal`.
    bool mayRead(const banks::Bank& bank, std::uint64_t removal) const noexcept;

private:
    struct ChannelVoices {
        std::array<StateList, static_cast<int>(VoiceState::Fading)> byState;
        ClassList exclusive;
        /// Of all voices since the channel last had none.
        InputSet inputs;
        int count = 0;
        std::array<HeldList, kKeys> held;
        std::array<PressedList, kKeys> pressed;
    };

    StateList& stateListOf(const VoiceSlot& voice) noexcept;

    std::vector<VoiceSlot> voices_;
    std::vector<ChannelVoices> channels_;
    StateList fading_;
    StateList free_;
    int busy_ = 0;
};

}  // namespace tutti::midi
