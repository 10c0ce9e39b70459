#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "midi/front/bank_stack.h"
#include "midi/front/outbox.h"
#include "midi/front/steal_queue.h"
#include "midi/front/voice_table.h"

namespace tutti::midi {

/// A note has at most this many voices.
inline constexpr int kMaxNoteVoices = 128;

/// One voice of a note that is about to start.
struct Layer {
    /// An exclusive class that chokes nothing, for a voice that its region's Endings can end.
    static constexpr int kDisplaceable = 1 << 20;

    Tone tone;
    SampleWindow window;
    VoiceParams params;
    std::optional<VoiceExtras> extras;
    Glide glide;
    int exclusiveClass = 0;
    /// The voice of an earlier note that moves over to play it, or null for a new one.
    VoiceSlot* legatoSource = nullptr;
};

struct Note {
    std::uint8_t channel = 0;
    std::uint8_t key = 0;
    float velocity = 0;

    /// Whether legato sources attack again.
    bool retrigger = false;
    /// No key holds its voices, as for a release.
    bool keyless = false;
};

/// The life of voices: starts, changes, releases and steals them, and frees them once reported.
class Voices {
public:
    Voices(Link& link, Outbox& outbox, const Channels& channels, const BankStack& banks, double sampleRate);

    const VoiceTable& table() const noexcept { return table_; }
    int polyphony() const noexcept { return polyphony_; }
    std::size_t mostOfOneNote() const noexcept { return std::min(kMaxNoteVoices, polyphony_); }
    /// The number that the next note will get.
    std::uint64_t nextNote() const noexcept { return nextNote_; }
    /// Whether the ring might be too full for a note, or for a change to every voice.
    bool congested() const noexcept;

    void setPolyphony(Frame frame, int polyphony) noexcept;
    void setMinNoteMs(int milliseconds) noexcept;
    void setInterpolation(int channel, Interpolation interpolation) noexcept {
        interpolations_[channel] = interpolation;
    }
    void setObserver(Observer* observer) noexcept { observer_ = observer; }

    /// Whether a note is better left out: the polyphony is used up, and the voice that it would steal has
    /// only just begun and was struck no softer. In a flood each note would otherwise cut off the one before.
    bool crowdsOut(Frame frame, int channel, float velocity) noexcept;
    /// Whether the ring has room for a note of these layers. If not, the note is counted as refused.
    bool admit(std::span<const Layer> layers) noexcept;
    /// Plays an admitted note. It has no more layers than the polyphony.
    void play(Frame frame, const Note& note, std::span<const Layer> layers) noexcept;
    /// Leaves a voice to a pedal.
    void keep(Frame frame, VoiceSlot& voice, VoiceState pedal) noexcept;
    /// For a voice that has not been released. A one-shot plays on.
    void release(Frame frame, VoiceSlot& voice) noexcept;
    /// Fades the key's voices within a few milliseconds.
    void cut(Frame frame, int channel, int key) noexcept;
    /// Releases the channel's voices and cuts them off from what happens to it next.
    void orphan(Frame frame, int channel) noexcept;
    /// Returns the frame by which they have faded.
    Frame silence(Frame frame, int channel) noexcept;

    /// Null if that use of the slot is over.
    VoiceSlot* find(VoiceHandle handle) noexcept { return table_.find(handle); }
    /// Gives a voice a program's changes, or follows new ones.
    void edit(Frame frame, VoiceSlot& voice, const banks::VoiceEdit& changes) noexcept;
    /// Follows any change of the channel's state.
    void refresh(Frame frame, int channel) noexcept;
    /// Follows a change of one input.
    void refresh(Frame frame, int channel, banks::Input input) noexcept;
    void refreshKeyPressure(Frame frame, int channel, int key) noexcept;
    /// Follows a change of the keys' pitches, which refresh() leaves as they were struck.
    void retune(Frame frame, int channel) noexcept;
    void setMuted(Frame frame, const ChannelSet& muted) noexcept;

    /// Keeps what sounds at its pitch.
    void setSampleRate(Frame frame, double sampleRate) noexcept;

    void takeReports() noexcept;
    /// Frees every slot, for an audio half that has dropped its voices.
    void forgetAll() noexcept;

private:
    void makeRoom(Frame frame, const Note& note, std::span<const Layer> layers) noexcept;
    void choke(Frame frame, VoiceSlot& voice, Timecents time, float steepness = 0) noexcept;
    void fade(Frame frame, VoiceSlot& voice) noexcept;
    /// To a state past its note.
    void end(Frame frame, VoiceSlot& voice, VoiceState state) noexcept;
    void free(VoiceSlot& voice) noexcept;
    void stealDownTo(Frame frame, int count) noexcept;
    /// Makes a claimed or withdrawn voice that of a layer.
    void assign(VoiceSlot& voice, Frame frame, const Note& note, const Layer& layer) noexcept;
    Command start(VoiceSlot& voice, Frame frame, const Note& note, const Layer& layer) noexcept;
    Command handOver(Frame frame, const Note& note, const Layer& layer) noexcept;
    void update(Frame frame, VoiceSlot& voice) noexcept;

    Link& link_;
    Outbox& outbox_;
    const Channels& channels_;
    const BankStack& banks_;
    double sampleRate_;
    Observer* observer_ = nullptr;

    VoiceTable table_;
    StealQueue stealQueue_;
    int polyphony_ = 1;
    int minNoteMs_ = 0;
    Frame minNoteFrames_ = 0;
    std::uint64_t nextNote_ = 0;
    std::array<Interpolation, kMaxChannels> interpolations_{};
    /// Of the note being started.
    std::array<Command, 2 * kMaxNoteVoices> commands_;
};

}  // namespace tutti::midi
