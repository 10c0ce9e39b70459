// Profiling without a sound card: a synthesizer of its own, rendered as fast as it goes.
#pragma once

#include <string>
#include <vector>

#include "engine/offline/render_job.h"
#include "engine/profiler/generated_notes.h"
#include "engine/profiler/profiler.h"

namespace tutti::engine {

struct DryRun {
    /// audio.period-size gives the frames of each render call.
    Settings settings;
    /// With their samples resident.
    std::vector<StackedBank> banks;
    NoteLoad load;
    /// Of sound.
    double seconds = 1;
};

struct DryRunResult {
    Profile profile;
    /// GeneratedNotes::describe() and voices().
    std::string generated;
    int voices = 0;
    /// That were started, which may be more than there are cores for.
    int threads = 1;
    /// The share of the measurement for which the rendering thread was kept off its processor.
    double displaced = 0;
};

/// Throws ProfilerError and SettingError.
DryRunResult profileDry(const DryRun& run);

}  // namespace tutti::engine
