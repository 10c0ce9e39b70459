// Settings of everything that follows the voices. Ranges and meanings are the parameter table's.
#pragma once

namespace tutti {

struct ReverbSettings {
    bool active = true;
    float roomSize = 0.2F;
    float damping = 0;
    float width = 0.5F;
    float level = 0.9F;

    bool operator==(const ReverbSettings&) const = default;
};

struct ChorusSettings {
    bool active = true;
    int voices = 3;
    float level = 2;
    float speedHz = 0.3F;
    float depthMs = 8;

    bool operator==(const ChorusSettings&) const = default;
};

struct MixSettings {
    float gain = 0.2F;
    ReverbSettings reverb;
    ChorusSettings chorus;

    bool operator==(const MixSettings&) const = default;
};

}  // namespace tutti
