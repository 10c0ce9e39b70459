#include "hosts/cli/render_task.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/os/atomic_file.h"
#include "base/os/system.h"
#include "engine/files/file_kind.h"
#include "engine/settings/configuration.h"
#include "engine/settings/default_bank.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> outputsOf(const fs::path& output, const std::vector<int>& stemChannels) {
    std::vector<fs::path> outputs;
    outputs.reserve(stemChannels.size());
    for (const int channel : stemChannels) {
        outputs.push_back(engine::stemPath(output, channel));
    }
    return outputs.empty() ? std::vector{output} : outputs;
}

void refuseToOverwriteInputs(const RenderSetup& setup, const RenderTask& task,
                             const std::vector<int>& stemChannels) {
    std::vector<fs::path> inputs = task.songs;
    for (const engine::StackedBank& stacked : setup.job.banks) {
        inputs.emplace_back(stacked.bank->source());
    }
    for (const fs::path& output : outputsOf(task.output, stemChannels)) {
        std::error_code ignored;
        if (std::ranges::any_of(
                inputs, [&](const fs::path& input) { return fs::equivalent(input, output, ignored); })) {
            throw WriteError(output, "it is also an input");
        }
        // As when the name after -o or -F is forgotten, and the next file takes its place.
        if (engine::recogniseFile(output) != engine::FileKind::Unknown) {
            throw WriteError(output, "it holds a song or a bank, which sound would replace");
        }
    }
}

std::string describe(const engine::RenderSummary& summary, double secondsTaken) {
    const std::string peak =
        summary.peak > 0 ? fmt::format("peak {:.1f} dBFS", 20 * std::log10(summary.peak)) : "silent";
    return fmt::format("{}, {}, {} {} at most, {:.0f}x real time", formatTime(summary.seconds), peak,
                       summary.peakVoices, summary.peakVoices == 1 ? "voice" : "voices",
                       summary.seconds / secondsTaken);
}

}  // namespace

std::vector<engine::StackedBank> openBanks(const std::vector<BankChoice>& choices,
                                           const engine::Settings& settings,
                                           const std::vector<fs::path>& songs) {
    std::vector<engine::StackedBank> banks;
    if (choices.empty()) {
        fs::path path;
        try {
            path = engine::defaultBankPath(settings);
        } catch (const ReadError&) {
            if (std::ranges::all_of(songs, [](const fs::path& song) {
                    return !fs::is_directory(song) && midi::Song::open(song)->bank() != nullptr;
                })) {
                return banks;
            }
            throw;
        }
        return openBanks({{path}}, settings, songs);
    }
    for (const BankChoice& choice : choices) {
        banks.push_back({banks::Bank::open(choice.path), choice.offset});
        printWarnings(banks.back().bank->warnings());
    }
    return banks;
}

std::vector<engine::StackedBank> loadBanks(const std::vector<BankChoice>& choices,
                                           const engine::Settings& settings) {
    std::vector<engine::StackedBank> banks = openBanks(
        choices.empty() ? std::vector{BankChoice{engine::defaultBankPath(settings)}} : choices, settings, {});
    for (const engine::StackedBank& stacked : banks) {
        printWarnings(stacked.bank->loadAll(os::availableCores()));
    }
    return banks;
}

engine::RenderSummary runTask(const RenderSetup& setup, const RenderTask& task, bool showProgress) {
    const auto began = std::chrono::steady_clock::now();
    if (task.output == "-" && isatty(STDOUT_FILENO) != 0) {
        throw WriteError(task.output, "it is a terminal; send it to a file or a program");
    }
    engine::RenderJob job = setup.job;
    const engine::FileFormat format = engine::resolveFileFormat(job.settings, task.output);
    for (const fs::path& song : task.songs) {
        job.songs.push_back(midi::Song::open(song));
    }
    const engine::Renderer renderer(std::move(job));
    printWarnings(renderer.warnings());
    refuseToOverwriteInputs(setup, task, renderer.stemChannels());

    engine::RenderSummary summary;
    {
        ProgressBar bar(task.songs.front().filename().string(), showProgress && !setup.quiet);
        summary = engine::renderToFile(renderer, task.output, format, setup.normalize, [&](double share) {
            throwIfInterrupted();
            bar.show(share);
        });
    }
    if (!setup.quiet) {
        const std::vector<fs::path> outputs = outputsOf(task.output, renderer.stemChannels());
        const std::string more = outputs.size() > 1 ? fmt::format(" and {} more", outputs.size() - 1) : "";
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
        printLine(fmt::format("{}{}: {}", task.output == "-" ? "standard output" : outputs.front().string(),
                              more, describe(summary, taken.count())));
    }
    return summary;
}

bool isDone(const RenderSetup& setup, const RenderTask& task) {
    std::vector<int> stemChannels;
    for (std::size_t i = 0; setup.job.stems && i < task.songs.size(); ++i) {
        std::ranges::copy(midi::Song::open(task.songs[i])->playingChannels(),
                          std::back_inserter(stemChannels));
    }
    return std::ranges::all_of(outputsOf(task.output, stemChannels),
                               [](const fs::path& output) { return fs::is_regular_file(output); });
}

}  // namespace tutti::cli
