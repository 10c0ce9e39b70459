#pragma once

#include <functional>
#include <span>
#include <string>

#include "engine/synth/synth.h"

namespace tutti::shell {

/// What commands reach that a host may keep apart from the synthesizer. Any thread may call each.
struct Surroundings {
    /// The synthesizer's own.
    static Surroundings of(engine::Synth& synth);

    /// The settings, whose ids mean nothing to the shell.
    std::span<const engine::Parameter> settings;
    // The value of one of them that is not text, and of one that is.
    std::function<double(const engine::Parameter&)> numberOf;
    std::function<std::string(const engine::Parameter&)> textOf;
    /// Parses the value, and returns whether it takes effect. Throws SettingError.
    std::function<bool(const engine::Parameter&, const std::string&)> set;

    /// Calls its argument while nothing else uses the router. Empty if there is none.
    std::function<void(const std::function<void(midi::Router&)>&)> editRouter;
    /// As Synth::loadBank().
    std::function<engine::BankLoad(const std::filesystem::path&, int offset, bool reselect)> loadBank;
};

}  // namespace tutti::shell
