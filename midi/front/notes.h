#pragma once

#include <optional>
#include <span>

#include "midi/front/channel_modes.h"
#include "midi/front/triggers.h"
#include "midi/front/waiting_notes.h"

namespace tutti::midi {

/// As the settings of the same names describe them.
struct NoteOptions {
    enum class Cut : std::uint8_t { Never, Drums, All };

    Cut cut = Cut::Never;
    PortamentoTime portamentoTime = PortamentoTime::Auto;
    float velocityCurve = 0;
};

/// What keys and pedals do: when notes start and end, and how a mono line joins them.
class Notes {
public:
    Notes(Channels& channels, const ChannelModes& modes, const Effects& effects, Voices& voices,
          double sampleRate)
        : channels_(channels),
          modes_(modes),
          voices_(voices),
          layers_(channels, effects, sampleRate),
          triggers_(channels, layers_, voices) {}

    void on(Frame frame, int channel, int key, float velocity, Origin origin) noexcept;
    /// It pairs with the oldest note-on, or ends the key: see Origin and Event::unpaired.
    void off(Frame frame, int channel, int key, Origin origin, bool unpaired) noexcept;
    /// A note-off for every key. Pedals keep what they would.
    void allOff(Frame frame, int channel) noexcept;

    /// A note that ends no other, and joins none.
    void playApart(Frame frame, int channel, KeyStack::Stroke stroke) noexcept;
    /// The key of a held voice is up.
    void letGo(Frame frame, VoiceSlot& voice) noexcept;

    /// Ends the notes that no pedal keeps any more.
    void followPedals(Frame frame, int channel) noexcept;
    /// To be called when the breath controller leaves or reaches 0.
    void followBreath(Frame frame, int channel) noexcept;

    /// To be called for each controller that a player sends.
    void followController(Frame frame, int channel, int number) noexcept {
        triggers_.controller(frame, channel, number);
    }

    /// From now on a note whose samples are pending waits for them.
    void letNotesWait() noexcept { waits_ = true; }
    bool anyWait() const noexcept { return !waiting_.empty(); }
    void forEachAwaitedSample(const SampleVisitor& visit) const;
    /// Plays those whose samples have come, no earlier than `now`.
    void playWaiting(Frame now) noexcept;
    /// Their note-offs will not come.
    void dropWaiting(int channel) noexcept;

    void setSampleRate(double sampleRate) noexcept { layers_.sampleRate = sampleRate; }
    void predict(SampleVisitor wanted) { layers_.prediction = std::move(wanted); }
    bool predicting() const noexcept { return static_cast<bool>(layers_.prediction); }
    BeatSources& beat() noexcept { return layers_.beat; }

    NoteOptions options;

private:
    /// How a note follows the one before.
    struct Transition {
        std::optional<int> glideFrom;
        /// The key whose voices it takes over or ends.
        std::optional<int> legatoFrom;
        bool inherits = true;
        bool retrigger = false;
    };

    bool hasDiedAway(Frame frame, int channel, int key) const noexcept;
    float shapedVelocity(const Channel& channel, float velocity) const noexcept;
    /// Counts a note-off, and returns whether it belongs to a note that has already made way for another.
    bool isSpent(Frame frame, int channel, int key, Origin origin, bool unpaired) noexcept;
    bool playsMono(int channel) const noexcept;
    bool waitsForBreath(int channel) const noexcept;
    Transition transitionFrom(int channel, std::optional<int> heldKey) noexcept;
    void play(Frame frame, int channel, KeyStack::Stroke stroke, Transition transition) noexcept;
    /// Ends what a new note on this key replaces.
    void makeWay(Frame frame, int channel, int key) noexcept;
    bool mustWait(int channel, KeyStack::Stroke stroke) const noexcept;
    void findLegatoSources(Frame frame, int channel, int key, std::span<Layer> layers) const noexcept;
    void addGlides(const Channel& channel, int fromKey, std::span<Layer> layers) const noexcept;
    void letGoKey(Frame frame, int channel, int key) noexcept;
    void releaseAllIn(Frame frame, int channel, VoiceState state) noexcept;

    Channels& channels_;
    const ChannelModes& modes_;
    Voices& voices_;
    Layers layers_;
    Triggers triggers_;
    bool waits_ = false;
    WaitingNotes waiting_;
};

}  // namespace tutti::midi
