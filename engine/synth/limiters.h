#pragma once

#include <span>
#include <vector>

#include "engine/settings/configuration.h"

namespace tutti::engine {

/// For output that cannot look ahead: a limiter for each stereo pair, or none, as the settings say.
class Limiters {
public:
    Limiters(const Settings& settings, int outputs, bool clips) {
        if (const std::optional<audio::LimiterOptions> options = limiterFor(settings, clips)) {
            limiters_.assign(
                outputs, audio::Limiter(settings.number(Param::SampleRate), targetFor(settings), *options));
        }
    }

    /// In place, on the first outputs or on all.
    void process(std::span<float* const> channels, int frames) noexcept {
        for (std::size_t output = 0; output < std::min(limiters_.size(), channels.size() / 2); ++output) {
            limiters_[output].process(channels[2 * output], channels[2 * output + 1], frames);
        }
    }

private:
    std::vector<audio::Limiter> limiters_;
};

}  // namespace tutti::engine
