#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "engine/profiler/dry_run.h"
#include "engine/settings/configuration.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/render_task.h"

namespace tutti::cli {
namespace {

using engine::Param;

/// One line of the hardware table.
struct ProfileRow {
    int period = 0;
    engine::DryRunResult result;
    /// The same again with as many voices as were estimated, or as a synthesizer can have.
    std::optional<engine::Profile> check;

    double expectedLoad() const {
        return result.profile.effectsLoad() + result.profile.loadPerVoice() * check->voices();
    }
};

/// The values in a list with commas, or else the setting's own.
std::vector<int> sweepOf(const std::optional<std::string>& list, Param id, const engine::Settings& settings) {
    if (!list) {
        return {settings.as<int>(id)};
    }
    std::vector<int> values;
    for (std::size_t from = 0; from <= list->size();) {
        const std::size_t to = std::min(list->find(',', from), list->size());
        values.push_back(static_cast<int>(parseValue(engine::parameter(id), list->substr(from, to - from))));
        from = to + 1;
    }
    return values;
}

ProfileRow measureRow(engine::DryRun run, bool check) {
    // It runs in about real time, and needs no more than this to settle.
    constexpr double kLongestCheckSeconds = 2;

    ProfileRow row{run.settings.as<int>(Param::PeriodSize), engine::profileDry(run)};
    if (row.result.profile.voices() < 0.9 * row.result.voices) {
        printWarning("the notes died away; for a steady load choose a preset that sustains, with --program");
    }
    if (row.result.displaced > 0.1) {
        printWarning(fmt::format("other work took {:.0f} % of the processor, so the loads are too high",
                                 100 * row.result.displaced));
    }
    if (const std::optional<int> estimate = row.result.profile.maxVoices(); check && estimate) {
        run.load.notes = std::clamp(*estimate, 1, engine::NoteLoad::kMostNotes);
        run.settings.setNumber(Param::Polyphony, run.load.notes);
        run.seconds = std::min(run.seconds, kLongestCheckSeconds);
        row.check = engine::profileDry(run).profile;
    }
    return row;
}

std::string estimateText(const engine::Profile& profile, std::string_view none) {
    return profile.maxVoices() ? std::to_string(*profile.maxVoices()) : std::string(none);
}

std::string jsonOf(const ProfileRow& row) {
    const engine::Profile& profile = row.result.profile;
    std::string json = fmt::format(
        R"(    {{"period_size": {}, "threads": {}, "frames": {}, "voices": {:.6g}, "max_voices": {},)"
        "\n"
        R"(     "load": {{"total": {:.6g}, "voices": {:.6g}, "reverb": {:.6g}, "chorus": {:.6g}, "voice": {:.6g}}},)"
        "\n",
        row.period, row.result.threads, profile.frames, profile.voices(), estimateText(profile, "null"),
        profile.totalLoad(), profile.voicesLoad(), profile[Probe::Reverb].load, profile[Probe::Chorus].load,
        profile[Probe::OneVoice].load);
    if (row.check) {
        json += fmt::format(R"(     "check": {{"voices": {:.6g}, "expected_load": {:.6g}, "load": {:.6g}}},)"
                            "\n",
                            row.check->voices(), row.expectedLoad(), row.check->totalLoad());
    }
    json += R"(     "probes": {)";
    for (std::size_t index = 0; index < kProbeCount; ++index) {
        const engine::ProbeFigures& probe = profile.probes[index];
        json += fmt::format(
            "{}\n"
            R"(      "{}": {{"count": {}, "voices": {:.6g}, "min": {:.6g}, "mean": {:.6g}, )"
            R"("p99": {:.6g}, "max": {:.6g}, "load": {:.6g}}})",
            index == 0 ? "" : ",", engine::nameOf(static_cast<Probe>(index)), probe.count, probe.voices,
            probe.least, probe.mean, probe.p99, probe.most, probe.load);
    }
    return json + "}}";
}

void printProfileJson(const engine::DryRun& run, std::span<const ProfileRow> rows) {
    fmt::print(
        "{{\n"
        R"(  "version": 1, "sample_rate": {}, "instruction_set": "{}", "notes": {}, "bank": {}, "program": {},)"
        "\n  \"measurements\": [\n",
        run.settings.number(Param::SampleRate), nameOf(engine::targetFor(run.settings)), run.load.notes,
        run.load.bank, run.load.program);
    for (const ProfileRow& row : rows) {
        fmt::print("{}{}\n", jsonOf(row), &row != &rows.back() ? "," : "");
    }
    fmt::print("  ]\n}}\n");
}

void printHardwareTable(int notes, std::span<const ProfileRow> rows, bool checked) {
    fmt::print(" Notes nbr|nVoices|audio.period-size|cores|total load(%)|estimated maxVoices{}\n",
               checked ? "|checked voices|their load(%)" : "");
    fmt::print(" ---------|-------|-----------------|-----|-------------|-------------------{}\n",
               checked ? "|--------------|-------------" : "");
    for (const ProfileRow& row : rows) {
        const engine::Profile& profile = row.result.profile;
        fmt::print(
            "{:10}|{:7.0f}|{:17}|{:5}|{:13.3f}|{:>19}{}\n", notes, profile.voices(), row.period,
            row.result.threads, profile.totalLoad(), estimateText(profile, "not available"),
            row.check ? fmt::format("|{:14.0f}|{:13.1f}", row.check->voices(), row.check->totalLoad()) : "");
    }
}

void printProfileTables(const ProfileRow& row) {
    fmt::print("{}{}", durationTable(row.result.profile), loadTable(row.result.profile));
    if (row.check) {
        fmt::print("Check: {:.0f} voices should take {:.1f} % and take {:.1f} %\n", row.check->voices(),
                   row.expectedLoad(), row.check->totalLoad());
    }
}

void requireWithin(std::string_view option, double value, double least, double most) {
    if (std::isnan(value) || value < least || value > most) {
        throw UsageError(fmt::format("{} cannot be {}: it takes {} to {}", option, value, least, most));
    }
}

}  // namespace

int profileCommand(Arguments arguments) {
    engine::DryRun run{.load = {.notes = 200}, .seconds = 10};
    std::optional<std::string> periods;
    std::optional<std::string> cores;
    bool check = false;
    bool json = false;

    OptionParser parser("profile", "Measure how many voices this machine can play. It needs no sound card.");
    SynthOptions options(parser);
    parser.add("--notes", "N", run.load.notes, "How many notes to hold.");
    parser.add("--bank", "N", run.load.bank, "The bank number of their preset.");
    parser.add("--program", "N", run.load.program, "Its program, from 0. It should sustain.");
    parser.add("--duration", "SECONDS", run.seconds, "How much sound to render for each measurement.");
    parser.add("--period-size", "N,N,...", periods, "Frames for each render call. Several make a table.");
    parser.add("-j,--cores", "N,N,...", cores, "Threads that render. Several make a table.");
    parser.addFlag("--check", check, "Also measure the load at the estimated number of voices.");
    parser.addFlag("--json", json, "Print JSON instead of tables.");
    if (!parser.parse(arguments)) {
        return 0;
    }
    requireWithin("--notes", run.load.notes, 1, engine::NoteLoad::kMostNotes);
    requireWithin("--bank", run.load.bank, 0, midi::kHighestBank);
    requireWithin("--program", run.load.program, 0, 127);
    requireWithin("--duration", run.seconds, 0.01, 3600);
    run.settings = options.settings();
    if (!run.settings.given(Param::Polyphony)) {
        constexpr int kRoomForLayers = 8;
        run.settings.setNumber(Param::Polyphony, std::max(kRoomForLayers * run.load.notes, 256));
    }
    const std::vector<int> periodSweep = sweepOf(periods, Param::PeriodSize, run.settings);
    const std::vector<int> coreSweep = sweepOf(cores, Param::CpuCores, run.settings);
    run.banks = loadBanks(options.banks(), run.settings);

    std::vector<ProfileRow> rows;
    for (const int threads : coreSweep) {
        for (const int period : periodSweep) {
            run.settings.setNumber(Param::CpuCores, threads);
            run.settings.setNumber(Param::PeriodSize, period);
            rows.push_back(measureRow(run, check));
            if (rows.size() == 1 && !options.quiet()) {
                printLine(rows.front().result.generated);
            }
        }
    }
    if (json) {
        printProfileJson(run, rows);
    } else if (rows.size() > 1) {
        printHardwareTable(run.load.notes, rows, check);
    } else {
        printProfileTables(rows.front());
    }
    return 0;
}

}  // namespace tutti::cli
