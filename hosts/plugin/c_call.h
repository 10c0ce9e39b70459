// How the formats' tables of C functions reach C++ objects. No exception crosses them.
#pragma once

#include <cstdio>
#include <functional>
#include <type_traits>

#include "hosts/plugin/bank_list.h"

namespace tutti::plugin {

/// For a format whose hosts keep no log.
inline void printNotice(const Notice& notice) noexcept {
    std::fprintf(stderr, "Tutti: %s\n", notice.text.c_str());
}

/// The result of `action`, or if that throws, `failure` and a message.
template <class Result>
Result guarded(const auto& action, const auto& failure) noexcept {
    try {
        return action();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "Tutti: %s\n", error.what());
        return static_cast<Result>(failure);
    }
}

/// Puts ASCII into a host's array of narrow or wide characters, as far as it fits with its terminator.
void copyText(std::string_view text, auto&& room) noexcept {
    *std::copy_n(text.begin(), std::min(text.size(), std::size(room) - 1), std::begin(room)) = 0;
}

template <class Owner, class Member>
Owner* ownerOf(Member Owner::*);

/// Converts to a pointer to a C function that calls `kMethod`. `Format::objectOf()` finds the object from the
/// first argument, and `Format::failure<Result>()` is returned for an exception.
template <class Format, auto kMethod>
inline constexpr auto kCCall = [](auto handle, auto... arguments) {
    auto* object = static_cast<decltype(ownerOf(kMethod))>(Format::objectOf(handle));
    using Result = decltype(std::invoke(kMethod, object, arguments...));
    return guarded<Result>([&] { return std::invoke(kMethod, object, arguments...); },
                           Format::template failure<Result>());
};

}  // namespace tutti::plugin
