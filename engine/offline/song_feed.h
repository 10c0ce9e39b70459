#pragma once

#include <span>

#include "engine/offline/render_job.h"

namespace tutti::engine {

/// Plays a job's songs into a front half, each with its own embedded bank.
class SongFeed {
public:
    /// `embedded` has an entry for each song, whose bank may be null. Stacks the job's banks.
    SongFeed(const RenderJob& job, std::span<const StackedBank> embedded,
             const midi::GuardedFrontHalf::Access& front);

    /// As Player::feed(), across the songs.
    Frame feed(const midi::GuardedFrontHalf::Access& front, Frame until);
    bool finished() const noexcept { return finished_; }

private:
    void startNext(const midi::GuardedFrontHalf::Access& front, Frame frame);

    const RenderJob& job_;
    std::span<const StackedBank> embedded_;
    std::size_t next_ = 0;
    int embeddedId_ = 0;
    bool finished_ = false;
};

}  // namespace tutti::engine
