#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "hosts/fluidsynth/synth.h"

namespace tutti::fluid {

/// The mutex of a router or a sequencer. It borrows that of the synthesizer which it plays, so that the
/// thread which renders, and has that one already, never waits for it.
class Guard {
public:
    /// Returns what `act` does. It may be called again from within.
    auto run(const auto& act) {
        for (;;) {
            FluidSynth* lender = lender_.load(std::memory_order_acquire);
            const auto borrowed = lender != nullptr ? std::optional(lender->engine.hold()) : std::nullopt;
            std::unique_lock own(mutex_, std::defer_lock);
            if (lender == nullptr && !own.try_lock()) {
                own.lock();
            }
            if (lender == lender_.load(std::memory_order_relaxed)) {
                return act();
            }
        }
    }

    /// The last thing to do within run(). It keeps the synthesizer alive.
    void borrowFrom(FluidSynth& synth) {
        lenders_.push_back(synth.shared_from_this());
        lender_.store(&synth, std::memory_order_release);  // publishes all that the old mutex guarded
    }

private:
    os::PriorityMutex mutex_;
    std::atomic<FluidSynth*> lender_{nullptr};
    std::vector<std::shared_ptr<FluidSynth>> lenders_;
};

}  // namespace tutti::fluid
