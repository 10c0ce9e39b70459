// What ten times the size costs, for each kind of input.
//
//   bench-sizes TUTTI
#include <functional>

#include "bench/runs.h"
#include "tests/support/dls_builder.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::bench {
namespace {

using test::TempFolder;

std::string linesOf(int count, const std::function<std::string(int)>& line) {
    std::string text;
    for (int number = 0; number < count; ++number) {
        text += line(number) + '\n';
    }
    return text;
}

test::SongBuilder songOf(int notes) {
    test::SongBuilder song;
    for (int note = 0; note < notes; ++note) {
        song.channel(note % 9).note(36 + note % 60, 0.05).after(0.01);
    }
    return song;
}

Words withBank(const std::string& path) {
    return {"render", "song.mid", "-f", path};
}

Words withSong(const std::string& path) {
    return {"render", path, "-f", "bank.sf2"};
}

struct Kind {
    const char* name;
    /// A large one of its kind.
    int size;
    /// Writes the input, and returns the arguments that read it.
    Words (*prepare)(const TempFolder& folder, int size);
};

Words dlsBank(const TempFolder& folder, int regions) {
    test::DlsSpec bank{.instruments = {}};
    for (int region = 0; region < regions; ++region) {
        if (region % 16 == 0) {
            bank.instruments.push_back({.bank = static_cast<std::uint32_t>(region / 2048 << 8),
                                        .program = region / 16 % 128,
                                        .regions = {}});
        }
        bank.instruments.back().regions.push_back(
            {.keys = {region % 16 * 8, region % 16 * 8 + 7}, .connections = {{0, 0, 1, -region / 1000.0}}});
    }
    return withBank(folder.write("bank.dls", bank.bytes()));
}

Words sfzRegions(const TempFolder& folder, int regions) {
    return withBank(folder.write(
        "bank.sfz", linesOf(regions, [&](int region) {
            return fmt::format(
                "<region> sample=*sine key={} seq_length=100 seq_position={} volume_oncc1=3 cutoff=900",
                region % 128, region / 128 % 100 + 1);
        })));
}

/// Their names are in the wrong case, so each has to be looked for.
Words sfzFiles(const TempFolder& folder, int files) {
    return withBank(folder.write(
        "bank.sfz", linesOf(files, [&](int file) {
            test::writeSoundFile(folder / fmt::format("take{}.wav", file), {{44100, test::sineFrames()}});
            return fmt::format("<region> sample=TAKE{}.WAV key={}", file, file % 128);
        })));
}

Words effectMessages(const TempFolder& folder, int messages) {
    test::SongBuilder song = songOf(messages / 4);
    song.at(0).gs({0x40, 0x41, 0x22, 1});
    for (int message = 0; message < messages; message += 2) {
        song.after(0.005).gs({0x40, 3, 0, 1, message % 3 * 16}).gs({0x40, 1, 0x30, message % 7});
    }
    return withSong(folder.write("effects.mid", song.bytes()));
}

Words xmfSong(const TempFolder& folder, int notes) {
    return withSong(
        folder.write("song.mxmf", test::xmfOf({test::DlsSpec{}.bytes(), songOf(notes).bytes()}, true)));
}

Words labels(const TempFolder& folder, int notes) {
    return withSong(folder.write("long.mid", songOf(notes).bytes())) + Words{"--labels", "--loudness", "-23"};
}

Words scale(const TempFolder& folder, int notes) {
    const std::string steps = linesOf(notes, [](int note) { return fmt::format("{}.5", note); });
    return withBank("bank.sf2") +
           Words{"--scale", folder.write("a.scl", fmt::format("Fine\n{}\n{}", notes, steps))};
}

/// All have the same name, so each needs a number.
Words batch(const TempFolder& folder, int songs) {
    for (int song = 0; song < songs; ++song) {
        folder.write(fmt::format("in/song.{}", song), songOf(1).bytes());
    }
    return withSong("in") + Words{"-o", "out/", "--report", "report.jsonl"};
}

Words commands(const TempFolder& folder, int lines) {
    const std::string text =
        linesOf(lines, [](int line) { return fmt::format("cc {} 7 {}", line % 16, line % 128); });
    return {"-ni", "-F", "song.wav", "-f", folder.write("commands", text), "bank.sf2", "song.mid"};
}

constexpr Kind kKinds[] = {
    {"Regions of a DLS bank", 20'000, dlsBank},      {"Regions of an SFZ", 10'000, sfzRegions},
    {"Sample files of an SFZ", 1000, sfzFiles},      {"GS effect messages", 10'000, effectMessages},
    {"Notes of a packed XMF file", 10'000, xmfSong}, {"Notes with labels and loudness", 10'000, labels},
    {"Notes of a Scala scale", 6000, scale},         {"Songs of a batch with a report", 300, batch},
    {"Lines of a command file", 100'000, commands}};

/// Not the median, since a slow spell of the machine would hit only one of the two sizes.
double leastSeconds(const Words& command) {
    std::array<double, 15> times{};
    std::ranges::generate(times, [&] { return secondsOnce(command); });
    return std::ranges::min(times);
}

void measure(const std::string& program, const Kind& kind) {
    std::array<double, 2> seconds{};
    std::array<double, 2> megabytes{};
    for (const int larger : {0, 1}) {
        const TempFolder folder;
        std::filesystem::current_path(folder.path());
        folder.write("song.mid", test::SongBuilder().note(69, 1).bytes());
        folder.write("bank.sf2", test::BankSpec{}.bytes());
        const Words command =
            Words{program} + kind.prepare(folder, kind.size * (larger == 1 ? 10 : 1)) + Words{"-q"};
        seconds[larger] = leastSeconds(command);
        megabytes[larger] = peakMegabytes(command);
    }
    fmt::print("| {} | {} | {:.2f} s, {:.0f} MB | {:.1f} | {:.1f} |\n", kind.name, kind.size, seconds[0],
               megabytes[0], seconds[1] / seconds[0], megabytes[1] / megabytes[0]);
    std::fflush(stdout);
}

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    if (count != 2) {
        throw std::invalid_argument("usage: bench-sizes TUTTI");
    }
    const std::string program = std::filesystem::absolute(words[1]);
    fmt::print(
        "| Input | Count | Cost | Time for ten times as many | Memory |\n| --- | --- | --- | --- | --- |\n");
    for (const tutti::bench::Kind& kind : tutti::bench::kKinds) {
        tutti::bench::measure(program, kind);
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
