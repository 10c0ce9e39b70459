#pragma once

#include <array>
#include <memory>
#include <span>
#include <utility>

#include "engine/midi_input.h"
#include "engine/synth.h"
#include "hosts/lv2/ports.h"
#include "hosts/lv2/state.h"

namespace tutti::lv2 {

/// A Synth in single-caller mode, played a host's block at a time. Calls may not overlap. All but the
/// constructor and restart() are real-time safe.
class Instrument {
public:
    /// Throws engine::SettingError for a rate that the engine does not have.
    Instrument(double sampleRate, int outputs);

    /// Begins again at frame 0, with the same bank and no other trace of what was played.
    void restart(const State& state);
    /// Fades what sounds and returns the channels to `state`.
    void revert(const State& state) noexcept;
    State state() noexcept;
    /// Whether state() may have changed since the last call.
    bool takeStateChange() noexcept { return std::exchange(stateChanged_, false); }

    /// Null is silence. Notes of the bank before ring out. False, changing nothing, if hundreds of banks
    /// still do. Someone else must hold each bank too, or it would be freed here.
    bool setBank(const std::shared_ptr<const sf::Bank>& bank) noexcept;
    /// Lets go of replaced banks that no voice plays any more. False if there were none.
    bool releaseUnusedBanks() noexcept;

    /// Takes the value of the port of kControls[index], from the next frame on.
    void setControl(std::size_t index, float value) noexcept;
    void setProgramControl(float value) noexcept;

    /// `channels` are the left and right of each output, and stay valid until endBlock().
    void beginBlock(std::span<float* const> channels, Frame frames) noexcept;
    /// In order of their offsets in the block.
    void play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept;
    void endBlock() noexcept { renderUntil(blockEnd_); }

private:
    void renderUntil(Frame frame) noexcept;

    engine::Settings settings_;
    std::unique_ptr<engine::Synth> synth_;
    midi::StreamParser parser_;
    std::shared_ptr<const sf::Bank> bank_;
    /// In the Synth's stack; 0 for none.
    int bankId_ = 0;

    /// As last taken. NaN equals no value, and so stands for none.
    std::array<float, kControls.size()> controls_{};
    int programControl_ = 0;
    bool stateChanged_ = true;

    std::span<float* const> channels_;
    Frame blockStart_ = 0;
    Frame blockEnd_ = 0;
};

}  // namespace tutti::lv2
