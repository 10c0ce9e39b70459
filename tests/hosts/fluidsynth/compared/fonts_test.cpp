// Fonts, loaders and presets, of files and of the program's own making.
#include "tests/hosts/fluidsynth/compared/compared.h"

#include <utility>

namespace tutti::test {
namespace {

using namespace fluid;
using banks::Gen;

std::string described(FluidPreset* preset) {
    return preset == nullptr ? "none"
                             : fmt::format("{}:{}:{} {}", fluid_sfont_get_id(fluid_preset_get_sfont(preset)),
                                           fluid_preset_get_banknum(preset), fluid_preset_get_num(preset),
                                           fluid_preset_get_name(preset));
}

std::vector<std::string> presetsIn(FluidFont* font) {
    std::vector<std::string> all;
    fluid_sfont_iteration_start(font);
    while (FluidPreset* preset = fluid_sfont_iteration_next(font)) {
        all.push_back(described(preset));
    }
    return all;
}

std::vector<int> stackOf(FluidSynth* synth) {
    std::vector<int> ids(fluid_synth_sfcount(synth));
    for (unsigned place = 0; place < ids.size(); ++place) {
        ids[place] = fluid_sfont_get_id(fluid_synth_get_sfont(synth, place));
    }
    return ids;
}

TEST_CASE_FIXTURE(Compared, "fonts are stacked, found, listed, moved, reloaded and unloaded") {
    startDry();
    const BankSpec fifth{.presets = {{.name = "Fifth", .zones = {{.generators = {{Gen::CoarseTune, 7}}}}}}};
    SAME(fluid_synth_sfload(synth, song.c_str(), 1));
    SAME(fluid_synth_sfload(synth, "no such file", 1));
    const int other = load(fifth);
    SAME(stackOf(synth));
    FluidFont* first = fluid_synth_get_sfont_by_id(synth, font);
    CHECK(fluid_sfont_get_name(first) == bank);
    CHECK(fluid_synth_get_sfont_by_name(synth, bank.c_str()) == first);
    SAME(fluid_synth_get_sfont(synth, 2));
    SAME(fluid_synth_get_sfont_by_id(synth, 9));
    fluid_sfont_iteration_start(first);
    fluid_sfont_iteration_next(first);
    SAME(presetsIn(first));
    SAME(described(fluid_sfont_get_preset(first, 128, 0)));
    SAME(described(fluid_sfont_get_preset(first, 128, 1)));
    SAME(described(fluid_synth_get_channel_preset(synth, 0)));
    SAME(described(fluid_synth_get_channel_preset(synth, 16)));

    SAME(fluid_synth_set_bank_offset(synth, other, 5));
    SAME(fluid_synth_set_bank_offset(synth, 9, 5));
    SAME(fluid_synth_get_bank_offset(synth, other));
    SAME(fluid_synth_get_bank_offset(synth, 9));
    for (const int number : {0, 5}) {
        fluid_synth_bank_select(synth, 0, number);
        fluid_synth_program_change(synth, 0, 0);
        SAME(described(fluid_synth_get_channel_preset(synth, 0)));
        SAME(programOf(0));
        SAME(fluid_synth_program_select(synth, 1, other, number, 0));
        SAME(fluid_synth_pin_preset(synth, other, number, 0));
        SAME(fluid_synth_unpin_preset(synth, other, number, 0));
    }
    fluid_synth_set_bank_offset(synth, other, 0);

    folder.write("other.sf2", oneZoneBank({{Gen::CoarseTune, -5}}).bytes());
    SAME(fluid_synth_sfreload(synth, other));
    SAME(fluid_synth_sfreload(synth, 9));
    SAME(stackOf(synth));
    strike(2);
    WITHIN(kCents, cents());
    SAME(fluid_synth_sfunload(synth, other, 1));
    SAME(fluid_synth_sfunload(synth, other, 1));
    WITHIN(kCents, cents());  // it rings on
    strike(2);
    WITHIN(kCents, cents());
    SAME(load(fifth));
}

TEST_CASE_FIXTURE(Compared, "a font that is loaded once plays in two synthesizers") {
    startDry();
    FluidSynth* loader = std::exchange(synth, new_fluid_synth(settings));
    FluidFont* shared = fluid_synth_get_sfont(loader, 0);
    SAME(fluid_synth_add_sfont(synth, shared));
    SAME(fluid_synth_program_select(synth, 0, fluid_sfont_get_id(shared), 0, 1));
    strike();
    WITHIN(kCents, cents());
    WITHIN(kDecibels, level());
    fluid_synth_all_sounds_off(synth, kAll);
    hear(0.1);
    SAME(fluid_synth_remove_sfont(synth, shared));
    SAME(fluid_synth_remove_sfont(synth, shared));
    SAME(fluid_synth_sfcount(synth));
    SAME(fluid_synth_noteon(synth, 0, 69, 100));
    delete_fluid_synth(std::exchange(synth, loader));
    strike();
    WITHIN(kCents, cents());
}

TEST_CASE_FIXTURE(Compared, "the default loader reads through a program's own files") {
    static Bytes lump =
        BankSpec{.presets = {{.name = "From a game", .zones = {{.generators = {{Gen::CoarseTune, 2}}}}}}}
            .bytes();
    synth = new_fluid_synth(settings);
    FluidLoader* loader = new_fluid_defsfloader(settings);
    SAME(fluid_sfloader_set_callbacks(loader, nullptr, nullptr, nullptr, nullptr, nullptr));
    SAME(fluid_sfloader_set_callbacks(
        loader,
        [](const char* name) -> void* {
            return name[0] != '/' ? fmemopen(lump.data(), name == std::string("whole") ? lump.size() : 5, "r")
                                  : nullptr;
        },
        [](void* to, long long size, void* file) {
            return std::fread(to, size, 1, static_cast<FILE*>(file)) == 1 ? 0 : -1;
        },
        [](void* file, long long offset, int origin) {
            return std::fseek(static_cast<FILE*>(file), offset, origin);
        },
        [](void* file) -> long long { return std::ftell(static_cast<FILE*>(file)); },
        [](void* file) { return std::fclose(static_cast<FILE*>(file)); }));
    fluid_synth_add_sfloader(synth, loader);
    SAME(fluid_synth_sfload(synth, "whole", 1));
    SAME(fluid_sfont_get_name(fluid_synth_get_sfont(synth, 0)));
    SAME(presetsIn(fluid_synth_get_sfont(synth, 0)));
    strike();
    WITHIN(kCents, cents());
    SAME(fluid_synth_sfload(synth, "cut", 1));
    OWN(log().starts_with("cut: "));
    SAME(fluid_synth_sfload(synth, bank.c_str(), 1));
}

/// A format of a program's own: one preset, which plays a sample twice, an octave apart.
struct OwnFormat {
    OwnFormat() {
        fluid_sample_set_sound_data(sample, words.data(), nullptr, words.size(), 44100, 1);
        fluid_sample_set_loop(sample, 100, 4300);
        fluid_sample_set_pitch(sample, 69, 0);
    }
    OwnFormat(const OwnFormat&) = delete;
    OwnFormat& operator=(const OwnFormat&) = delete;
    ~OwnFormat() { delete_fluid_sample(sample); }

    static OwnFormat& of(FluidFont* font) { return *static_cast<OwnFormat*>(fluid_sfont_get_data(font)); }

    static int strike(FluidPreset* preset, FluidSynth* synth, int channel, int key, int velocity) {
        auto& self = *static_cast<OwnFormat*>(fluid_preset_get_data(preset));
        self.story.push_back(fmt::format("strike {} {} {}", channel, key, velocity));
        for (const float octave : {0.0F, 1.0F}) {
            FluidVoice* voice = fluid_synth_alloc_voice(synth, self.sample, channel, key, velocity);
            fluid_voice_gen_set(voice, static_cast<int>(Gen::SampleModes), 1);
            fluid_voice_gen_set(voice, static_cast<int>(Gen::CoarseTune), 12 * octave);
            fluid_voice_gen_incr(voice, static_cast<int>(Gen::Attenuation), 100 * octave);
            fluid_synth_start_voice(synth, voice);
        }
        return kOk;
    }

    static FluidFont* load(FluidLoader* loader, const char* name) {
        auto& self = *static_cast<OwnFormat*>(fluid_sfloader_get_data(loader));
        if (name != std::string("own")) {
            return nullptr;
        }
        FluidFont* font = new_fluid_sfont(
            [](FluidFont*) { return "Own font"; },
            [](FluidFont* own, int bank, int program) {
                return bank == 0 && program == 3 ? of(own).preset : nullptr;
            },
            [](FluidFont* own) { of(own).listed = false; },
            [](FluidFont* own) { return std::exchange(of(own).listed, true) ? nullptr : of(own).preset; },
            [](FluidFont* own) {
                of(own).story.emplace_back("font ends");
                delete_fluid_preset(of(own).preset);
                return delete_fluid_sfont(own);
            });
        fluid_sfont_set_data(font, &self);
        self.preset = new_fluid_preset(
            font, [](FluidPreset*) { return "Own preset"; }, [](FluidPreset*) { return 0; },
            [](FluidPreset*) { return 3; }, strike, delete_fluid_preset);
        fluid_preset_set_data(self.preset, &self);
        return font;
    }

    std::vector<short> words = sineWords();
    FluidSample* sample = new_fluid_sample();
    FluidPreset* preset = nullptr;
    bool listed = false;
    std::vector<std::string> story;
};

TEST_CASE_FIXTURE(Compared, "a program's own loader, font and preset start its own voices") {
    OwnFormat format;
    fluid_settings_setint(settings, "synth.reverb.active", 0);
    synth = new_fluid_synth(settings);
    SAME(new_fluid_sfloader(nullptr, nullptr));
    FluidLoader* loader = new_fluid_sfloader(OwnFormat::load, [](FluidLoader* own) {
        static_cast<OwnFormat*>(fluid_sfloader_get_data(own))->story.emplace_back("loader ends");
        delete_fluid_sfloader(own);
    });
    SAME(fluid_sfloader_set_data(loader, &format));
    fluid_synth_add_sfloader(synth, loader);
    SAME(fluid_synth_sfload(synth, bank.c_str(), 1));
    SAME(fluid_synth_sfload(synth, "own", 1));
    SAME(presetsIn(fluid_synth_get_sfont_by_name(synth, "Own font")));
    SAME(fluid_synth_program_change(synth, 4, 3));
    SAME(described(fluid_synth_get_channel_preset(synth, 4)));
    SAME(fluid_synth_noteon(synth, 4, 57, 90));
    fluid_synth_pitch_bend(synth, 4, 16383);
    fluid_synth_cc(synth, 4, 7, 80);
    const Sound sound = hear(0.5);
    WITHIN(0.4, sound.pitch(0.1, 0.5));
    WITHIN(kDecibels, sound.tone(247.5, 0.1, 0.5));
    WITHIN(kDecibels + 0.1, sound.tone(495, 0.1, 0.5));
    SAME(fluid_synth_get_active_voice_count(synth));
    SAME(fluid_synth_noteoff(synth, 4, 57));
    WITHIN(0, level());

    SAME(fluid_synth_start(synth, 77, format.preset, 0, 0, 69, 100));
    WITHIN(kDecibels, level());
    SAME(fluid_synth_stop(synth, 77));
    WITHIN(0, level());
    delete_fluid_synth(std::exchange(synth, nullptr));
    SAME(format.story);
}

}  // namespace
}  // namespace tutti::test
