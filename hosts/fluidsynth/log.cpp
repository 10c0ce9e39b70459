// Logging, the version, and telling files apart.
#include <array>
#include <cstdio>
#include <string_view>
#include <utility>

#include "hosts/fluidsynth/handles.h"

namespace tutti::fluid {
namespace {

struct Logger {
    FluidLogFunction function = fluid_default_log_function;
    void* data = nullptr;
};

// FluidSynth's interface makes these global.
std::mutex loggersMutex;
std::array<Logger, kLogLevels> loggers;

/// Whether the file has `mark` at `offset`, within its first twelve bytes.
bool hasMark(const char* path, std::size_t offset, std::string_view mark) {
    std::FILE* file = path != nullptr ? std::fopen(path, "rbe") : nullptr;
    if (file == nullptr) {
        return false;
    }
    std::array<char, 12> head{};
    const std::size_t size = std::fread(head.data(), 1, head.size(), file);
    std::fclose(file);
    return size == head.size() && std::string_view(&head[offset], mark.size()) == mark;
}

}  // namespace

void log(LogLevel level, const char* message) noexcept {
    std::unique_lock lock(loggersMutex);
    const Logger logger = loggers[level];
    lock.unlock();
    if (logger.function != nullptr) {
        logger.function(level, message, logger.data);
    }
}

void logWarnings(const char* const* warnings) noexcept {
    for (; *warnings != nullptr; ++warnings) {
        log(kWarning, *warnings);
    }
}

}  // namespace tutti::fluid

using namespace tutti::fluid;

// The version whose behaviour this library follows.
const char* fluid_version_str() {
    return "2.3.1";
}

void fluid_version(int* major, int* minor, int* micro) {
    *major = 2;
    *minor = 3;
    *micro = 1;
}

FluidLogFunction fluid_set_log_function(int level, FluidLogFunction function, void* data) {
    if (level < 0 || level >= kLogLevels) {
        return nullptr;
    }
    const std::scoped_lock lock(loggersMutex);
    return std::exchange(loggers[level], {function, data}).function;
}

void fluid_default_log_function(int level, const char* message, void* /*data*/) {
    std::fprintf(stderr, "tutti: %s%s\n",
                 level <= kError     ? "error: "
                 : level == kWarning ? "warning: "
                                     : "",
                 message);
}

int fluid_is_midifile(const char* path) {
    return hasMark(path, 0, "MThd") || hasMark(path, 8, "RMID");
}

int fluid_is_soundfont(const char* path) {
    return hasMark(path, 8, "sfbk") || hasMark(path, 8, "DLS ") ||
           (path != nullptr && std::string_view(path).ends_with(".sfz"));
}
