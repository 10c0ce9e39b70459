// The stages that change a frame's size.
#pragma once

#include "audio/effects/filter_stages.h"

namespace tutti::audio {

struct CompressorState {
    float level = 0;
    float gain = 1;
};

class Compressor final : public Stage<CompressorSettings, CompressorState> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
    float memoryMs() const noexcept override { return 5 * to().releaseMs; }
};

struct DriveState {
    /// For each side, the input before this block of each round of clipping.
    std::array<std::array<float, 2>, 2> last{};
    StereoFilter cabinet;
};

class Drive final : public Stage<DriveSettings, DriveState> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
};

class Tremolo final : public Stage<TremoloSettings, std::monostate> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
};

class Pan final : public Stage<PanSettings, std::monostate> {
public:
    using Stage::Stage;
    void run(const Stereo& dry, Stereo& wet) noexcept;
};

}  // namespace tutti::audio
