#include "hosts/osc/control/history.h"

#include <algorithm>

namespace tutti::osc {

History::History(Clock::duration sweepPause) : sweepPause_(sweepPause) {
    steps_.reserve(kMaxSteps);
}

void History::record(const Change& change, Clock::time_point time) noexcept {
    if (change.before == change.after) {
        return;
    }
    steps_.resize(done_);
    Step step{change, time + sweepPause_};
    const auto sweep = std::ranges::find_if(steps_, [&](const Step& old) {
        return old.change.control == change.control && time < old.openUntil;
    });
    if (sweep != steps_.end()) {
        step.change.before = sweep->change.before;
        steps_.erase(sweep);
    } else if (steps_.size() == kMaxSteps) {
        steps_.erase(steps_.begin());
    }
    // A sweep that is back where it began leaves nothing to undo.
    if (step.change.before != step.change.after) {
        steps_.push_back(step);
    }
    done_ = steps_.size();
}

std::optional<Change> History::undo() noexcept {
    if (undoable() == 0) {
        return std::nullopt;
    }
    endSweeps();
    const Change& change = steps_[--done_].change;
    return Change{change.control, change.after, change.before};
}

std::optional<Change> History::redo() noexcept {
    // Only an undo leaves something to redo, so no sweep is open.
    return redoable() > 0 ? std::optional(steps_[done_++].change) : std::nullopt;
}

void History::endSweeps() noexcept {
    for (Step& step : steps_) {
        step.openUntil = Clock::time_point::min();
    }
}

}  // namespace tutti::osc
