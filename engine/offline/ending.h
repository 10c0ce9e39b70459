#pragma once

#include <vector>

#include "base/units.h"
#include "engine/offline/sink.h"

namespace tutti::engine {

/// Decides where a render ends, on its way to another sink.
class Ending final : public Sink {
public:
    struct Plan {
        /// All of this is passed on, silent or not.
        Frame length = 0;
        /// The last frames of `length` that fade out.
        Frame fade = 0;
        /// Whether what still sounds after `length` is passed on too, up to its last audible frame.
        bool tail = true;
        /// The amplitude under which a tail is inaudible.
        float threshold = 0;
        /// A tail that stays inaudible this long is over.
        Frame patience = 0;
    };

    Ending(const Plan& plan, Sink& next) : plan_(plan), next_(next) {}

    void write(std::span<float* const> channels, int frames) override;
    /// Whether nothing more will be passed on.
    bool isOver() const noexcept;

private:
    void fadeOut(std::span<float* const> channels, int frames) const noexcept;
    void holdTail(std::span<float* const> channels, int from, int to);

    const Plan plan_;
    Sink& next_;
    Frame received_ = 0;
    /// For each channel, the inaudible frames since the last audible one.
    std::vector<std::vector<float>> held_;
};

}  // namespace tutti::engine
