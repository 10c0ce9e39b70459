#include "audio/voices/volume_shapes.h"

#include <algorithm>

namespace tutti::audio {

constexpr float kFaintestLevel = 1e-20F;

void VolumeShapes::begin(int lane) noexcept {
    const Envelope& volume = group_.voices[lane].volume;
    volume.draw(shapes_[lane], 0, volume.level());
    shapedTo_[lane] = 0;
    shaped_ |= bitOf(lane);
    redrawn_ &= ~bitOf(lane);
}

void VolumeShapes::ensure(int lane) noexcept {
    if (!has(lane)) {
        group_.voices[lane].volume.load(group_.lanes.volume, lane);
        begin(lane);
    }
}

Envelope& VolumeShapes::advanceTo(int lane, int offset) noexcept {
    const bool wasStraight = !has(lane) && group_.lanes.volume.framesLeft[lane] > kBlockFrames;
    ensure(lane);
    if (wasStraight) {
        straights_[lane] = shapes_[lane];
        redrawn_ |= bitOf(lane);
    }
    Envelope& volume = group_.voices[lane].volume;
    volume.advance(offset - shapedTo_[lane]);
    shapedTo_[lane] = offset;
    return volume;
}

void VolumeShapes::flattenRamps() noexcept {
    for (const int lane : EachLane{shaped_ & ~redrawn_}) {
        group_.lanes.volume.level[lane] = 1;
        group_.lanes.volume.factor[lane] = 1;
        group_.lanes.volume.change[lane] = 0;
    }
}

LaneMask VolumeShapes::apply(Rows& rows, Frame blockStart) noexcept {
    for (const int lane : EachLane{redrawn_}) {
        for (int frame = 0; frame < kBlockFrames; ++frame) {
            shapes_[lane][frame] /= std::max(straights_[lane][frame], kFaintestLevel);
        }
    }
    LaneMask finished = 0;
    for (const int lane : EachLane{shaped_}) {
        for (int frame = 0; frame < kBlockFrames; ++frame) {
            rows[lane][frame] *= shapes_[lane][frame];
        }
        Voice& voice = group_.voices[lane];
        voice.volume.advance(kBlockFrames - shapedTo_[lane]);
        voice.volume.store(group_.lanes.volume, lane);
        finished |= voice.volume.stage() == EnvelopeStage::Finished ? bitOf(lane) : 0;
        const unsigned entered = voice.volume.takeEntered();
        voice.unreportedStages |= entered;
        for (const int stage : EachLane{entered}) {
            voice.stageFrames[stage] = std::max(blockStart, voice.startFrame);
        }
    }
    group_.due |= shaped_;
    shaped_ = 0;
    return finished;
}

}  // namespace tutti::audio
