#include "audio/voices/voice_group.h"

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

}  // namespace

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
