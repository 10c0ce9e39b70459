// The synthesizer's parameters, and all that is set on a channel.
#include "tests/hosts/fluidsynth/compared/compared.h"

#include <utility>

namespace tutti::test {
namespace {

using namespace fluid;
using banks::Gen;

TEST_CASE_FIXTURE(Compared, "the synthesizer's counts, gain and polyphony") {
    fluid_settings_setint(settings, "synth.midi-channels", 40);
    fluid_settings_setint(settings, "synth.audio-channels", 2);
    fluid_settings_setint(settings, "synth.audio-groups", 3);
    fluid_settings_setint(settings, "synth.effects-groups", 4);
    startDry();
    SAME(std::vector{fluid_synth_count_midi_channels(synth), fluid_synth_count_audio_channels(synth),
                     fluid_synth_count_audio_groups(synth), fluid_synth_count_effects_channels(synth),
                     fluid_synth_count_effects_groups(synth), fluid_synth_get_internal_bufsize(synth)});
    SAME(got<int>(fluid_settings_getint, settings, "synth.midi-channels"));
    SAME(fluid_synth_error(synth));
    for (const float gain : {-1.0F, 0.1F, 0.8F, 20.0F}) {
        fluid_synth_set_gain(synth, gain);
        SAME(fluid_synth_get_gain(synth));
        strike();
        WITHIN(kDecibels, level());
    }
    CHECK(fluid_synth_get_cpu_load(synth) > 0);
    for (const int voices : {0, 70000, 500, 3}) {
        SAME(fluid_synth_set_polyphony(synth, voices));
        SAME(fluid_synth_get_polyphony(synth));
    }
    for (int key = 60; key < 66; ++key) {
        fluid_synth_noteon(synth, 0, key, 100);
        hear(0.1);
    }
    SAME(fluid_synth_get_active_voice_count(synth));
    SAME(fluid_synth_set_custom_filter(synth, 0, 0));
    OWN(fluid_synth_set_custom_filter(synth, 1, 0) == kFailed);
}

TEST_CASE_FIXTURE(Compared, "another sample rate keeps the pitch") {
    startDry();
    fluid_synth_set_sample_rate(synth, 32000);
    strike();
    OWN(hear(0.4, 32000).pitch(0.1, 0.4) == Near{441, 0.1});  // FluidSynth 2.4 ignores the call
}

TEST_CASE_FIXTURE(Compared, "notes have the same pitch and level, and the same answers") {
    startDry();
    for (const auto& [key, velocity] : {std::pair{69, 127}, {45, 64}, {93, 20}}) {
        SAME(fluid_synth_noteon(synth, 3, key, velocity));
        WITHIN(kDecibels, level());
        WITHIN(kCents, cents());
        SAME(fluid_synth_get_active_voice_count(synth));
        SAME(fluid_synth_noteoff(synth, 3, key));
        WITHIN(0, level());
        SAME(fluid_synth_get_active_voice_count(synth));
        SAME(fluid_synth_noteoff(synth, 3, key));
    }
    for (const auto& [channel, first, second] : {std::array{-1, 60, 1},
                                                 {16, 60, 1},
                                                 {0, 128, 1},
                                                 {0, -1, 1},
                                                 {0, 60, 128},
                                                 {0, 60, -1},
                                                 {0, 60, 0}}) {
        CAPTURE(shown(std::array{channel, first, second}));
        SAME(fluid_synth_noteon(synth, channel, first, second));
        SAME(fluid_synth_cc(synth, channel, first, second));
        SAME(fluid_synth_key_pressure(synth, channel, first, second));
        SAME(fluid_synth_channel_pressure(synth, channel, second));
        SAME(got<int>(fluid_synth_get_cc, synth, channel, first));
    }
    for (const auto end : {fluid_synth_all_notes_off, fluid_synth_all_sounds_off}) {
        fluid_synth_noteon(synth, 1, 69, 100);
        fluid_synth_noteon(synth, 2, 81, 100);
        hear(0.1);
        SAME(end(synth, 16));
        SAME(end(synth, 2));
        WITHIN(kDecibels, level());
        SAME(end(synth, kAll));
        WITHIN(0, level());
    }
}

TEST_CASE_FIXTURE(Compared, "controllers, bend and pressure are read back and heard") {
    startDry();
    load(oneZoneBank({}, {{.source = 13, .destination = Gen::FineTune, .amount = 1200},
                          {.source = 10, .destination = Gen::FineTune, .amount = -600},
                          {.source = 13, .destination = Gen::VibLfoToPitch}}));
    const auto controllers = [&] {
        std::vector<std::string> all;
        for (const int number : {0, 1, 7, 8, 10, 11, 32, 39, 64, 71, 74, 91, 93, 98, 99, 100, 101}) {
            all.push_back(fmt::format("{}: {}", number, got<int>(fluid_synth_get_cc, synth, 1, number)));
        }
        return all;
    };
    SAME(controllers());
    strike(1);
    for (const auto& [number, value] : {std::pair{7, 60}, {11, 90}, {10, 20}, {91, 5}}) {
        SAME(fluid_synth_cc(synth, 1, number, value));
        WITHIN(kDecibels, level());
    }
    SAME(controllers());
    for (const auto& [range, bend] : {std::pair{2, 0}, {12, 12000}, {-1, 16384}, {73, -1}, {24, 8192}}) {
        SAME(fluid_synth_pitch_wheel_sens(synth, 1, range));
        SAME(fluid_synth_pitch_bend(synth, 1, bend));
        SAME(got<int>(fluid_synth_get_pitch_wheel_sens, synth, 1));
        SAME(got<int>(fluid_synth_get_pitch_bend, synth, 1));
        WITHIN(6, cents());
    }
    SAME(fluid_synth_channel_pressure(synth, 1, 64));
    WITHIN(6, cents());
    SAME(fluid_synth_key_pressure(synth, 1, 69, 64));
    WITHIN(6, cents());
    SAME(fluid_synth_system_reset(synth));
    SAME(controllers());
    SAME(got<int>(fluid_synth_get_pitch_wheel_sens, synth, 1));
    WITHIN(0, level());
}

TEST_CASE_FIXTURE(Compared, "programs are chosen by number, by font and by name") {
    fluid_settings_setint(settings, "synth.midi-channels", 32);
    startDry();
    const int other = load(
        {.presets = {
             {.name = "Fifth", .zones = {{.generators = {{Gen::CoarseTune, 7}}}}},
             {.name = "Third", .bank = 8, .program = 1, .zones = {{.generators = {{Gen::CoarseTune, 4}}}}}}});
    const auto state = [&](int channel) {
        strike(channel);
        FluidPreset* preset = fluid_synth_get_channel_preset(synth, channel);
        return fmt::format("{} {} {}", programOf(channel),
                           preset != nullptr ? fluid_preset_get_name(preset) : "none",
                           level() > -100 ? std::lround(cents() / 100) : -99);
    };
    for (const int channel : {0, 9, 25}) {
        SAME(state(channel));
    }
    SAME(fluid_synth_program_change(synth, 0, 1));
    SAME(state(0));
    SAME(fluid_synth_bank_select(synth, 0, 8));
    SAME(state(0));
    SAME(fluid_synth_program_change(synth, 0, 1));
    SAME(state(0));
    SAME(fluid_synth_bank_select(synth, 0, 9));  // which falls back
    SAME(fluid_synth_program_change(synth, 0, 1));
    SAME(state(0));
    SAME(fluid_synth_program_select(synth, 0, font, 0, 0));
    SAME(state(0));
    SAME(fluid_synth_program_select(synth, 0, font, 0, 5));
    SAME(fluid_synth_program_select(synth, 0, 7, 0, 0));
    SAME(fluid_synth_program_select(synth, 0, font, 128, 0));
    SAME(state(0));
    SAME(fluid_synth_program_select_by_sfont_name(synth, 0, (folder / "other.sf2").c_str(), 8, 1));
    SAME(fluid_synth_program_select_by_sfont_name(synth, 0, "other.sf2", 8, 1));
    SAME(state(0));
    SAME(fluid_synth_sfont_select(synth, 1, font));
    SAME(programOf(1));
    SAME(fluid_synth_unset_program(synth, 2));
    SAME(fluid_synth_noteon(synth, 2, 69, 100));
    SAME(state(2));
    SAME(fluid_synth_set_channel_type(synth, 3, 1));
    SAME(fluid_synth_set_channel_type(synth, 9, 0));
    SAME(fluid_synth_set_channel_type(synth, 3, 2));
    fluid_synth_bank_select(synth, 3, 128);
    fluid_synth_bank_select(synth, 9, 0);
    for (const int channel : {3, 9}) {
        SAME(fluid_synth_program_change(synth, channel, 0));
        SAME(fluid_preset_get_name(fluid_synth_get_channel_preset(synth, channel)));
    }
    SAME(fluid_synth_sfunload(synth, other, 0));
    SAME(fluid_synth_program_reset(synth));
    for (const int channel : {0, 2, 4, 25}) {
        SAME(state(channel));
    }
    for (const auto& [channel, value] : {std::pair{32, 0}, {0, -1}, {0, 129}, {0, 16384}}) {
        SAME(fluid_synth_program_change(synth, channel, value));
        SAME(fluid_synth_bank_select(synth, channel, value));
    }
}

TEST_CASE_FIXTURE(Compared, "a channel's generators are offsets to its voices") {
    startDry();
    strike();
    for (const auto& [gen, offset] : {std::pair{Gen::Attenuation, 60.0F},
                                      {Gen::Pan, -250},
                                      {Gen::CoarseTune, 3},
                                      {Gen::FineTune, -41.5F},
                                      {Gen::Cutoff, -6500},
                                      {Gen::Resonance, 60}}) {
        const auto number = static_cast<int>(gen);
        CAPTURE(number);
        SAME(fluid_synth_set_gen(synth, 0, number, offset));
        SAME(fluid_synth_get_gen(synth, 0, number));
        SAME(fluid_synth_get_gen(synth, 1, number));
        WITHIN(kDecibels, level());
        WITHIN(kCents, cents());
    }
    SAME(fluid_synth_set_gen(synth, 0, kBalance, 100));
    SAME(fluid_synth_set_gen(synth, 0, static_cast<int>(Gen::VolEnvAttack), 12000));
    strike();
    WITHIN(0.5, level());
    SAME(fluid_synth_set_gen(synth, 0, 99, 1));
    SAME(fluid_synth_set_gen(synth, 16, 8, 1));
    SAME(fluid_synth_get_gen(synth, 0, 99));
    OWN(fluid_synth_set_gen(synth, 0, kCustomCutoff, 1) == kFailed);
    fluid_synth_system_reset(synth);
    SAME(fluid_synth_get_gen(synth, 0, static_cast<int>(Gen::Pan)));
}

TEST_CASE_FIXTURE(Compared, "each order of interpolation is cleaner than the one before") {
    startDry();
    load(oneZoneBank({}, {}, {.frames = sineFrames(4410)}));
    double before = 0;
    for (const int order : {0, 1, 4, 7}) {
        CAPTURE(order);
        SAME(fluid_synth_set_interp_method(synth, order == 1 ? 0 : kAll, order));
        strike(0, 57);
        const Sound sound = hear(0.3);
        WITHIN(0.5, sound.level(0.1, 0.3));
        const double images = sound.strongestBesides(2205, 0.1, 0.3);
        OWN(images < std::exchange(before, images) - 5);
    }
    SAME(fluid_synth_set_interp_method(synth, 16, 4));
}

TEST_CASE_FIXTURE(Compared, "basic channels, legato, portamento and breath modes") {
    startDry();
    const auto groups = [&] {
        std::vector<std::string> all;
        for (const int channel : {0, 2, 5, 6, 9, 15, 16}) {
            all.push_back(got<int, int, int>(fluid_synth_get_basic_channel, synth, channel));
        }
        return all;
    };
    SAME(groups());
    SAME(fluid_synth_set_basic_channel(synth, 2, 3, 4));
    SAME(fluid_synth_reset_basic_channel(synth, kAll));
    SAME(groups());
    SAME(std::vector{fluid_synth_noteon(synth, 2, 69, 100), fluid_synth_cc(synth, 2, 7, 1),
                     fluid_synth_pitch_bend(synth, 2, 0), fluid_synth_program_change(synth, 2, 0),
                     fluid_synth_bank_select(synth, 2, 0)});
    SAME(got<int>(fluid_synth_get_cc, synth, 2, 7));
    for (const auto& [first, mode, count] :
         {std::array{2, 3, 4}, {5, 0, 2}, {9, 2, 0}, {12, 1, 9}, {12, 4, 1}, {12, 0, 0}}) {
        SAME(fluid_synth_set_basic_channel(synth, first, mode, count));
        SAME(groups());
    }
    fluid_synth_noteon(synth, 2, 69, 100);
    hear(0.1);
    fluid_synth_noteon(synth, 2, 81, 100);  // mono
    WITHIN(kCents, cents());
    WITHIN(kDecibels, level());
    SAME(fluid_synth_reset_basic_channel(synth, 3));
    SAME(fluid_synth_reset_basic_channel(synth, 9));
    SAME(groups());

    SAME(got<int>(fluid_synth_get_legato_mode, synth, 2));
    OWN(got<int>(fluid_synth_get_portamento_mode, synth, 2) == "0 0");
    SAME(got<int>(fluid_synth_get_breath_mode, synth, 2));
    for (const int mode : {0, 1, 2, 3, -1}) {
        SAME(fluid_synth_set_legato_mode(synth, 2, mode));
        SAME(got<int>(fluid_synth_get_legato_mode, synth, 2));
        SAME(fluid_synth_set_portamento_mode(synth, 2, mode));
        SAME(got<int>(fluid_synth_get_portamento_mode, synth, 2));
        SAME(fluid_synth_set_breath_mode(synth, 2, mode * 0x30));
        SAME(got<int>(fluid_synth_get_breath_mode, synth, 2));
    }
    if (fluid_synth_set_portamento_time_mode != nullptr) {
        for (const int mode : {2, 1, 0}) {
            CHECK(fluid_synth_set_portamento_time_mode(synth, mode) == kOk);
            CHECK(got<int>(fluid_synth_get_portamento_time_mode, synth) == fmt::format("0 {}", mode));
        }
        CHECK(fluid_synth_set_portamento_time_mode(synth, 3) == kFailed);
    }
}

TEST_CASE_FIXTURE(Compared, "tunings are made, listed, dumped and heard") {
    startDry();
    std::array<double, 128> keys{};
    std::ranges::generate(keys, [cents = 3000.0]() mutable { return cents += 50; });
    std::array<double, 12> octave{};
    octave[9] = -30;
    const int someKeys[] = {69, 70};
    const double somePitches[] = {7125.5, 100};
    SAME(fluid_synth_activate_key_tuning(synth, 0, 0, "Quarters", keys.data(), 0));
    SAME(fluid_synth_activate_key_tuning(synth, 3, 1, "Plain", nullptr, 0));
    SAME(fluid_synth_activate_key_tuning(synth, 128, 0, "None", nullptr, 0));
    SAME(fluid_synth_activate_octave_tuning(synth, 1, 5, "Flat A", octave.data(), 0));
    SAME(fluid_synth_tune_notes(synth, 2, 2, 2, someKeys, somePitches, 0));
    strike();
    OWN(cents() == Near{0, 1});  // FluidSynth 2.6 starts with the first of them
    for (const auto& [tuningBank, program] : {std::pair{0, 0}, {1, 5}, {2, 2}, {7, 7}, {-1, 0}}) {
        SAME(fluid_synth_activate_tuning(synth, 0, tuningBank, program, 1));
        WITHIN(kCents, cents());
    }
    SAME(fluid_synth_activate_tuning(synth, 0, 1, 5, 0));
    WITHIN(kCents, cents());
    strike();
    WITHIN(kCents, cents());
    SAME(fluid_synth_tune_notes(synth, 1, 5, 1, someKeys, somePitches, 1));
    WITHIN(kCents, cents());
    SAME(fluid_synth_deactivate_tuning(synth, 0, 1));
    WITHIN(kCents, cents());

    std::vector<std::string> listed;
    fluid_synth_tuning_iteration_start(synth);
    for (int number = 0, program = 0; fluid_synth_tuning_iteration_next(synth, &number, &program) != 0;) {
        char name[20];
        const int result = fluid_synth_tuning_dump(synth, number, program, name, sizeof name, keys.data());
        listed.push_back(fmt::format("{} {} {} {} {} {}", number, program, result, +name, keys[0], keys[69]));
    }
    SAME(listed);
    SAME(fluid_synth_tuning_dump(synth, 9, 9, nullptr, 0, nullptr));
}

TEST_CASE_FIXTURE(Compared, "SysEx is obeyed, answered, and said to be handled") {
    using namespace std::string_view_literals;
    fluid_settings_setint(settings, "synth.device-id", 16);
    startDry();
    const auto send = [&](std::string_view bytes, int dryRun, int room = 500) {
        std::vector<char> response(room);
        int handled = 7;
        const int result = fluid_synth_sysex(synth, bytes.data(), static_cast<int>(bytes.size()),
                                             response.data(), &room, &handled, dryRun);
        // FluidSynth pads a dump's name with nulls and not with spaces, so only the pitches are compared.
        const auto pitches = std::span(response).first(dryRun != 0 ? 0 : std::max(room - 1, 0));
        return fmt::format(
            "{} {} {} {}", result, handled, room,
            std::vector<int>(pitches.end() - std::min(std::ssize(pitches), 3 * 128L), pitches.end()));
    };
    for (const std::string_view reset :
         {"\x7E\x7F\x09\x01"sv, "\x41\x10\x42\x12\x40\x00\x7F\x00\x41"sv, "\x43\x10\x4C\x00\x00\x7E\x00"sv}) {
        fluid_synth_cc(synth, 3, 7, 11);
        for (const int dryRun : {1, 0}) {
            SAME(send(reset, dryRun));
            SAME(got<int>(fluid_synth_get_cc, synth, 3, 7));
        }
    }
    // An identity request, a Roland display, a Yamaha DX7 and a Korg.
    for (const std::string_view unknown : {"\x7E\x7F\x06\x01"sv, "\x41\x10\x45\x12\x10\x00\x00\x41\x2F"sv,
                                           "\x43\x10\x01\x06\x01\x00\x00"sv, "\x42\x30\x00\x00"sv}) {
        SAME(send(unknown, 0));
    }
    SAME(send("\x7F\x7F\x08\x02\x05\x01\x45\x47\x40\x00"sv, 0));  // key 69 of program 5 becomes 71.5
    fluid_synth_activate_tuning(synth, 0, 0, 5, 0);
    strike();
    WITHIN(kCents, cents());
    SAME(send("\x7E\x10\x08\x00\x05"sv, 0));
    SAME(send("\x7E\x10\x08\x03\x00\x05"sv, 0));
    SAME(send("\x7E\x10\x08\x00\x05"sv, 1));
    SAME(send("\x7E\x10\x08\x00\x06"sv, 0));
}

}  // namespace
}  // namespace tutti::test
