// The stages that are delay lines.
#pragma once

#include "audio/effects/chorus_kernel.h"
#include "audio/effects/delay_memory.h"
#include "audio/effects/echo_line.h"
#include "audio/effects/stage.h"

namespace tutti::audio {

/// A short line whose taps move.
class SweptLine {
public:
    explicit SweptLine(float longestDelay);

    void write(const Row& row) noexcept;
    void advance() noexcept { memory_.advance(); }
    void clear() noexcept;
    /// For the chorus's kernel: a delay that moves through the block. One under kUnwritten frames needs this
    /// block to have been written.
    ChorusTap tap(float from, float to, int side) noexcept;

    static constexpr float kUnwritten = kBlockFrames + 4;

private:
    float longest_;
    DelayMemory memory_;
    bool used_ = false;
};

class Flanger final : public Stage<FlangerSettings, std::monostate> {
public:
    explicit Flanger(const EffectContext& context);
    void run(const Stereo& dry, Stereo& wet) noexcept;
    void advance() noexcept override { std::ranges::for_each(lines_, &SweptLine::advance); }
    void forget() noexcept override { std::ranges::for_each(lines_, &SweptLine::clear); }
    float memoryMs() const noexcept override { return kLongestMs; }

private:
    static constexpr float kLongestMs = 130;

    ChorusKernels kernels_;
    std::array<SweptLine, 2> lines_;
};

/// Its state is the low-pass of the crossover.
class Rotary final : public Stage<RotarySettings, float> {
public:
    explicit Rotary(const EffectContext& context);
    void run(const Stereo& dry, Stereo& wet) noexcept;
    void turn() noexcept override;
    void restart() noexcept override;
    void advance() noexcept override;
    void forget() noexcept override;
    float memoryMs() const noexcept override { return 10; }

private:
    ChorusKernels kernels_;
    SweptLine horn_;
    /// Of the horn and the drum, which take time to change them. Negative until they have started.
    std::array<float, 2> speeds_{-1, -1};
    /// At the start and the end of the block.
    std::array<float, 2> drumTurns_{};
};

/// Its state is the low-pass in each side's feedback.
class Echo final : public Stage<EchoSettings, std::array<float, 2>> {
public:
    explicit Echo(const EffectContext& context);
    void run(const Stereo& dry, Stereo& wet) noexcept;
    void advance() noexcept override;
    void forget() noexcept override;
    float memoryMs() const noexcept override;

private:
    void addTap(int side, EchoSettings::Tap first, EchoSettings::Tap last, Row& sum) const noexcept;

    std::array<EchoLine, 2> lines_;
};

}  // namespace tutti::audio
