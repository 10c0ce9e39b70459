#include "hosts/cli/render_task.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/os/atomic_file.h"
#include "base/os/system.h"
#include "engine/settings/configuration.h"
#include "engine/settings/default_bank.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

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
    const engine::FileFormat format = engine::resolveFileFormat(job, task.output);
    for (const fs::path& song : task.songs) {
        job.songs.push_back(midi::Song::open(song));
    }
    const engine::Renderer renderer(std::move(job));
    printWarnings(renderer.warnings());

    engine::RenderSummary summary;
    {
        ProgressBar bar(task.songs.front().filename().string(), showProgress && !setup.quiet);
        summary = engine::renderToFile(renderer, task.output, format, [&](double share) {
            throwIfInterrupted();
            bar.show(share);
        });
    }
    printWarnings(summary.warnings);
    summary.warnings.insert(summary.warnings.begin(), renderer.warnings().begin(), renderer.warnings().end());
    if (!setup.quiet) {
        const std::vector<fs::path> outputs = engine::soundPaths(task.output, renderer.stemChannels());
        const std::string more = outputs.size() > 1 ? fmt::format(" and {} more", outputs.size() - 1) : "";
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
        printLine(fmt::format("{}{}: {}", task.output == "-" ? "standard output" : outputs.front().string(),
                              more, describe(summary, taken.count())));
    }
    return summary;
}

}  // namespace tutti::cli
