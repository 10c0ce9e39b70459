#pragma once

#include <algorithm>
#include <cstdint>

#include "audio/voices/lanes.h"
#include "audio/voices/sinc_table.h"
#include "queues/voice_params.h"

namespace tutti::audio {

/// How a position moves through one block: the step changes evenly.
struct Stride {
    Stride(std::int32_t from, std::int32_t to) noexcept : step(from), change((to - from) / kBlockFrames) {}

    /// The distance covered before frame `frame`.
    std::int64_t after(std::int64_t frame) const noexcept {
        return frame * step + frame * (frame - 1) / 2 * change;
    }

    std::int32_t step;
    std::int32_t change;
};

/// A position in a sample.
///
/// It moves along an unrolled timeline: silence before frame 0, the sample up to `limit`, and from
/// there either the loop again and again or silence. It jumps back by whole loops only once no tap
/// reaches behind the seam, so interpolation never has to know about loops.
struct SampleCursor {
    const std::int16_t* frames = nullptr;
    const std::uint8_t* lowBytes = nullptr;
    /// With kFractionBits fraction bits.
    std::int64_t position = 0;
    std::int32_t limit = 0;
    /// 0 when not looping.
    std::int32_t loopLength = 0;
    /// How many frames behind the position the interpolation reads.
    std::int32_t reachBack = 1;
    Interpolation interpolation = Interpolation::FourPoint;

    void start(const SampleRegion& region, Interpolation mode) noexcept {
        const bool loops = region.loop != LoopMode::None;
        frames = region.frames;
        lowBytes = region.lowBytes;
        position = std::int64_t{region.start} << kFractionBits;
        limit = loops ? region.loopEnd : region.end;
        loopLength = loops ? region.loopEnd - region.loopStart : 0;
        reachBack = mode == Interpolation::Sinc ? SincTable::kMostTaps / 2 : 1;
        interpolation = mode;
    }

    std::int32_t whole() const noexcept { return static_cast<std::int32_t>(position >> kFractionBits); }
    std::int32_t fraction() const noexcept { return static_cast<std::int32_t>(position & (kUnitStep - 1)); }

    /// The sample's frame at a point of the timeline, or -1 for silence.
    std::int32_t frameAt(std::int32_t index) const noexcept {
        if (index < limit) {
            return std::max(index, -1);
        }
        return loopLength == 0 ? -1 : limit - loopLength + (index - limit) % loopLength;
    }

    /// Calls `run(at, frame, count)` for each stretch of the timeline in [first, first + length) that
    /// is contiguous in the sample, or silent (frame -1). `at` counts from `first`.
    template <class Run>
    void forEachRun(std::int32_t first, std::int32_t length, Run run) const noexcept {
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

    /// False once nothing but silence lies ahead.
    bool advance(std::int64_t distance) noexcept {
        position += distance;
        const std::int32_t past = whole() - reachBack - limit;
        if (past < 0) {
            return true;
        }
        if (loopLength != 0) {
            position -= std::int64_t{past - past % loopLength + loopLength} << kFractionBits;
        }
        return loopLength != 0;
    }

    /// Plays on through the loop's end to `end`.
    void leaveLoop(std::int32_t end) noexcept {
        if (whole() >= limit && loopLength != 0) {
            position = (std::int64_t{frameAt(whole())} << kFractionBits) + fraction();
        }
        limit = end;
        loopLength = 0;
    }
};

using Cursors = std::array<SampleCursor, kLanes>;

}  // namespace tutti::audio
