#pragma once

#include <algorithm>
#include <cstdint>

#include "audio/voices/lanes.h"
#include "audio/voices/sinc_table.h"
#include "queues/voice_params.h"

namespace tutti::audio {

/// How a position moves through one block: the step changes evenly.
struct Stride {
    Stride(const Ramps& ramps, int lane) noexcept
        : step(ramps.from.step[lane]), change((ramps.to.step[lane] - step) / kBlockFrames) {}

    /// The distance covered before frame `frame`.
    Position after(std::int64_t frame) const noexcept {
        return frame * step + frame * (frame - 1) / 2 * change;
    }

    /// Whether every frame of the block falls on a frame of the sample, one after the other.
    bool isFrameForFrame(Position start) const noexcept {
        return step == kUnitStep && change == 0 && start % kUnitStep == 0;
    }

    std::int32_t step;
    std::int32_t change;
};

/// A sample with its loop unrolled: silence before frame 0, the sample up to `limit`, and from there
/// either the loop again and again or silence.
///
/// A position on it jumps back by whole loops only once no tap reaches behind the seam, so
/// interpolation never has to know about loops.
struct Timeline {
    Timeline() = default;
    Timeline(const SampleWindow& window, Interpolation mode) noexcept
        : frames(window.frames),
          lowBytes(window.lowBytes),
          limit(window.loops() ? window.loopEnd : window.end),
          loopLength(window.loops() ? window.loopEnd - window.loopStart : 0),
          reachBack(mode == Interpolation::Sinc ? SincTable::kReach : 1),
          interpolation(mode) {}

    /// For VoiceLanes::plainLimit.
    std::int32_t plainLimit() const noexcept {
        return interpolation == Interpolation::FourPoint && lowBytes == nullptr ? limit : 0;
    }

    /// The sample's frame at a point of the timeline, or -1 for silence.
    std::int32_t frameAt(std::int32_t index) const noexcept {
        if (index < limit) {
            return std::max(index, -1);
        }
        return loopLength == 0 ? -1 : limit - loopLength + (index - limit) % loopLength;
    }

    /// Calls `run(at, frame, count)` for each stretch of [first, first + length) that is contiguous in
    /// the sample, or silent (frame -1). `at` counts from `first`.
    template <class Run>
    [[gnu::always_inline]] void forEachRun(std::int32_t first, std::int32_t length, Run run) const noexcept {
        std::int32_t at = std::clamp(-first, 0, length);
        if (at > 0) {
            run(0, -1, at);
        }
        for (std::int32_t frame = frameAt(first + at); at < length;) {
            const std::int32_t count = frame < 0 ? length - at : std::min(length - at, limit - frame);
            run(at, frame, count);
            at += count;
            frame = loopLength == 0 ? -1 : limit - loopLength;
        }
    }

    /// Moves a lane's position on by a block. False once nothing but silence lies ahead.
    bool advance(VoiceLanes& lanes, int lane, const Stride& stride) const noexcept {
        lanes.setPosition(lane, lanes.position(lane) + stride.after(kBlockFrames));
        const std::int32_t past = lanes.whole[lane] - reachBack - limit;
        if (past >= 0 && loopLength != 0) {
            const std::int32_t loops = past < loopLength ? 1 : past / loopLength + 1;
            lanes.whole[lane] -= loops * loopLength;
            lanes.repeats[lane] += loops;
        }
        return past < 0 || loopLength != 0;
    }

    /// Lets a lane play on through the loop's end to `end`.
    void leaveLoop(VoiceLanes& lanes, int lane, std::int32_t end) noexcept {
        if (lanes.whole[lane] >= limit && loopLength != 0) {
            lanes.whole[lane] = frameAt(lanes.whole[lane]);
        }
        limit = end;
        loopLength = 0;
        lanes.plainLimit[lane] = plainLimit();
    }

    const std::int16_t* frames = nullptr;
    const std::uint8_t* lowBytes = nullptr;
    std::int32_t limit = 0;
    /// 0 when not looping.
    std::int32_t loopLength = 0;
    /// How many frames behind the position the interpolation reads.
    std::int32_t reachBack = 1;
    Interpolation interpolation = Interpolation::FourPoint;
};

using Timelines = std::array<Timeline, kLanes>;

}  // namespace tutti::audio
