#pragma once

#include <mutex>
#include <optional>
#include <utility>

#include "base/os/priority_mutex.h"
#include "midi/front/front_half.h"
#include "midi/playback/player.h"

namespace tutti::midi {

/// The front half with its router and its player behind their mutex.
class GuardedFrontHalf {
public:
    enum class Locking {
        /// The owner sees to it that no two accesses overlap.
        None,
        Plain,
        /// For a mutex that an audio thread may take too: RealtimeSanitizer then objects only to a real wait.
        TriesFirst,
    };

    /// Holds the mutex while it lives, so keep it short-lived and read no file meanwhile. `->` leads to
    /// the front half. One thread may have several.
    class Access {
    public:
        Access(Access&& other) noexcept : guarded_(std::exchange(other.guarded_, nullptr)) {}
        Access& operator=(Access&&) = delete;
        ~Access() {
            if (guarded_ != nullptr) {
                guarded_->leave();
            }
        }

        FrontHalf* operator->() const noexcept { return guarded_->front_.get(); }
        FrontHalf& operator*() const noexcept { return *guarded_->front_; }
        Player& player() const noexcept { return guarded_->player_; }
        /// The way in for live MIDI. The player bypasses it unless told otherwise.
        Router& router() const noexcept { return guarded_->router_; }

    private:
        friend GuardedFrontHalf;

        explicit Access(GuardedFrontHalf& guarded) noexcept : guarded_(&guarded) {
            // An inner one may come from a callback, in the middle of a walk over the voices.
            if (guarded.accesses_++ == 0) {
                guarded.front_->service();
            }
        }

        GuardedFrontHalf* guarded_;
    };

    GuardedFrontHalf(Link& link, double sampleRate, Locking locking, int effectGroups = 1)
        : locking_(locking),
          front_(std::make_unique<FrontHalf>(link, sampleRate, effectGroups)),
          router_([this](Frame frame, const Event& event) { front_->send(frame, event); }),
          player_(*front_, sampleRate) {}

    /// Takes the mutex and drains the return ring.
    Access access() noexcept {
        if (locking_ == Locking::Plain || (locking_ == Locking::TriesFirst && !mutex_.try_lock())) {
            mutex_.lock();
        }
        return Access(*this);
    }
    /// [real-time safe] Nothing while another thread has the mutex.
    std::optional<Access> tryAccess() noexcept {
        return locking_ == Locking::None || mutex_.try_lock() ? std::optional(Access(*this)) : std::nullopt;
    }

private:
    void leave() noexcept {
        --accesses_;
        if (locking_ != Locking::None) {
            mutex_.unlock();
        }
    }

    const Locking locking_;
    os::PriorityMutex mutex_;
    int accesses_ = 0;
    /// Too big for a stack.
    std::unique_ptr<FrontHalf> front_;
    Router router_;
    Player player_;
};

}  // namespace tutti::midi
