#pragma once

#include <span>
#include <utility>

#include "engine/synth/driver.h"
#include "hosts/plugin/synth_editor.h"

namespace tutti::plugin {

/// A Synth in single-caller mode, played a host's block at a time. Calls may not overlap. Unless marked, all
/// are real-time safe. An `offset` is a frame of the block, and offsets come in order.
class Core {
public:
    /// [allocates] Both throw engine::SettingError for a rate that the engine does not have.
    Core(double sampleRate, int outputs);
    void setSampleRate(double sampleRate);

    /// Begins again at frame 0, with the same banks and no other trace of what was played.
    void restart(const Setup& setup) noexcept;
    /// Returns the channels to `setup`. What sounds fades out.
    void revert(const Setup& setup) noexcept;
    void capture(Setup& setup) noexcept;
    /// Whether the Setup may have changed since the last call.
    bool takeChange() noexcept { return std::exchange(changed_, false); }

    /// As SynthEditor's.
    bool restack(const Layers& layers) noexcept;
    void edit(const Edit& edit) noexcept;
    void describe(ChannelViews& views) noexcept { editor_.describe(views); }
    /// Lets go of replaced banks that no voice plays any more. False if there were none.
    bool releaseUnusedBanks() noexcept { return synth_.freeUnusedBanks(); }

    /// Without an offset, from the next frame on.
    void setControl(std::size_t index, float value, std::optional<Frame> offset = {}) noexcept;
    void setProgramControl(float value) noexcept;

    /// `channels` are the left and right of each output, and stay valid until endBlock().
    void beginBlock(std::span<float* const> channels, int frames) noexcept {
        driver_.beginBuffer(channels, frames);
    }
    void play(Frame offset, std::span<const std::uint8_t> midiBytes) noexcept;
    void play(Frame offset, midi::Event event) noexcept;
    /// A whole message, with or without its F0 and F7.
    void playSysEx(Frame offset, std::span<const std::uint8_t> bytes) noexcept;
    /// Whether the host's transport moves from that frame on.
    void setRolling(Frame offset, bool rolling) noexcept;
    /// Where the host's music stands at that frame.
    void setBeat(Frame offset, double perMinute, double beats) noexcept;
    void endBlock() noexcept { driver_.renderUpTo(std::numeric_limits<Frame>::max()); }

    // [any thread, not real-time safe]
    void setWatched(bool watched) noexcept { synth_.monitor().setOn(watched); }
    Snapshot snapshot() { return synth_.snapshot(); }
    double sampleRate() const noexcept { return synth_.sampleRate(); }

private:
    void setUp(const Setup& setup) noexcept;

    engine::Synth synth_;
    engine::Driver driver_{synth_, engine::Driver::Mode::SingleCaller};
    SynthEditor editor_{synth_};
    midi::StreamParser parser_;

    /// As last taken.
    ControlValues controls_ = kInitialControls;
    /// Where the program port stood at the last block, once there has been one.
    std::optional<int> programPort_;
    /// Where it stood in the state that was set up last. The host's return of it to there is not a move.
    std::optional<int> restoredProgramPort_;
    /// The newer of the two.
    int programControl_ = 0;
    bool rolling_ = false;
    bool changed_ = true;
};

/// A message of a format whose values run from 0 to 1. One that a host has made of MIDI's steps gets those
/// back exactly.
midi::Event eventOf(midi::Kind kind, int channel, int number, double share) noexcept;

}  // namespace tutti::plugin
