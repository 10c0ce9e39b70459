#pragma once

#include <pthread.h>

namespace tutti::os {

/// A mutex whose holder borrows the priority of whoever waits for it. So a keyboard's thread is not
/// kept waiting by a shell that the scheduler has set aside in the middle of a command.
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

    void lock() noexcept { pthread_mutex_lock(&mutex_); }
    void unlock() noexcept { pthread_mutex_unlock(&mutex_); }

private:
    pthread_mutex_t mutex_{};
};

}  // namespace tutti::os
