#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "engine/synth/synth.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {

/// A synthesizer with a sine at programs 0 and 16, whose release takes a tenth of a second at most.
struct ProfilerRig {
    static engine::Settings settingsWith(const std::vector<std::string>& assignments) {
        engine::Settings settings;
        for (const std::string& assignment : assignments) {
            settings.assign(assignment);
        }
        return settings;
    }

    explicit ProfilerRig(const std::vector<std::string>& assignments = {})
        : synth(settingsWith(assignments)) {
        BankSpec bank = oneZoneBank({{banks::Gen::VolEnvRelease, -3986}});
        bank.presets = {{.program = 0},
                        {.program = 16, .zones = {{.generators = {{banks::Gen::CoarseTune, 1}}}}}};
        const auto loaded = banks::Bank::fromMemory(bank.bytes(), "sine.sf2");
        loaded->loadAll(1);
        synth.addBank(loaded);
    }

    /// In calls of 256 frames. Returns the left side.
    std::vector<float> render(int calls) {
        std::vector<float> left(256 * calls);
        std::array<float, 256> right{};
        for (float* at = left.data(); at != left.data() + left.size(); at += 256) {
            synth.render(std::array{at, right.data()}, 256);
        }
        return left;
    }

    /// Stands in for a sound card until the result is destroyed.
    std::jthread renderInBackground() {
        return std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                render(4);
                std::this_thread::sleep_for(std::chrono::microseconds(200));
            }
        });
    }

    engine::Synth synth;
};

}  // namespace tutti::test
