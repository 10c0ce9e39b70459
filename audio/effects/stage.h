#pragma once

#include <numbers>

#include "audio/bus_kernels.h"
#include "audio/effects/crossfade.h"
#include "audio/effects/effect.h"
#include "base/within.h"

namespace tutti::audio {

/// What the stages of a Rack have in common: settings that fade, and a state from which a block can be run
/// again after its preview.
///
/// A stage derives from it and adds `void run(const Stereo& dry, Stereo& wet)`, in which no frame may depend
/// on a later one. The Rack calls it by its own type, so the virtual functions cost nothing.
template <class Own, class State>
class Stage {
public:
    using Settings = Own;

    explicit Stage(const EffectContext& context)
        : rate_(static_cast<float>(context.sampleRate)),
          buses_(busKernelsFor(context.target)),
          fade_(rate_) {}
    virtual ~Stage() = default;

    void set(const Settings& settings, bool atOnce) noexcept {
        // A stage fades out as it was.
        Settings next = settings.blend == Blend{} ? fade_.wanted() : settings;
        next.blend = settings.blend;
        fade_.start();
        fade_.set(next);
        if (atOnce) {
            fade_.reset();
        }
    }

    bool isOn() const noexcept { return fade_.from().blend != Blend{} || fade_.to().blend != Blend{}; }
    bool isWanted() const noexcept { return isOn() || fade_.wanted().blend != Blend{}; }
    void beginBlock() noexcept { fade_.advance(); }
    /// Before each run of a block.
    void rewindBlock() noexcept { state_ = before_; }
    /// Ends a fade, and returns to the start of the LFO's turn.
    virtual void restart() noexcept {
        fade_.reset();
        phase_ = nextPhase_ = 0;
    }

    void mix(Stereo& dry, const Stereo& wet) const noexcept {
        const Blend& first = fade_.from().blend;
        const Blend& last = fade_.to().blend;
        for (const int side : {kLeft, kRight}) {
            buses_.blend(dry[side], fade_.between(first.dry[side], last.dry[side]), wet[side],
                         fade_.between(first.wet[side], last.wet[side]));
        }
    }

    /// Once for each block, sounding or not, so that the LFOs of all outputs stay in step.
    virtual void turn() noexcept {
        if constexpr (requires { &Settings::speedHz; }) {
            turnAt(ramp(&Settings::speedHz).start);
        }
    }
    /// The block that was run is final.
    virtual void advance() noexcept { before_ = state_; }
    virtual void forget() noexcept { before_ = state_ = {}; }
    /// How long it can be silent and still hold something.
    virtual float memoryMs() const noexcept { return 0; }

protected:
    /// A stage fades in as it will be.
    const Settings& from() const noexcept { return fade_.from().blend == Blend{} ? to() : fade_.from(); }
    const Settings& to() const noexcept { return fade_.to(); }
    Ramp ramp(float Settings::* field) const noexcept { return fade_.between(from().*field, to().*field); }
    /// At the start of the block for an `edge` of 0, and at its end for 1.
    float at(int edge, float Settings::* field) const noexcept { return ramp(field).at(edge * kBlockFrames); }

    void turnAt(float hertz) noexcept {
        phase_ = nextPhase_ - std::floor(nextPhase_);
        nextPhase_ = phase_ + double{hertz} * kBlockFrames / rate_;
    }
    /// Of the LFO.
    float turnsAt(int edge) const noexcept { return static_cast<float>(edge == 0 ? phase_ : nextPhase_); }
    static float sine(float turns) noexcept { return std::sin(2 * std::numbers::pi_v<float> * turns); }

    float framesOf(float ms) const noexcept { return ms * rate_ / 1000; }
    /// What a filter's coefficients are made from: tan(pi * hertz / rate).
    float warped(float hertz) const noexcept {
        return std::tan(std::numbers::pi_v<float> * within(hertz / rate_, 1e-5F, 0.47F));
    }
    /// The share of the way to its input that a one-pole low-pass covers in a frame.
    float smoothing(float hertz) const noexcept {
        return 1 - std::exp(-2 * std::numbers::pi_v<float> * hertz / rate_);
    }

    const float rate_;
    const BusKernels buses_;
    Crossfade<Settings> fade_;
    State state_{};

private:
    State before_{};
    double phase_ = 0;
    double nextPhase_ = 0;
};

}  // namespace tutti::audio
