// Whole renders.
#include <cmath>
#include <utility>

#include "engine/api/boundary.h"
#include "engine/offline/file_render.h"
#include "engine/offline/labels.h"
#include "engine/offline/render_stream.h"
#include "engine/offline/song_tree.h"
#include "engine/settings/configuration.h"

using namespace tutti;

namespace {

/// The caller's, which may be of an older version.
tutti_job givenJob(const tutti_job* job, std::size_t size) {
    api::require(job != nullptr, "the job is null");
    tutti_job whole{};
    std::memcpy(&whole, job, std::min(size, sizeof whole));
    return whole;
}

engine::RenderJob songlessJobOf(const tutti_job& given) {
    const auto isTime = [](double seconds) { return std::isfinite(seconds) && seconds >= 0; };
    api::require(isTime(given.start), "the start is not a time in seconds from 0");
    api::require(isTime(given.duration), "the duration is not a time in seconds from 0");
    api::require(isTime(given.fade), "the fade is not a time in seconds from 0");
    api::require(isTime(given.max_length), "the greatest length is not a time in seconds from 0");
    api::require(given.loops >= 0, "a song is played at least once");
    api::require(isWithin(given.loudness, engine::kLowestLoudness, 0),
                 "the loudness is not from -70 to 0 LUFS");
    api::require(!given.normalize || given.loudness == 0, "a peak and a loudness cannot both be had");
    api::require(given.banks != nullptr || given.bank_count == 0, "the banks are null");
    const auto unlessZero = [](double value) { return value != 0 ? std::optional(value) : std::nullopt; };
    engine::RenderJob job{
        .settings = api::settingsOrDefaults(given.settings),
        .excerpt = {.loops = std::max(given.loops, 1),
                    .start = given.start,
                    .duration = given.has_duration ? std::optional(given.duration) : std::nullopt,
                    .fade = given.fade,
                    .tail = !given.no_tail,
                    .allowLong = given.allow_long,
                    .maxLength = unlessZero(given.max_length)},
        .stems = given.stems,
        .mono = given.mono,
        .normalize = given.normalize,
        .loudness = unlessZero(given.loudness),
        .labels = given.labels};
    for (const tutti_stacked_bank& stacked : std::span(given.banks, given.bank_count)) {
        api::require(stacked.bank != nullptr, "a bank is null");
        api::require(isWithin(stacked.offset, -midi::kHighestBank, midi::kHighestBank),
                     "a bank's offset is not from -16383 to 16383");
        job.banks.push_back({stacked.bank->bank, stacked.offset});
    }
    return job;
}

engine::RenderJob jobOf(const tutti_job& given) {
    api::require(given.song != nullptr, "the song is null");
    engine::RenderJob job = songlessJobOf(given);
    job.songs = {given.song->song};
    return job;
}

engine::Progress progressOf(const tutti_job& given) {
    return [progress = given.progress, user = given.user](double share) {
        if (progress != nullptr && !progress(user, share)) {
            throw api::Cancelled();
        }
    };
}

void tellWarnings(const tutti_job& given, std::span<const std::string> warnings) {
    for (const std::string& warning : warnings) {
        if (given.warn != nullptr) {
            given.warn(given.user, warning.c_str());
        }
    }
}

}  // namespace

struct tutti_stream {
    explicit tutti_stream(const tutti_job& job) : given(job), stream(jobOf(job), progressOf(job)) {
        const std::vector<int>& stems = stream.renderer().stemChannels();
        info = {stream.renderer().plan().length, stream.outputs(), stems.empty() ? nullptr : stems.data()};
    }

    /// Only its callbacks are used any more.
    const tutti_job given;
    engine::RenderStream stream;
    tutti_stream_info info{};
    bool failed = false;
    bool ended = false;
};

tutti_stream* tutti_job_open(const tutti_job* job, size_t size, tutti_error* error) {
    return api::create(error, [&] { return std::make_unique<tutti_stream>(givenJob(job, size)); });
}

void tutti_stream_close(tutti_stream* stream) {
    delete stream;
}

const tutti_stream_info* tutti_stream_get_info(const tutti_stream* stream) {
    return stream != nullptr ? &stream->info : nullptr;
}

int64_t tutti_stream_read(tutti_stream* stream, float* const* buffers, size_t frames, tutti_error* error) {
    Frame count = 0;
    const tutti_status status = api::attempt(error, [&]() -> tutti_status {
        api::require(stream != nullptr && buffers != nullptr, "the stream or its buffers are null");
        api::require(frames <= engine::kEndless / 2, "no buffer has that many frames");
        const std::span outputs(buffers, stream->info.outputs);
        api::require(frames == 0 || std::ranges::count(outputs, nullptr) == 0, "a buffer is null");
        if (std::exchange(stream->failed, true)) {
            return api::report(error, TUTTI_ERROR_UNAVAILABLE,
                               "the stream has failed or was cancelled before");
        }
        count = stream->stream.read(outputs, static_cast<Frame>(frames));
        stream->failed = false;
        if (count < static_cast<Frame>(frames) && !std::exchange(stream->ended, true)) {
            tellWarnings(stream->given, stream->stream.summary().warnings);
        }
        return TUTTI_OK;
    });
    return status == TUTTI_OK ? count : status;
}

tutti_status tutti_job_write(const tutti_job* job, size_t size, const char* path, tutti_summary* summary,
                             size_t summary_size, tutti_error* error) {
    return api::attempt(error, [&] {
        const tutti_job given = givenJob(job, size);
        api::require(path != nullptr, "the path is null");
        engine::RenderJob own = jobOf(given);
        engine::requireKnownType(own.settings, path);
        const engine::FileFormat format = engine::resolveFileFormat(own, path);
        const engine::RenderSummary result =
            engine::renderToFile(engine::Renderer(std::move(own)), path, format, progressOf(given));
        tellWarnings(given, result.warnings);
        if (summary != nullptr) {
            api::copyOut(tutti_summary{result.frames, result.seconds, result.peak}, summary, summary_size);
        }
        return TUTTI_OK;
    });
}

tutti_status tutti_job_list_notes(const tutti_job* job, size_t size,
                                  void (*receiver)(void* user, const tutti_note* note), tutti_error* error) {
    return api::attempt(error, [&] {
        const tutti_job given = givenJob(job, size);
        api::require(receiver != nullptr, "the receiver is null");
        engine::RenderJob own = jobOf(given);
        own.stems = false;
        engine::resolveFileFormat(own, {});  // for the same rate
        for (const engine::NoteLabel& label :
             engine::labelsOf(engine::Renderer(std::move(own)), progressOf(given))) {
            const tutti_note note{label.onset,    label.release, label.end,     label.key,
                                  label.velocity, label.channel, label.program, label.drum};
            receiver(given.user, &note);
        }
        return TUTTI_OK;
    });
}

tutti_status tutti_job_find_songs(
    const tutti_job* job, size_t size, const char* const* inputs, const char* folder,
    void (*receiver)(void* user, const char* song, const char* output, bool written), tutti_error* error) {
    return api::attempt(error, [&] {
        const tutti_job given = givenJob(job, size);
        api::require(inputs != nullptr && *inputs != nullptr, "there is no song or folder to look in");
        api::require(folder != nullptr && receiver != nullptr, "the folder or the receiver is null");
        engine::RenderJob own = songlessJobOf(given);
        engine::tuningFor(own.settings);  // a faulty file is one error, and not one for each song
        std::vector<std::filesystem::path> paths;
        for (const char* const* input = inputs; *input != nullptr; ++input) {
            paths.emplace_back(*input);
        }
        const auto planned =
            engine::planSongs(paths, folder, engine::nameOf(engine::resolveFileFormat(own, {}).type));
        for (std::size_t done = 0; const auto& [song, output] : planned) {
            progressOf(given)(static_cast<double>(done++) / static_cast<double>(planned.size()));
            receiver(given.user, song.c_str(), output.c_str(), engine::isWritten(own, {&song, 1}, output));
        }
        return TUTTI_OK;
    });
}
