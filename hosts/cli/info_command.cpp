#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "base/printable.h"
#include "engine/files/file_kind.h"
#include "engine/offline/survey.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/instrument_names.h"
#include "hosts/cli/option_parser.h"

namespace tutti::cli {
namespace {

void printRepairs(const std::string& source, const std::vector<std::string>& warnings) {
    if (!warnings.empty()) {
        fmt::print("Repaired:\n");
    }
    for (std::string_view warning : warnings) {
        warning.remove_prefix(warning.starts_with(source + ": ") ? source.size() + 2 : 0);
        fmt::print("  {}\n", printable(warning));
    }
}

void describeControls(const banks::PresetDetail& detail) {
    constexpr std::array kNoteNames{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    fmt::print("{}", detail.switchLabels.empty() ? "" : "Keyswitches:\n");
    for (const auto& [key, label] : detail.switchLabels) {
        fmt::print("  {:3} {}{}{}{}{}\n", key, kNoteNames.at(key % 12), key / 12 - 1,
                   label.empty() ? "" : " ", label, detail.firstSwitch == key ? " (at first)" : "");
    }
    fmt::print("{}", detail.controllerLabels.empty() ? "" : "Controllers:\n");
    for (const auto& [number, label] : detail.controllerLabels) {
        fmt::print("  {:3} {} (at first {:.0f})\n", number, label, detail.controllers.at(number));
    }
}

void describeBank(const banks::Bank& bank) {
    fmt::print("Name:     {}\nSamples:  {}\nPresets:  {} (bank-program)\n", bank.title(),
               bank.samples().size(), bank.presets().size());
    for (const banks::Preset& preset : bank.presets()) {
        fmt::print("  {:03}-{:03} {}\n", preset.bank, preset.program, preset.name);
        if (preset.detail != nullptr) {
            describeControls(*preset.detail);
        }
    }
    printRepairs(bank.source(), bank.warnings());
}

std::string describeDivision(midi::Division division) {
    if (!division.isSmpte()) {
        return fmt::format("{} ticks a beat", division.ticks());
    }
    const double rate = division.framesPerSecond() == 29 ? 29.97 : division.framesPerSecond();
    return fmt::format("SMPTE, {:g} frames a second of {} ticks", rate, division.ticks());
}

void describeNeeds(const engine::Survey& survey) {
    // Each in the order of its enum.
    constexpr std::array kStandards{"", "General MIDI", "General MIDI 2", "Roland GS", "Yamaha XG"};
    constexpr std::array kUnits{"insertion", "insertion 2", "variation", "chorus",
                                "delay",     "reverb",      "equalizer"};
    constexpr std::array kFits{"", " (played by the nearest effect that Tutti has)",
                               " (Tutti lacks it; passes dry)"};
    std::vector<std::string_view> standards;
    standards.reserve(survey.standards.size());
    for (const midi::Standard standard : survey.standards) {
        standards.emplace_back(kStandards.at(static_cast<std::size_t>(standard)));
    }
    fmt::print("Standard: {}{}\n", fmt::join(standards, ", "), standards.empty() ? "none named" : "");

    std::map<int, std::vector<std::string>> programs;
    for (const engine::Survey::Sound& sound : survey.sounds) {
        programs[sound.channel].push_back(fmt::format(
            "{} ({}{})", sound.drums ? kitName(sound.program) : kInstrumentNames.at(sound.program),
            sound.program, sound.bank != 0 ? fmt::format(", bank {}", sound.bank) : ""));
    }
    fmt::print("Programs: {}\n", programs.empty() ? "none" : "from 0, for channels from 1");
    for (const auto& [channel, names] : programs) {
        fmt::print("  channel {:2}: {}\n", channel + 1, fmt::join(names, ", "));
    }

    fmt::print("{}", survey.effects.empty() ? "" : "Effects:\n");
    for (const engine::Survey::Effect& effect : survey.effects) {
        fmt::print("  {}: {}{}\n", kUnits.at(static_cast<std::size_t>(effect.unit)), effect.name,
                   kFits.at(static_cast<std::size_t>(effect.fit)));
    }
}

void describeSong(const midi::Song& song) {
    fmt::print("Length:   {} ({:.3f} s)\nFormat:   {}, {}\nNotes:    {}\nTracks:   {}\n",
               formatTime(song.seconds()), song.seconds(), song.format(), describeDivision(song.division()),
               song.notes(), song.tracks().size());
    int number = 0;
    for (const midi::Track& track : song.tracks()) {
        fmt::print("  {:3} {:7} notes{}{}\n", ++number, track.notes, track.name.empty() ? "" : "  ",
                   track.name);
    }
    if (const std::optional<midi::LoopPoints>& loop = song.loop()) {
        const auto secondsAt = [&](midi::Tick tick) {
            return song.tempoMap().secondsAt(static_cast<double>(tick));
        };
        fmt::print("Loop:     {:.3f} s to {:.3f} s\n", secondsAt(loop->start), secondsAt(loop->end));
    }
    describeNeeds(engine::survey(song));
    printRepairs(song.source(), song.warnings());
    if (song.bank()) {
        fmt::print("Embedded bank, at offset {}:\n", song.bankOffset());
        describeBank(*song.bank());
    }
}

void describe(const std::string& file) {
    if (engine::looksLikeBank(file)) {
        const auto bank = banks::Bank::open(file);
        fmt::print("Bank:     {}\n", printable(file));
        describeBank(*bank);
    } else {
        const auto song = midi::Song::open(file);
        fmt::print("Song:     {}\n", printable(file));
        describeSong(*song);
    }
}

}  // namespace

int infoCommand(Arguments arguments) {
    std::vector<std::string> files;
    OptionParser parser(
        "info",
        "List a bank's presets, or a song's length, tracks, instruments and effects, and what was repaired.");
    parser.add("files", "FILE", files, "Banks or songs.");
    if (!parser.parse(arguments)) {
        return 0;
    }
    if (files.empty()) {
        throw UsageError("name a bank or a song (see `tutti info --help`)");
    }
    int code = 0;
    for (const std::string& file : files) {
        fmt::print("{}", &file == files.data() ? "" : "\n");
        try {
            describe(file);
        } catch (const std::exception& error) {
            std::fflush(stdout);
            printError(error.what());
            code = kExitFailure;
        }
    }
    return code;
}

}  // namespace tutti::cli
