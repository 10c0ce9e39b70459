#include "audio/voices/voice_group.h"

#include <cmath>

namespace tutti::audio {

void VoiceGroup::storeMod(int lane) noexcept {
    const Envelope& mod = voices[lane].mod;
    mod.store(lanes.mod, lane);
    lanes.modAttacks[lane] = mod.attacksInCurve() ? -1 : 0;
    due |= bitOf(lane);
}

namespace {

/// Over half a cycle of 43 Hz at the usual rate.
float peakAround(const SampleWindow& sample, std::int32_t position) noexcept {
    constexpr int kReach = 256;
    int peak = 0;
    for (int frame = std::max(position - kReach, 0); frame < std::min(position + kReach, sample.end);
         ++frame) {
        peak = std::max(peak, std::abs(int{sample.frames[frame]}));
    }
    return static_cast<float>(peak) / 32768;
}

/// What no frame from `frame` on exceeds, with full scale at 1.
float peakFrom(const SampleWindow& sample, std::int32_t frame) noexcept {
    // One more for the low bytes.
    const int peak = sample.peaks != nullptr ? sample.peaks[frame / kPeakFrames] + 1 : 32768;
    return static_cast<float>(peak) / 32768;
}

}  // namespace

LaneMask VoiceGroup::diedAway(LaneMask mask) const noexcept {
    // Where the envelope of a voice at full scale ends. The master gain takes off more.
    constexpr float kInaudible = 0x1p-16F;
    // 60 dB, which a quiet note keeps for those who turn it up afterwards.
    constexpr float kLeastFall = 1e-3F;
    LaneMask released = 0;
    for (const int lane : EachLane{mask}) {
        released |= LaneMask{voices[lane].volume.stage() == EnvelopeStage::Release} << lane;
    }
    LaneMask died = 0;
    for (const int lane : EachLane{released}) {
        const SampleWindow& sample = voices[lane].sample;
        const std::int32_t reached = std::clamp(lanes.whole[lane], 0, sample.end - 1);
        const float level =
            lanes.volume.level[lane] *
            peakFrom(sample, std::min(reached, timelines[lane].limit - timelines[lane].loopLength));
        // The filter doubles the signal, and its resonance adds to that.
        const float peak = 2 * level * lanes.gain[lane] / std::min(lanes.damping[lane], 1.0F);
        if (peak < kInaudible && level < kLeastFall * peakFrom(sample, sample.start) &&
            peak * std::exp2(std::abs(lanes.modLfoToGain[lane])) < kInaudible) {
            died |= bitOf(lane);
        }
    }
    return died;
}

VoiceSnapshot VoiceGroup::snapshot(int lane) const noexcept {
    const Voice& voice = voices[lane];
    const std::int32_t frame = timelines[lane].frameAt(lanes.whole[lane]);
    const bool ended = (ringing & bitOf(lane)) != 0;
    const std::int32_t position = frame < 0 ? voice.sample.end : frame;
    const float level = ended ? 0 : lanes.volume.level[lane];
    // The filter doubles the signal.
    const float gain = lanes.reached.gain[lane] * ((unfiltered & bitOf(lane)) != 0 ? 1.0F : 2.0F);
    const float side = std::max(lanes.busGain[kLeft][lane], lanes.busGain[kRight][lane]);
    return {.position = position,
            .level = level,
            .peak = level * gain * side * peakAround(voice.sample, position),
            .channel = voice.channel,
            .key = voice.key,
            .stage = ended ? EnvelopeStage::Finished : voice.volume.stage()};
}

void VoiceGroup::adopt(int lane, VoiceGroup& from, int fromLane) noexcept {
    copyLane(from.lanes, fromLane, lanes, lane);
    timelines[lane] = from.timelines[fromLane];
    voices[lane] = from.voices[fromLane];
    for (const auto mask : {&VoiceGroup::active, &VoiceGroup::waiting, &VoiceGroup::ringing, &VoiceGroup::due,
                            &VoiceGroup::panning, &VoiceGroup::unfiltered, &VoiceGroup::mixedFilter}) {
        moveBit(from.*mask, fromLane, this->*mask, lane);
    }
    extras.adopt(lane, from.extras, fromLane);
}

}  // namespace tutti::audio
