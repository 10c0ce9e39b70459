#pragma once

#include <span>
#include <utility>

#include "audio/voices/lanes.h"

namespace tutti::audio {

/// Pairs of voices that move through their samples in step, as the halves of a stereo sample do. Resampling
/// works out their weights once. Finding them costs about as much as that saves, so they are kept from block
/// to block.
class Twins {
public:
    using Pair = std::array<std::uint8_t, 2>;

    /// Pairs off lanes of `mask` that are `alike`, which must mean that they have the same `key`.
    template <class Alike>
    [[gnu::always_inline]] void update(LaneMask mask, const Lanes<std::int32_t>& key, Alike alike) noexcept {
        bool holds = mask == among_;
        for (const auto [one, other] : pairs()) {
            holds &= alike(one, other);
        }
        if (holds) {
            return;
        }
        among_ = mask;
        singles_ = 0;
        count_ = 0;
        // The last lane with each hash of the key. A collision only loses a pair.
        std::array<std::uint8_t, 256> seen{};
        for (const int lane : EachLane{mask}) {
            const auto own = static_cast<std::uint8_t>(lane);
            const std::uint8_t other = std::exchange(seen[key[lane] >> 6 & 255], own);
            const bool pairs = (singles_ & bitOf(other)) != 0 && alike(other, lane);
            pairs_[count_] = {other, own};
            count_ += pairs ? 1 : 0;
            singles_ ^= bitOf(pairs ? other : lane);
        }
    }

    std::span<const Pair> pairs() const noexcept { return {pairs_.data(), count_}; }
    LaneMask singles() const noexcept { return singles_; }

private:
    LaneMask among_ = 0;
    LaneMask singles_ = 0;
    std::size_t count_ = 0;
    std::array<Pair, kLanes / 2> pairs_{};
};

}  // namespace tutti::audio
