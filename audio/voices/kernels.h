// The loops that make one block of one group of voices, in the order they run.
#pragma once

#include "audio/target.h"
#include "audio/voices/curves.h"
#include "audio/voices/lanes.h"
#include "audio/voices/timeline.h"
#include "audio/voices/twins.h"

namespace tutti::audio {

/// A kernel may compute lanes outside its mask, but what they hold never reaches a bus.
struct VoiceKernels {
    /// Across voices: advances envelopes, LFOs and glides by a block and derives the ramps. Returns
    /// the lanes where an envelope's stage ends within the next block.
    LaneMask (*control)(VoiceLanes& lanes, LaneMask mask, const CutoffRange& cutoffs, Ramps& ramps) noexcept;

    /// Along time: reads each voice's sample into its row, times the gain, and advances its position.
    /// Returns the lanes whose sample has run out.
    LaneMask (*resample)(VoiceLanes& lanes, const Timelines& timelines, const Ramps& ramps, LaneMask mask,
                         const SincTable* sinc, Twins& twins, Rows& rows) noexcept;

    /// Across voices: the resonant low-pass, in place. It doubles the signal, to save a multiply.
    void (*filter)(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Rows& rows) noexcept;

    /// The same for filters of any type, and for equalizers. It leaves the lanes outside the mask alone.
    void (*shape)(const FilterPass& pass, LaneMask mask, Rows& rows) noexcept;

    /// Along time: sums the rows for each bus, those with steady gains first, and adds the sum to it.
    void (*mix)(const VoiceLanes& lanes, const Rows& rows, LaneMask steady, LaneMask ramping,
                BlockBuses& buses) noexcept;

    /// The same for one bus, to which few voices may send.
    void (*send)(const Lanes<float>& gains, const Lanes<float>& targets, const Rows& rows, LaneMask steady,
                 LaneMask ramping, Row& bus) noexcept;
};

VoiceKernels scalarVoiceKernels() noexcept;
VoiceKernels voiceKernelsFor(Target target) noexcept;

/// One lane of the scalar resample kernel, without the advance. The vector kernels leave the most
/// extreme pitches to it.
void resampleLane(const Timeline& timeline, Position start, const Ramps& ramps, int lane,
                  const SincTable* sinc, Row& row) noexcept;

}  // namespace tutti::audio
