// The stages that are filters. Each frame depends on the one before, so they run the two sides side by side.
#pragma once

#include "audio/effects/stage.h"

namespace tutti::audio {

/// A state-variable filter with trapezoidal integrators, which stays stable while it is swept.
struct StereoFilter {
    struct Tuning {
        /// tan(pi * hertz / rate), and 1 / Q.
        float g = 0;
        float k = 1;
        /// How much of the input, the band-pass and the low-pass comes out.
        float input = 0;
        float band = 0;
        float low = 0;
    };

    /// In place, moving from one tuning to the other.
    void run(const Tuning& from, const Tuning& to, Stereo& rows) noexcept;

    std::array<float, 2> band{};
    std::array<float, 2> low{};
};

class Equalizer final : public Stage<EqualizerSettings, std::array<StereoFilter, 8>> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
    float memoryMs() const noexcept override { return 50; }

private:
    StereoFilter::Tuning tuningOf(const EqualizerSettings::Band& band) const noexcept;

    /// A band and its tuning, which is seldom new.
    std::array<std::pair<EqualizerSettings::Band, StereoFilter::Tuning>, 8> known_{};
};

struct WahState {
    StereoFilter filter;
    /// The level of the input up to the start of this block, and up to its end.
    std::array<float, 2> levels{};
};

class Wah final : public Stage<WahSettings, WahState> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
    float memoryMs() const noexcept override { return 50; }
};

struct PhaserState {
    std::array<std::array<float, 2>, 8> allPasses{};
    std::array<float, 2> last{};
};

class Phaser final : public Stage<PhaserSettings, PhaserState> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
    float memoryMs() const noexcept override { return 50; }
};

}  // namespace tutti::audio
