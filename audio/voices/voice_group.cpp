#include "audio/voices/voice_group.h"

namespace tutti::audio {

void VoiceGroup::storeMod(int lane) noexcept {
    const Envelope& mod = voices[lane].mod;
    mod.store(lanes.mod, lane);
    lanes.modAttacks[lane] = mod.attacksInCurve() ? -1 : 0;
    due |= bitOf(lane);
}

VoiceSnapshot VoiceGroup::snapshot(int lane) const noexcept {
    const Voice& voice = voices[lane];
    const std::int32_t frame = timelines[lane].frameAt(lanes.whole[lane]);
    const bool ended = (ringing & bitOf(lane)) != 0;
    return {.position = frame < 0 ? voice.sample.end : frame,
            .level = ended ? 0 : lanes.volume.level[lane],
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
