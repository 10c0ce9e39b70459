#include "audio/voices/render_block.h"

#include <cmath>

#include "audio/voices/block_commands.h"

namespace tutti::audio {
namespace {

/// A filter has died away when it holds less than this, or after this long.
constexpr float kInaudibleState = 1e-5F;
constexpr float kLongestRingSeconds = 0.25F;

/// The control kernel only follows a stage, so this takes each envelope across the end of one.
void crossStageEnds(VoiceGroup& group, VolumeShapes& shapes) noexcept {
    for (const int lane : EachLane{group.due & group.active}) {
        if (group.lanes.volume.framesLeft[lane] <= kBlockFrames) {
            shapes.ensure(lane);
        }
        if (group.lanes.mod.framesLeft[lane] <= kBlockFrames) {
            Envelope& mod = group.voices[lane].mod;
            mod.load(group.lanes.mod, lane);
            mod.advance(kBlockFrames);
            group.storeMod(lane);
            // One block back along the new stage, for the kernel to step forward again.
            group.lanes.mod.level[lane] -= group.lanes.mod.change[lane];
            group.lanes.mod.framesLeft[lane] += kBlockFrames;
        }
    }
}

/// A sample that begins at frame 10 of the block is read from 10 steps before its start, which is silence.
void endDelays(VoiceGroup& group, Ramps& ramps) noexcept {
    for (const int lane : EachLane{group.waiting}) {
        std::int32_t& wait = group.voices[lane].countdown;
        if (wait == Voice::kUntilRelease) {
            continue;
        }
        if (wait >= kBlockFrames) {
            wait -= kBlockFrames;
            continue;
        }
        ramps.from.step[lane] = ramps.to.step[lane];
        group.lanes.setPosition(lane, group.lanes.position(lane) - Position{wait} * ramps.to.step[lane]);
        group.waiting &= ~bitOf(lane);
    }
}

/// Calls `act(lanes, key)` for each part of `mask` in which `keyOf(lane)` is the same.
void forEachAlike(LaneMask mask, auto keyOf, auto act) noexcept {
    while (mask != 0) {
        const int key = keyOf(*EachLane{mask});
        LaneMask alike = 0;
        for (const int lane : EachLane{mask}) {
            alike |= LaneMask{keyOf(lane) == key} << lane;
        }
        act(alike, key);
        mask &= ~alike;
    }
}

/// Adds at most once to each bus, or the sums would depend on which thread renders the group.
void mixToOutputs(VoiceGroup& group, const VoiceContext& context, const Rows& rows,
                  BlockOutputs outputs) noexcept {
    const auto mix = [&](LaneMask mask, int place) {
        context.kernels.mix(group.lanes, rows, mask & ~group.panning, mask & group.panning,
                            outputs.buses[place]);
    };
    const auto placeOf = [&](int lane) {
        return group.lanes.output[lane] * outputs.paths + group.lanes.path[lane];
    };
    outputs.buses.size() == 1 ? mix(group.active, 0) : forEachAlike(group.active, placeOf, mix);
    if (outputs.paths == kAllPaths) {
        forEachAlike(
            group.active, [&](int lane) { return group.lanes.output[lane]; },
            [&](LaneMask mask, int output) {
                context.kernels.send(group.lanes.busGain[kDelayGain], group.lanes.busTarget[kDelayGain], rows,
                                     mask & ~group.panning, mask & group.panning,
                                     outputs.buses[(output + 1) * kAllPaths - 1][kLeft]);
            });
    }
    if (group.panning != 0) {
        group.lanes.busGain = group.lanes.busTarget;
        group.panning = 0;
    }
}

/// Cutting a filter off while it rings would click, so a voice outlives its sample by that long.
void ringOut(VoiceGroup& group, const VoiceContext& context, Frame start, LaneMask ended) noexcept {
    for (const int lane : EachLane{ended & ~group.ringing}) {
        group.voices[lane].countdown = static_cast<int>(kLongestRingSeconds * context.tuner.sampleRate());
    }
    group.ringing |= ended;
    group.waiting &= ~ended;
    for (const int lane : EachLane{group.ringing}) {
        Voice& voice = group.voices[lane];
        voice.countdown -= kBlockFrames;
        // SFZ has its envelope after the filter, so there a resonance ends with the note.
        if (voice.params.filter != FilterType::SoundFont) {
            group.lanes.damping[lane] = 2;
        }
        const float state = std::abs(group.lanes.bandState[lane]) + std::abs(group.lanes.lowState[lane]) +
                            group.extras.ringing(lane);
        if (state < kInaudibleState || voice.countdown <= 0) {
            voice.stageFrames.back() = start + kBlockFrames;
            group.active &= ~bitOf(lane);
            group.ringing &= ~bitOf(lane);
        }
    }
}

void runKernels(VoiceGroup& group, VolumeShapes& shapes, const VoiceContext& context, Frame start,
                BlockOutputs outputs) noexcept {
    const VoiceKernels& kernels = context.kernels;
    crossStageEnds(group, shapes);
    shapes.flattenRamps();
    const LaneMask extended = group.extras.used() & group.active;
    for (const int lane : EachLane{extended}) {
        group.extras.modulate(lane, group.voices[lane], context.tuner, start + kBlockFrames, group.lanes);
    }
    Ramps ramps;
    group.due = kernels.control(group.lanes, group.active, context.tuner.cutoffs(), ramps);
    const LaneMask waited = group.waiting;
    endDelays(group, ramps);

    Rows rows;
    const LaneMask silent = group.waiting | group.ringing;
    LaneMask ended = kernels.resample(group.lanes, group.timelines, ramps, group.active & ~silent,
                                      context.sinc, group.twins, rows);
    for (const int lane : EachLane{silent}) {
        rows[lane].fill(0);
    }
    for (const int lane : EachLane{waited & ~group.waiting}) {
        // Elsewhere the volume envelope hides what interpolation reads ahead.
        if (const Voice& voice = group.voices[lane];
            voice.sample.loop == LoopMode::AfterRelease || voice.params.volumeEnvelope.start > 0) {
            std::fill_n(rows[lane].begin(), voice.countdown, 0.0F);
        }
    }
    for (const int lane : EachLane{extended}) {
        if (group.extras.hasRepeated(lane, group.lanes)) {
            group.timelines[lane].leaveLoop(group.lanes, lane, group.voices[lane].sample.end);
        }
    }
    ended |= shapes.apply(rows, start);
    if (((group.unfiltered | group.mixedFilter) & group.active) == 0) {
        kernels.filter(group.lanes, ramps, group.active, rows);
    } else {
        kernels.shape(filterOf(group.lanes, ramps), group.active & ~group.unfiltered, rows);
    }
    group.extras.equalize(kernels, extended, rows);
    mixToOutputs(group, context, rows, outputs);
    if (start % kPeakFrames == 0) {
        ended |= group.diedAway(group.active & ~extended);  // an equalizer could bring a voice back up
    }
    ringOut(group, context, start, ended);
}

}  // namespace

const StoredCommand* renderBlock(VoiceGroup& group, const VoiceContext& context, Frame start,
                                 const StoredCommand* commands, BlockOutputs outputs) noexcept {
    VolumeShapes shapes(group);
    BlockCommands block(group, shapes, context, start);
    const StoredCommand* end = commands;
    for (; end != nullptr && end->command.frame < start + kBlockFrames; end = end->next) {
        block.before(*end);
    }
    if (group.active != 0) {
        runKernels(group, shapes, context, start, outputs);
    }
    for (; commands != end; commands = commands->next) {
        block.after(*commands);
    }
    return end;
}

}  // namespace tutti::audio
