// A song, a bank, and what `tutti render` makes of them: the sound that the libraries must give too.
#pragma once

#include "engine/offline/file_render.h"
#include "tests/engine/offline.h"

namespace tutti::test {

/// Program 0 is a sine, program 1 the same an octave up, and there is a drum kit.
inline BankSpec smallBank() {
    return {
        .presets = {{.name = "Low"},
                    {.name = "High", .program = 1, .zones = {{.generators = {{banks::Gen::CoarseTune, 12}}}}},
                    {.name = "Kit", .bank = 128}}};
}

/// One second of overlapping notes, bends and effects, on odd frames.
inline SongBuilder busySong() {
    SongBuilder song;
    for (int note = 0; note < 60; ++note) {
        song.channel(note % 3)
            .atTick(note * 613)
            .controller(91, 100)
            .controller(93, 80)
            .controller(10, 2 * note);
        song.program(note % 2).note(40 + note, 0.15, 60 + note).after(0.031).bend(8192 + 50 * note);
    }
    return song.endAt(1);
}

/// Interleaved floats or 16-bit integers.
template <class Sample>
std::vector<Sample> renderedFile(const SongBuilder& song,
                                 std::initializer_list<const char*> assignments = {}) {
    const TempFolder folder;
    engine::RenderJob job = jobFor(song, smallBank());
    job.settings = {};
    job.settings.assign(std::is_same_v<Sample, float> ? "audio.file.format=float" : "audio.file.format=s16");
    for (const char* assignment : assignments) {
        job.settings.assign(assignment);
    }
    const auto format = engine::resolveFileFormat(job.settings, "out.raw");
    engine::renderToFile(engine::Renderer(job), folder / "out.raw", format, [](double) {});
    return samplesIn<Sample>(readFile(folder / "out.raw"));
}

/// How many samples are the same before the first that differs.
template <class Sample>
std::size_t sameFor(const std::vector<Sample>& one, const std::vector<Sample>& other) {
    return std::ranges::mismatch(one, other).in1 - one.begin();
}

/// Of interleaved stereo at the usual rate.
inline constexpr std::size_t kSamplesInSecond = 2 * 44100;

}  // namespace tutti::test
