// Single voices, samples and modulators.
#include <memory>

#include "tests/hosts/fluidsynth/compared/compared.h"

namespace tutti::test {
namespace {

using namespace fluid;
using banks::Gen;
using Mod = std::unique_ptr<FluidMod, void (*)(FluidMod*)>;

// A source's flags, and the sources that are no controllers.
constexpr int kFalling = 1;
constexpr int kBipolar = 2;
constexpr int kConcave = 4;
constexpr int kController = 16;
constexpr int kCustomCurve = 64;
constexpr int kVelocity = 2;

Mod modOf(int source, int flags, Gen destination, double amount) {
    Mod mod(new_fluid_mod(), delete_fluid_mod);
    fluid_mod_set_source1(mod.get(), source, flags);
    fluid_mod_set_source2(mod.get(), 0, 0);
    fluid_mod_set_dest(mod.get(), static_cast<int>(destination));
    fluid_mod_set_amount(mod.get(), amount);
    return mod;
}

/// By key.
std::vector<FluidVoice*> voicesOf(FluidSynth* synth, int id = -1) {
    std::vector<FluidVoice*> voices(20);
    fluid_synth_get_voicelist(synth, voices.data(), static_cast<int>(voices.size()), id);
    voices.erase(std::ranges::find(voices, nullptr), voices.end());
    std::ranges::sort(voices, {}, fluid_voice_get_key);
    return voices;
}

std::vector<std::vector<int>> statesOf(const std::vector<FluidVoice*>& voices) {
    std::vector<std::vector<int>> states;
    states.reserve(voices.size());
    for (const FluidVoice* voice : voices) {
        states.push_back({fluid_voice_get_channel(voice), fluid_voice_get_key(voice),
                          fluid_voice_get_velocity(voice), fluid_voice_get_actual_key(voice),
                          fluid_voice_get_actual_velocity(voice), fluid_voice_is_playing(voice),
                          fluid_voice_is_on(voice), fluid_voice_is_sustained(voice),
                          fluid_voice_is_sostenuto(voice)});
    }
    return states;
}

TEST_CASE_FIXTURE(Compared, "the list of voices shows their keys and what holds them") {
    startDry();
    load(oneZoneBank(
        {{Gen::FixedVelocity, 77}, {Gen::VolEnvRelease, 2400}, {Gen::Attenuation, 50}, {Gen::Pan, 120}}));
    for (int channel = 0; channel < 4; ++channel) {
        fluid_synth_noteon(synth, channel, 60 + channel, 100 + channel);
    }
    const std::vector<FluidVoice*> voices = voicesOf(synth);
    SAME(statesOf(voices));
    REQUIRE(voices.size() == 4);
    SAME(fluid_voice_get_id(voices[1]) - fluid_voice_get_id(voices[0]));
    SAME(statesOf(voicesOf(synth, static_cast<int>(fluid_voice_get_id(voices[2])))));
    for (const Gen gen : {Gen::Pan, Gen::Attenuation, Gen::Cutoff, Gen::VolEnvRelease, Gen::SampleModes,
                          Gen::RootKey, Gen::ScaleTuning, Gen{kPitch}}) {
        SAME(fluid_voice_gen_get(voices[0], static_cast<int>(gen)));
    }
    hear(0.1);
    fluid_synth_cc(synth, 1, 64, 127);
    fluid_synth_cc(synth, 2, 66, 127);
    for (int channel = 1; channel < 4; ++channel) {
        fluid_synth_noteoff(synth, channel, 60 + channel);
    }
    hear(0.1);
    SAME(statesOf(voicesOf(synth)));
    fluid_synth_all_sounds_off(synth, kAll);
    hear(0.1);
    SAME(voicesOf(synth).size());
    SAME(fluid_voice_is_playing(voices[0]));
}

TEST_CASE_FIXTURE(Compared,
                  "one voice is changed while it plays, and a note is started and stopped by its id") {
    startDry();
    FluidPreset* high = fluid_sfont_get_preset(fluid_synth_get_sfont(synth, 0), 0, 1);
    SAME(fluid_synth_start(synth, 500, high, 0, 3, 57, 100));
    SAME(fluid_synth_start(synth, 501, high, 0, 16, 57, 100));
    SAME(statesOf(voicesOf(synth, 500)));
    WITHIN(kCents, cents());
    FluidVoice* voice = voicesOf(synth, 500).at(0);
    for (const auto& [gen, step] : {std::pair{Gen::Attenuation, 90.0F},
                                    {Gen::Pan, 200},
                                    {Gen::CoarseTune, -2},
                                    {Gen::FineTune, 33},
                                    {Gen::Cutoff, -7000}}) {
        CAPTURE(static_cast<int>(gen));
        fluid_voice_gen_incr(voice, static_cast<int>(gen), step);
        fluid_voice_update_param(voice, static_cast<int>(gen));
        SAME(fluid_voice_gen_get(voice, static_cast<int>(gen)));
        fluid_synth_get_gain(synth);  // any call on it sends FluidSynth's changes on their way
        WITHIN(kDecibels, level());
        WITHIN(kCents, cents());
    }
    fluid_voice_add_mod(voice, modOf(20, kController, Gen::FineTune, 500).get(), kAdd);
    fluid_synth_cc(synth, 3, 20, 64);
    WITHIN(3, cents());
    SAME(fluid_synth_stop(synth, 499));
    WITHIN(kDecibels, level());
    SAME(fluid_synth_stop(synth, 500));
    WITHIN(0, level());
}

TEST_CASE_FIXTURE(Compared, "a program's sample plays with its loop, pitch, generators and modulators") {
    startDry();
    std::vector<short> words = sineWords();
    FluidSample* sample = new_fluid_sample();
    CHECK(fluid_sample_sizeof() >= sizeof(void*));
    SAME(fluid_synth_alloc_voice(synth, sample, 0, 69, 100));
    SAME(fluid_sample_set_name(sample, "A name of more than twenty letters"));
    SAME(fluid_sample_set_sound_data(sample, nullptr, nullptr, 10, 22050, 1));
    SAME(fluid_sample_set_sound_data(sample, words.data(), nullptr, words.size(), 22050, 0));
    SAME(fluid_sample_set_loop(sample, 100, 4300));
    SAME(fluid_sample_set_pitch(sample, 128, 0));
    SAME(fluid_sample_set_pitch(sample, 60, 25));
    SAME(fluid_voice_optimize_sample(sample));

    for (const int mode : {kOverwrite, kAdd}) {
        FluidVoice* voice = fluid_synth_alloc_voice(synth, sample, 2, 72, 64);
        REQUIRE(voice != nullptr);
        fluid_voice_gen_set(voice, static_cast<int>(Gen::SampleModes), 1);
        fluid_voice_gen_set(voice, static_cast<int>(Gen::Attenuation), 30);
        fluid_voice_add_mod(voice, modOf(kVelocity, kConcave | kFalling, Gen::Attenuation, 480).get(), mode);
        WITHIN(0, level());
        fluid_synth_start_voice(synth, voice);
        WITHIN(kDecibels, level());
        WITHIN(kCents, cents());
        SAME(statesOf(voicesOf(synth)));
        SAME(fluid_synth_noteoff(synth, 2, 72));
    }
    hear(0.1);
    FluidVoice* once = fluid_synth_alloc_voice(synth, sample, 2, 60, 64);
    static std::vector<int> news;
    if (fluid_voice_set_callback != nullptr) {
        fluid_voice_set_callback(
            once, [](const FluidVoice*, int reason, void*) { news.push_back(reason); }, nullptr);
    }
    fluid_voice_gen_set(once, static_cast<int>(Gen::VolEnvRelease), 2400);
    fluid_synth_start_voice(synth, once);
    hear(0.05);
    fluid_synth_noteoff(synth, 2, 60);
    WITHIN(kDecibels, level());  // it ends within this
    SAME(fluid_synth_get_active_voice_count(synth));
    CHECK((news == std::vector<int>{kVoiceReleased, kVoiceFinished} || fluid_voice_set_callback == nullptr));
    delete_fluid_sample(sample);
}

TEST_CASE_FIXTURE(Compared, "a modulator keeps what it is given") {
    const Mod mod = modOf(20, kController | kBipolar, Gen::Cutoff, -1200.5);
    fluid_mod_set_source2(mod.get(), kVelocity, kFalling);
    std::vector<std::max_align_t> memory(fluid_mod_sizeof() / sizeof(std::max_align_t) + 1);
    auto* copy = reinterpret_cast<FluidMod*>(memory.data());
    fluid_mod_clone(copy, mod.get());
    SAME(std::vector{fluid_mod_get_source1(copy), fluid_mod_get_flags1(copy), fluid_mod_get_source2(copy),
                     fluid_mod_get_flags2(copy), fluid_mod_get_dest(copy)});
    SAME(fluid_mod_get_amount(copy));
    SAME(std::vector{fluid_mod_has_source(copy, 1, 20), fluid_mod_has_source(copy, 0, 20),
                     fluid_mod_has_source(copy, 0, kVelocity), fluid_mod_has_dest(copy, 8),
                     fluid_mod_has_dest(copy, 9)});
    fluid_mod_set_amount(copy, 3);
    SAME(fluid_mod_test_identity(copy, mod.get()));
    fluid_mod_set_source2(copy, kVelocity, 0);
    SAME(fluid_mod_test_identity(copy, mod.get()));
}

TEST_CASE_FIXTURE(Compared, "default modulators are added, changed and removed") {
    startDry();
    const Mod tune = modOf(20, kController, Gen::FineTune, 400);
    const Mod velocity = modOf(kVelocity, kConcave | kFalling, Gen::Attenuation, 200);
    fluid_synth_cc(synth, 0, 20, 96);
    SAME(fluid_synth_remove_default_mod(synth, tune.get()));
    for (const int mode : {kAdd, kAdd, kOverwrite, kAppend}) {
        SAME(fluid_synth_add_default_mod(synth, tune.get(), mode));
        SAME(fluid_synth_add_default_mod(synth, velocity.get(), mode));
        strike(0, 69, 50);
        WITHIN(6, cents());
        WITHIN(kDecibels, level());
    }
    load(oneZoneBank({}, {{.source = controllerBits(20), .destination = Gen::FineTune, .amount = -800}}));
    strike(0, 69, 50);
    WITHIN(6, cents());  // a bank's own takes the default's place
    WITHIN(kDecibels, level());
    SAME(fluid_synth_remove_default_mod(synth, velocity.get()));
    SAME(fluid_synth_remove_default_mod(
        synth, modOf(7, kController | kConcave | kFalling, Gen::Attenuation, 0).get()));
    strike(0, 69, 50);
    WITHIN(kDecibels, level());
}

TEST_CASE_FIXTURE(Compared, "a modulator's transform and mapping, and a font's own defaults") {
    startDry();
    fluid_synth_cc(synth, 0, 20, 0);
    const Mod mod = modOf(20, kController | kBipolar, Gen::FineTune, 400);
    if (fluid_mod_set_transform != nullptr) {
        fluid_mod_set_transform(mod.get(), 2);
        CHECK(fluid_mod_get_transform(mod.get()) == 2);
        fluid_synth_add_default_mod(synth, mod.get(), kAdd);
        strike();
        CHECK(cents() == Near{400, 1});
        fluid_synth_remove_default_mod(synth, mod.get());
    }
    if (fluid_sfont_set_default_mod != nullptr) {
        const Mod mapped = modOf(20, kController | kCustomCurve, Gen::FineTune, 1000);
        fluid_mod_set_custom_mapping(
            mapped.get(),
            [](const FluidMod*, int value, int range, int, void*) { return -0.5 + 1.0 * value / range; },
            nullptr);
        fluid_synth_add_default_mod(synth, mapped.get(), kAdd);
        fluid_synth_cc(synth, 0, 20, 32);
        strike();
        CHECK(cents() == Near{-250, 1});

        FluidFont* own = fluid_synth_get_sfont(synth, 0);
        CHECK(fluid_sfont_set_default_mod(own, modOf(20, kController, Gen::FineTune, 1000).get(), 1) == kOk);
        strike();
        OWN(cents() == Near{251, 2});  // as the reference says, though 2.6.1 plays on as before
        FluidMod* mods = nullptr;
        CHECK(fluid_sfont_get_default_mod(own, &mods) == 1);
        CHECK(fluid_mod_get_amount(mods) == 1000);
        fluid_free(mods);
    }
}

}  // namespace
}  // namespace tutti::test
