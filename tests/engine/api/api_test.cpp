// The shared library, through its public headers.
#include <thread>

#include "tests/engine/api/library.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

tutti_channel channelOf(const Synth& synth, int channel) {
    tutti_channel state{};
    CHECK(tutti_get_channel(synth.get(), channel, &state, sizeof state) == TUTTI_OK);
    return state;
}

TEST_CASE("a song gives the renderer's samples in buffers of any size, also while voices are stolen") {
    const auto expected = renderedFile<float>(busySong(), {"synth.polyphony=4"});
    for (const tutti_mode mode : {TUTTI_OFFLINE, TUTTI_SINGLE_CALLER, TUTTI_ANY_PACE}) {
        for (const std::size_t buffer : {7, 64, 1000, 44100}) {
            CAPTURE(mode);
            CAPTURE(buffer);
            Synth synth = playing(busySong().bytes(), Settings().set("synth.polyphony", 4), mode);
            CHECK(sameFor(pull(synth, 44100, buffer), expected) == kSamplesInSecond);
        }
    }
}

TEST_CASE("16-bit samples are dithered as in a file, and limited unless a setting says no") {
    Synth synth = playing(busySong().bytes(), Settings());
    CHECK(sameFor(pull<std::int16_t>(synth, 44100, 333), renderedFile<std::int16_t>(busySong())) ==
          kSamplesInSecond);

    const auto clipped = [](Settings settings) {
        Synth loud = playing(busySong().bytes(), settings.set("synth.gain", 10));
        return std::ranges::count(pull<std::int16_t>(loud, 44100, 333), INT16_MAX);
    };
    CHECK(clipped(Settings()) < 10);
    CHECK(clipped(std::move(Settings().set("synth.limiter.active", 0))) > 1000);
}

TEST_CASE_TEMPLATE("planar buffers hold what interleaved ones do", Sample, float, std::int16_t) {
    constexpr std::size_t kFrames = 5000;
    for (const int channels : {2, 6}) {
        Synth one = playing(busySong().bytes(), Settings().set("synth.audio-channels", 3));
        Synth other = playing(busySong().bytes(), Settings().set("synth.audio-channels", 3));
        std::vector<Sample> planes(channels * kFrames);
        std::vector<Sample*> buffers(channels);
        for (int channel = 0; channel < channels; ++channel) {
            buffers[channel] = &planes[channel * kFrames];
        }
        REQUIRE(one.render(buffers.data(), kFrames, channels) == TUTTI_OK);
        std::vector<Sample> woven(planes.size());
        for (std::size_t index = 0; index < woven.size(); ++index) {
            woven[index] = buffers[index % channels][index / channels];
        }
        CHECK(sameFor(woven, pull<Sample>(other, kFrames, 100, channels)) == woven.size());
    }
}

TEST_CASE("a channel sounds on its own output, and in the mix") {
    const auto render = [](int channels) {
        Synth synth = synthWithBank(dry().set("synth.audio-channels", 3));
        synth.noteOn(2, 69, 127);
        return pull(synth, 1000, 1000, channels);
    };
    const std::vector<float> apart = render(6);
    CHECK(apart[6 * 925] == 0);
    CHECK(apart[6 * 925 + 2] == 0);
    CHECK(apart[6 * 925 + 4] != 0);
    CHECK(apart[6 * 925 + 4] == render(2)[2 * 925]);
}

TEST_CASE("offline, events may come in any order and far more than the ring holds") {
    constexpr int kNotes = 9000;
    SongBuilder song;
    Synth synth = synthWithBank();
    for (int note = kNotes; note-- > 0;) {
        synth.noteOff(note % 8, 30 + note % 61, 10 * note + 505);
        synth.noteOn(note % 8, 30 + note % 61, 50, 10 * note);
        song.channel(note % 8)
            .atTick(10 * note)
            .noteOn(30 + note % 61, 50)
            .atTick(10 * note + 505)
            .noteOff(30 + note % 61);
    }
    CHECK_FALSE(synth.stats().silent);
    CHECK(sameFor(pull(synth, 88200, 999), renderedFile<float>(song)) == 2 * kSamplesInSecond);
    CHECK(synth.stats().refused_notes == 0);
    CHECK(synth.stats().late_commands == 0);
}

TEST_CASE("a full ring refuses a note only where the caller cannot wait") {
    for (const tutti_mode mode : {TUTTI_OFFLINE, TUTTI_SINGLE_CALLER}) {
        Synth synth = synthWithBank(dry(), mode);
        std::uint64_t refused = 0;
        for (int note = 0; note < 10000; ++note) {
            refused += synth.noteOn(note % 256, note % 127, 1) == TUTTI_ERROR_FULL ? 1 : 0;
            std::ignore = synth.controlChange(note % 256, 120, 0);  // or it would crowd the later notes out
        }
        for (int channel = 0; channel < 256; ++channel) {
            CHECK(synth.controlChange(channel, 123, 0) == TUTTI_OK);
        }
        hear(synth, 0.5);
        CHECK((refused != 0) == (mode == TUTTI_SINGLE_CALLER));
        CHECK(synth.stats().refused_notes == refused);
        CHECK(synth.stats().silent);
    }
}

TEST_CASE("an offset delays a note by exactly that many frames in every mode") {
    const auto onset = [](tutti_mode mode, std::uint32_t offset) {
        Synth synth = synthWithBank(dry(), mode);
        pull(synth, 100);
        synth.noteOn(0, 69, 127, offset);
        const std::vector<float> samples = pull(synth, 1000);
        return (std::ranges::find_if(samples, [](float sample) { return sample != 0; }) - samples.begin()) /
               2;
    };
    for (const tutti_mode mode : {TUTTI_OFFLINE, TUTTI_LIVE, TUTTI_SINGLE_CALLER}) {
        CHECK(onset(mode, 777) - onset(mode, 0) == 777);
    }
}

TEST_CASE("events and raw MIDI reach the channels, and a reset undoes them") {
    Synth synth = synthWithBank();
    const std::uint8_t bytes[] = {0xB2, 7, 11, 10, 12, 0xC2, 1};
    CHECK(synth.sendMidi(bytes, sizeof bytes, 0, 15) == TUTTI_OK);
    synth.pitchBend(242, 12345);
    synth.controlChange(242, 7, 99, 128);
    CHECK(channelOf(synth, 242).controllers[7] == 11);
    CHECK(channelOf(synth, 242).controllers[10] == 12);
    CHECK(channelOf(synth, 242).program == 1);
    CHECK(channelOf(synth, 242).pitch_bend == 12345);
    pull(synth, 128);
    CHECK(channelOf(synth, 242).controllers[7] == 99);

    synth.noteOn(0, 60, 100);
    synth.noteOn(0, 61, 100, 30000);
    synth.reset();
    CHECK(channelOf(synth, 242).program == 0);
    CHECK(hear(synth, 1).level(0.1, 1) == -200);
}

TEST_CASE("a bank is shared, outlives its handle, and can be removed") {
    Synth one(dry());
    Synth other(dry());
    int id = 0;
    {
        const Bank bank = bankOf();
        CHECK(std::string(bank.info().source) == "small.sf2");
        CHECK(bank.info().presets == 3);
        CHECK(bank.info().warnings[0] == nullptr);
        CHECK(std::string(bank.presetAt(1)->name) == "High");
        CHECK(bank.presetAt(3) == nullptr);
        one.addBank(bank);
        id = other.addBank(bank, 5);
    }
    CHECK(other.selectPreset(0, id, 0, 1) == TUTTI_ERROR_NOT_FOUND);
    CHECK(other.selectPreset(0, id, 5, 1) == TUTTI_OK);
    CHECK(channelOf(other, 0).bank_id == id);
    one.noteOn(0, 69, 127);
    other.noteOn(0, 69, 127);
    other.removeBank(id);
    CHECK(hear(one, 0.3).pitch(0.1, 0.3) == Near{441, 1});
    CHECK(hear(other, 0.3).pitch(0.1, 0.3) == Near{882, 1});
    CHECK(channelOf(other, 0).bank_id == 0);
    CHECK(tutti_synth_remove_bank(other.get(), id, true) == TUTTI_ERROR_NOT_FOUND);
}

TEST_CASE("an RMI song plays its own bank and the next song does not, however often they repeat") {
    const SongBuilder song = SongBuilder().note(69, 0.015).endAt(0.02);
    Synth synth =
        playing(song.rmi(oneZoneBank({{banks::Gen::CoarseTune, 24}}).bytes(), 0), dry(), TUTTI_SINGLE_CALLER);
    synth.player().add(songOf(song.bytes()));
    synth.player().setLoops(-1);
    hear(synth, 0.04 * 600);
    const Sound sound = hear(synth, 0.04);
    CHECK(sound.pitch(0.003, 0.015) == Near{1764, 50});
    CHECK(sound.pitch(0.023, 0.035) == Near{441, 50});
}

TEST_CASE("an RMI song whose bank is damaged loads with a warning") {
    Bytes bank = smallBank().bytes();
    std::fill(bank.begin() + 12, bank.end(), std::byte{0});
    const Song song = songOf(busySong().rmi(bank, 0));
    REQUIRE(song.info().warnings[0] != nullptr);
    CHECK(std::string(song.info().warnings[0]).ends_with("playing without its embedded bank"));
    CHECK(song.info().seconds == Near{1, 1e-9});
}

TEST_CASE("the player pauses, seeks, changes speed and finishes") {
    Synth synth = synthWithBank();
    Player player = synth.player();
    CHECK(player.seek(0) == TUTTI_ERROR_UNAVAILABLE);
    player.add(songOf(busySong().bytes()));
    player.play(4410);
    hear(synth, 0.3);
    player.pause();
    hear(synth, 0.3);
    CHECK(player.status().state == TUTTI_PAUSED);
    CHECK(player.status().seconds == Near{0.2, 0.002});
    CHECK(tutti_player_seek_tick(synth.get(), 22050) == TUTTI_OK);
    CHECK(player.status().seconds == Near{0.5, 1e-6});
    player.setSpeed(2);
    player.play();
    hear(synth, 0.2);
    CHECK(player.status().seconds == Near{0.9, 0.004});
    CHECK(player.status().bpm == Near{240, 1e-6});
    tutti_player_set_bpm(synth.get(), 60);
    CHECK(player.status().bpm == 60);
    player.next();
    CHECK(player.status().state == TUTTI_FINISHED);
    player.stop();
    CHECK(player.status().tick == 0);
    player.clear();
    CHECK(player.seek(0) == TUTTI_ERROR_UNAVAILABLE);
}

TEST_CASE("a song plays while another thread sends events and changes banks") {
    for (const tutti_mode mode : {TUTTI_OFFLINE, TUTTI_LIVE}) {
        Synth synth = playing(busySong().bytes(), dry(), mode);
        const Bank bank = bankOf();
        std::jthread keyboard([&] {
            for (int turn = 0; turn < 200; ++turn) {
                const int id = synth.addBank(bank);
                synth.noteOn(5, 60, 1);
                synth.noteOff(5, 60, 10);
                synth.removeBank(id);
            }
        });
        double loudest = -200;
        CHECK(waitUntil([&] {
            loudest = std::max(loudest, hear(synth, 0.02).level(0, 0.02));
            return synth.player().status().state == TUTTI_FINISHED;
        }));
        CHECK(loudest > -50);
    }
}

TEST_CASE("every parameter is described, and takes its own range and no more") {
    const Settings settings;
    Synth synth;
    std::size_t index = 0;
    for (; const tutti_parameter* parameter = tutti_parameter_at(index); ++index) {
        const char* name = parameter->name;
        CAPTURE(std::string(name));
        CHECK(tutti_parameter_find(name) == parameter);
        CHECK(parameter->description == engine::parameters()[index].description);
        CHECK(parameter->choices[engine::parameters()[index].choices.size()] == nullptr);
        const tutti_status asNumber = parameter->type == TUTTI_TEXT ? TUTTI_ERROR_SETTING : TUTTI_OK;
        CHECK(tutti_settings_set(settings.get(), name, parameter->maximum, nullptr) == asNumber);
        for (const double bad : {parameter->maximum + 1, parameter->minimum - 1, std::nan("")}) {
            CHECK(tutti_settings_set(settings.get(), name, bad, nullptr) == TUTTI_ERROR_SETTING);
            CHECK(synth.set(name, bad) == TUTTI_ERROR_SETTING);
        }
        CHECK((synth.set(name, parameter->minimum) == TUTTI_OK) == parameter->live);
        double value = -1;
        if (parameter->live) {
            tutti_settings_get(settings.get(), name, &value);
            CHECK(value == parameter->maximum);
            tutti_synth_get(synth.get(), name, &value);
            CHECK(value == parameter->minimum);
        }
    }
    CHECK(index == engine::kParamCount);
    CHECK(synth.set("synth.polyphony", 5000) == TUTTI_ERROR_SETTING);
    CHECK(synth.set("synth.volume", 1) == TUTTI_ERROR_NOT_FOUND);
}

TEST_CASE("errors have a code and name their cause") {
    CHECK_THROWS_WITH_AS(Bank::open("missing.sf2"), doctest::Contains("missing.sf2: "), Error);
    CHECK_THROWS_WITH_AS(Song::fromMemory("text", 4, "notes.txt"), doctest::Contains("notes.txt: "), Error);
    CHECK_THROWS_WITH_AS(Settings().set("synth.gain", 11), doctest::Contains("synth.gain cannot be 11"),
                         Error);
    CHECK_THROWS_WITH_AS(Synth(Settings(), 4), "there is no such mode", Error);

    tutti_error error;
    std::string path;
    for (int folder = 0; folder < 600; ++folder) {
        path += "é/";
    }
    CHECK(tutti_bank_open(path.c_str(), &error) == nullptr);
    CHECK(error.status == TUTTI_ERROR_FILE);
    CHECK(std::string(error.message).ends_with("No such file or directory"));
    CHECK((error.message[0] & 0xC0) != 0x80);
    CHECK(tutti_settings_set(Settings().get(), "synth.gain", 1, &error) == TUTTI_OK);
    CHECK(error.message[0] == '\0');
}

TEST_CASE("bad arguments are refused") {
    Synth synth;
    float sample[8];
    float* const oneMissing[] = {sample, nullptr};
    for (const tutti_status status : {synth.noteOn(256, 60, 1),
                                      synth.noteOn(-1, 60, 1),
                                      synth.noteOn(0, 128, 1),
                                      synth.noteOn(0, 60, -1),
                                      synth.pitchBend(0, 16384),
                                      synth.pitchBend(0, -1),
                                      synth.programChange(0, 128),
                                      synth.sendMidi(nullptr, 1),
                                      synth.sendMidi(nullptr, 0, 0, 16),
                                      synth.selectPreset(256, 1, 0, 0),
                                      synth.set(nullptr, 0),
                                      synth.render(sample, 1, 4),
                                      synth.render(sample, 1, 0),
                                      synth.render(oneMissing, 1),
                                      synth.player().setLoops(0),
                                      synth.player().setSpeed(0),
                                      synth.player().seek(std::nan("")),
                                      tutti_render(synth.get(), nullptr, 2, 1),
                                      tutti_render(nullptr, sample, 2, 1),
                                      tutti_note_on(nullptr, 0, 0, 60, 1),
                                      tutti_player_play(nullptr, 0),
                                      tutti_player_add(synth.get(), nullptr),
                                      tutti_synth_add_bank(synth.get(), nullptr, 0, true),
                                      tutti_get_stats(synth.get(), nullptr, 8)}) {
        CHECK(status == TUTTI_ERROR_ARGUMENT);
    }
    CHECK(tutti_bank_open(nullptr, nullptr) == nullptr);
    CHECK(tutti_song_from_memory(nullptr, 5, nullptr, nullptr) == nullptr);
}

TEST_CASE("structures of an older or a newer size are filled as far as they go") {
    Synth synth;
    pull(synth, 100);
    struct {
        tutti_stats stats{.voices = 7};
        int later = 7;
    } newer;
    tutti_get_stats(synth.get(), &newer.stats, sizeof(std::int64_t));
    CHECK(newer.stats.frame == 100);
    CHECK(newer.stats.voices == 7);
    tutti_get_stats(synth.get(), &newer.stats, sizeof newer);
    CHECK(newer.later == 0);
}

TEST_CASE("a snapshot shows voices and levels") {
    Synth synth = synthWithBank();
    tutti_snapshot snapshot{};
    tutti_voice voices[2] = {{}, {.key = -1}};
    const auto look = [&] {
        return tutti_get_snapshot(synth.get(), &snapshot, sizeof snapshot, voices, 1, sizeof *voices);
    };
    CHECK(look() == TUTTI_ERROR_UNAVAILABLE);
    tutti_set_monitoring(synth.get(), true);
    synth.noteOn(3, 60, 127);
    synth.noteOn(4, 60, 127);
    hear(synth, 0.2);
    CHECK(look() == TUTTI_OK);
    CHECK(snapshot.voices == 2);
    CHECK(snapshot.rms[0] > 0);
    CHECK(voices[0].key == 60);
    CHECK(voices[0].stage == TUTTI_SUSTAIN);
    CHECK(voices[1].key == -1);
}

/// Every [any], [event] and [render] function. Returns the worst status.
tutti_status callAsPlugin(tutti_synth* synth, const Bank& bank, const Song& song,
                          int turn) TUTTI_NONBLOCKING {
    float floats[2][200];
    std::int16_t integers[2][200];
    float* const floatSides[] = {floats[0], floats[1]};
    std::int16_t* const integerSides[] = {integers[0], integers[1]};
    const std::uint8_t midi[] = {0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7, 0x91, 60, 100};
    const bool described =
        *tutti_version() != 0 && *tutti_status_text(-1) != 0 && tutti_parameter_at(0) != nullptr &&
        tutti_parameter_find("synth.gain") != nullptr && tutti_bank_get_info(bank.get()) != nullptr &&
        tutti_bank_preset_at(bank.get(), 0) != nullptr && tutti_song_get_info(song.get()) != nullptr;
    double gain = 0;
    tutti_channel channel;
    tutti_stats stats;
    tutti_player_status player;
    const tutti_event note{.kind = TUTTI_NOTE_ON, .number = 50, .value = 90};
    tutti_tuning tuning{};
    std::ranges::fill(tuning.cents, 6000);
    return std::min<tutti_status>({described ? TUTTI_OK : TUTTI_ERROR_NOT_FOUND,
                                   tutti_set_monitoring(synth, turn % 2 == 0),
                                   tutti_synth_set(synth, "synth.interpolation", turn % 4),
                                   tutti_synth_set(synth, "synth.polyphony", 1 + turn * 20),
                                   tutti_synth_set(synth, "synth.chorus.nr", turn),
                                   tutti_synth_get(synth, "synth.gain", &gain),
                                   tutti_note_on(synth, 3, 0, 60, 100),
                                   tutti_note_off(synth, 90, 0, 60),
                                   tutti_control_change(synth, 0, 0, 1, turn),
                                   tutti_program_change(synth, 0, 0, 1),
                                   tutti_pitch_bend(synth, 0, 0, turn),
                                   tutti_send_midi(synth, 0, 0, midi, sizeof midi),
                                   tutti_select_preset(synth, 0, 1, 0, 1),
                                   tutti_get_channel(synth, 0, &channel, sizeof channel),
                                   tutti_send(synth, 0, &note),
                                   tutti_schedule(synth, 700 * turn, 1, &note),
                                   tutti_schedule(synth, 1 << 30, 2, &note),
                                   tutti_schedule_timer(
                                       synth, 0, 1, [](void*, std::int64_t) {}, nullptr),
                                   tutti_cancel(synth, 2),
                                   tutti_set_generator(synth, 0, 8, -100),
                                   tutti_get_generator(synth, 0, 8, floats[0]),
                                   tutti_set_tuning(synth, 0, turn, &tuning, true),
                                   tutti_get_tuning(synth, 0, turn, &tuning),
                                   tutti_select_tuning(synth, 0, 0, turn, true),
                                   tutti_player_play(synth, 0),
                                   tutti_player_set_loops(synth, -1),
                                   tutti_player_set_bpm(synth, 100),
                                   tutti_player_set_speed(synth, 30),
                                   tutti_render(synth, floats[0], 2, 100),
                                   tutti_player_seek(synth, 0.5),
                                   tutti_player_seek_tick(synth, 40000),
                                   tutti_render_s16(synth, integers[0], 2, 100),
                                   tutti_render_planar(synth, floatSides, 2, 200),
                                   tutti_player_next(synth),
                                   tutti_render_planar_s16(synth, integerSides, 2, 200),
                                   tutti_player_pause(synth),
                                   tutti_player_stop(synth),
                                   tutti_player_get_status(synth, &player, sizeof player),
                                   tutti_get_stats(synth, &stats, sizeof stats),
                                   turn % 10 == 9 ? tutti_reset(synth) : TUTTI_OK});
}

tutti_status renderAsSoundCard(Synth& synth) TUTTI_NONBLOCKING {
    std::int16_t samples[2 * 256];
    return synth.render(samples, 256);
}

// `scripts/sanitize realtime` stops at any allocation, lock or I/O in these two functions.
TEST_CASE("the calls promised to be real-time safe run in a real-time context") {
    const Bank bank = bankOf();
    const Song song = songOf(busySong().rmi(smallBank().bytes(), 0));
    Synth plugin = playing(busySong().bytes(), {}, TUTTI_SINGLE_CALLER);
    plugin.player().add(song);
    Synth live = playing(busySong().bytes(), {}, TUTTI_LIVE);
    for (int turn = 0; turn < 50; ++turn) {
        CHECK(callAsPlugin(plugin.get(), bank, song, turn) == TUTTI_OK);
        live.noteOn(0, 40 + turn, 100);
        CHECK(renderAsSoundCard(live) == TUTTI_OK);
    }
}

TEST_CASE("a profiler measures the frames it was asked for, and a synthesizer has one at a time") {
    Synth synth = synthWithBank();
    tutti_error error;
    tutti_profiler* profiler = tutti_profiler_create(synth.get(), &error);
    REQUIRE(error.status == (kProfiler ? TUTTI_OK : TUTTI_ERROR_UNAVAILABLE));
    CHECK(tutti_profiler_create(synth.get(), &error) == nullptr);
    CHECK(error.status == TUTTI_ERROR_UNAVAILABLE);
    CHECK(tutti_profiler_start(nullptr, 1) == TUTTI_ERROR_ARGUMENT);
    if (kProfiler) {
        tutti_profile profile{};
        tutti_probe probes[TUTTI_PROBE_ONE_VOICE + 1];
        const auto read = [&] {
            return tutti_profiler_read(profiler, &profile, sizeof profile, probes, std::size(probes),
                                       sizeof *probes);
        };
        synth.noteOn(0, 60, 100);
        tutti_profiler_start(profiler, 1024);
        pull(synth, 512);
        CHECK(read() == TUTTI_ERROR_UNAVAILABLE);
        pull(synth, 1024);
        CHECK(read() == TUTTI_OK);
        CHECK(profile.frames == 1024);
        CHECK(profile.probes == TUTTI_PROBE_RELEASE + 1);
        CHECK(profile.max_voices >= 0);
        CHECK(std::string(probes[TUTTI_PROBE_ONE_VOICE].name) == "one_voice");
        const tutti_probe& write = probes[TUTTI_PROBE_WRITE];
        CHECK(write.count == 2);
        CHECK(write.mean == doctest::Approx(write.load * 512e6 / 44100));
    }
    tutti_profiler_destroy(profiler);
}

TEST_CASE("tutti_note_off ends a key however often it was struck, and MIDI bytes pair up") {
    Synth synth = synthWithBank(dry());
    const std::array<std::uint8_t, 3> on{0x90, 69, 127};
    synth.sendMidi(on.data(), on.size());
    hear(synth, 0.1);
    synth.sendMidi(on.data(), on.size());
    SUBCASE("by name") {
        synth.noteOff(0, 69);
    }
    SUBCASE("by velocity 0") {
        synth.noteOn(0, 69, 0);
    }
    SUBCASE("as bytes") {
        const std::array<std::uint8_t, 3> off{0x80, 69, 0};
        synth.sendMidi(off.data(), off.size());
        CHECK(hear(synth, 3).level(2.9, 3) > -50);
        synth.sendMidi(off.data(), off.size());
    }
    CHECK(hear(synth, 3).level(2.9, 3) < -150);
}

TEST_CASE("DLS and SFZ banks open from a path and from memory") {
    const TempFolder folder;
    for (const std::string& path : writeOtherFormats(folder)) {
        const std::string bytes = readFile(path);
        for (const Bank& bank :
             {Bank::open(path), Bank::fromMemory(bytes.data(), bytes.size(), path.c_str())}) {
            Synth synth = synthWithBank(dry());
            synth.addBank(bank);
            synth.noteOn(0, 69, 127);
            CHECK(hear(synth, 0.4).pitch(0.1, 0.4) == Near{882, 0.1});
        }
    }
}

}  // namespace
}  // namespace tutti::test
