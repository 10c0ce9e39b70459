// Whole renders, from start to exit, beside the fluidsynth program at its fastest settings.
// Usage: bench-render TUTTI [songs|loads|costs|growth|formats]...
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <random>
#include <stdexcept>

#include "audio/target.h"
#include "bench/runs.h"
#include "tests/support/bank_builder.h"
#include "tests/support/noise.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"
#include "tests/support/temp_folder.h"

namespace tutti::bench {
namespace {

const std::string kBank = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
const std::string kCompressedBank = "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3";
const std::string kSongFolder = "/usr/share/games/openttd/baseset/openmsx/";
const Words kPeer{"fluidsynth",         "-z", "4096", "-o", "synth.dynamic-sample-loading=1", "-o",
                  "synth.lock-memory=0"};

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

/// On each of 15 channels, a chord of ten every millisecond. As raw events: the builder would need gigabytes.
test::Bytes flood(int seconds) {
    std::minstd_rand random;
    test::SongBuilder song;
    song.division(500);
    for (int channel = 0; channel < 16; channel += channel == 8 ? 2 : 1) {
        test::SongBuilder::Data events{0x90 + channel, 60, 0};
        for (int chord = 0; chord < 1000 * seconds; ++chord) {
            std::array<int, 10> keys{};
            for (int& key : keys) {
                key = static_cast<int>(21 + random() % 87);
                events.insert(events.end(), {0, key, static_cast<int>(1 + random() % 126)});
            }
            for (const int& key : keys) {
                events.insert(events.end(), {&key == keys.data() ? 1 : 0, key, 0});
            }
        }
        song.newTrack().raw(std::move(events));
    }
    return song.bytes();
}

class Renders {
public:
    explicit Renders(std::string program) : tutti_{std::move(program)} {
        for (const auto& entry : std::filesystem::directory_iterator(kSongFolder)) {
            if (entry.path().extension() == ".mid") {
                songs_.push_back(entry.path());
            }
        }
        std::ranges::sort(songs_);
    }

    void onAllSongs() const {
        fmt::print(
            "\n| {} songs | FluidSynth, in all | Tutti, in all | Times as fast | With AVX2 alone |\n"
            "| --- | --- | --- | --- | --- |\n",
            songs_.size());
        for (const int cores : {1, 2}) {
            std::array<double, 2> totals{};
            std::array<std::vector<double>, 2> ratios;
            for (const std::string& song : songs_) {
                const auto time = compare(cores, {kBank, song});
                for (const int i : {0, 1}) {
                    totals[i] += time[i];
                    ratios[i].push_back(time[0] / time[i + 1]);
                }
            }
            fmt::print("| {} | {:.1f} s | {:.2f} s | {} | {} |\n", cores == 1 ? "One core" : "Two cores",
                       totals[0], totals[1], spreadOf(ratios[0], 1, ""), spreadOf(ratios[1], 1, ""));
        }
        std::array<std::vector<double>, 2> peaks;
        for (const std::string& song : songs_) {
            peaks[0].push_back(peakMegabytes(kPeer + flags(1) + Words{kBank, song}));
            peaks[1].push_back(peakMegabytes(tutti_ + flags(1) + Words{kBank, song}));
        }
        fmt::print("\nPeak memory: FluidSynth {}, Tutti {}\n", spreadOf(peaks[0], 0, " MB"),
                   spreadOf(peaks[1], 0, " MB"));
        const Words batch =
            tutti_ + Words{"render", "-q", "--font", kBank, "-o", folder_ / "batch/", kSongFolder};
        const auto time = secondsOf({batch + Words{"-j1"}, batch + Words{"-j2"}});
        fmt::print("As a batch: {:.2f} s on one core and {:.2f} s on two\n", time[0], time[1]);
    }

    void onOtherLoads() const {
        fmt::print(
            "\n| Other loads | FluidSynth | Tutti | Times as fast | With AVX2 alone |\n"
            "| --- | --- | --- | --- | --- |\n");
        const auto rows = [&](std::string_view name, const Words& words) {
            for (const int cores : {1, 2}) {
                const auto time = compare(cores, words);
                fmt::print("| {}, {} | {:.2f} s | {:.3f} s | {:.1f} | {:.1f} |\n", name,
                           cores == 1 ? "one core" : "two cores", time[0], time[1], time[0] / time[1],
                           time[0] / time[2]);
            }
        };
        rows("960 held voices",
             {"-o", "synth.polyphony=1024", kBank, folder_.write("chord.mid", heldChord(15, 32, 20))});
        test::SongBuilder scale;
        for (const int key : {60, 62, 64, 65, 67, 69, 71, 72}) {
            scale.note(key, 0.45, 100).after(0.5);
        }
        rows("A scale on an SF3 piano", {kCompressedBank, folder_.write("scale.mid", scale.bytes())});
    }

    /// The sum over every sixth song, on one core.
    void withCostlyOptions() const {
        struct Cost {
            double seconds = 0;
            double megabytes = 0;
        };
        const auto costOf = [&](const Words& program, const std::string& type, const Words& options) {
            Cost cost;
            for (std::size_t i = 0; i < songs_.size(); i += 6) {
                cost.seconds += secondsOnce(program + flags(1, type) + options + Words{kBank, songs_[i]});
                cost.megabytes += 1e-6 * static_cast<double>(file_size(folder_ / ("out." + type)));
            }
            return cost;
        };
        const Cost plain = costOf(tutti_, "wav", {});
        fmt::print(
            "\n| Option | Times a plain render | Megabytes | Times as fast as FluidSynth |\n"
            "| --- | --- | --- | --- |\n");
        const auto row = [&](const std::string& type, const std::string& setting, const Words& peer) {
            const Cost own = costOf(tutti_, type, setting.empty() ? Words{} : Words{"-o", setting});
            const Cost other = peer.empty() ? Cost{} : costOf(kPeer, type, peer);
            fmt::print("| {} {} | {:.1f} | {:.1f} | {} |\n", type, setting, own.seconds / plain.seconds,
                       own.megabytes,
                       peer.empty() ? ""
                                    : fmt::format("{:.1f}, whose files have {:.1f} MB",
                                                  other.seconds / own.seconds, other.megabytes));
        };
        row("wav", "synth.interpolation=sinc", {});
        row("flac", "", {"-T", "flac"});
        row("ogg", "", {"-T", "oga"});
        row("ogg", "audio.file.quality=0.1", {});
        for (const std::string type : {"opus", "mp3"}) {
            row(type, "", {});
            row(type, "audio.file.quality=0.1", {});
        }
    }

    void asTheLoadGrows() const {
        fmt::print("\n| Growth | Tutti, one core | Peak MB |\n| --- | --- | --- |\n");
        const auto row = [&](const std::string& name, const test::Bytes& song, const Words& options) {
            const Words command = tutti_ + flags(1) + options + Words{kBank, folder_.write("load.mid", song)};
            fmt::print("| {} | {:.2f} s | {:.0f} |\n", name, secondsOf({command})[0], peakMegabytes(command));
        };
        for (const int channels : {15, 150}) {
            row(fmt::format("{} voices for 20 s", channels * 64), heldChord(channels, 32, 20),
                {"-o", "synth.polyphony=65535"});
        }
        for (const int seconds : {100, 1000}) {
            row(fmt::format("64 voices for {} s", seconds), heldChord(1, 32, seconds), {});
        }
        for (const int seconds : {20, 200}) {
            row(fmt::format("{} million notes in {} s", seconds * 3 / 20, seconds), flood(seconds), {});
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
    /// The seconds of FluidSynth, of Tutti, and of Tutti with AVX2 alone where the processor has it.
    std::vector<double> compare(int cores, const Words& words) const {
        const bool hasAvx2 = std::ranges::count(audio::supportedTargets(), audio::Target::Avx2) > 0;
        const Words avx2{"-o", hasAvx2 ? "synth.instruction-set=avx2" : "synth.instruction-set=auto"};
        const Words rest = flags(cores) + words;
        return secondsOf({kPeer + rest, tutti_ + rest, tutti_ + avx2 + rest});
    }

    Words flags(int cores, const std::string& type = "wav") const {
        return {"-ni", "-q", "-o", fmt::format("synth.cpu-cores={}", cores), "-F", folder_ / ("out." + type)};
    }

    Words tutti_;
    test::TempFolder folder_;
    Words songs_;
};

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    if (count < 2) {
        throw std::invalid_argument("usage: bench-render TUTTI [songs|loads|costs|growth|formats]...");
    }
    const auto wanted = [&](std::string_view part) {
        return count == 2 || std::find(words + 2, words + count, part) != words + count;
    };
    const tutti::bench::Renders renders(words[1]);
    if (wanted("songs")) {
        renders.onAllSongs();
    }
    if (wanted("loads")) {
        renders.onOtherLoads();
    }
    if (wanted("costs")) {
        renders.withCostlyOptions();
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
