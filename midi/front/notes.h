#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>

#include "midi/effects/effects.h"
#include "midi/front/channel_modes.h"
#include "midi/front/voices.h"

namespace tutti::midi {

using SamplePrediction = std::function<void(const banks::Bank&, const banks::Sample&)>;

/// As the settings of the same names describe them.
struct NoteOptions {
    enum class Cut : std::uint8_t { Never, Drums, All };

    Cut cut = Cut::Never;
    PortamentoTime portamentoTime = PortamentoTime::Auto;
    float velocityCurve = 0;
};

/// What keys and pedals do: which regions sound, when notes end, and how a mono line joins them.
class Notes {
public:
    Notes(Channels& channels, const ChannelModes& modes, const Effects& effects, Voices& voices,
          double sampleRate)
        : channels_(channels), modes_(modes), effects_(effects), voices_(voices), sampleRate_(sampleRate) {}

    void on(Frame frame, int channel, int key, float velocity, Origin origin) noexcept;
    /// It pairs with the oldest note-on, or ends the key: see Origin and Event::unpaired.
    void off(Frame frame, int channel, int key, Origin origin, bool unpaired) noexcept;
    /// A note-off for every key. Pedals keep what they would.
    void allOff(Frame frame, int channel) noexcept;

    /// Ends the notes that no pedal keeps any more.
    void followPedals(Frame frame, int channel) noexcept;
    /// To be called when the breath controller leaves or reaches 0.
    void followBreath(Frame frame, int channel) noexcept;

    void setSampleRate(double sampleRate) noexcept { sampleRate_ = sampleRate; }
    void predict(SamplePrediction wanted) { prediction_ = std::move(wanted); }
    bool predicting() const noexcept { return static_cast<bool>(prediction_); }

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
    std::span<Layer> findLayers(int channel, KeyStack::Stroke stroke) noexcept;
    bool prepare(Layer& layer, const Channel& channel) const noexcept;
    void findLegatoSources(Frame frame, int channel, int key, std::span<Layer> layers) const noexcept;
    void addGlides(const Channel& channel, int fromKey, std::span<Layer> layers) const noexcept;
    /// The voice's key is up.
    void letGo(Frame frame, VoiceSlot& voice) noexcept;
    void letGoKey(Frame frame, int channel, int key) noexcept;
    void releaseAllIn(Frame frame, int channel, VoiceState state) noexcept;

    Channels& channels_;
    const ChannelModes& modes_;
    const Effects& effects_;
    Voices& voices_;
    double sampleRate_;
    SamplePrediction prediction_;
    std::array<Layer, kMaxNoteVoices> layers_;
};

}  // namespace tutti::midi
