// Plays test notes so that every run gives the same samples, and times them.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/offline/render_job.h"

namespace tutti::engine {

/// Offsets and holds are fractions of the duration. Every time is rounded up to whole buffers.
struct SoundTest {
    int note = 60;
    /// From 1.
    int channel = 1;
    int velocity = 64;
    /// Of each repetition, in seconds.
    double duration = 1;
    double holdFraction = 0.8;
    int repetitions = 4;
    int scaleStep = 4;
    /// A second note, one step further along the scale.
    std::optional<double> secondOffset;
    std::optional<double> secondHold;
    /// Takes the place of the topmost bank at `swapOffset`.
    std::filesystem::path swapFont;
    std::optional<double> swapOffset;
    /// If not audio.period-size.
    std::optional<int> bufferSize;
    std::optional<int> bank;
    std::optional<int> program;
    /// Number and value, sent before the first note.
    std::vector<std::pair<int, int>> controllers;
    /// Empty discards the sound.
    std::filesystem::path target;

    /// The key `steps` along the scale, which turns back at 0 and 127.
    int keyAt(int steps) const noexcept;
};

/// The command line and the shell take the same options.
struct SoundTestOption {
    /// Without dashes.
    std::string_view name;
    std::string_view placeholder;
    std::string_view help;
    void (*parse)(SoundTest& test, std::string_view text);

    /// Throws SettingError, which names the option and what it accepts.
    void set(SoundTest& test, std::string_view text) const;
};

std::span<const SoundTestOption> soundTestOptions() noexcept;

/// The synthesizer that each repetition builds afresh.
struct SoundTestSetup {
    Settings settings;
    /// With their samples resident. In each synthesizer their ids count from 1.
    std::vector<StackedBank> banks;
    /// If set, it is given each synthesizer before the test's own program and controllers.
    std::function<void(Synth&)> prepare;
};

/// A setup that sounds as `channel` (from 0) of `synth` does now. It does not refer to `synth`.
SoundTestSetup setupLike(Synth& synth, int channel);

/// Where a test reports to.
struct SoundTestHooks {
    /// Takes the TEST:: lines.
    std::function<void(const std::string& line)> print;
    std::function<void(const std::string& line)> warn;
    /// Called before each repetition. It may throw to give up, which leaves an earlier target as it was.
    std::function<void()> checkpoint;
};

/// Throws SettingError, ReadError and WriteError.
void runSoundTest(const SoundTest& test, const SoundTestSetup& setup, const SoundTestHooks& hooks);

}  // namespace tutti::engine
