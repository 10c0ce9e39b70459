#include "hosts/devices/scheduling.h"

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "hosts/devices/rtkit.h"

namespace tutti::devices {

namespace {

/// Raises a limit as far as the program itself may, and returns it.
rlim_t raiseLimit(decltype(RLIMIT_RTPRIO) resource) noexcept {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max;
    return setrlimit(resource, &limit) == 0 ? limit.rlim_cur : 0;
}

bool setOwnPriority(int thread, int priority) noexcept {
    const sched_param parameters{.sched_priority = priority};
    // Only a privileged program may clear this flag, which rtkit sets.
    const int kept = std::max(sched_getscheduler(thread), 0) & SCHED_RESET_ON_FORK;
    return sched_setscheduler(thread, (priority > 0 ? SCHED_FIFO : SCHED_OTHER) | kept, &parameters) == 0;
}

}  // namespace

int availablePriority(int wanted) {
    // A privilege lifts the limit and a control group can forbid what it allows, so only trying tells.
    const auto allowed = static_cast<int>(std::min<rlim_t>(raiseLimit(RLIMIT_RTPRIO), wanted));
    int granted = 0;
    std::thread([&] {
        granted = setOwnPriority(kThisThread, wanted)    ? wanted
                  : setOwnPriority(kThisThread, allowed) ? allowed
                                                         : 0;
    }).join();
    return granted > 0 || wanted == 0 ? granted : std::min(wanted, rtkit::highestPriority());
}

bool setPriority(int thread, int priority) noexcept {
    sched_param present{};
    return (sched_getparam(thread, &present) == 0 && present.sched_priority == priority) ||
           setOwnPriority(thread, priority) ||
           (priority > 0 && rtkit::promote(thread == kThisThread ? gettid() : thread, priority));
}

bool lockMemory() noexcept {
    // Under a finite limit, locking future memory would make a large bank fail to load. Pages are locked as
    // they are used, which leaves out the megabytes of each thread's stack.
    const bool unlimited = raiseLimit(RLIMIT_MEMLOCK) == RLIM_INFINITY;
    return mlockall(MCL_CURRENT | MCL_ONFAULT | (unlimited ? MCL_FUTURE : 0)) == 0;
}

}  // namespace tutti::devices
