#include "hosts/devices/rtkit.h"

#include <dbus/dbus.h>
#include <dirent.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <memory>
#include <thread>

namespace tutti::devices::rtkit {

namespace {

constexpr const char* kService = "org.freedesktop.RealtimeKit1";
constexpr int kPatienceMilliseconds = 2000;

/// Set by the signal handler. It publishes no other memory.
std::atomic<bool> overloaded{false};

using BusMessage = std::unique_ptr<DBusMessage, void (*)(DBusMessage*)>;

/// Null if there is no answer, or an error. `arguments` are pairs of a D-Bus type and a pointer to the value.
template <class... Arguments>
BusMessage callService(const char* interface, const char* method, Arguments... arguments) noexcept {
    BusMessage reply(nullptr, dbus_message_unref);
    DBusConnection* bus = dbus_bus_get_private(DBUS_BUS_SYSTEM, nullptr);
    if (bus == nullptr) {
        return reply;
    }
    dbus_connection_set_exit_on_disconnect(bus, 0);
    const BusMessage call(
        dbus_message_new_method_call(kService, "/org/freedesktop/RealtimeKit1", interface, method),
        dbus_message_unref);
    if (call && dbus_message_append_args(call.get(), arguments..., DBUS_TYPE_INVALID) != 0) {
        reply.reset(
            dbus_connection_send_with_reply_and_block(bus, call.get(), kPatienceMilliseconds, nullptr));
    }
    dbus_connection_close(bus);
    dbus_connection_unref(bus);
    return reply;
}

/// 0 if it cannot be had.
template <class Number>
Number readProperty(const char* name, int type) noexcept {
    const BusMessage reply =
        callService(DBUS_INTERFACE_PROPERTIES, "Get", DBUS_TYPE_STRING, &kService, DBUS_TYPE_STRING, &name);
    DBusMessageIter variant;
    DBusMessageIter value;
    Number number = 0;
    if (reply && dbus_message_iter_init(reply.get(), &variant) != 0 &&
        dbus_message_iter_get_arg_type(&variant) == DBUS_TYPE_VARIANT) {
        dbus_message_iter_recurse(&variant, &value);
        if (dbus_message_iter_get_arg_type(&value) == type) {
            dbus_message_iter_get_basic(&value, &number);
        }
    }
    return number;
}

/// A signal handler, so it only makes system calls. The signal does not tell which thread it is about, and
/// the limit holds for those that a sound server's library has promoted too.
void demoteAllThreads(int /*signal*/) {
    const int error = errno;
    overloaded.store(true, std::memory_order_relaxed);
    const int folder = open("/proc/self/task", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    alignas(dirent64) std::array<char, 2048> entries{};
    for (ssize_t size = 0; (size = getdents64(folder, entries.data(), entries.size())) > 0;) {
        for (ssize_t at = 0; at < size;) {
            const auto* entry = reinterpret_cast<const dirent64*>(&entries[at]);
            const char* name = entry->d_name;
            int thread = 0;
            std::from_chars(name, name + std::strlen(name), thread);
            const sched_param ordinary{};
            sched_setscheduler(thread, SCHED_OTHER | SCHED_RESET_ON_FORK, &ordinary);
            at += entry->d_reclen;
        }
    }
    close(folder);
    errno = error;
}

bool acceptTimeLimit() noexcept {
    const auto microseconds = readProperty<dbus_int64_t>("RTTimeUSecMax", DBUS_TYPE_INT64);
    rlimit limit{};
    if (microseconds <= 0 || getrlimit(RLIMIT_RTTIME, &limit) != 0) {
        return false;
    }
    struct sigaction action{};
    action.sa_handler = demoteAllThreads;
    action.sa_flags = SA_RESTART;
    limit.rlim_max = std::min<rlim_t>(limit.rlim_max, microseconds);
    limit.rlim_cur = limit.rlim_max / 2;
    return sigaction(SIGXCPU, &action, nullptr) == 0 && setrlimit(RLIMIT_RTTIME, &limit) == 0;
}

}  // namespace

int highestPriority() {
    // Whether this user may is known only by trying, and the service allows few requests in a row.
    static const int highest = [] {
        int priority = readProperty<dbus_int32_t>("MaxRealtimePriority", DBUS_TYPE_INT32);
        std::thread([&] { priority = priority > 0 && promote(gettid(), priority) ? priority : 0; }).join();
        return priority;
    }();
    return gaveUp() ? 0 : highest;
}

bool promote(int thread, int priority) noexcept {
    static const bool limited = acceptTimeLimit();
    const dbus_uint64_t id = thread;
    const dbus_uint32_t level = priority;
    return limited && !gaveUp() &&
           callService(kService, "MakeThreadRealtime", DBUS_TYPE_UINT64, &id, DBUS_TYPE_UINT32, &level) !=
               nullptr;
}

bool gaveUp() noexcept {
    return overloaded.load(std::memory_order_relaxed);
}

}  // namespace tutti::devices::rtkit
