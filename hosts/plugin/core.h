#pragma once

#include <array>
#include <memory>
#include <span>
#include <utility>

#include "engine/synth/driver.h"
#include "hosts/plugin/controls.h"
#include "hosts/plugin/state.h"

namespace tutti::plugin {

/// A Synth in single-caller mode, played a host's block at a time. Calls may not overlap. All but the
/// constructor are real-time safe.
class Core {
public:
    /// Throws engine::SettingError for a rate that the engine does not have.
    Core(double sampleRate, int outputs);

    /// Begins again at frame 0, with the same bank and no other trace of what was played.
    void restart(const State& state) noexcept;

    /// Returns the channels to `state`. What sounds fades out.
    void revert(const State& state) noexcept;
    void capture(State& state) noexcept;
    /// Whether the state may have changed since the last call.
    bool takeStateChange() noexcept { return std::exchange(stateChanged_, false); }

    /// Null is silence. Notes of the bank before ring out. False, changing nothing, if hundreds of banks
    /// still do. Someone else must hold each bank too, or it would be freed here.
    bool setBank(const std::shared_ptr<const banks::Bank>& bank) noexcept;
    /// Lets go of replaced banks that no voice plays any more. False if there were none.
    bool releaseUnusedBanks() noexcept { return synth_.freeUnusedBanks(); }

    /// Takes the value of the port of kControls[index], from the next frame on.
    void setControl(std::size_t index, float value) noexcept;
    void setProgramControl(float value) noexcept;

    /// `channels` are the left and right of each output, and stay valid until endBlock().
    void beginBlock(std::span<float* const> channels, int frames) noexcept {
        driver_.beginBuffer(channels, frames);
    }
    /// In order of their offsets in the block.
    void play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept;
    /// Makes that frame the clock's frame 0 if nothing sounds there. It cannot be heard, and keeps the
    /// channels.
    void rewindIfSilentAt(Frame offset) noexcept;
    /// Where the host's music stands at that frame.
    void setBeat(Frame offset, double perMinute, double beats) noexcept {
        synth_.setBeat({driver_.frameInBuffer(offset), beats, perMinute});
    }
    void endBlock() noexcept { driver_.renderUpTo(std::numeric_limits<Frame>::max()); }

private:
    void setUp(const State& state) noexcept;

    engine::Synth synth_;
    engine::Driver driver_{synth_, engine::Driver::Mode::SingleCaller};
    midi::StreamParser parser_;

    /// In the Synth's stack; 0 for none.
    int bankId_ = 0;

    /// As last taken. NaN equals no value, and so stands for none.
    std::array<float, kControls.size()> controls_{};
    /// Where the program port stood at the last block, once there has been one.
    std::optional<int> programPort_;
    /// Where it stood in the state that was set up last. The host's return of it to there is not a move.
    std::optional<int> restoredProgramPort_;
    /// The newer of the two.
    int programControl_ = 0;
    bool stateChanged_ = true;
};

}  // namespace tutti::plugin
