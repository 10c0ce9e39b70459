#include "midi/front/detailed_tone.h"

#include <cmath>
#include <numbers>

#include "midi/event.h"

namespace tutti::midi {
namespace {

namespace target = banks::target;
using banks::Gen;

static_assert(int(FilterType::None) == int(banks::RegionDetail::Filter::None) + 1 &&
              int(FilterType::HighPass1) == int(banks::RegionDetail::Filter::HighPass1) + 1);

constexpr float kLongestSeconds = 100;
constexpr Centibels kLoudest = -480;
constexpr Cents kOpenCutoff = 13500;

Timecents timecentsOf(float seconds) {
    return seconds > 0.001F ? 1200 * std::log2(std::min(seconds, kLongestSeconds)) : kShortestTime;
}

/// The voice rounds a delay down to whole frames, and must not be a frame early by the rounding of a
/// logarithm.
Timecents delayOf(float wait, float own) {
    constexpr float kPartOfFrame = 2e-6F;
    return timecentsOf(wait + std::max(own, 0.0F) + kPartOfFrame);
}

float shareOfPercent(float percent, float lowest = 0) {
    return std::clamp(percent / 100, lowest, 1.0F);
}

Cents depthOf(float cents) {
    return std::clamp(cents, -12000.0F, 12000.0F);
}

void setEnvelope(const EnvelopeParams& envelope, Gen delay, GeneratorValues& values) {
    std::ranges::copy(std::array{envelope.delay, envelope.attack, envelope.hold, envelope.decay,
                                 1000 * envelope.sustainDrop, envelope.release},
                      &values[delay]);
}

}  // namespace

DetailedTone::DetailedTone(const Tone& tone, const Channel& channel) noexcept
    : tone_(tone),
      channel_(channel),
      detail_(*tone.region->detail),
      controls_(tone, channel),
      values_(detail_.values) {
    for (const banks::Route& route : detail_.routes) {
        const float free = route.amount * controls_.output(route);
        const float amount = route.step >= 1e-6F ? std::trunc(free / route.step) * route.step : free;
        float& value = values_[route.target];
        value = route.target == target::kAmplitude ? std::min(std::abs(value * amount) / 100, 1e5F)
                                                   : value + amount;
    }
    values_[target::kWait] = std::max(values_[target::kWait], 0.0F) + tone.waitSeconds;
}

int DetailedTone::modEnvelope() const noexcept {
    return usesEnvelope(target::kCutoffEnvelope) ? target::kCutoffEnvelope : target::kPitchEnvelope;
}

int DetailedTone::modLfo() const noexcept {
    return usesLfo(target::kVolumeLfo) ? target::kVolumeLfo : target::kCutoffLfo;
}

EnvelopeParams DetailedTone::envelopeAt(int first) const noexcept {
    const float* own = &values_[first];
    const float start = shareOfPercent(own[target::kStart]);
    const float sustain = shareOfPercent(own[target::kSustain]);
    EnvelopeParams envelope{.delay = delayOf(values_[target::kWait], own[target::kDelay]),
                            .attack = timecentsOf(start < 1 ? own[target::kAttack] / (1 - start) : 0),
                            .hold = timecentsOf(own[target::kHold]),
                            .start = start};
    if (first == target::kVolumeEnvelope) {
        envelope.decay = timecentsOf(own[target::kDecay]);
        envelope.sustainDrop = sustain < 1 ? std::min(attenuationOf(sustain) / 960, 1.0F) : 0;
        envelope.release = timecentsOf(own[target::kRelease]);
    } else {
        // SFZ times the way to the sustain and from it, and the voice a full fall.
        envelope.decay = timecentsOf(sustain < 1 ? own[target::kDecay] / (1 - sustain) : 0);
        envelope.sustainDrop = 1 - sustain;
        envelope.release = timecentsOf(sustain > 0 ? own[target::kRelease] / sustain : own[target::kRelease]);
    }
    return envelope;
}

LfoParams DetailedTone::lfoAt(int first) const noexcept {
    return {
        delayOf(values_[target::kWait], values_[first + target::kLfoDelay]),
        1200 * std::log2(std::clamp(values_[first + target::kLfoHertz], 0.001F, 100.0F) / kZeroCentsHertz)};
}

Cents DetailedTone::bend() const noexcept {
    const float wheel = controls_.output(banks::Route{.control = banks::Control::Bend});
    const Cents cents =
        !detail_.bend ? wheel * channel_.bendRange() : std::abs(wheel) * (*detail_.bend)[wheel < 0 ? 0 : 1];
    return detail_.bendStep > 1 ? std::trunc(cents / detail_.bendStep) * detail_.bendStep : cents;
}

GeneratorValues DetailedTone::generators() const noexcept {
    GeneratorValues values;
    const float keyPitch = tone_.keyPitch + tone_.keyShift - 100 * detail_.rootKey;
    values[Gen::FineTune] = keyPitch * detail_.centsPerKey / 100 + values_[target::kTune] + bend();
    values[Gen::Cutoff] =
        detail_.filter != banks::RegionDetail::Filter::None ? values_[target::kCutoff] : kOpenCutoff;
    values[Gen::Resonance] = 10 * values_[target::kResonance];
    values[Gen::Pan] = 5 * values_[target::kPan];
    values[Gen::ReverbSend] = 10 * values_[target::kReverb];
    values[Gen::ChorusSend] = 10 * values_[target::kChorus];
    setEnvelope(envelopeAt(target::kVolumeEnvelope), Gen::VolEnvDelay, values);

    const int envelope = modEnvelope();
    setEnvelope(usesEnvelope(envelope) ? envelopeAt(envelope) : EnvelopeParams{}, Gen::ModEnvDelay, values);
    values[envelope == target::kPitchEnvelope ? Gen::ModEnvToPitch : Gen::ModEnvToCutoff] =
        values_[envelope + target::kDepth];

    // One that is not used keeps a rate at which a part's own vibrato can be heard.
    constexpr LfoParams kUsual{kShortestTime, -851};
    const int lfo = modLfo();
    const LfoParams mod = usesLfo(lfo) ? lfoAt(lfo) : kUsual;
    const LfoParams vibrato = usesLfo(target::kPitchLfo) ? lfoAt(target::kPitchLfo) : kUsual;
    values[Gen::ModLfoDelay] = mod.delay;
    values[Gen::ModLfoFrequency] = mod.frequency;
    values[Gen::ModLfoToVolume] = 10 * values_[target::kVolumeLfo + target::kLfoDepth];
    values[Gen::ModLfoToCutoff] =
        lfo == target::kCutoffLfo ? values_[target::kCutoffLfo + target::kLfoDepth] : 0;
    values[Gen::VibLfoDelay] = vibrato.delay;
    values[Gen::VibLfoFrequency] = vibrato.frequency;
    values[Gen::VibLfoToPitch] = values_[target::kPitchLfo + target::kLfoDepth];
    return values;
}

Centibels DetailedTone::attenuation() const noexcept {
    const float tracking = shareOfPercent(values_[target::kVelocityTracking], -1);
    const float velocity = tracking >= 0 ? tone_.velocity : kHighestValue - tone_.velocity;
    const float full = detail_.velocityCurve != nullptr
                           ? ControlReader::along(*detail_.velocityCurve, velocity)
                           : velocity * velocity / (kHighestValue * kHighestValue);
    float gain = values_[target::kAmplitude] / 100 * (1 - std::abs(tracking) * (1 - full));
    for (const banks::Crossfade& fade : detail_.crossfades) {
        gain *= controls_.output(fade);
    }
    return gain > 0 ? attenuationOf(gain) +
                          10 * (detail_.releaseDecay * tone_.heldSeconds - values_[target::kVolume])
                    : 2 * kFullAttenuation;
}

/// The pan of a stereo sample weighs its two sides, which the width and the position place.
void DetailedTone::placeSide(VoiceParams& params) const noexcept {
    constexpr float kEighthTurn = std::numbers::pi_v<float> / 4;
    if (params.pan != 0) {
        const Centibels near =
            attenuationOf(std::numbers::sqrt2_v<float> * std::sin((1 + std::abs(params.pan)) * kEighthTurn));
        const Centibels far =
            attenuationOf(std::numbers::sqrt2_v<float> * std::sin((1 - std::abs(params.pan)) * kEighthTurn));
        params.attenuation += params.attenuation < kFullAttenuation ? near : 0;
        params.balance = std::clamp(params.balance + std::copysign(far - near, params.pan), -960.0F, 960.0F);
    }
    const float side = tone_.region->sample->side == banks::Sample::Side::Left ? -1 : 1;
    params.pan = std::clamp(
        side * shareOfPercent(values_[target::kWidth], -1) + values_[target::kPosition] / 100, -1.0F, 1.0F);
}

VoiceParams DetailedTone::params() const noexcept {
    VoiceParams params = paramsOf(tone_, channel_, generatorsOf(tone_, channel_, generators()));
    params.filter = static_cast<FilterType>(static_cast<int>(detail_.filter) + 1);
    // A region without a filter gets one for notes that begin with the brightness turned down.
    if (params.filter == FilterType::None && params.cutoff < kOpenCutoff) {
        params.filter = FilterType::LowPass;
    }
    params.attenuation = params.attenuation < kFullAttenuation
                             ? std::clamp(params.attenuation + attenuation(), kLoudest, kFullAttenuation)
                             : kFullAttenuation;
    // Without an attack, the sample begins as it is.
    params.volumeEnvelope.start = params.volumeEnvelope.attack <= kShortestTime
                                      ? 1
                                      : shareOfPercent(values_[target::kVolumeEnvelope + target::kStart]);
    params.modEnvelope.start = params.modEnvelope.attack <= kShortestTime
                                   ? 1
                                   : shareOfPercent(values_[modEnvelope() + target::kStart]);
    if (tone_.region->sample->side != banks::Sample::Side::Mono) {
        placeSide(params);
    }
    return params;
}

std::optional<VoiceExtras> DetailedTone::extras() const noexcept {
    const auto fades = [&](int lfo) { return usesLfo(lfo) && detail_.used[lfo + target::kLfoFade]; };
    const auto hasGain = [&](int band) {
        return detail_.used[target::kEqualizer + band * target::kBandSize + target::kBandGain];
    };
    const bool hasEnvelope = usesEnvelope(target::kPitchEnvelope) && modEnvelope() != target::kPitchEnvelope;
    const bool hasLfo = usesLfo(target::kCutoffLfo) && modLfo() != target::kCutoffLfo;
    if (!hasEnvelope && !hasLfo && !fades(target::kVolumeLfo) && !fades(target::kCutoffLfo) &&
        !fades(target::kPitchLfo) && !hasGain(0) && !hasGain(1) && !hasGain(2) && detail_.repeats == 0) {
        return std::nullopt;
    }
    const auto fadeOf = [&](int lfo) {
        return std::clamp(values_[lfo + target::kLfoFade], 0.0F, kLongestSeconds);
    };
    VoiceExtras extras{.modLfoFade = fadeOf(modLfo()),
                       .vibLfoFade = fadeOf(target::kPitchLfo),
                       .cutoffLfoFade = fadeOf(target::kCutoffLfo),
                       .repeats = detail_.repeats};
    if (hasEnvelope) {
        extras.pitchEnvelope = envelopeAt(target::kPitchEnvelope);
        extras.envelopeToPitch = depthOf(values_[target::kPitchEnvelope + target::kDepth]);
    }
    if (hasLfo) {
        extras.cutoffLfo = lfoAt(target::kCutoffLfo);
        extras.lfoToCutoff = depthOf(values_[target::kCutoffLfo + target::kLfoDepth]);
    }
    for (const float* own = &values_[target::kEqualizer]; VoiceExtras::Band& band : extras.equalizer) {
        band = {std::clamp(own[target::kBandHertz], 10.0F, 30000.0F),
                std::clamp(own[target::kBandWidth], 0.01F, 8.0F),
                std::clamp(own[target::kBandGain], -96.0F, 48.0F)};
        own += target::kBandSize;
    }
    return extras;
}

std::optional<SampleWindow> DetailedTone::window(bool mustEnd) const noexcept {
    using Looping = banks::RegionDetail::Looping;
    const banks::SampleData& data = *tone_.data;
    SampleWindow window{
        .frames = data.frames,
        .lowBytes = data.lowBytes,
        .start = static_cast<std::int32_t>(std::clamp(values_[target::kOffset], 0.0F, 0x1p30F)),
        .end = std::min(detail_.end, data.length),
        .peaks = data.peaks};
    const std::int32_t loopEnd = std::min(detail_.loopEnd, window.end);
    const bool endless = detail_.repeats == 0 && values_[target::kVolumeEnvelope + target::kSustain] > 0;
    if (detail_.looping != Looping::None && loopEnd - detail_.loopStart >= kShortestLoop &&
        window.start < loopEnd && (!mustEnd || !endless)) {
        window.loop = detail_.looping == Looping::Continuous ? LoopMode::Continuous : LoopMode::UntilRelease;
        window.loopStart = detail_.loopStart;
        window.loopEnd = loopEnd;
    }
    return window.start < window.end ? std::optional(window) : std::nullopt;
}

void keepEnvelopes(const banks::RegionDetail& detail, const Channel& channel, const VoiceParams& before,
                   VoiceParams& params) noexcept {
    params.filter = before.filter;
    if (!detail.dynamicEnvelopes) {
        const Timecents release = params.volumeEnvelope.release;
        params.volumeEnvelope = before.volumeEnvelope;
        params.modEnvelope = before.modEnvelope;
        // A half pedal is Tutti's own, and works where the instrument leaves the release alone.
        const bool routed = std::ranges::count(detail.routes, target::kVolumeEnvelope + target::kRelease,
                                               &banks::Route::target) > 0;
        params.volumeEnvelope.release =
            routed && channel.halfPedal == 0 ? before.volumeEnvelope.release : release;
    }
}

}  // namespace tutti::midi
