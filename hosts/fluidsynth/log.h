// How failures reach the program: as a line in its log, and a result.
#pragma once

#include <tutti/tutti.h>

#include <exception>
#include <new>
#include <string>
#include <utility>

#include "hosts/fluidsynth/exports.h"

namespace tutti::fluid {

void log(LogLevel level, const char* message) noexcept;
/// `warnings` ends with null.
void logWarnings(const char* const* warnings) noexcept;
/// Logs an error, and returns kFailed.
int fail(const std::string& why) noexcept;

constexpr int result(bool succeeded) noexcept {
    return succeeded ? kOk : kFailed;
}
constexpr int result(tutti_status status) noexcept {
    return result(status == TUTTI_OK);
}

/// Gives the caller a value, unless it has named no place for it.
template <class Value>
int give(Value* place, const auto& value) noexcept {
    if (place != nullptr) {
        *place = static_cast<Value>(value);
    }
    return result(place != nullptr);
}

/// The result of `act`. If it throws, that is logged and the result is `failure`.
template <class Result, class Act>
Result attempt(Result failure, Act act) noexcept {
    try {
        return act();
    } catch (const std::exception& error) {
        log(kError, error.what());
        return failure;
    }
}

/// A new handle, or null if making it throws.
template <class Handle>
Handle* make(auto&&... arguments) noexcept {
    // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): attempt() catches it
    const auto create = [&] { return new Handle{std::forward<decltype(arguments)>(arguments)...}; };
    return attempt<Handle*>(nullptr, create);
}

}  // namespace tutti::fluid
