// What each opcode of a region means.
#pragma once

#include "banks/detail.h"
#include "banks/sfz/values.h"

namespace tutti::banks::sfz {

/// What a header has said, and those above it.
struct Draft {
    enum class LoopMode : std::uint8_t { NoLoop, OneShot, Continuous, Sustain };

    /// A route that opcodes may still change. One of its own name, such as fil_veltrack, adds to one on the
    /// same control by number.
    struct OpenRoute : Route {
        bool byNumber = true;
        bool hasAmount = false;
    };

    /// So much for each key from the centre.
    struct KeyTracking {
        int target = 0;
        float perKey = 0;
        int centre = 60;
    };

    Draft();

    /// How many rules it holds, against the limits.
    std::size_t size() const noexcept;

    RegionDetail detail;
    std::string sample;
    std::array<int, 2> keys{0, 127};
    std::array<int, 2> velocities{0, 127};
    bool rootFromSample = false;
    float transposition = 0;
    std::optional<LoopMode> loopMode;
    // Ends are exclusive.
    std::optional<std::int32_t> loopStart;
    std::optional<std::int32_t> loopEnd;
    int count = 0;

    std::vector<OpenRoute> routes;
    std::array<KeyTracking, 3> tracking{{{target::kVolume}, {target::kCutoff}, {target::kPan}}};
    std::map<int, float> velocityPoints;
    /// Of the global, the master and the group, which count beside the region's own.
    std::array<float, 3> volumes{};
    std::array<float, 3> amplitudes{100, 100, 100};
    std::array<float, 3> tunings{};
    /// For crossfades by key, velocity and controller.
    std::array<bool, 3> fadesByPower{true, true, true};
    bool hasCutoff = false;
    enum class OffMode : std::uint8_t { Fast, Normal, Time } offMode = OffMode::Fast;
    float offSeconds = 0.006F;

    std::optional<int> lowestSwitch;
    std::optional<int> highestSwitch;
    std::optional<int> firstSwitch;
    std::string switchLabel;
    /// The number of its header.
    std::uint32_t header = 0;
};

/// False for an opcode that Tutti does not have.
bool applyOpcode(Draft& draft, const OpcodeName& name, Value& value);

}  // namespace tutti::banks::sfz
