#pragma once

#include <optional>
#include <tuple>
#include <utility>

#include "audio/effects/effect.h"

namespace tutti::audio {

/// Stages in series, without latency. A block may be processed again with more of its input known, and its
/// earlier frames then come out the same.
template <class... Stages>
class Rack final : public Effect {
public:
    explicit Rack(const EffectContext& context)
        : framesPerMs_(static_cast<float>(context.sampleRate / 1000)), stages_(same<Stages>(context)...) {}

    void set(const EffectSettings& settings) noexcept override {
        forEach([&]<class Stage>(Stage& stage) {
            if (const auto* own = std::get_if<typename Stage::Settings>(&settings)) {
                stage.set(*own, !block_);
                anyWanted_ = true;
            }
        });
    }

    void clear() noexcept override {
        sleep();
        forEach([](auto& stage) { stage.restart(); });
        block_.reset();
    }

    bool idle() const noexcept override { return !awake_ && !ran_; }
    bool transparent() const noexcept override { return !anyWanted_; }

    bool process(Frame blockStart, const Stereo* input, Stereo& output) noexcept override {
        if (std::exchange(block_, blockStart) != blockStart) {
            beginBlock();
        }
        ran_ = input != nullptr || awake_;
        if (!ran_) {
            return false;
        }
        output = input != nullptr ? *input : kSilentRows;
        quiet_ = input == nullptr;
        forEach([&](auto& stage) {
            if (stage.isOn()) {
                Stereo wet;
                stage.rewindBlock();
                stage.run(output, wet);
                stage.mix(output, wet);
                quiet_ = quiet_ && isQuiet(wet[kLeft]) && isQuiet(wet[kRight]);
            }
        });
        finite_ = std::isfinite(output[kLeft].back() + output[kRight].back());
        return true;
    }

private:
    template <class>
    static EffectContext same(const EffectContext& context) noexcept {
        return context;
    }

    void forEach(auto visit) noexcept { (visit(std::get<Stages>(stages_)), ...); }

    void beginBlock() noexcept {
        if (ran_) {
            finishBlock();
        }
        if (!std::exchange(anyWanted_, false)) {
            return;
        }
        forEach([&](auto& stage) {
            if (stage.isWanted()) {
                stage.beginBlock();
                stage.turn();
                if (stage.isOn()) {
                    anyWanted_ = true;
                } else {
                    stage.forget();
                }
            }
        });
    }

    void finishBlock() noexcept {
        float memoryMs = 0;
        forEach([&](auto& stage) {
            if (stage.isOn()) {
                stage.advance();
                memoryMs += stage.memoryMs();
            }
        });
        awake_ = true;
        quietFrames_ = quiet_ ? quietFrames_ + kBlockFrames : 0;
        // What is not a number would circulate for ever.
        if (static_cast<float>(quietFrames_) > memoryMs * framesPerMs_ + 2 * kBlockFrames || !finite_) {
            sleep();
        }
    }

    void sleep() noexcept {
        forEach([](auto& stage) { stage.forget(); });
        awake_ = ran_ = false;
        quietFrames_ = 0;
    }

    float framesPerMs_;
    std::tuple<Stages...> stages_;
    bool anyWanted_ = false;
    /// Whether the blocks before the present one left anything in the stages.
    bool awake_ = false;
    int quietFrames_ = 0;

    // The present block, and how its latest run went.
    std::optional<Frame> block_;
    bool ran_ = false;
    bool quiet_ = true;
    bool finite_ = true;
};

}  // namespace tutti::audio
