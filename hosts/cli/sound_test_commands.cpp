// `tutti test` and `tutti compare`.
#include <fmt/format.h>

#include <cmath>
#include <cstdio>

#include "engine/sound_test/comparison.h"
#include "engine/sound_test/sound_test.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"
#include "hosts/cli/render_task.h"

namespace tutti::cli {
namespace {

// As cmp(1) has them.
constexpr int kExitDifferent = 1;
constexpr int kExitTrouble = 2;

/// Minus infinity for no residual at all, even against silence.
double decibelsOver(double level, double reference) {
    return 20 * std::log10(level == 0 ? 0 : level / reference);
}

void printComparison(const engine::Comparison& result) {
    const auto printLevel = [](std::string_view what, double residual, double ofA) {
        fmt::print("Residual {:5} {:.6g} ({:.1f} dBFS), {:.1f} dB relative to A\n", what, residual,
                   decibelsOver(residual, 1), decibelsOver(residual, ofA));
    };
    printLevel("peak:", result.residual.peak, result.a.peak);
    printLevel("RMS:", result.residual.rms, result.a.rms);
    if (result.first) {
        fmt::print("First difference: frame {} ({:.6f} s), channel {}\n", result.first->frame,
                   static_cast<double>(result.first->frame) / result.sampleRate, result.first->channel + 1);
    }
    if (result.frames[0] != result.frames[1]) {
        fmt::print("Lengths differ: A has {} frames and B has {}\n", result.frames[0], result.frames[1]);
    } else if (!result.first) {
        fmt::print("Identical: {} frames\n", result.frames[0]);
    }
}

}  // namespace

int testCommand(Arguments arguments) {
    const std::span<const engine::SoundTestOption> testOptions = engine::soundTestOptions();
    std::vector<std::vector<std::string>> given(testOptions.size());
    OptionParser parser("test", "Play test notes that give the same samples on every run, and time them.");
    const SynthOptions options(parser);
    for (std::size_t index = 0; index < given.size(); ++index) {
        const engine::SoundTestOption& option = testOptions[index];
        parser.add("--" + std::string(option.name), std::string(option.placeholder), given[index],
                   std::string(option.help));
    }
    if (!parser.parse(arguments)) {
        return 0;
    }
    engine::SoundTest test;
    for (std::size_t index = 0; index < given.size(); ++index) {
        for (const std::string& text : given[index]) {
            testOptions[index].set(test, text);
        }
    }
    engine::SoundTestSetup setup{options.settings()};
    setup.banks = loadBanks(options.banks(), setup.settings);

    const auto print = [&](const std::string& line) {
        if (!options.quiet()) {
            fmt::print("{}\n", line);
            std::fflush(stdout);
        }
    };
    catchInterrupts();
    runSoundTest(test, setup, {.print = print, .warn = printWarning, .checkpoint = throwIfInterrupted});
    return 0;
}

int compareCommand(Arguments arguments) {
    engine::ComparisonJob job;
    std::vector<std::string> files;
    std::optional<double> threshold;
    std::string residual;
    std::string rawFormat = "float";

    OptionParser parser(
        "compare", "Subtract sound file B from A. Exits with 0 if they match, 1 if not and 2 on an error.");
    parser.add("files", "A B", files,
               "Audio files of any type. Those named .raw, .f32 or .pcm have no header.");
    parser.add(
        "--threshold", "DB", threshold,
        "Accept a residual whose peak is at most this, relative to A's peak, such as -80. Default: accept "
        "only the same samples and length.");
    parser.add("--residual", "FILE", residual, "Write A minus B. The extension gives the type.");
    parser.add("--raw-format", "FORMAT", rawFormat,
               "The samples of raw files, which are little-endian stereo. Default: float.");
    parser.add("-r,--rate", "HZ", job.rawRate, "The rate of raw files. Default: the other file's, or 44100.");
    if (!parser.parse(arguments)) {
        return 0;
    }
    const std::optional<engine::SampleFormat> format = engine::parseSampleFormat(rawFormat);
    if (files.size() != 2) {
        throw UsageError("name two files to compare (see `tutti compare --help`)");
    }
    if (!format) {
        throw UsageError(
            fmt::format("--raw-format cannot be '{}': it takes {}", rawFormat, engine::sampleFormatNames()));
    }
    if (job.rawRate.value_or(1) < 1) {
        throw UsageError("--rate must be positive");
    }
    if (threshold && (!std::isfinite(*threshold) || *threshold > 0)) {
        throw UsageError("--threshold takes decibels below A's peak, such as -80");
    }
    job.a = files[0];
    job.b = files[1];
    job.residual = residual;
    job.rawFormat = *format;

    engine::Comparison result;
    try {
        result = compareSounds(job);
    } catch (const std::runtime_error& error) {
        printError(error.what());
        return kExitTrouble;
    }
    printComparison(result);
    const bool matches = threshold ? decibelsOver(result.residual.peak, result.a.peak) <= *threshold
                                   : !result.first && result.frames[0] == result.frames[1];
    if (threshold) {
        fmt::print("{} the threshold of {} dB\n", matches ? "Within" : "Over", *threshold);
    }
    return matches ? 0 : kExitDifferent;
}

}  // namespace tutti::cli
