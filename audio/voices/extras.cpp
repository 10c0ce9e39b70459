#include "audio/voices/extras.h"

#include <cmath>
#include <numbers>

namespace tutti::audio {

void Extras::forget(int lane) noexcept {
    used_ &= ~bitOf(lane);
    for (LaneMask& on : bandsOn_) {
        on &= ~bitOf(lane);
    }
}

void Extras::set(int lane, const VoiceExtras& extras, float sampleRate, int wait) noexcept {
    State& state = states_[lane];
    if ((used_ & bitOf(lane)) == 0) {
        used_ |= bitOf(lane);
        state.envelope.start(extras.pitchEnvelope, Envelope::Fall::Straight, sampleRate, wait);
        state.lfoPhase = 0;
    }
    state.envelope.update(extras.pitchEnvelope);
    for (std::size_t band = 0; band < kBands; ++band) {
        const VoiceExtras::Band& wanted = extras.equalizer[band];
        if ((bandsOn_[band] & bitOf(lane)) == 0 && wanted.decibels != 0) {
            bandsOn_[band] |= bitOf(lane);
            bands_[band].bandState[lane] = bands_[band].lowState[lane] = 0;
        }
        if ((bandsOn_[band] & bitOf(lane)) != 0) {
            tuneBand(band, lane, wanted, sampleRate);
        }
    }
    state.wanted = extras;
}

void Extras::tuneBand(std::size_t band, int lane, const VoiceExtras::Band& wanted,
                      float sampleRate) noexcept {
    const float g = std::tan(std::numbers::pi_v<float> * std::min(wanted.hertz / sampleRate, 0.48F));
    // The width lies between the points of half the gain in decibels.
    const float halfGain = std::pow(10.0F, wanted.decibels / 40);
    const float damping = 2 * std::sinh(std::numbers::ln2_v<float> / 2 * wanted.octaves) / halfGain;
    const float a = 2 / (1 + g * (g + damping));
    BandLanes& lanes = bands_[band];
    lanes.tuning.loss[lane] = a * g * (g + damping);
    lanes.tuning.drive[lane] = a * g;
    lanes.tuning.feed[lane] = a * g * g;
    lanes.mix.input[lane] = 1;
    lanes.mix.band[lane] = damping * (halfGain * halfGain - 1) / 2;
}

void Extras::retrigger(int lane) noexcept {
    if ((used_ & bitOf(lane)) != 0) {
        states_[lane].envelope.retrigger();
    }
}

void Extras::release(int lane) noexcept {
    if ((used_ & bitOf(lane)) != 0) {
        states_[lane].envelope.release();
    }
}

void Extras::adopt(int lane, Extras& from, int fromLane) noexcept {
    if ((from.used_ & bitOf(fromLane)) != 0) {
        states_[lane] = from.states_[fromLane];
        copyLane(from.bands_, fromLane, bands_, lane);
    }
    moveBit(from.used_, fromLane, used_, lane);
    for (std::size_t band = 0; band < kBands; ++band) {
        moveBit(from.bandsOn_[band], fromLane, bandsOn_[band], lane);
    }
}

void Extras::modulate(int lane, const Voice& voice, const VoiceTuner& tuner, Frame end,
                      VoiceLanes& lanes) noexcept {
    State& state = states_[lane];
    const VoiceExtras& extras = state.wanted;
    const auto sinceDelay = [&](const LfoParams& lfo) {
        return std::max(
            static_cast<float>(end - voice.startFrame) - waitingFrames(lfo.delay, tuner.sampleRate()), 0.0F);
    };
    const auto grown = [&](const LfoParams& lfo, float fade) {
        return fade > 0 ? std::min(sinceDelay(lfo) / (fade * tuner.sampleRate()), 1.0F) : 1;
    };

    VoiceParams params = voice.params;
    state.envelope.advance(kBlockFrames);
    params.pitch += extras.envelopeToPitch * state.envelope.level();
    if (extras.lfoToCutoff != 0) {
        state.lfoPhase += tuner.cyclesPerBlock(extras.cutoffLfo) *
                          std::min(sinceDelay(extras.cutoffLfo) / kBlockFrames, 1.0F);
        state.lfoPhase -= std::floor(state.lfoPhase);
        params.cutoff +=
            extras.lfoToCutoff * triangle(state.lfoPhase) * grown(extras.cutoffLfo, extras.cutoffLfoFade);
    }
    const float modShare = grown(params.modLfo, extras.modLfoFade);
    params.modLfoToCutoff *= modShare;
    params.modLfoToVolume *= modShare;
    params.vibLfoToPitch *= grown(params.vibLfo, extras.vibLfoFade);
    tuner.setPitchAndCutoff(params, lanes, lane);
}

bool Extras::hasRepeated(int lane, const VoiceLanes& lanes) const noexcept {
    const auto wanted = static_cast<std::uint32_t>(states_[lane].wanted.repeats);
    return wanted != 0 && lanes.repeats[lane] >= wanted;
}

void Extras::equalize(const VoiceKernels& kernels, LaneMask active, Rows& rows) noexcept {
    for (std::size_t band = 0; band < kBands; ++band) {
        if (BandLanes& lanes = bands_[band]; (bandsOn_[band] & active) != 0) {
            kernels.shape({lanes.tuning, lanes.tuning, lanes.mix, lanes.bandState, lanes.lowState},
                          bandsOn_[band] & active, rows);
        }
    }
}

float Extras::ringing(int lane) const noexcept {
    float sum = 0;
    for (std::size_t band = 0; band < kBands; ++band) {
        if ((bandsOn_[band] & bitOf(lane)) != 0) {
            sum += std::abs(bands_[band].bandState[lane]) + std::abs(bands_[band].lowState[lane]);
        }
    }
    return sum;
}

}  // namespace tutti::audio
