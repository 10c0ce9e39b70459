// Renders a synthesizer into the file that its settings name, a period at a time.
#include <cmath>

#include "engine/files/audio_file_writer.h"
#include "engine/offline/file_render.h"
#include "engine/settings/configuration.h"
#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;
using engine::Param;

struct FluidFileRenderer {
    explicit FluidFileRenderer(FluidSynth& from)
        : synth(from.shared_from_this()),
          settings(from.settings->forEngine()),
          path(settings.text(Param::FileName)),
          period(settings.as<int>(Param::PeriodSize)),
          samples(2 * period) {
        settings.setNumber(Param::SampleRate, from.engine.sampleRate());
        format = engine::resolveFileFormat(settings, path);
        open();
    }

    void open() { file.emplace(path, format, engine::targetFor(settings)); }

    const std::shared_ptr<FluidSynth> synth;
    engine::Settings settings;
    const std::filesystem::path path;
    const int period;
    std::vector<float> samples;
    engine::FileFormat format;
    /// Empty once it has failed.
    std::optional<engine::AudioFileWriter> file;
    bool begun = false;
};

namespace {

int withFile(FluidFileRenderer* renderer, auto act) {
    if (renderer == nullptr || !renderer->file) {
        return kFailed;
    }
    const int outcome = attempt(kFailed, [&] {
        act(*renderer->file);
        return kOk;
    });
    if (outcome == kFailed) {
        renderer->file.reset();
    }
    return outcome;
}

}  // namespace

FluidFileRenderer* new_fluid_file_renderer(FluidSynth* synth) {
    return synth != nullptr ? make<FluidFileRenderer>(*synth) : nullptr;
}

void delete_fluid_file_renderer(FluidFileRenderer* renderer) {
    withFile(renderer, [](engine::AudioFileWriter& file) { file.commit(); });
    delete renderer;
}

int fluid_file_renderer_process_block(FluidFileRenderer* renderer) {
    return withFile(renderer, [&](engine::AudioFileWriter& file) {
        float* left = renderer->samples.data();
        float* right = left + renderer->period;
        renderer->begun = true;
        fluid_synth_write_float(renderer->synth.get(), renderer->period, left, 0, 1, right, 0, 1);
        file.write(left, right, renderer->period);
    });
}

int fluid_file_set_encoding_quality(FluidFileRenderer* renderer, double quality) {
    if (renderer == nullptr || renderer->begun || std::isnan(quality) ||
        (!engine::isLossy(renderer->format.type) && renderer->format.type != engine::FileType::Flac)) {
        return kFailed;
    }
    renderer->format.quality = std::clamp(quality, 0.0, 1.0);
    return withFile(renderer, [&](engine::AudioFileWriter&) { renderer->open(); });
}
