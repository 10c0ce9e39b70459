// Logging, the version, and telling files apart.
#include "hosts/fluidsynth/log.h"

#include <array>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "base/printable.h"
#include "engine/files/file_kind.h"

namespace tutti::fluid {
namespace {

struct Logger {
    FluidLogFunction function = fluid_default_log_function;
    void* data = nullptr;
};

// FluidSynth's interface makes these global.
std::mutex loggersMutex;
std::array<Logger, kLogLevels> loggers{{{}, {}, {}, {}, {nullptr}}};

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

int fail(const std::string& why) noexcept {
    log(kError, why.c_str());
    return kFailed;
}

}  // namespace tutti::fluid

using namespace tutti;
using namespace tutti::fluid;

// The version whose defaults this library has.
const char* fluid_version_str() {
    return "2.3.1";
}

void fluid_version(int* major, int* minor, int* micro) {
    give(major, 2);
    give(minor, 3);
    give(micro, 1);
}

void fluid_free(void* memory) {
    std::free(memory);
}

FluidLogFunction fluid_set_log_function(int level, FluidLogFunction function, void* data) {
    if (level < 0 || level >= kLogLevels) {
        return nullptr;
    }
    const std::scoped_lock lock(loggersMutex);
    return std::exchange(loggers[level], {function, data}).function;
}

// Of version 1, and still imported by Tritonus: it gives the default function to the levels that have none.
void fluid_log_config() {
    const std::scoped_lock lock(loggersMutex);
    for (int level = 0; level < kDebug; ++level) {
        loggers[level] = loggers[level].function != nullptr ? loggers[level] : Logger{};
    }
}

void fluid_default_log_function(int level, const char* message, void* /*data*/) {
    constexpr const char* kLabels[] = {"error: ", "error: ", "warning: ", "", "debug: "};
    std::fprintf(stderr, "tutti: %s%s\n", level >= 0 && level < kLogLevels ? kLabels[level] : "", message);
}

int fluid_log(int level, const char* format, ...) {
    if (level >= 0 && level < kLogLevels && format != nullptr) {
        std::array<char, 1024> message{};
        std::va_list values;
        va_start(values, format);
        std::vsnprintf(message.data(), message.size(), format, values);
        va_end(values);
        log(static_cast<LogLevel>(level), message.data());
    }
    return kFailed;
}

int fluid_is_midifile(const char* path) {
    return attempt(0,
                   [&] { return path != nullptr && engine::recogniseFile(path) == engine::FileKind::Song; });
}

int fluid_is_soundfont(const char* path) {
    return attempt(0, [&] {
        std::error_code ignored;
        // An SFZ may begin with a long comment.
        return path != nullptr && (engine::recogniseFile(path) == engine::FileKind::Bank ||
                                   (std::filesystem::is_regular_file(path, ignored) &&
                                    sameWord(std::filesystem::path(path).extension().string(), ".sfz")));
    });
}
