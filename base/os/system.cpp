#include "base/os/system.h"

#include <iconv.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <ranges>
#include <thread>

namespace tutti::os {

int availableCores() noexcept {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0
               ? CPU_COUNT(&cores)
               : std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

int threadId() noexcept {
    return gettid();
}

bool matchPriority(int thread) noexcept {
    sched_param wanted{};
    sched_param own{};
    return sched_getparam(thread, &wanted) == 0 && sched_getparam(0, &own) == 0 &&
           (own.sched_priority >= wanted.sched_priority ||
            sched_setscheduler(0, sched_getscheduler(thread), &wanted) == 0);
}

double threadSeconds() noexcept {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

std::filesystem::path userFolder(const char* variable, std::string_view belowHome) {
    const auto folderIn = [](const char* name) {
        const char* value = std::getenv(name);
        return std::filesystem::path(value != nullptr && *value == '/' ? value : "");
    };
    return !folderIn(variable).empty() || folderIn("HOME").empty() ? folderIn(variable)
                                                                   : folderIn("HOME") / belowHome;
}

std::vector<std::filesystem::path> dataFolders() {
    // As the XDG base directory specification lists them.
    std::vector<std::filesystem::path> folders{userFolder("XDG_DATA_HOME", ".local/share")};
    const char* named = std::getenv("XDG_DATA_DIRS");
    const std::string shared = named != nullptr && *named != '\0' ? named : "/usr/local/share:/usr/share";
    for (const auto folder : std::views::split(shared, ':')) {
        folders.emplace_back(std::string(folder.begin(), folder.end()));
    }
    return folders;
}

std::optional<std::string> utf8From(const char* encoding, std::string_view bytes, bool mayBeCut) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        return std::nullopt;
    }
    std::string input(bytes);
    std::string output(3 * bytes.size(), '\0');
    char* in = input.data();
    char* out = output.data();
    std::size_t inLeft = input.size();
    std::size_t outLeft = output.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    const bool valid = inLeft == 0 || (mayBeCut && errno == EINVAL);
    iconv_close(converter);
    output.resize(output.size() - outLeft);
    return valid ? std::optional(output) : std::nullopt;
}

}  // namespace tutti::os
