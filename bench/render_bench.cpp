// Whole renders, from start to exit, beside the fluidsynth program at its fastest settings.
// Usage: bench-render TUTTI [songs|cores|growth|formats]...
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>

#include "audio/target.h"
#include "tests/support/bank_builder.h"
#include "tests/support/noise.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"
#include "tests/support/temp_folder.h"

namespace tutti::bench {
namespace {

using Words = std::vector<std::string>;

constexpr int kRounds = 3;
const std::string kBank = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
const std::string kCompressedBank = "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3";
const std::string kSongFolder = "/usr/share/games/openttd/baseset/openmsx/";
const Words kPeer{"fluidsynth",         "-z", "4096", "-o", "synth.dynamic-sample-loading=1", "-o",
                  "synth.lock-memory=0"};

Words operator+(Words words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

double secondsOnce(Words command) {
    std::vector<char*> arguments;
    for (std::string& word : command) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    const auto start = std::chrono::steady_clock::now();
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0) {
        throw std::runtime_error(command[0] + " failed on " + command.back());
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The median time of each command. They take turns, so that a slow spell hits all.
std::vector<double> secondsOf(const std::vector<Words>& commands) {
    std::vector<std::array<double, kRounds>> times(commands.size());
    for (int round = 0; round < kRounds; ++round) {
        for (std::size_t i = 0; i < commands.size(); ++i) {
            times[i][round] = secondsOnce(commands[i]);
        }
    }
    std::vector<double> medians;
    for (auto& own : times) {
        std::ranges::sort(own);
        medians.push_back(own[kRounds / 2]);
    }
    return medians;
}

/// Through GNU time: a direct child's peak would include this process's own.
double peakMegabytes(const Words& command) {
    const test::Finished run = test::runProcess(Words{"time", "-f", "peak=%M"} + command);
    if (run.exitCode != 0) {
        throw std::runtime_error(run.errors);
    }
    return std::stod(run.errors.substr(run.errors.rfind("peak=") + 5)) / 1024;
}

/// Organ notes of two voices each, held on `channels` channels.
test::Bytes heldChord(int channels, int keys, double seconds) {
    test::SongBuilder song;
    for (int i = 0; i < channels; ++i) {
        const int channel = i % 15 < 9 ? i % 15 : i % 15 + 1;
        song.newTrack().port(i / 15).channel(channel).program(16).at(0.01);
        for (int key = 0; key < keys; ++key) {
            song.note(36 + key + channel, seconds, 30);
        }
    }
    return song.bytes();
}

/// 10,000 short notes a second. Written as raw events: the builder would need gigabytes.
test::Bytes noteStorm(int notes) {
    test::SongBuilder::Data events{0x90, 60, 0};
    for (int i = 0; i < notes; ++i) {
        const int channel = i % 8;
        events.insert(events.end(), {1, 0x90 + channel, 36 + i / 8 % 50, 40, 0, 36 + (i / 8 + 40) % 50, 0});
    }
    return test::SongBuilder().division(5000).raw(std::move(events)).bytes();
}

class Renders {
public:
    explicit Renders(std::string program) : tutti_{std::move(program)} {
        for (const char* name : {"keep_on_rolling", "busy_schedule", "tttheme2"}) {
            pieces_.push_back({name, {kBank, kSongFolder + name + ".mid"}});
        }
        pieces_.push_back(
            {"960 held voices",
             {"-o", "synth.polyphony=1024", kBank, folder_.write("chord.mid", heldChord(15, 32, 20))}});
    }

    void onOneCore() const {
        const bool hasAvx2 = std::ranges::count(audio::supportedTargets(), audio::Target::Avx2) > 0;
        fmt::print(
            "\n| One core | FluidSynth | Tutti | Tutti, {} | Peak MB, FluidSynth and Tutti |\n"
            "| --- | --- | --- | --- | --- |\n",
            hasAvx2 ? "AVX2 only" : "again");
        for (const Piece& piece : pieces_) {
            const Words rest = flags(1) + piece.words;
            const Words avx2{"-o", hasAvx2 ? "synth.instruction-set=avx2" : "synth.instruction-set=auto"};
            const auto time = secondsOf({kPeer + rest, tutti_ + rest, tutti_ + avx2 + rest});
            fmt::print("| {} | {:.2f} s | {:.3f} s, {:.1f}x | {:.3f} s, {:.1f}x | {:.0f} and {:.0f} |\n",
                       piece.name, time[0], time[1], time[0] / time[1], time[2], time[0] / time[2],
                       peakMegabytes(kPeer + rest), peakMegabytes(tutti_ + rest));
        }
    }

    void onTwoCores() const {
        fmt::print(
            "\n| Two cores | FluidSynth | Tutti | Over Tutti on one core |\n| --- | --- | --- | --- |\n");
        test::SongBuilder scale;
        for (const int key : {60, 62, 64, 65, 67, 69, 71, 72}) {
            scale.note(key, 0.45, 100).after(0.5);
        }
        std::vector<Piece> pieces = pieces_;
        pieces.push_back(
            {"a scale on an SF3 piano", {kCompressedBank, folder_.write("scale.mid", scale.bytes())}});
        for (const Piece& piece : pieces) {
            const auto time = secondsOf({kPeer + flags(2) + piece.words, tutti_ + flags(2) + piece.words,
                                         tutti_ + flags(1) + piece.words});
            fmt::print("| {} | {:.2f} s | {:.3f} s, {:.1f}x | {:.2f}x |\n", piece.name, time[0], time[1],
                       time[0] / time[1], time[2] / time[1]);
        }
        const Words batch =
            tutti_ + Words{"render", "-q", "--font", kBank, "-o", folder_ / "batch/", kSongFolder};
        const auto time = secondsOf({batch + Words{"-j2"}, batch + Words{"-j1"}});
        fmt::print("| all of OpenMSX as a batch | | {:.2f} s | {:.2f}x |\n", time[0], time[1] / time[0]);
    }

    void asTheLoadGrows() const {
        fmt::print("\n| Growth | Tutti, one core | Peak MB |\n| --- | --- | --- |\n");
        const auto row = [&](const std::string& name, const test::Bytes& song, const Words& options) {
            const Words command = tutti_ + flags(1) + options + Words{kBank, folder_.write("load.mid", song)};
            fmt::print("| {} | {:.3f} s | {:.0f} |\n", name, secondsOnce(command), peakMegabytes(command));
        };
        for (const int channels : {15, 150}) {
            row(fmt::format("{} voices for 20 s", channels * 64), heldChord(channels, 32, 20),
                {"-o", "synth.polyphony=65535"});
        }
        for (const int seconds : {100, 1000}) {
            row(fmt::format("64 voices for {} s", seconds), heldChord(1, 32, seconds), {});
        }
        for (const int notes : {1'000'000, 10'000'000}) {
            row(fmt::format("{} million notes", notes / 1'000'000), noteStorm(notes), {});
        }
    }

    /// The same stereo sample, 240 times at once, with the same envelope in both formats.
    void inEachFormat() const {
        const std::vector<float> frames = test::noise(12 * 44100, 0.3F);
        test::writeSoundFile(folder_ / "piano.wav", {{44100, frames, frames}});
        test::BankSpec spec{.samples = {{.frames = frames}, {.frames = frames}}};
        const auto side = [](int sample, int cutoff) {
            using banks::Gen;
            return test::ZoneSpec{.generators = {test::kLooping,
                                                 {Gen::Pan, 1000 * sample - 500},
                                                 {Gen::VolEnvRelease, 0},
                                                 {Gen::Cutoff, cutoff}},
                                  .target = sample};
        };
        // What the longer takes beyond the shorter is the voices' alone.
        const Words longer{folder_.write("long.mid", heldChord(8, 30, 61)), "-o", "synth.polyphony=1024"};
        const Words shorter{folder_.write("short.mid", heldChord(8, 30, 1)), "-o", "synth.polyphony=1024"};
        fmt::print("\n| Nanoseconds for a frame of a voice | SF2 | SFZ |\n| --- | --- | --- |\n");
        for (const bool filtered : {false, true}) {
            spec.instruments[0].zones = {side(0, filtered ? 9300 : 13500), side(1, filtered ? 9300 : 13500)};
            const std::string text = std::string(
                                         "<region> sample=piano.wav pitch_keycenter=69 "
                                         "loop_mode=loop_continuous ampeg_release=1") +
                                     (filtered ? " cutoff=1760" : "");
            const Words sf2 = tutti_ + flags(1) + Words{folder_.write("piano.sf2", spec.bytes())};
            const Words sfz = tutti_ + flags(1) + Words{folder_.write("piano.sfz", text)};
            const auto time = secondsOf({sf2 + longer, sf2 + shorter, sfz + longer, sfz + shorter});
            constexpr double kFrames = 480 * 60 * 44100.0;
            fmt::print("| {} | {:.2f} | {:.2f} |\n", filtered ? "With a low-pass" : "Without a filter",
                       1e9 * (time[0] - time[1]) / kFrames, 1e9 * (time[2] - time[3]) / kFrames);
        }
    }

private:
    struct Piece {
        std::string name;
        Words words;
    };

    Words flags(int cores) const {
        return {"-ni", "-q",
                "-r",  "44100",
                "-o",  fmt::format("synth.cpu-cores={}", cores),
                "-F",  folder_ / "out.wav"};
    }

    Words tutti_;
    test::TempFolder folder_;
    std::vector<Piece> pieces_;
};

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    if (count < 2) {
        throw std::invalid_argument("usage: bench-render TUTTI [songs|cores|growth|formats]...");
    }
    const auto wanted = [&](std::string_view part) {
        return count == 2 || std::find(words + 2, words + count, part) != words + count;
    };
    const tutti::bench::Renders renders(words[1]);
    if (wanted("songs")) {
        renders.onOneCore();
    }
    if (wanted("cores")) {
        renders.onTwoCores();
    }
    if (wanted("growth")) {
        renders.asTheLoadGrows();
    }
    if (wanted("formats")) {
        renders.inEachFormat();
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
