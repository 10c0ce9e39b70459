// Renders built banks and songs through the whole engine.
#pragma once

#include "engine/offline/renderer.h"
#include "tests/support/bank_builder.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound.h"

namespace tutti::test {

/// One Sound for each output.
class Recorder final : public engine::Sink {
public:
    void write(std::span<float* const> channels, int frames) override {
        outputs.resize(channels.size() / 2);
        for (std::size_t channel = 0; channel < channels.size(); ++channel) {
            std::vector<float>& side =
                channel % 2 == 0 ? outputs[channel / 2].left : outputs[channel / 2].right;
            side.insert(side.end(), channels[channel], channels[channel] + frames);
        }
    }

    std::vector<Sound> outputs{1};
};

/// Dry, at gain 1, on one thread.
inline engine::Settings plainSettings() {
    engine::Settings settings;
    for (const char* assignment :
         {"synth.gain=1", "synth.reverb.active=0", "synth.chorus.active=0", "synth.cpu-cores=1"}) {
        settings.assign(assignment);
    }
    return settings;
}

inline engine::RenderJob jobFor(const SongBuilder& song, const BankSpec& bank = {}) {
    return {.settings = plainSettings(),
            .banks = {{banks::Bank::fromMemory(bank.bytes(), "bank.sf2")}},
            .songs = {midi::Song::fromMemory(song.bytes(), "song.mid")}};
}

inline std::vector<Sound> renderOutputs(const engine::RenderJob& job) {
    Recorder recorder;
    engine::Renderer(job).run(recorder, [](double) {});
    return recorder.outputs;
}

inline Sound render(const engine::RenderJob& job) {
    return renderOutputs(job).front();
}

inline Sound render(const SongBuilder& song, const BankSpec& bank = {}) {
    return render(jobFor(song, bank));
}

}  // namespace tutti::test
