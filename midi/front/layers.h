#pragma once

#include <array>
#include <functional>
#include <span>

#include "midi/effects/effects.h"
#include "midi/front/beat.h"
#include "midi/front/voices.h"

namespace tutti::midi {

using SampleVisitor = std::function<void(const banks::Bank&, const banks::Sample&)>;

/// What may start regions.
struct Strike {
    enum class Cause : std::uint8_t {
        /// With no other key down, and with one.
        Key,
        LegatoKey,
        /// As Conditions::Trigger.
        Release,
        KeyRelease,
        Controller,
    };

    Frame frame = 0;
    int channel = 0;
    KeyStack::Stroke stroke;
    Cause cause = Cause::Key;
    /// Whether the breath controller stands in for the velocity.
    bool breath = false;
    int controller = 0;
    // For a release.
    float heldSeconds = 0;
    bool diedAway = false;
};

/// Finds the regions that sound, and works out their voices.
class Layers {
public:
    Layers(const Channels& channels, const Effects& effects, double rate)
        : sampleRate(rate), channels_(channels), effects_(effects) {}

    /// At most `most`. They last until the next call.
    std::span<Layer> find(const Strike& strike, std::size_t most) noexcept;
    /// The key whose regions a played key gets. The channel has a preset.
    int regionKeyOf(int channel, int key) const noexcept;
    /// Calls `visit(const banks::Sample&)` for each that a note could play, its release included, whatever
    /// sounds.
    void forEachSample(int channel, KeyStack::Stroke stroke, auto visit) const noexcept;

    double sampleRate;
    BeatSources beat;
    /// While there is one, find() finds nothing and tells it of the samples instead.
    SampleVisitor prediction;

private:
    /// What all its voices share.
    Tone toneOf(const Strike& strike) const noexcept;
    std::span<Layer> findHosted(const Strike& strike, std::size_t most) noexcept;
    int translatedKey(int channel, int key) const noexcept;
    /// What depends only on the messages before it, and so is the same in a prediction.
    static bool switchesAllow(const Tone& tone, const Channel& channel) noexcept;
    bool conditionsAllow(const Tone& tone, const Strike& strike, const Beat& now) const noexcept;
    bool prepare(Layer& layer, const Channel& channel) const noexcept;
    void predict(const Strike& strike) const noexcept;

    const Channels& channels_;
    const Effects& effects_;
    std::array<Layer, kMaxNoteVoices> layers_;
};

void Layers::forEachSample(int channel, KeyStack::Stroke stroke, auto visit) const noexcept {
    const Channel& state = channels_[channel];
    const banks::Preset* preset = state.program.choice.preset;
    if (preset == nullptr) {
        return;
    }
    int tried = 0;
    for (const std::uint32_t place : preset->regionsOn(regionKeyOf(channel, stroke.key))) {
        const banks::Region& region = preset->regions[place];
        const bool fits = region.velocities.contains(std::max(static_cast<int>(stroke.velocity), 1));
        if (region.detail == nullptr
                ? fits && ++tried <= kMaxNoteVoices
                : (fits || region.detail->conditions.previousVelocity) &&
                      (region.detail->conditions.isRelease() || switchesAllow({.region = &region}, state))) {
            visit(*region.sample);
        }
    }
}

}  // namespace tutti::midi
