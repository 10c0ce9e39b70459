#pragma once

#include "midi/front/control_reader.h"

namespace tutti::midi {

/// From a region with a detail to what the audio half plays. Its values become generators as far as they can,
/// so that the sound controllers and the parts' settings act on them as on any bank's.
class DetailedTone {
public:
    DetailedTone(const Tone& tone, const Channel& channel) noexcept;

    VoiceParams params() const noexcept;
    /// Whether there are any is the same whatever the controls say.
    std::optional<VoiceExtras> extras() const noexcept;
    /// Nothing if there is nothing to play. With `mustEnd`, a loop is left out unless it or the envelope ends
    /// by itself.
    std::optional<SampleWindow> window(bool mustEnd) const noexcept;

private:
    /// These take the first of the places in banks::target.
    EnvelopeParams envelopeAt(int first) const noexcept;
    LfoParams lfoAt(int first) const noexcept;
    bool usesEnvelope(int first) const noexcept { return detail_.used[first + banks::target::kDepth]; }
    bool usesLfo(int first) const noexcept { return detail_.used[first + banks::target::kLfoDepth]; }
    /// Which envelope and which LFO the voice's own two stand for. The extras have the others.
    int modEnvelope() const noexcept;
    int modLfo() const noexcept;

    GeneratorValues generators() const noexcept;
    Cents bend() const noexcept;
    Centibels attenuation() const noexcept;
    void placeSide(VoiceParams& params) const noexcept;

    const Tone& tone_;
    const Channel& channel_;
    const banks::RegionDetail& detail_;
    ControlReader controls_;
    banks::TargetValues values_;
};

/// Puts back what controllers may not change while a region's note sounds.
void keepEnvelopes(const banks::RegionDetail& detail, const Channel& channel, const VoiceParams& before,
                   VoiceParams& params) noexcept;

}  // namespace tutti::midi
