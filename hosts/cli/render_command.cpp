#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/file_kind.h"
#include "hosts/cli/batch.h"
#include "hosts/cli/commands.h"
#include "hosts/cli/console.h"
#include "hosts/cli/interrupt.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;
using engine::Param;

bool isFolder(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

void check(const engine::RenderJob& job) {
    const engine::Excerpt& excerpt = job.excerpt;
    const auto requireTime = [](const char* option, double seconds) {
        if (!std::isfinite(seconds) || seconds < 0) {
            throw UsageError(fmt::format("{} cannot be {}: it takes seconds from 0", option, seconds));
        }
    };
    requireTime("--start", excerpt.start);
    requireTime("--duration", excerpt.duration.value_or(0));
    requireTime("--fade", excerpt.fade);
    requireTime("--max-length", excerpt.maxLength.value_or(0));
    if (job.loudness &&
        (std::isnan(*job.loudness) || *job.loudness < engine::kLowestLoudness || *job.loudness >= 0)) {
        throw UsageError(fmt::format("--loudness cannot be {}: it takes LUFS from {} to below 0, such as -23",
                                     *job.loudness, engine::kLowestLoudness));
    }
    if (job.loudness && job.normalize) {
        throw UsageError("--normalize and --loudness both set the level, so choose one");
    }
    if (excerpt.loops < 1) {
        throw UsageError(fmt::format("--loops cannot be {}: a song is played at least once", excerpt.loops));
    }
}

/// Whether `output` names one file for everything, and not a folder.
bool isOneFile(const fs::path& output, const std::vector<fs::path>& songs, bool sharded) {
    if (output.empty() || !output.has_filename() || isFolder(output)) {
        return false;
    }
    const bool named = output == "-" || engine::fileTypeOf(output).has_value();
    if (sharded || std::ranges::any_of(songs, isFolder)) {
        if (named) {
            throw UsageError(fmt::format("{} needs an output folder, and {} names a file",
                                         sharded ? "--shard" : "a folder of songs", output.string()));
        }
        return false;
    }
    return named || songs.size() == 1;
}

}  // namespace

int renderCommand(Arguments arguments) {
    std::vector<std::string> files;
    std::string output;
    RenderSetup setup;
    engine::Excerpt& excerpt = setup.job.excerpt;
    bool noTail = false;
    bool skipExisting = false;
    std::optional<std::string> shard;
    std::optional<std::string> report;

    OptionParser parser("render", "Render songs to audio files.");
    parser.add("songs", "SONG|FOLDER", files, "MIDI files, or folders to search for them.");
    parser.add(
        "-o,--output", "FILE|FOLDER", output,
        "A file, whose extension gives its type and in which several songs follow each other; - for standard "
        "output; or a folder, for a file per song. Default: the current folder.");
    SynthOptions options(parser);
    options.addShorthand("-t,--type", "TYPE", Param::FileType);
    options.addShorthand("--format", "FORMAT", Param::FileFormat);
    options.addShorthand("--quality", "0..1", Param::FileQuality);
    options.addShorthand("--interpolation", "none|linear|four-point|sinc", Param::Interpolation);
    options.addShorthand("-j,--cores", "N", Param::CpuCores);
    parser.addFlag("--stems", setup.job.stems,
                   "Write NAME-ch01, NAME-ch02, ... for the channels that play, instead of the mix.");
    parser.addFlag("--mono", setup.job.mono, "Write one channel, the mean of the two.");
    parser.addFlag("--normalize", setup.job.normalize, "Bring the peak to -1 dBFS.");
    parser.add("--loudness", "LUFS", setup.job.loudness,
               "Bring the loudness of EBU R 128 to this, such as -23.");
    parser.addFlag("--labels", setup.job.labels, "Write the notes, with their frames, to NAME.notes.csv.");
    parser.add("--start", "SECONDS", excerpt.start, "Begin this far into the song.");
    parser.add("--duration", "SECONDS", excerpt.duration, "Make the output exactly this long.");
    parser.add("--loops", "N", excerpt.loops,
               "Play the song, or the loop that it marks, N times without gaps.");
    options.addNoLoopPoints();
    parser.add("--fade", "SECONDS", excerpt.fade, "Fade out over the last SECONDS, leaving no tail.");
    parser.addFlag("--no-tail", noTail, "End exactly where the song does, even if it still sounds.");
    parser.addFlag("--allow-long", excerpt.allowLong, "Render even what lasts more than 24 hours.");
    parser.add("--max-length", "SECONDS", excerpt.maxLength, "Skip what would last longer.");
    parser.add("--report", "FILE", report,
               "Write a line of JSON for each song: its length, peak and warnings, or its error.");
    parser.addFlag("--skip-existing", skipExisting,
                   "Leave out songs whose output is there, to resume a batch.");
    parser.add("--shard", "I/N", shard, "Render only every Nth song, beginning with the Ith (from 1).");
    if (!parser.parse(arguments)) {
        return 0;
    }

    excerpt.tail = !noTail;
    check(setup.job);
    setup.job.settings = options.settings();
    setup.quiet = options.quiet();
    std::vector<BankChoice> banks = options.banks();
    std::vector<fs::path> songs;
    for (const std::string& file : files) {
        if (engine::looksLikeBank(file)) {
            banks.push_back({file});
        } else {
            songs.emplace_back(file);
        }
    }
    if (songs.empty()) {
        throw UsageError("name a song to render (see `tutti render --help`)");
    }
    if ((setup.job.stems || setup.job.labels) && output == "-") {
        throw UsageError(fmt::format("{} writes several files, so it cannot write to standard output",
                                     setup.job.stems ? "--stems" : "--labels"));
    }
    if (report == output) {
        throw UsageError("--report needs a file of its own");
    }

    const bool oneFile = isOneFile(output, songs, shard.has_value());
    engine::RenderJob trial = setup.job;
    const engine::FileFormat format = engine::resolveFileFormat(trial, oneFile ? output : "");
    engine::requireKnownType(trial.settings, oneFile ? output : "");
    std::vector<RenderTask> tasks(1, {songs, output});
    if (!oneFile) {
        tasks = planBatch(songs, output, engine::nameOf(format.type), Shard::parse(shard.value_or("1/1")));
    }
    setup.job.banks = openBanks(banks, setup.job.settings, songs);

    catchInterrupts();
    if (skipExisting || shard || report || excerpt.maxLength ||
        (!oneFile && (!output.empty() || songs.size() != 1 || isFolder(songs.front())))) {
        return runBatch(setup, tasks, skipExisting, report);
    }
    runTask(setup, tasks.front(), true);
    return 0;
}

}  // namespace tutti::cli
