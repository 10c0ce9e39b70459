#pragma once

#include <mutex>

#include "base/os/priority_mutex.h"
#include "midi/front/front_half.h"
#include "midi/playback/player.h"

namespace tutti::midi {

/// The front half with its router and its player behind their mutex.
class GuardedFrontHalf {
public:
    /// Holds the mutex while it lives, so keep it short-lived and read no file meanwhile. `->` leads to
    /// the front half.
    class Access {
    public:
        FrontHalf* operator->() const noexcept { return guarded_->front_.get(); }
        FrontHalf& operator*() const noexcept { return *guarded_->front_; }
        Player& player() const noexcept { return guarded_->player_; }
        /// The way in for live MIDI. The player bypasses it unless told otherwise.
        Router& router() const noexcept { return guarded_->router_; }

    private:
        friend GuardedFrontHalf;

        explicit Access(GuardedFrontHalf& guarded)
            : guarded_(&guarded), lock_(guarded.mutex_, std::defer_lock) {
            if (guarded.threadSafe_) {
                lock_.lock();
            }
            guarded.front_->service();
        }

        GuardedFrontHalf* guarded_;
        std::unique_lock<os::PriorityMutex> lock_;
    };

    /// Without `threadSafe` the mutex is never taken, and the owner sees to it that no two accesses
    /// overlap.
    GuardedFrontHalf(Link& link, double sampleRate, bool threadSafe)
        : threadSafe_(threadSafe),
          front_(std::make_unique<FrontHalf>(link, sampleRate)),
          router_([this](Frame frame, const Event& event) { front_->send(frame, event); }),
          player_(*front_, sampleRate) {}

    /// Takes the mutex and drains the return ring.
    Access access() { return Access(*this); }

private:
    const bool threadSafe_;
    os::PriorityMutex mutex_;
    /// Too big for a stack.
    std::unique_ptr<FrontHalf> front_;
    Router router_;
    Player player_;
};

}  // namespace tutti::midi
