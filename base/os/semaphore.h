#pragma once

#include <semaphore.h>

namespace tutti::os {

/// post() is real-time safe, which std::counting_semaphore does not promise.
class Semaphore {
public:
    Semaphore() noexcept { sem_init(&semaphore_, 0, 0); }
    Semaphore(const Semaphore&) = delete;
    Semaphore& operator=(const Semaphore&) = delete;
    ~Semaphore() { sem_destroy(&semaphore_); }

    void post() noexcept { sem_post(&semaphore_); }
    void wait() noexcept {
        while (sem_wait(&semaphore_) != 0) {  // interrupted by a signal
        }
    }

private:
    sem_t semaphore_{};
};

}  // namespace tutti::os
