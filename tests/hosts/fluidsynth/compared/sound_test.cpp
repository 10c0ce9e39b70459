// Effects, and the ways in which sound reaches a program's buffers and files.
#include "tests/hosts/fluidsynth/compared/compared.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

using namespace fluid;

constexpr int kBusFrames = 13230;

struct Buses {
    explicit Buses(int count, float filling = 0) : samples(count, std::vector<float>(kBusFrames, filling)) {
        std::ranges::transform(samples, std::back_inserter(starts), [](auto& bus) { return bus.data(); });
    }
    double level(int bus) const { return std::max(Sound{44100, samples[bus]}.level(0.1, 0.3), -100.0); }
    /// The key that each holds, or 0 for silence.
    std::vector<long> keys() const {
        std::vector<long> all;
        all.reserve(samples.size());
        for (int bus = 0; bus < std::ssize(samples); ++bus) {
            all.push_back(
                level(bus) < -90
                    ? 0
                    : 69 + std::lround(centsBetween(441, Sound{44100, samples[bus]}.pitch(0.1, 0.3)) / 100));
        }
        return all;
    }

    std::vector<std::vector<float>> samples;
    std::vector<float*> starts;
};

/// One parameter's four functions.
template <class Value>
struct EffectCalls {
    int (*set)(FluidSynth*, Value);
    int (*setGroup)(FluidSynth*, int, Value);
    Value (*get)(FluidSynth*);
    int (*getGroup)(FluidSynth*, int, Value*);
    Value first;
    Value second;
};

TEST_CASE_FIXTURE(Compared, "each effect's parameters are set for all groups or for one") {
    fluid_settings_setint(settings, "synth.effects-groups", 2);
    start();
    const auto tryOut = [&]<class Value>(const EffectCalls<Value>& calls) {
        CAPTURE(calls.first);
        SAME(calls.set(synth, calls.first));
        SAME(calls.setGroup(synth, 1, calls.second));
        SAME(calls.setGroup(synth, 2, calls.second));
        SAME(calls.setGroup(synth, 0, -1));
        SAME(calls.set(synth, 1000));
        SAME(calls.get(synth));
        for (const int group : {-2, kAll, 0, 1, 2}) {
            SAME(got<Value>(calls.getGroup, synth, group));
        }
    };
#define CALLS(effect, name)                                                     \
    fluid_synth_set_##effect##_##name, fluid_synth_set_##effect##_group_##name, \
        fluid_synth_get_##effect##_##name, fluid_synth_get_##effect##_group_##name
    for (const EffectCalls<double>& calls : {EffectCalls<double>{CALLS(reverb, roomsize), 0.125, 0.5},
                                             {CALLS(reverb, damp), 0.25, 1},
                                             {CALLS(reverb, width), 20, 0},
                                             {CALLS(reverb, level), 0.375, 1},
                                             {CALLS(chorus, level), 1.5, 9},
                                             {CALLS(chorus, speed), 2, 0.25},
                                             {CALLS(chorus, depth), 3, 12}}) {
        tryOut(calls);
    }
    tryOut(EffectCalls<int>{CALLS(chorus, nr), 5, 2});
    tryOut(EffectCalls<int>{CALLS(chorus, type), 1, 0});
#undef CALLS
    SAME(fluid_synth_set_reverb(synth, 0.75, 0.25, 2, 0.5));
    SAME(fluid_synth_set_chorus(synth, 4, 1.25, 1, 6, 1));
    SAME(std::vector{fluid_synth_get_reverb_roomsize(synth), fluid_synth_get_reverb_damp(synth),
                     fluid_synth_get_reverb_width(synth), fluid_synth_get_reverb_level(synth),
                     fluid_synth_get_chorus_level(synth), fluid_synth_get_chorus_speed(synth),
                     fluid_synth_get_chorus_depth(synth)});
    SAME(fluid_synth_reverb_on(synth, 2, 1));
    SAME(fluid_synth_chorus_on(synth, 2, 1));
}

TEST_CASE_FIXTURE(Compared, "process keeps audio groups and effects groups apart, and adds") {
    for (const char* name : {"synth.audio-channels", "synth.audio-groups"}) {
        fluid_settings_setint(settings, name, 3);
    }
    fluid_settings_setint(settings, "synth.effects-groups", 2);
    start();
    fluid_synth_set_reverb(synth, 0.2, 0, 0.5, 0.9);  // later releases have other defaults
    fluid_synth_set_chorus(synth, 3, 2, 0.3, 8, 0);
    const auto process = [&](int effectCount, int dryCount) {
        std::pair buses{Buses(effectCount), Buses(dryCount)};
        SAME(fluid_synth_process(synth, kBusFrames, effectCount, buses.first.starts.data(), dryCount,
                                 buses.second.starts.data()));
        return buses;
    };
    // Audio group 1 with the reverb of group 0, and audio group 2 with the chorus of group 1.
    fluid_synth_cc(synth, 4, 91, 127);
    fluid_synth_cc(synth, 5, 93, 127);
    fluid_synth_noteon(synth, 4, 69, 100);
    fluid_synth_noteon(synth, 5, 76, 100);
    const auto [effects, dry] = process(8, 6);
    SAME(effects.keys());
    SAME(dry.keys());
    WITHIN(kDecibels, dry.level(2));
    WITHIN(kDecibels, dry.level(5));
    // Fewer buffers are used again.
    const auto [fewerEffects, fewerDry] = process(4, 4);
    SAME(fewerEffects.keys());
    SAME(fewerDry.keys());
    SAME(process(0, 2).second.level(0) > dry.level(2) + 2.5);
    process(3, 2);
    process(0, 8);
    process(12, 2);

    // FluidSynth leaves an effect's input in the left buffer while it is off, so only the right ones count.
    const auto rightSides = [&] {
        process(8, 0);
        const std::vector<long> keys = process(8, 0).first.keys();
        return std::vector{keys[1], keys[7]};
    };
    SAME(fluid_synth_reverb_on(synth, 0, 0));
    SAME(rightSides());
    SAME(fluid_synth_chorus_on(synth, 1, 0));
    SAME(rightSides());
    fluid_synth_reverb_on(synth, kAll, 1);
    fluid_synth_chorus_on(synth, kAll, 1);
    SAME(rightSides());
    fluid_synth_set_reverb_on(synth, 0);
    fluid_synth_set_chorus_on(synth, 0);
    SAME(rightSides());

    fluid_synth_all_sounds_off(synth, kAll);
    hear(0.1);
    Buses filled(2, 0.25);
    fluid_synth_process(synth, kBusFrames, 0, nullptr, 2, filled.starts.data());
    SAME(filled.samples[1].back());
}

TEST_CASE_FIXTURE(Compared, "nwrite_float overwrites dry and effect buffers") {
    fluid_settings_setint(settings, "synth.audio-channels", 2);
    fluid_settings_setint(settings, "synth.audio-groups", 2);
    start();
    fluid_synth_cc(synth, 1, 93, 127);
    fluid_synth_noteon(synth, 0, 60, 100);
    fluid_synth_noteon(synth, 1, 72, 100);
    std::array<Buses, 4> buses{Buses(2, 1), Buses(2, 1), Buses(2, 1), Buses(2, 1)};
    SAME(fluid_synth_nwrite_float(synth, kBusFrames, buses[0].starts.data(), buses[1].starts.data(),
                                  buses[2].starts.data(), buses[3].starts.data()));
    for (const Buses& each : buses) {
        SAME(each.keys());
    }
    WITHIN(kDecibels, buses[1].level(1));
    SAME(fluid_synth_nwrite_float(synth, kBusFrames, buses[0].starts.data(), buses[1].starts.data(), nullptr,
                                  nullptr));
    WITHIN(kDecibels, buses[0].level(0));
}

TEST_CASE_FIXTURE(Compared, "the reverb and the chorus are as loud on a chord") {
    start();
    fluid_synth_set_reverb(synth, 0.5, 0.2, 0.8, 0.7);
    fluid_synth_set_chorus(synth, 3, 1.2, 0.3, 8, 0);
    fluid_synth_cc(synth, 0, 91, 127);
    fluid_synth_cc(synth, 0, 93, 127);
    for (int key = 40; key < 100; ++key) {
        fluid_synth_noteon(synth, 0, key, 40);
    }
    hear(1);
    Buses effects(4);
    fluid_synth_process(synth, kBusFrames, 4, effects.starts.data(), 0, nullptr);
    WITHIN(3, effects.level(0));
    WITHIN(3, effects.level(2));
}

TEST_CASE_FIXTURE(Compared, "every type of sample has the same level, with offsets and strides") {
    startDry();
    fluid_synth_cc(synth, 0, 10, 30);
    strike();
    /// The left, what lies between, and the right.
    const auto written = [&]<class Sample>(auto write, Sample fullScale) {
        std::vector<Sample> spread(3 * kBusFrames);
        CHECK(write(synth, kBusFrames, spread.data(), 2, 3, spread.data(), 0, 3) == kOk);
        Buses buses(3);
        for (int index = 0; index < 3 * kBusFrames; ++index) {
            buses.samples[2 - index % 3][index / 3] =
                static_cast<float>(spread[index]) / static_cast<float>(fullScale);
        }
        return std::array{buses.level(0), buses.level(1), buses.level(2)};
    };
    const auto floats = written(fluid_synth_write_float, 1.0F);
    std::vector others{written(fluid_synth_write_s16, std::int16_t{INT16_MAX})};
    if (fluid_synth_write_s32 != nullptr) {
        others.push_back(written(fluid_synth_write_s32, INT32_MAX));
        others.push_back(written(fluid_synth_write_s24, INT32_MAX));
    }
    for (int side = 0; side < 3; ++side) {
        WITHIN(kDecibels, floats[side]);
        for (const auto& other : others) {
            CHECK(other[side] == Near{floats[side], 0.02});
        }
    }
    SAME(fluid_synth_write_float(synth, 0, &font, 0, 1, &font, 0, 1));
    SAME(fluid_synth_write_float(synth, -1, &font, 0, 1, &font, 0, 1));
}

TEST_CASE_FIXTURE(Compared, "the file renderer writes a period at a time, in the format that is set") {
    fluid_settings_setnum(settings, "synth.sample-rate", 48000);
    fluid_settings_setint(settings, "audio.period-size", 480);
    startDry();
    strike();
    for (const auto& [name, type, format] : {std::array{"a.wav", "auto", "s16"},
                                             {"b.flac", "auto", "s24"},
                                             {"c", "aiff", "float"},
                                             {"d.oga", "auto", "s16"}}) {
        CAPTURE(std::string(name));
        fluid_settings_setstr(settings, "audio.file.name", (folder / name).c_str());
        fluid_settings_setstr(settings, "audio.file.type", type);
        fluid_settings_setstr(settings, "audio.file.format", format);
        FluidFileRenderer* renderer = new_fluid_file_renderer(synth);
        REQUIRE(renderer != nullptr);
        SAME(fluid_file_set_encoding_quality(renderer, 0.9));
        for (int period = 0; period < 30; ++period) {
            CHECK(fluid_file_renderer_process_block(renderer) == kOk);
        }
        delete_fluid_file_renderer(renderer);
        const SoundFile file = readSoundFile(folder / name);
        SAME(std::vector<double>{static_cast<double>(file.format), file.sound.rate, file.sound.seconds()});
        WITHIN(kDecibels, file.sound.level(0.1, 0.3));
        WITHIN(0.2, file.sound.pitch(0.1, 0.3));
    }
    fluid_settings_setstr(settings, "audio.file.name", (folder / "no/such.wav").c_str());
    SAME(new_fluid_file_renderer(synth));
}

}  // namespace
}  // namespace tutti::test
