#pragma once

#include <pthread.h>

#include <atomic>
#include <thread>

#ifdef __has_feature
#if __has_feature(realtime_sanitizer)
#include <sanitizer/rtsan_interface.h>
#define TUTTI_HAS_RTSAN
#endif
#endif

namespace tutti::os {

/// A mutex whose holder borrows the priority of whoever waits for it. So a keyboard's thread is not
/// kept waiting by a shell that the scheduler has set aside in the middle of a command.
///
/// Its holder may take it again, as a program's callback does that calls back. That, try_lock(), and the
/// unlock() after either never wait.
class PriorityMutex {
public:
    PriorityMutex() noexcept {
        pthread_mutexattr_t attributes;
        pthread_mutexattr_init(&attributes);
        pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
        if (pthread_mutex_init(&mutex_, &attributes) != 0) {
            pthread_mutex_init(&mutex_, nullptr);  // some kernels and emulators cannot lend priority
        }
        pthread_mutexattr_destroy(&attributes);
    }
    PriorityMutex(const PriorityMutex&) = delete;
    PriorityMutex& operator=(const PriorityMutex&) = delete;
    ~PriorityMutex() { pthread_mutex_destroy(&mutex_); }

    void lock() noexcept {
        if (!isMine()) {
            pthread_mutex_lock(&mutex_);
            take(false);
        }
        ++depth_;
    }

    bool try_lock() noexcept {  // NOLINT(readability-identifier-naming): for std::unique_lock
        if (!isMine()) {
            if (pthread_mutex_trylock(&mutex_) != 0) {
                return false;
            }
            take(true);
        }
        ++depth_;
        return true;
    }

    void unlock() noexcept {
        if (--depth_ > 0) {
            return;
        }
        holder_.store({}, std::memory_order_relaxed);
#ifdef TUTTI_HAS_RTSAN
        if (tried_) {  // the sanitizer takes any unlock for the sign of a lock that may have waited
            const __rtsan::ScopedDisabler allowed;
            pthread_mutex_unlock(&mutex_);
            return;
        }
#endif
        pthread_mutex_unlock(&mutex_);
    }

private:
    bool isMine() const noexcept {
        return holder_.load(std::memory_order_relaxed) == std::this_thread::get_id();
    }
    void take(bool tried) noexcept {
        holder_.store(std::this_thread::get_id(), std::memory_order_relaxed);
        tried_ = tried;
    }

    pthread_mutex_t mutex_{};
    /// A thread only asks whether it is its own id, which no other thread stores.
    std::atomic<std::thread::id> holder_;
    // The holder's.
    int depth_ = 0;
    bool tried_ = false;
};

}  // namespace tutti::os
