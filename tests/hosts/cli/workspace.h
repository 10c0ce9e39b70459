// Runs the tutti program as a user would, in a folder of its own.
#pragma once

#include <doctest/doctest.h>

#include <set>

#include "tests/support/bank_builder.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::test {

/// It starts with `song.mid`, which plays 441 Hz for half a second and rests as long, and with
/// `bank.sf2`, which is also the system's General MIDI bank.
class Workspace : public TempFolder {
public:
    Workspace() {
        write("song.mid", SongBuilder().note(69, 0.5).endAt(1).bytes());
        write("bank.sf2", BankSpec{}.bytes());
        system_.write("sounds/sf2/default-GM.sf2", BankSpec{}.bytes());
    }

    /// The shell finds `tutti`, and adds no process of its own if the line begins with `exec`.
    static std::vector<std::string> shellLine(const std::string& line) {
        return {"bash", "-o", "pipefail", "-c", "PATH=${0%/*}:$PATH; " + line, TUTTI_PROGRAM};
    }
    ProcessOptions options() const {
        const std::string data = system_.path().string();
        return {.environment = {"XDG_DATA_HOME=" + data, "XDG_DATA_DIRS=" + data, "LC_ALL=C",
                                "HOME=" + path().string()},
                .folder = path().string()};
    }
    Finished run(const std::string& line) const { return runProcess(shellLine(line), options()); }

    /// Checks the exit code, and that standard error holds `message`.
    Finished expect(const std::string& line, int exitCode, const std::string& message = "") const {
        const Finished finished = run(line);
        INFO(line, "\n", finished.errors);
        CHECK(finished.exitCode == exitCode);
        CHECK(finished.errors.find(message) != std::string::npos);
        return finished;
    }

    Sound sound(std::string_view name) const { return readSoundFile(*this / name).sound; }
    std::string contents(std::string_view name) const { return readFile(*this / name); }
    /// Renders to a float file, and returns that.
    Sound rendered(const std::string& arguments) const {
        expect("tutti render --format float -o rendered.wav " + arguments, 0);
        return sound("rendered.wav");
    }

    /// All files below a folder, hidden ones too, sorted and with a space between them.
    std::string filesIn(std::string_view folder) const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(*this / folder)) {
            if (!entry.is_directory()) {
                names.insert(entry.path().lexically_relative(*this / folder).string());
            }
        }
        std::string list;
        for (const std::string& name : names) {
            list += (list.empty() ? "" : " ") + name;
        }
        return list;
    }

private:
    TempFolder system_;
};

}  // namespace tutti::test
