#include "audio/voices/voice.h"

#include <cmath>
#include <numbers>

namespace tutti::audio {
namespace {

constexpr float kOctavesPerCent = 1.0F / 1200;
constexpr float kDoublingsPerCentibel = 0.016609640F;

float gainOf(Centibels attenuation) {
    return std::exp2(-attenuation * kDoublingsPerCentibel);
}

/// As the members of FilterMix.
std::array<float, 3> mixOf(FilterType type, float damping) {
    switch (type) {
    case FilterType::HighPass:
        return {2, -damping, -1};
    case FilterType::BandPass:
        return {0, damping, 0};
    case FilterType::BandReject:
        return {2, -damping, 0};
    // With a damping of 2 both poles lie together, and these mixes cancel one.
    case FilterType::LowPass1:
        return {0, 1, 1};
    case FilterType::HighPass1:
        return {2, -1, -1};
    default:
        return {0, 0, 1};
    }
}

void setGain(const VoiceParams& params, VoiceLanes& lanes, int lane) {
    // Without resonance Q is 1/sqrt(2).
    const float damping = params.filter >= FilterType::LowPass1 ? 2 : gainOf(params.resonance - 30.1F);
    lanes.damping[lane] = damping;
    // SoundFont's filter has a gain of 1/sqrt(Q), and the kernels of all double the signal.
    const float filterGain = params.filter == FilterType::SoundFont ? std::sqrt(damping) / 2
                             : params.filter == FilterType::None    ? 1
                                                                    : 0.5F;
    lanes.gain[lane] = params.attenuation >= kFullAttenuation ? 0 : gainOf(params.attenuation) * filterGain;
    const auto [input, band, low] = mixOf(params.filter, damping);
    lanes.filterMix.input[lane] = input;
    lanes.filterMix.band[lane] = band;
    lanes.filterMix.low[lane] = low;
}

void setBusTargets(const VoiceParams& params, VoiceLanes& lanes, int lane) {
    constexpr float kEighthTurn = std::numbers::pi_v<float> / 4;
    float left = std::sin((1 - params.pan) * kEighthTurn);
    float right = std::sin((1 + params.pan) * kEighthTurn);
    if (params.balance != 0) {
        (params.balance > 0 ? left : right) *= gainOf(std::abs(params.balance));
    }
    lanes.busTarget[kLeft][lane] = left * params.dry;
    lanes.busTarget[kRight][lane] = right * params.dry;
    for (int send = 0; send < kSendCount; ++send) {
        lanes.busTarget[kFirstSend + send][lane] = params.sends[send];
    }
}

}  // namespace

void VoiceTuner::start(const VoiceParams& params, int wait, VoiceLanes& lanes, int lane) const noexcept {
    setPitchAndCutoff(params, lanes, lane);
    setGain(params, lanes, lane);
    setBusTargets(params, lanes, lane);
    for (int bus = 0; bus < kGainCount; ++bus) {
        lanes.busGain[bus][lane] = lanes.busTarget[bus][lane];
    }
    startLfo(params.modLfo, wait, lanes.modLfo, lane);
    startLfo(params.vibLfo, wait, lanes.vibLfo, lane);
    lanes.fresh[lane] = -1;
    lanes.bandState[lane] = 0;
    lanes.lowState[lane] = 0;
}

bool VoiceTuner::change(const VoiceParams& before, const VoiceParams& params, VoiceLanes& lanes,
                        int lane) const noexcept {
    setPitchAndCutoff(params, lanes, lane);
    if (params.attenuation != before.attenuation || params.resonance != before.resonance) {
        setGain(params, lanes, lane);
    }
    if (params.modLfo != before.modLfo || params.vibLfo != before.vibLfo) {
        lanes.modLfo.cyclesPerBlock[lane] = cyclesPerBlock(params.modLfo);
        lanes.vibLfo.cyclesPerBlock[lane] = cyclesPerBlock(params.vibLfo);
    }
    const bool moves = params.pan != before.pan || params.balance != before.balance ||
                       params.dry != before.dry || params.sends != before.sends;
    if (moves) {
        setBusTargets(params, lanes, lane);
    }
    return moves;
}

void VoiceTuner::addGlide(tutti::Glide glide, VoiceLanes& lanes, int lane) noexcept {
    if (glide.frames > 0) {
        lanes.glide[lane] += glide.offset * kOctavesPerCent;
        lanes.glidePerBlock[lane] =
            std::abs(lanes.glide[lane]) * kBlockFrames / static_cast<float>(glide.frames);
    } else {
        lanes.glide[lane] = 0;
    }
}

void VoiceTuner::setPitchAndCutoff(const VoiceParams& params, VoiceLanes& lanes, int lane) const noexcept {
    lanes.pitch[lane] = params.pitch / 1200;  // a division keeps whole octaves exact
    lanes.modLfoToPitch[lane] = params.modLfoToPitch * kOctavesPerCent;
    lanes.vibLfoToPitch[lane] = params.vibLfoToPitch * kOctavesPerCent;
    lanes.modEnvToPitch[lane] = params.modEnvToPitch * kOctavesPerCent;
    lanes.cutoff[lane] = cutoffs_.zeroCents + params.cutoff * kOctavesPerCent;
    lanes.modLfoToCutoff[lane] = params.modLfoToCutoff * kOctavesPerCent;
    lanes.modEnvToCutoff[lane] = params.modEnvToCutoff * kOctavesPerCent;
    lanes.modLfoToGain[lane] = params.modLfoToVolume * kDoublingsPerCentibel;
}

float VoiceTuner::cyclesPerBlock(const LfoParams& lfo) const noexcept {
    return kZeroCentsHertz * std::exp2(lfo.frequency * kOctavesPerCent) * kBlockFrames / sampleRate_;
}

void VoiceTuner::startLfo(const LfoParams& params, int wait, LfoLanes& lfo, int lane) const noexcept {
    const float delay = waitingFrames(params.delay, sampleRate_) + static_cast<float>(wait);
    lfo.cyclesPerBlock[lane] = cyclesPerBlock(params);
    lfo.phase[lane] = -lfo.cyclesPerBlock[lane] * delay / kBlockFrames;
}

}  // namespace tutti::audio
