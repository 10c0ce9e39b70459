// What the handles of the C interface hold, and what keeps exceptions from crossing it.
#pragma once

#include <tutti/tutti.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "banks/bank.h"
#include "base/within.h"
#include "engine/settings/settings.h"
#include "midi/song/song.h"

namespace tutti::api {

/// Lines of text as C wants them: an array that ends with null.
class Lines {
public:
    const char* const* assign(std::vector<std::string> lines) {
        lines_ = std::move(lines);
        pointers_.assign(lines_.size() + 1, nullptr);
        std::ranges::transform(lines_, pointers_.begin(),
                               [](const std::string& line) { return line.c_str(); });
        return pointers_.data();
    }

private:
    std::vector<std::string> lines_;
    std::vector<const char*> pointers_;
};

/// A job's callback has asked for it.
class Cancelled : public std::exception {};

/// A program that embeds the library knows best what its cores are for, so these have one unless they name
/// more.
engine::Settings settingsOrDefaults(const tutti_settings* settings);

/// Fills `error`, which may be null, and returns `status`.
tutti_status report(tutti_error* error, tutti_status status, std::string_view message) noexcept;
/// The same for the exception being handled.
tutti_status reportException(tutti_error* error) noexcept;

/// Runs `act`, which returns a status, and turns an exception into one.
template <class Act>
tutti_status attempt(tutti_error* error, Act act) noexcept {
    try {
        report(error, TUTTI_OK, "");
        return act();
    } catch (...) {
        return reportException(error);
    }
}

/// The handle that `make` returns in a unique_ptr, or null if it throws.
template <class Make>
auto create(tutti_error* error, Make make) noexcept {
    decltype(make()) handle;
    attempt(error, [&] {
        handle = make();
        return TUTTI_OK;
    });
    return handle.release();
}

inline void require(bool condition, const char* message) {
    if (!condition) {
        throw std::invalid_argument(message);
    }
}

/// Fills a caller's structure, which may be of an older or a newer version.
template <class Struct>
void copyOut(const Struct& from, void* to, std::size_t size) noexcept {
    std::memset(to, 0, size);
    std::memcpy(to, &from, std::min(size, sizeof from));
}

/// Finds a parameter that is held as a number.
tutti_status findNumber(const char* name, const engine::Parameter*& found) noexcept;

}  // namespace tutti::api

struct tutti_settings {
    tutti::engine::Settings values;
};

struct tutti_bank {
    std::shared_ptr<const tutti::banks::Bank> bank;
    tutti::api::Lines warnings;
    std::vector<tutti_preset> presets;
    tutti_bank_info info{};
};

struct tutti_song {
    std::shared_ptr<const tutti::midi::Song> song;
    tutti::api::Lines warnings;
    tutti_song_info info{};
};
