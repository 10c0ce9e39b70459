#pragma once

#include <variant>
#include <vector>

#include "audio/buffer.h"
#include "audio/buses.h"
#include "audio/effects/crossfade.h"
#include "queues/commands.h"

namespace tutti::audio {

/// A command for what follows the voices, and the start of the block that it is for.
struct MixChange {
    Frame frame = 0;
    std::variant<ClearEffects, SetGain, SetEffect> action;
};

/// In order of frame. It holds only the last change of each kind for a block, and so never allocates.
struct MixChanges : std::vector<MixChange> {
    MixChanges(Pace pace, int effectGroups) {
        const std::size_t most = (kSpanBlocks + 1) * (kUnitCount * kEffectKinds + 2 * effectGroups + 2);
        pace == Pace::Live ? resize(most) : reserve(most);
        clear();
    }
};

/// What one unit did in one block.
struct Return {
    /// Otherwise its rows hold nothing.
    bool sounds = false;
    /// Whether any of `sends` is above 0.
    bool feeds = false;
    std::array<Ramp, kSendCount> sends;
};

/// The data that flows through the stages of rendering: voices, each effect, mixer.
///
/// It has room for the blocks between two multiples of kSpanFrames, of which [first, end) are in hand.
struct Span {
    Span(int outputCount, Pace pace, int effectGroups = 1)
        : outputs(outputCount),
          changes(pace, effectGroups),
          buses(kSpanBlocks * outputs * kAllPaths, pace),
          returns_(kUnitCount * kSpanBlocks * outputs),
          wet_(returns_.size(), pace) {}

    Frame frameOf(int block) const noexcept { return start + Frame{block} * kBlockFrames; }
    /// `path` is below `paths`.
    const BlockBuses& busesAt(int block, int output, int path = 0) const noexcept {
        return buses[(block * outputs + output) * paths + path];
    }
    Return& returnAt(int unit, int block, int output) noexcept {
        return returns_[indexOf(unit, block, output)];
    }
    Stereo& wetAt(int unit, int block, int output) noexcept { return wet_[indexOf(unit, block, output)]; }

    /// Lists the rows that make up one side before the equalizer, and returns how many. `dry` leaves out the
    /// reverb and the chorus.
    std::size_t listMix(int block, int output, int side, std::span<const Row*> rows,
                        bool dry = false) noexcept {
        std::size_t count = 0;
        rows[count++] = &busesAt(block, output)[side];
        for (int unit = static_cast<int>(Unit::Equalizer) - 1; unit >= 0; --unit) {
            if (returnAt(unit, block, output).sounds &&
                (!dry || (Unit(unit) != Unit::Reverb && Unit(unit) != Unit::Chorus))) {
                rows[count++] = &wetAt(unit, block, output)[side];
            }
        }
        return count;
    }

    const int outputs;
    /// The frame of block 0.
    Frame start = 0;
    int first = 0;
    int end = 0;
    /// The one block in hand is a preview: commands for its later frames may still come.
    bool provisional = false;
    /// 1 or kAllPaths.
    int paths = 1;
    /// For the blocks in hand that have not been previewed.
    MixChanges changes;
    Buffer<BlockBuses> buses;

private:
    int indexOf(int unit, int block, int output) const noexcept {
        return (unit * outputs + output) * kSpanBlocks + block;
    }

    std::vector<Return> returns_;
    Buffer<Stereo> wet_;
};

}  // namespace tutti::audio
