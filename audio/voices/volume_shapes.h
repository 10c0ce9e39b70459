#pragma once

#include "audio/voices/voice_group.h"

namespace tutti::audio {

/// The volume envelopes that are not a straight line through one block.
///
/// The kernels ramp a voice's volume from the block's start to its end. Where a voice starts, is released
/// or changes stage, its envelope is instead drawn frame by frame into a shape, which multiplies its row.
class VolumeShapes {
public:
    explicit VolumeShapes(VoiceGroup& group) noexcept : group_(group) {}

    bool has(int lane) const noexcept { return (shaped_ & bitOf(lane)) != 0; }
    /// Draws an envelope that has just been started.
    void begin(int lane) noexcept;
    /// Draws an envelope from where the kernels left it, unless it has a shape already.
    void ensure(int lane) noexcept;

    /// Calls `change` with the envelope as it stands at `offset`, and redraws the shape from there.
    void redraw(int lane, int offset, auto change) noexcept {
        Envelope& volume = advanceTo(lane, offset);
        change(volume);
        volume.draw(shapes_[lane], offset, shapes_[lane][offset]);
    }

    /// Before the control kernel: makes its ramp a flat 1 where a shape stands in for it.
    void flattenRamps() noexcept;
    /// Multiplies the rows, and hands the envelopes back to the kernels. Returns those that have finished.
    LaneMask apply(Rows& rows, Frame blockStart) noexcept;

private:
    Envelope& advanceTo(int lane, int offset) noexcept;

    VoiceGroup& group_;
    LaneMask shaped_ = 0;
    /// Shaped, but straight until a command came. A release at frame 40 must leave frames 0 to 39 as they
    /// were to the bit, since a preview may have played them. So the kernels keep their ramp, and the shape
    /// is divided by that ramp: the quotient is exactly 1 up to the command.
    LaneMask redrawn_ = 0;
    // Left uninitialized: a lane's entries are written when it becomes shaped.
    /// The offset that each envelope has been advanced to.
    std::array<int, kLanes> shapedTo_;
    Rows shapes_;
    /// The ramps of the redrawn lanes.
    Rows straights_;
};

}  // namespace tutti::audio
