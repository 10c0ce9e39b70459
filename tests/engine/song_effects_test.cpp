// The effects that songs choose, from their messages to the sound.
#include <doctest/doctest.h>

#include <numeric>

#include "engine/synth/driver.h"
#include "midi/effects/standards.h"
#include "tests/engine/offline.h"
#include "tests/support/near.h"
#include "tests/support/noise.h"

namespace tutti::test {
namespace {

using engine::Param;

enum Voicing { kSine, kNoise, kClick };

BankSpec effectsBank() {
    std::vector<float> click(300);
    click[100] = 0.5F;
    return {
        .presets = {{},
                    {.program = kNoise, .zones = {{.target = 1}}},
                    {.program = kClick, .zones = {{.target = 2}}}},
        .instruments = {{}, {.zones = {{.generators = {kLooping}, .target = 1}}}, {.zones = {{.target = 2}}}},
        .samples = {{}, {.frames = noise(60000, 0.3F)}, {.frames = click}}};
}

// Each resets, and leaves the first channel without reverb.

SongBuilder gsSong() {
    return SongBuilder().gs({0x40, 0, 0x7F, 0}).controller(91, 0);
}

SongBuilder xgSong() {
    return SongBuilder().xg({0, 0, 0x7E, 0}).controller(91, 0);
}

SongBuilder gm2Song() {
    return SongBuilder().sysex({0x7E, 0x7F, 9, 3}).controller(91, 0);
}

SongBuilder gsInsertion(int type) {
    return gsSong().gs({0x40, 3, 0, type >> 8, type & 127}).gs({0x40, 3, 0x17, 0}).gs({0x40, 0x41, 0x22, 1});
}

SongBuilder xgVariation(int type) {
    return xgSong().xg({2, 1, 0x40, type >> 8, type & 127}).xg({2, 1, 0x5B, 0});
}

engine::RenderJob effectsJob(const SongBuilder& song, std::initializer_list<const char*> settings = {}) {
    static const auto kBank = banks::Bank::fromMemory(effectsBank().bytes(), "effects.sf2");
    engine::RenderJob job{.banks = {{kBank}}, .songs = {midi::Song::fromMemory(song.bytes(), "effects.mid")}};
    job.settings.assign("synth.gain=1");
    job.settings.assign("synth.cpu-cores=1");
    for (const char* setting : settings) {
        job.settings.assign(setting);
    }
    return job;
}

/// One note of `seconds` from 0.1 s, with two seconds in all.
Sound heard(SongBuilder song, Voicing voicing, double seconds = 1,
            std::initializer_list<const char*> settings = {}, int velocity = 127) {
    engine::RenderJob job =
        effectsJob(song.at(0).program(voicing).at(0.1).note(69, seconds, velocity), settings);
    job.excerpt.duration = 2;
    return render(job);
}

/// Of the left side's loudest frame from `from` on, after the click.
double echoMs(const Sound& sound, double from = 0.104) {
    const auto loudest =
        std::max_element(sound.left.begin() + static_cast<int>(from * sound.rate), sound.left.end(),
                         [](float a, float b) { return std::abs(a) < std::abs(b); });
    return static_cast<double>(loudest - sound.left.begin() - 4410 - 100) / 44.1;
}

double secondsToFall(const Sound& sound) {
    return 60 * 0.3 / (sound.level(0.45, 0.55) - sound.level(0.75, 0.85));
}

/// How far the level of 20 ms moves.
double swing(const Sound& sound) {
    std::vector<double> levels;
    for (int step = 15; step < 50; ++step) {
        levels.push_back(sound.level(0.02 * step, 0.02 * step + 0.02));
    }
    return std::ranges::max(levels) - std::ranges::min(levels);
}

TEST_CASE("each standard sets its reverb's time and level") {
    const auto time = [](SongBuilder song) {
        return secondsToFall(heard(song.controller(91, 127), kNoise, 0.2));
    };
    // Of white noise, whose treble falls sooner than its bass.
    CHECK(time(gsSong()) == Near{1.7, 0.3});
    CHECK(time(gsSong().gs({0x40, 1, 0x34, 10})) == Near{0.8, 0.15});
    CHECK(time(xgSong().xg({2, 1, 0, 2, 0})) == Near{0.8, 0.2});
    CHECK(time(xgSong().xg({2, 1, 2, 7})) == Near{1.0, 0.2});
    CHECK(time(gm2Song().sysex({0x7F, 0x7F, 4, 5, 1, 1, 1, 1, 1, 1, 40})) == Near{1.0, 0.2});

    const auto tail = [](SongBuilder song) {
        return heard(song.controller(91, 127), kNoise, 0.2).level(0.5, 1);
    };
    CHECK(tail(gsSong().gs({0x40, 1, 0x33, 32})) == Near{tail(gsSong()) - 6, 0.1});
    CHECK(tail(xgSong().xg({2, 1, 0x0C, 32})) == Near{tail(xgSong()) - 6, 0.1});
    CHECK(tail(xgSong().xg({2, 1, 0, 0, 0})) < -150);
    const Sound delayed = heard(gsSong().controller(91, 127).gs({0x40, 1, 0x37, 100}), kClick);
    CHECK(delayed.level(0.11, 0.21) < -150);
    CHECK(delayed.level(0.22, 0.3) > -80);
}

TEST_CASE("echoes come when they are told to") {
    const auto ms = [](const SongBuilder& song) { return echoMs(heard(song, kClick)); };
    CHECK(ms(gsSong().controller(94, 127)) == Near{340, 0.05});
    CHECK(ms(gsSong().controller(94, 127).gs({0x40, 1, 0x50, 4})) == Near{250, 0.05});
    CHECK(ms(gsSong().controller(91, 127).gs({0x40, 1, 0x30, 6})) == Near{112, 0.05});
    CHECK(ms(gsSong().controller(93, 127).gs({0x40, 1, 0x3C, 100, 0, 0})) == Near{20.2, 0.2});
    CHECK(ms(gsInsertion(0x0150)) == Near{150, 0.05});
    CHECK(ms(xgVariation(0x0600).xg({2, 1, 0x42, 1000 >> 7, 1000 & 127})) == Near{100, 0.05});
    CHECK(ms(xgSong().xg({3, 1, 0, 6, 0}).xg({3, 1, 0x0C, 0}).xg({3, 1, 0x30, 1000 >> 7, 1000 & 127})) ==
          Near{100, 0.05});
    CHECK(ms(xgSong().xg({2, 1, 0x5A, 1}).controller(94, 127)) == Near{333.3, 0.05});
    CHECK(heard(SongBuilder().controller(94, 127), kClick).level(0.11, 2) < -150);
}

TEST_CASE("effects send to each other") {
    // The first of each pair is silent by then.
    const auto late = [](const SongBuilder& song) { return heard(song, kNoise, 0.1).level(0.9, 1.2); };
    SongBuilder gsChorus = gsSong().controller(93, 127);
    SongBuilder gsDelay = gsSong().controller(94, 127).gs({0x40, 1, 0x52, 80}).gs({0x40, 1, 0x59, 64});
    SongBuilder xgChorus = xgSong().controller(93, 127);
    SongBuilder gm2Chorus = gm2Song().controller(93, 127);
    SongBuilder variation = xgSong().xg({2, 1, 0x40, 0x46, 0}).xg({2, 1, 0x5A, 1}).controller(94, 127);
    SongBuilder inserted = gsInsertion(0x0125);
    SongBuilder xgInserted = xgVariation(0x4600);
    for (const SongBuilder* song :
         {&gsChorus, &gsDelay, &xgChorus, &gm2Chorus, &variation, &inserted, &xgInserted}) {
        CHECK(late(*song) < -120);
    }
    CHECK(late(SongBuilder(gsChorus).gs({0x40, 1, 0x3F, 127})) > -80);
    CHECK(late(gsChorus.gs({0x40, 1, 0x40, 127})) > -80);
    CHECK(late(gsDelay.gs({0x40, 1, 0x5A, 127})) > -80);
    CHECK(late(xgChorus.xg({2, 1, 0x2E, 64})) > -80);
    CHECK(late(gm2Chorus.sysex({0x7F, 0x7F, 4, 5, 1, 1, 1, 1, 2, 4, 127})) > -80);
    CHECK(late(variation.xg({2, 1, 0x58, 64})) > -80);
    CHECK(late(inserted.gs({0x40, 3, 0x17, 127})) > -80);
    CHECK(late(xgInserted.controller(91, 127)) > -80);
}

TEST_CASE("a part whose dry level is 0 is heard through XG's variation alone") {
    const Sound sound = heard(xgSong().xg({2, 1, 0x5A, 1}).controller(94, 127).xg({8, 0, 0x11, 0}), kClick);
    CHECK(sound.level(0, 0.4) < -150);
    CHECK(sound.level(0.4, 0.5) > -70);
}

TEST_CASE("the equalizers lift and cut by the decibels asked for, but not a part that is switched past") {
    const Sound flat = heard(gsSong(), kNoise);
    const auto lift = [&](const SongBuilder& song, double hertz) {
        return heard(song, kNoise).tone(hertz, 0.2, 1) - flat.tone(hertz, 0.2, 1);
    };
    SongBuilder gs = gsSong().gs({0x40, 2, 0, 1, 70, 0, 58});
    CHECK(lift(gs, 50) == Near{6, 0.3});
    CHECK(lift(gs, 15000) == Near{-6, 0.3});
    CHECK(lift(gs.gs({0x40, 0x41, 0x20, 0}), 50) == Near{0, 0.01});
    CHECK(lift(xgSong().xg({2, 0x40, 9, 73, 34}), 1000) == Near{9, 0.3});
    CHECK(lift(xgVariation(0x4D00), 50) == Near{6, 0.3});
    CHECK(lift(gsInsertion(0x0100), 19000) == Near{-12, 0.5});
}

TEST_CASE("each family of insertion effects does what it is known for, in GS and in XG") {
    const Sound sine = heard(gsSong(), kSine);
    const Sound hiss = heard(gsSong(), kNoise);
    CHECK(heard(gsInsertion(0), kSine).left == sine.left);
    CHECK(heard(xgVariation(0x5000), kSine).left == sine.left);

    for (const SongBuilder& song :
         {gsInsertion(0x0110), gsInsertion(0x0111), xgVariation(0x4900), xgVariation(0x4A00)}) {
        const Sound driven = heard(song, kSine);
        CHECK(driven.tone(3 * 441, 0.3, 1) > driven.tone(441, 0.3, 1) - 20);
        CHECK(driven.level(0.3, 1) == Near{sine.level(0.3, 1) - 3, 5});
    }
    for (const SongBuilder& song :
         {gsInsertion(0x0130), gsInsertion(0x0131).gs({0x40, 3, 3, 30}), xgVariation(0x5300)}) {
        // 12 dB apart at the input.
        CHECK(heard(song, kSine).level(0.6, 1) - heard(song, kSine, 1, {}, 64).level(0.6, 1) == Near{2, 2});
    }
    for (const SongBuilder& song : {gsInsertion(0x0125), xgVariation(0x4600)}) {
        const Sound trembling = heard(song, kSine);
        CHECK(swing(trembling) > 4);
        CHECK(trembling.left == trembling.right);
    }
    for (const SongBuilder& song : {gsInsertion(0x0126), xgVariation(0x4700)}) {
        Sound panned = heard(song, kSine);
        CHECK(swing(panned) > 7);
        std::ranges::transform(panned.left, panned.right, panned.left.begin(), std::plus<>());
        CHECK(swing(panned) < 0.5);
    }
    // Notches or a peak that move make a steady tone swell and fade.
    for (const SongBuilder& song :
         {gsInsertion(0x0120), xgVariation(0x4800), gsInsertion(0x0123), xgVariation(0x4300),
          gsInsertion(0x0142), xgVariation(0x4100), gsInsertion(0x0121), xgVariation(0x4E00)}) {
        CHECK(swing(heard(song, kSine)) > 4);
    }
    const Sound wah = heard(gsInsertion(0x0121).gs({0x40, 3, 8, 0}), kNoise);
    const auto passed = [&](double hertz) { return wah.tone(hertz, 0.2, 1) - hiss.tone(hertz, 0.2, 1); };
    CHECK(passed(1290) > passed(200) + 20);
    CHECK(passed(1290) > passed(8000) + 20);

    // A turning speaker puts sidebands beside a tone, as far off as it turns fast.
    const Sound fast = heard(gsInsertion(0x0122).gs({0x40, 3, 0x0D, 127}), kSine, 1.9);
    CHECK(fast.tone(441 + 6.4, 0.2, 2) > heard(gsInsertion(0x0122), kSine, 1.9).tone(441 + 6.4, 0.2, 2) + 20);
    CHECK(swing(heard(xgVariation(0x4500), kSine)) > 2);
}

TEST_CASE("a part's controllers move its insertion effect") {
    SongBuilder gs = gsInsertion(0x0125).gs({0x40, 3, 5, 0}).gs({0x40, 3, 0x1D, 16, 127});
    CHECK(swing(heard(gs, kSine)) < 0.5);
    CHECK(swing(heard(gs.controller(16, 127), kSine)) > 10);
    SongBuilder xg = xgVariation(0x4600).xg({2, 1, 0x42, 0, 0}).xg({2, 1, 0x5F, 127});
    CHECK(swing(heard(xg, kSine)) < 0.5);
    CHECK(swing(heard(xg.controller(16, 80), kSine)) > 4);
}

/// Every GS type and then every XG type that Tutti knows, each for `seconds`, on a note that is held.
SongBuilder allTypes(double seconds, std::optional<int> extreme = {}) {
    SongBuilder song = gsInsertion(0).noteOn(69);
    midi::EffectMemory memory;
    for (int type = 0x0100; type <= 0x1108; type += (type & 127) == 127 ? 129 : 1) {
        memory.write(midi::EffectMemory::kGsInsertion, 0, type >> 8);
        memory.write(midi::EffectMemory::kGsInsertion, 1, type & 127);
        midi::UnitPlan plan;
        static const midi::Channel kPlayer;
        midi::gs::planInsertion(memory[midi::EffectMemory::kGsInsertion], kPlayer, plan);
        if (plan.name != "unknown") {
            SongBuilder::Data message{0x40, 3, 0, type >> 8, type & 127, 0};
            message.resize(extreme ? 26 : 5, extreme.value_or(0));
            song.after(seconds).gs(message);
        }
    }
    song.after(seconds).noteOff(69).after(0.3).xg({0, 0, 0x7E, 0}).xg({2, 1, 0x5B, 0}).after(0.3).noteOn(69);
    for (int type = 0x0100; type < 0x7F00; type += (type & 127) == 8 ? 248 : 1) {
        if (midi::xg::typeOf(type >> 8, type & 127).number == type) {
            SongBuilder::Data message{2, 1, 0x40, type >> 8, type & 127};
            message.resize(extreme ? 25 : 5, extreme.value_or(0));
            song.after(seconds).xg(message).xg({2, 1, 0x20, type >> 8, type & 127});
        }
    }
    return song.after(seconds).noteOff(69);
}

TEST_CASE("no type and no value makes a sound that is not finite, is unbounded or never ends") {
    for (const std::optional<int> extreme : {std::optional<int>(), std::optional(0), std::optional(127)}) {
        for (const char* rate : {"synth.sample-rate=8000", "synth.sample-rate=44100"}) {
            INFO(extreme.value_or(-1), " ", std::string(rate));
            engine::RenderJob job =
                effectsJob(allTypes(0.05, extreme).after(0.1).xg({0, 0, 0x7E, 0}), {rate});
            const Sound sound = render(job);
            CHECK(sound.level(0, sound.seconds()) > -60);
            CHECK(
                std::ranges::all_of(sound.left, [&](float x) { return std::abs(x) < (extreme ? 100 : 2); }));
            CHECK(static_cast<double>(sound.left.size()) / job.settings.number(Param::SampleRate) <
                  job.songs[0]->seconds() + 6);
        }
    }
}

TEST_CASE("an effect's type and its values change without a click") {
    // A click has treble, which a pure tone through linear effects has not.
    SongBuilder song =
        gsInsertion(0).controller(93, 60).controller(94, 60).gs({0x40, 3, 0x19, 60}).noteOn(69).at(0.3);
    for (const int type : {0x0100, 0x0120, 0x0121, 0x0122, 0x0123, 0x0125, 0x0142, 0x0150, 0x0152, 0x0000}) {
        song.after(0.2)
            .gs({0x40, 3, 0, type >> 8, type & 127})
            .after(0.1)
            .gs({0x40, 3, 3, 90, 70, 60})
            .gs({0x40, 1, 0x52, type % 97});
        song.gs({0x40, 2, 1, 52 + type % 24})
            .gs({0x40, 1, 0x38, type % 8})
            .gs({0x40, 1, 0x30, type % 7})
            .gs({0x40, 3, 0x17, type % 90});
    }
    engine::RenderJob job = effectsJob(song.after(0.5).noteOff(69));
    job.excerpt.duration = job.songs[0]->seconds() - 0.01;
    std::vector<float> frames = render(job).left;
    frames.erase(frames.begin(), frames.begin() + 22050);
    REQUIRE(std::ranges::max(frames) > 0.1);
    for (int order = 0; order < 3; ++order) {
        std::adjacent_difference(frames.begin(), frames.end(), frames.begin());
    }
    // A step of a hundredth of the tone would make 0.005.
    CHECK(std::abs(std::ranges::max(std::span(frames).subspan(3), {}, [](float x) { return std::abs(x); })) <
          0.003);
}

TEST_CASE(
    "effects give the same samples at any buffer size and thread count, and nearly on any instruction set") {
    engine::RenderJob job = effectsJob(allTypes(0.012)
                                           .at(0)
                                           .program(kNoise)
                                           .channel(1)
                                           .controller(94, 90)
                                           .gs({0x40, 2, 1, 70})
                                           .at(0.0503)
                                           .note(60, 0.3));
    job.excerpt.duration = job.songs[0]->seconds();
    const Sound whole = render(job);

    engine::Synth synth(job.settings, {.pace = audio::Pace::Offline});
    synth.addBanks(job.banks);
    synth.transport().add(job.songs[0]);
    synth.transport().play(0);
    engine::Driver driver(synth, engine::Driver::Mode::Offline);
    Sound pieces{44100, std::vector<float>(whole.left.size()), std::vector<float>(whole.left.size())};
    for (int at = 0, size = 1; at < std::ssize(whole.left); at += size, size = size * 7 % 101) {
        driver.render(std::array{&pieces.left[at], &pieces.right[at]},
                      std::min<int>(size, std::ssize(whole.left) - at));
    }
    CHECK(pieces.left == whole.left);
    CHECK(pieces.right == whole.right);

    job.settings.assign("synth.cpu-cores=3");
    CHECK(render(job).left == whole.left);
    job.settings.assign("synth.scheme=scalar");
    const Sound scalar = render(job);
    for (const audio::Target target : audio::supportedTargets()) {
        if (target != audio::Target::Scalar) {
            job.settings.assign("synth.scheme=vector");
            job.settings.set(Param::InstructionSet, nameOf(target));
            CHECK(difference(render(job), scalar).level(0, 3) < scalar.level(0, 3) - 70);
        }
    }
}

TEST_CASE("an inserted note starts on its frame even if its event comes with the buffer that it is in") {
    const auto play = [](int size) {
        const engine::RenderJob job = effectsJob(gsInsertion(0x0400).gs({0x40, 2, 1, 70}));
        job.banks[0].bank->loadAll(1);
        engine::Synth synth(job.settings);
        synth.addBanks(job.banks);
        job.songs[0]->forEachEvent([&](const midi::Event& event) { synth.send(0, event); });
        std::vector<float> left(6000);
        std::vector<float> right(6000);
        for (int at = 0; at < 6000; at += size) {
            for (const int frame : {1003, 1010, 3001}) {
                if (frame >= at && frame < at + size) {
                    synth.send(frame, midi::Event::of(midi::Kind::NoteOn, 0, 60 + frame % 12, 127));
                }
            }
            synth.render(std::array{&left[at], &right[at]}, size);
        }
        return left;
    };
    const std::vector<float> left = play(6000);
    CHECK(std::ranges::find_if(left, [](float x) { return x != 0; }) - left.begin() == Near{1004, 1});
    CHECK(play(5) == left);
}

TEST_CASE("the user's settings hold against a song, and one of them shuts its effects out") {
    SongBuilder song = gsSong().gs({0x40, 1, 0x34, 127}).controller(91, 127);
    const auto tail = [](const SongBuilder& which, std::initializer_list<const char*> settings) {
        return heard(which, kNoise, 0.2, settings);
    };
    CHECK(secondsToFall(tail(song, {})) > 3);
    CHECK(secondsToFall(tail(song, {"synth.reverb.room-size=0"})) == Near{0.67, 0.15});
    CHECK(tail(song, {"synth.reverb.level=0.45"}).level(0.5, 1) ==
          Near{tail(song, {}).level(0.5, 1) - 6, 0.1});
    CHECK(tail(song, {"synth.reverb.active=0"}).level(0.5, 2) < -150);
    CHECK(tail(SongBuilder(song).gs({0x40, 1, 0x30, 6}), {"synth.reverb.active=0"}).level(0.5, 2) < -150);

    song.gs({0x40, 3, 0, 1, 0x11}).gs({0x40, 0x41, 0x22, 1}).gs({0x40, 2, 1, 76}).controller(94, 127);
    const SongBuilder plain = SongBuilder().controller(91, 127);
    CHECK(tail(song, {"synth.song-effects=0"}).left == tail(plain, {}).left);

    // The next song has the user's reverb again.
    engine::RenderJob job = effectsJob(song.endAt(0.2));
    job.songs.push_back(effectsJob(SongBuilder(plain).program(kNoise).note(69, 0.1)).songs[0]);
    CHECK(secondsToFall(render(job)) == Near{0.95, 0.15});
}

TEST_CASE("the thread count changes no sample of many voices that send to the delay") {
    SongBuilder song = gsSong().controller(94, 127).program(kNoise);
    for (int key = 0; key < 128; ++key) {
        song.note(key, 1, 30);
    }
    song.at(0.3).controller(94, 40);
    const Sound alone = render(effectsJob(song));
    REQUIRE(alone.level(1.1, 1.3) > -70);
    CHECK(render(effectsJob(song, {"synth.cpu-cores=3"})).left == alone.left);
}

TEST_CASE("a module ignores the effects of another make") {
    CHECK(heard(xgSong().controller(91, 127).gs({0x40, 1, 0x33, 0}), kClick).left ==
          heard(xgSong().controller(91, 127), kClick).left);
}

TEST_CASE("stems add up to the mix through linear effects, while each goes through a distortion alone") {
    for (const int type : {0x0123, 0x0111}) {
        SongBuilder song =
            gsInsertion(type).gs({0x40, 0x42, 0x22, 1}).gs({0x40, 3, 0x17, 60, 60, 60}).gs({0x40, 2, 1, 70});
        engine::RenderJob job = effectsJob(song.note(69, 0.5).channel(1).at(0.1).note(76, 0.5));
        job.excerpt.duration = 1;
        const Sound mix = render(job);
        job.stems = true;
        const std::vector<Sound> stems = renderOutputs(job);
        const double rest =
            difference(difference(mix, stems.at(0)), stems.at(1)).level(0, 1) - mix.level(0, 1);
        CHECK((type == 0x0111 ? rest > -20 : rest < -100));
    }
}

TEST_CASE("the chorus loses at most 4 dB in a mono mix, with any number of copies") {
    const Sound dry = heard(SongBuilder(), kNoise, 1.8);
    for (const char* copies : {"synth.chorus.nr=1", "synth.chorus.nr=2", "synth.chorus.nr=3",
                               "synth.chorus.nr=4", "synth.chorus.nr=20"}) {
        Sound wet = difference(heard(SongBuilder().controller(93, 127), kNoise, 1.8, {copies}), dry);
        const double stereo = (wet.level(0.2, 1.9) + wet.swapped().level(0.2, 1.9)) / 2;
        REQUIRE(stereo > -60);
        std::ranges::transform(wet.left, wet.right, wet.left.begin(),
                               [](float a, float b) { return (a + b) / 2; });
        CHECK(stereo - wet.level(0.2, 1.9) < 4);
    }
}

}  // namespace
}  // namespace tutti::test
