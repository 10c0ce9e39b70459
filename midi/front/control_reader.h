#pragma once

#include "midi/front/tone.h"

namespace tutti::midi {

/// From 0 to below 1, and the same for the same numbers.
float chanceOf(std::uint32_t seed, std::uint32_t region, std::uint32_t purpose) noexcept;

/// What the controls up to Control::Alternate stand at, for one note on a region with a detail.
class ControlReader {
public:
    ControlReader(const Tone& tone, const Channel& channel) noexcept
        : tone_(tone), channel_(channel), detail_(*tone.region->detail) {}

    /// In the control's own range. Each `purpose` has random values of its own.
    float position(banks::Control control, std::uint32_t purpose = 0) const noexcept;
    /// Before the route's amount.
    float output(const banks::Route& route) const noexcept;
    /// The gain.
    float output(const banks::Crossfade& fade) const noexcept;

    /// Between a curve's points.
    static float along(const banks::ControlCurve& curve, float position) noexcept;

private:
    const Tone& tone_;
    const Channel& channel_;
    const banks::RegionDetail& detail_;
};

}  // namespace tutti::midi
