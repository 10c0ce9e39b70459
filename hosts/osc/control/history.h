#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <vector>

#include "hosts/osc/control/control.h"

namespace tutti::osc {

struct Change {
    Control control;
    double before = 0;
    double after = 0;
};

/// The steps that can be undone and redone. Only the constructor allocates. Not thread-safe by itself.
class History {
public:
    using Clock = std::chrono::steady_clock;

    /// Past this many, the oldest is forgotten.
    static constexpr std::size_t kMaxSteps = 256;
    static constexpr Clock::duration kSweepPause = std::chrono::seconds(1);

    /// Changes of one control with less than `sweepPause` between them are one step, even if other
    /// controls move meanwhile.
    explicit History(Clock::duration sweepPause = kSweepPause);

    /// Forgets what could be redone.
    void record(const Change& change, Clock::time_point time) noexcept;
    /// Each returns the change to make, if there is one. An undo ends every sweep.
    std::optional<Change> undo() noexcept;
    std::optional<Change> redo() noexcept;

    std::size_t undoable() const noexcept { return done_; }
    std::size_t redoable() const noexcept { return steps_.size() - done_; }

private:
    struct Step {
        Change change;
        /// Until then, another change of the control belongs to it.
        Clock::time_point openUntil;
    };

    void endSweeps() noexcept;

    Clock::duration sweepPause_;
    std::vector<Step> steps_;
    std::size_t done_ = 0;
};

}  // namespace tutti::osc
