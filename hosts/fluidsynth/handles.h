// What the handles hold. Whatever two of them need is shared, so they can be deleted in any order.
#pragma once

#include <tutti/tutti.hpp>

#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <variant>
#include <vector>

#include "hosts/fluidsynth/exports.h"

struct FluidFont {
    int id;
    /// Differs from `id` once the sample rate has been changed.
    int tuttiId;
    tutti::Bank bank;
    std::size_t nextPreset = 0;
};

struct FluidLoader {
    FluidOpen open = nullptr;
    FluidRead read = nullptr;
    FluidSeek seek = nullptr;
    FluidTell tell = nullptr;
    FluidClose close = nullptr;
};

namespace tutti::fluid {

struct SharedSynth {
    explicit SharedSynth(const Settings& settings) : synth(settings) {}

    Synth synth;
    /// Guards the rest, and the players of this synthesizer. Events and rendering do without it.
    std::mutex mutex;
    /// The top of the stack comes first.
    std::list<FluidFont> fonts;
    int lastFontId = 0;
    /// The newest comes first.
    std::list<std::shared_ptr<const FluidLoader>> loaders;
    /// The player whose songs are in the synthesizer's playlist.
    FluidPlayer* player = nullptr;
};

using Value = std::variant<int, double, std::string>;

void log(LogLevel level, const char* message) noexcept;
/// `warnings` ends with null.
void logWarnings(const char* const* warnings) noexcept;

constexpr int result(tutti_status status) noexcept {
    return status == TUTTI_OK ? kOk : kFailed;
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

}  // namespace tutti::fluid

struct FluidSettings {
    std::mutex mutex;
    /// The settings that Tutti acts on.
    tutti::Settings active;
    /// Every setting, with the type that FluidSynth gives it.
    std::map<std::string, tutti::fluid::Value, std::less<>> values;
    /// Those made from these settings, which follow later changes.
    std::vector<std::weak_ptr<tutti::fluid::SharedSynth>> synths;
};

struct FluidSynth {
    FluidSettings* settings;
    int channels;
    std::shared_ptr<tutti::fluid::SharedSynth> shared;
};
