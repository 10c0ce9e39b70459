#pragma once

#include "audio/sequencer.h"
#include "audio/voices/volume_shapes.h"

namespace tutti::audio {

/// Carries out the commands that fall in one block of one group. Each is shown to it twice, in order:
/// before the block is rendered, and after.
class BlockCommands {
public:
    BlockCommands(VoiceGroup& group, VolumeShapes& shapes, const VoiceContext& context, Frame start) noexcept
        : group_(group), lanes_(group.lanes), shapes_(shapes), context_(context), start_(start) {}

    /// What is exact to the frame: starts, the volume's release, and changes on the block's first frame.
    void before(const StoredCommand& stored) noexcept;
    /// What works on whole blocks, and so would have changed frames before the command: all other changes,
    /// and the release of the modulation envelope and the loop.
    void after(const StoredCommand& stored) noexcept;

private:
    bool replacesStart(const StoredCommand& stored) const noexcept;
    void startVoice(const StartVoice& start, int lane, int offset) noexcept;
    void launch(const VoiceParams& params, int lane, int offset) noexcept;
    void change(const StoredCommand& stored) noexcept;
    void changeVolume(int lane, int offset, auto edit) noexcept;
    void releaseModAndLoop(int lane) noexcept;

    VoiceGroup& group_;
    VoiceLanes& lanes_;
    VolumeShapes& shapes_;
    const VoiceContext& context_;
    Frame start_;
    /// Released or handed to another key in this block. An update on the frame of their start is then an
    /// ordinary change, since starting again would undo that.
    LaneMask startFixed_ = 0;
};

}  // namespace tutti::audio
