#include "engine/api/synth_handle.h"
#include "engine/profiler/profiler.h"

using namespace tutti;

struct tutti_profiler : engine::Profiler {
    using Profiler::Profiler;
};

static_assert(TUTTI_PROBE_RELEASE == static_cast<int>(Probe::Release), "new probes go at the end");

tutti_profiler* tutti_profiler_create(tutti_synth* synth, tutti_error* error) {
    std::unique_ptr<tutti_profiler> profiler;
    api::attempt(error, [&]() -> tutti_status {
        api::require(synth != nullptr, "the synthesizer is null");
        try {
            profiler = std::make_unique<tutti_profiler>(synth->synth);
        } catch (const engine::ProfilerError& caught) {
            return api::report(error, TUTTI_ERROR_UNAVAILABLE, caught.what());
        }
        return TUTTI_OK;
    });
    return profiler.release();
}

void tutti_profiler_destroy(tutti_profiler* profiler) {
    delete profiler;
}

tutti_status tutti_profiler_start(tutti_profiler* profiler, uint32_t frames) {
    if (profiler == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    profiler->start(frames);
    return TUTTI_OK;
}

tutti_status tutti_profiler_read(const tutti_profiler* profiler, tutti_profile* profile, size_t size,
                                 tutti_probe* probes, size_t capacity, size_t probe_size) {
    if (profiler == nullptr || profile == nullptr || (probes == nullptr && capacity != 0)) {
        return TUTTI_ERROR_ARGUMENT;
    }
    const std::optional<engine::Profile> result = profiler->result();
    if (!result) {
        return TUTTI_ERROR_UNAVAILABLE;
    }
    api::copyOut(
        tutti_profile{
            .frames = result->frames, .probes = kProbeCount, .max_voices = result->maxVoices().value_or(-1)},
        profile, size);
    for (size_t index = 0; index < std::min(capacity, kProbeCount); ++index) {
        const engine::ProbeFigures& figures = result->probes[index];
        api::copyOut(tutti_probe{.name = engine::nameOf(static_cast<Probe>(index)),
                                 .count = figures.count,
                                 .voices = figures.voices,
                                 .minimum = figures.least,
                                 .mean = figures.mean,
                                 .p99 = figures.p99,
                                 .maximum = figures.most,
                                 .load = figures.load / 100},
                     reinterpret_cast<std::byte*>(probes) + index * probe_size, probe_size);
    }
    return TUTTI_OK;
}
