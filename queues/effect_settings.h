// What each effect can be told. The ranges, units and defaults are in the settings' rows.
#pragma once

#include <variant>

namespace tutti {

struct ReverbSettings {
    bool active = false;
    float roomSize = 0;
    float damping = 0;
    float width = 0;
    float level = 0;
    bool operator==(const ReverbSettings&) const = default;
};

struct ChorusSettings {
    bool active = false;
    int voices = 0;
    float level = 0;
    float speedHz = 0;
    float depthMs = 0;
    bool operator==(const ChorusSettings&) const = default;
};

/// The index of an alternative is that effect's number, and its place in the chain.
using EffectSettings = std::variant<ReverbSettings, ChorusSettings>;
inline constexpr int kEffectCount = std::variant_size_v<EffectSettings>;

}  // namespace tutti
