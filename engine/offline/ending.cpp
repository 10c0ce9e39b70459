#include "engine/offline/ending.h"

#include <algorithm>
#include <cmath>

namespace tutti::engine {

void Ending::write(std::span<float* const> channels, int frames) {
    const auto body = static_cast<int>(std::clamp<Frame>(plan_.length - received_, 0, frames));
    if (body > 0) {
        fadeOut(channels, body);
        next_.write(channels, body);
    }
    if (body < frames && plan_.tail && !isOver()) {
        holdTail(channels, body, frames);
    }
    received_ += frames;
}

bool Ending::isOver() const noexcept {
    return plan_.tail ? !held_.empty() && std::ssize(held_.front()) >= plan_.patience
                      : received_ >= plan_.length;
}

void Ending::fadeOut(std::span<float* const> channels, int frames) const noexcept {
    for (Frame i = std::max<Frame>(plan_.length - plan_.fade - received_, 0); i < frames; ++i) {
        // Squared, which the ear takes for even.
        const double left =
            static_cast<double>(plan_.length - 1 - received_ - i) / static_cast<double>(plan_.fade);
        for (float* channel : channels) {
            channel[i] *= static_cast<float>(left * left);
        }
    }
}

void Ending::holdTail(std::span<float* const> channels, int from, int to) {
    held_.resize(channels.size());
    int audibleTo = from;
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        held_[channel].insert(held_[channel].end(), channels[channel] + from, channels[channel] + to);
        for (int i = audibleTo; i < to; ++i) {
            audibleTo = std::abs(channels[channel][i]) >= plan_.threshold ? i + 1 : audibleTo;
        }
    }
    if (audibleTo == from) {
        return;
    }
    const int count = static_cast<int>(held_.front().size()) - (to - audibleTo);
    std::vector<float*> audible;
    audible.reserve(held_.size());
    for (std::vector<float>& channel : held_) {
        audible.push_back(channel.data());
    }
    next_.write(audible, count);
    for (std::vector<float>& channel : held_) {
        channel.erase(channel.begin(), channel.begin() + count);
    }
}

}  // namespace tutti::engine
