#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/settings/parameters.h"

namespace tutti::osc {

/// A parameter that can be learnt and undone: a live setting, or a part of a channel's strip.
struct Control {
    enum class Kind : std::uint8_t { Setting, Volume, Pan, Mute, Solo };
    static constexpr Kind kStrip[] = {Kind::Volume, Kind::Pan, Kind::Mute, Kind::Solo};

    Kind kind = Kind::Setting;
    /// A Param, or a channel.
    int index = 0;

    static Control of(engine::Param id) noexcept { return {Kind::Setting, static_cast<int>(id)}; }
    /// Takes a name, such as synth.gain or channel3.volume, or its OSC address. Throws std::runtime_error.
    static Control named(std::string_view name);
    /// Every one, on the first `channels` channels.
    static std::vector<Control> all(int channels);

    std::string name() const;
    /// For a part of a strip, its name is without the channel and its id means nothing.
    const engine::Parameter& parameter() const noexcept;

    bool operator==(const Control&) const = default;
};

}  // namespace tutti::osc
