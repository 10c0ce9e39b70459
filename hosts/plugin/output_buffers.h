#pragma once

#include <span>
#include <vector>

#include "hosts/plugin/controls.h"

namespace tutti::plugin {

/// The channels of a block, for formats whose hosts may leave outputs unconnected. Those get a place of their
/// own to be rendered to.
class OutputBuffers {
public:
    explicit OutputBuffers(const Variant& variant)
        : channels_(2 * static_cast<std::size_t>(variant.outputs)) {}

    /// [allocates]
    void prepare(std::size_t mostFrames) { spare_.resize(channels_.size() * mostFrames); }

    /// `sidesOf(pair)` gives the host's channels of an output, any of which may be null. Empty if the host
    /// has broken its word on the most frames.
    std::span<float* const> gather(std::size_t frames, const auto& sidesOf) noexcept {
        for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
            const std::span<float* const> sides = sidesOf(channel / 2);
            channels_[channel] = channel % 2 < sides.size() ? sides[channel % 2] : nullptr;
            if (channels_[channel] == nullptr) {
                if (frames * channels_.size() > spare_.size()) {
                    return {};
                }
                channels_[channel] = spare_.data() + channel * frames;
            }
        }
        return channels_;
    }

private:
    std::vector<float*> channels_;
    std::vector<float> spare_;
};

}  // namespace tutti::plugin
