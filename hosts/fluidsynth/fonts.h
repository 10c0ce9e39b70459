// Loaders, fonts and presets. Those of files and those that a program makes have the same callbacks.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "hosts/fluidsynth/modulators.h"

struct FluidLoader {
    FluidLoad load = nullptr;
    FluidEndLoader end = nullptr;
    void* data = nullptr;
    // Without these, the default loader reads the file system.
    FluidOpen open = nullptr;
    FluidRead read = nullptr;
    FluidSeek seek = nullptr;
    FluidTell tell = nullptr;
    FluidClose close = nullptr;
};

struct FluidPreset {
    FluidFont* font = nullptr;
    FluidPresetName name = nullptr;
    FluidPresetNumber bank = nullptr;
    FluidPresetNumber program = nullptr;
    /// One of these two makes its voices.
    FluidStrike strike = nullptr;
    const tutti::banks::Preset* own = nullptr;
    void* data = nullptr;
};

namespace tutti::fluid {

/// Ends a font once no synthesizer has it and no voice plays it, unless the program has taken it back.
struct FontLease {
    explicit FontLease(FluidFont& leased) : font(&leased) {}
    FontLease(const FontLease&) = delete;
    FontLease& operator=(const FontLease&) = delete;
    ~FontLease();

    FluidFont* font;
};

}  // namespace tutti::fluid

struct FluidFont {
    FluidFontName name = nullptr;
    FluidFindPreset find = nullptr;
    FluidRewind rewind = nullptr;
    FluidNextPreset next = nullptr;
    FluidEndFont end = nullptr;
    void* data = nullptr;
    /// In the synthesizer that it was last given to.
    int id = 0;

    // For one that was read from a file.
    std::shared_ptr<const tutti::banks::Bank> bank;
    std::vector<FluidPreset> presets;
    std::size_t nextPreset = 0;

    /// What the program has set in place of the bank's own. If it is empty, the synthesizer's count.
    std::optional<std::vector<FluidMod>> defaults;
    std::weak_ptr<tutti::fluid::FontLease> lease;
    /// Those that have it on their stacks.
    std::vector<std::weak_ptr<FluidSynth>> synths;
};

namespace tutti::fluid {

/// A new font that plays a bank.
FluidFont* fontOf(std::shared_ptr<const banks::Bank> bank);
/// What the default loader does. Null, with the cause in the log, if that fails.
FluidFont* loadFont(FluidLoader* loader, const char* name);

}  // namespace tutti::fluid
