#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>

#include "engine/live/live_synth.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/onsets.h"
#include "tests/support/process.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound.h"

namespace tutti::test {
namespace {

using engine::ArrivalClock;
using engine::MidiInlet;
using Midi = std::vector<std::uint8_t>;
using Frames = std::vector<Frame>;

/// A dry synthesizer at 44.1 kHz with a looping sine, rendered as a freewheeling host would.
class LiveRig {
public:
    LiveRig() : live(drySettings()) {
        synth.loadBank(folder.write("sine.sf2", BankSpec{}.bytes()));
        render(0);  // takes the player off its own thread
        live.setBurst(256);
    }

    Sound render(Frame frames) {
        Sound sound{44100, std::vector<float>(frames), std::vector<float>(frames)};
        Frame done = 0;
        do {
            const auto count = static_cast<int>(std::min<Frame>(frames - done, 256));
            live.renderInOrder(std::array{sound.left.data() + done, sound.right.data() + done}, count);
            done += count;
        } while (done < frames);
        return sound;
    }

    /// Plays from a moment at which nothing has been fed yet, and renders up to it.
    void play(const std::vector<Bytes>& songs, int loops = 1) {
        for (const Bytes& song : songs) {
            synth.transport().load(folder.write("song.mid", song));
        }
        const Frame start = synth.now() + 16384;
        synth.transport().setLoops(loops);
        synth.transport().play(start);
        render(start - synth.now());
    }

    int voicesAfter(Frame frames) {
        render(frames);
        return synth.activeVoices();
    }

    TempFolder folder;
    engine::LiveSynth live;
    engine::Synth& synth = live.synth();

private:
    static engine::Settings drySettings() {
        engine::Settings settings;
        settings.assign("synth.reverb.active=0");
        settings.assign("synth.chorus.active=0");
        return settings;
    }
};

Frames distancesOf(const Sound& sound) {
    Frames onsets = onsetsOf(sound.left);
    std::ranges::transform(onsets, onsets.begin(), [first = onsets.at(0)](Frame at) { return at - first; });
    return onsets;
}

TEST_CASE("events keep their distances and are never late, however callbacks come") {
    constexpr double kRate = 48000;
    constexpr int kPeriod = 256;
    int bunch = 1;
    double speed = 1;
    SUBCASE("with jitter") {}
    SUBCASE("three at a time") {
        bunch = 3;
    }
    SUBCASE("from a slow crystal") {
        speed = 1 - 1e-4;
    }
    SUBCASE("from a fast crystal") {
        speed = 1 + 1e-4;
    }
    ArrivalClock clock(kRate);
    std::minstd_rand random(1);
    double worst = 0;
    for (Frame start = 0; start < 60 * 48000; start += kPeriod * bunch) {
        const auto timeOf = [&](Frame frame) { return 1000 + static_cast<double>(frame) / (kRate * speed); };
        const double lateness = start % 5 == 0 ? 0 : 1e-6 * static_cast<double>(random() % 2000);
        for (int i = 1; i <= bunch; ++i) {
            clock.observe(timeOf(start) + lateness, start + i * kPeriod);
        }
        const Frame arrival = start + 100 + static_cast<Frame>(random() % 150);
        worst = std::max(
            worst, std::abs(static_cast<double>(clock.frameAt(timeOf(arrival)) - arrival - kPeriod * bunch)));
    }
    CHECK(worst <= 3);  // snapping to callbacks would be off by up to 250
}

TEST_CASE("the arrival clock forgets a dropout, and is exact past 2^32 frames") {
    constexpr Frame kFar = Frame{1} << 40;
    ArrivalClock clock(1000);
    CHECK(clock.frameAt(5) == 0);
    clock.observe(1e6, kFar + 10);
    CHECK(clock.frameAt(1e6 + 0.003) == kFar + 13);
    for (int period = 1; period <= 51; ++period) {
        clock.observe(1e6 + 0.1 + 0.01 * period, kFar + 10 + 10 * period);
    }
    CHECK(clock.frameAt(1e6 + 0.613) == kFar + 523);
}

TEST_CASE_FIXTURE(LiveRig, "an arriving event is neither late nor held for long") {
    render(100000);  // far faster than real time, which puts the clock out
    CHECK(live.arrivalFrame() >= synth.now());
    std::this_thread::sleep_for(std::chrono::milliseconds(100));  // as in a dropout
    CHECK(live.arrivalFrame() == synth.now() + 512);
}

TEST_CASE_FIXTURE(LiveRig, "an inlet plays its bytes at their frames, through the router") {
    MidiInlet inlet(live.inbox());
    synth.editRouter([](midi::Router& router) {
        router.clear();
        REQUIRE(router.add({.first = {.add = 12}}));
    });
    inlet.post(1001, Midi{0x90, 57});
    inlet.post(1001, Midi{127});
    inlet.post(9000, Midi{57, 0});
    inlet.post(15004, Midi{0xF8, 57, 127});
    const Sound sound = render(20000);
    CHECK(distancesOf(sound) == Frames{0, 14003});
    CHECK(sound.pitch(0.05, 0.2) == Near{441, 1});
}

TEST_CASE_FIXTURE(LiveRig, "SysEx longer than a packet arrives whole") {
    MidiInlet inlet(live.inbox());
    inlet.post(0,
               Midi{0xF0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x15, 0x02, 0x18, 0xF7});  // drums on channel 1
    CHECK(waitUntil([&] { return synth.channel(0).drums; }));  // by the MIDI thread alone
}

TEST_CASE_FIXTURE(LiveRig, "a source that goes lets go of its own keys and pedals, and of no others") {
    MidiInlet staying(live.inbox());
    std::optional<MidiInlet> going(std::in_place, live.inbox(), 0, 8);
    staying.post(0, Midi{0x91, 60, 100});
    going->post(0, Midi{0xB0, 64, 127, 0x90, 60, 100, 60, 0, 62, 100, 0x91, 64, 100});
    REQUIRE(voicesAfter(8192) == 4);
    SUBCASE("closed") {
        going.reset();
    }
    SUBCASE("disconnected") {
        going->letGo();
    }
    SUBCASE("overflowing") {
        going->post(0, Midi(100, 0));
        CHECK(live.inbox().dropped() == 1);
    }
    CHECK(voicesAfter(8192) == 1);
}

TEST_CASE_FIXTURE(LiveRig, "live output stays within full scale, and fades out without a step") {
    synth.set(engine::Param::Gain, 10);
    for (const std::uint8_t key : {45, 52, 57}) {
        synth.send(0, {midi::Kind::NoteOn, 0, key, 127});
    }
    const auto peakOf = [](std::span<const float> samples) {
        return std::abs(std::ranges::max(samples, {}, [](float sample) { return std::abs(sample); }));
    };
    const float peak = peakOf(render(20000).left);
    CHECK(peak > 0.9);
    CHECK(peak <= 1);
    CHECK(live.lastAudible() == 20000);

    live.fadeOut();
    const std::vector<float> fading = render(2048).left;
    CHECK(peakOf(std::span(fading).first(400)) > 0.2);
    CHECK(peakOf(std::span(fading).subspan(800)) < 0.1);
    CHECK(peakOf(std::span(fading).subspan(890)) == 0);
    CHECK(live.lastAudible() == 20000 + 1024);
}

TEST_CASE_FIXTURE(LiveRig, "songs and their repeats follow without a gap, while a keyboard plays along") {
    play({SongBuilder().note(69, 0.02).endAt(5003 / 44100.0).bytes(),
          SongBuilder().note(69, 0.02).endAt(9001 / 44100.0).bytes()},
         2);
    while (synth.transport().feedStretch(synth.now() + 20000) <
           synth.now() + 20000) {  // far ahead of the keyboard
    }
    MidiInlet keyboard(live.inbox());
    keyboard.post(synth.now() + 9500, Midi{0x90, 69, 127});
    keyboard.post(synth.now() + 10400, Midi{0x80, 69, 0});
    CHECK(distancesOf(render(40000)) == Frames{0, 5003, 9500, 14004, 19007});
    CHECK(synth.transport().status().state == engine::Transport::State::Finished);
    CHECK(synth.link().lateCommands == 0);
}

TEST_CASE_FIXTURE(LiveRig, "a song's own bank plays for that song alone") {
    const Bytes octaveUp = oneZoneBank({{banks::Gen::CoarseTune, 12}}).bytes();
    const SongBuilder song = SongBuilder().note(69, 0.2).endAt(0.3);
    play({song.bytes(), song.rmi(octaveUp, 0), song.bytes()});
    const Sound sound = render(44100);
    CHECK(sound.pitch(0.02, 0.18) == Near{441, 2});
    CHECK(sound.pitch(0.32, 0.48) == Near{882, 2});
    CHECK(sound.pitch(0.62, 0.78) == Near{441, 2});
}

TEST_CASE_FIXTURE(LiveRig, "the player's thread follows the audio clock, and runs only a little ahead") {
    play({SongBuilder().note(69, 10).bytes()});
    std::array<float, 256> side{};
    std::array<float, 256> other{};
    for (int period = 0; period < 100; ++period) {
        live.render(std::array{side.data(), other.data()}, 256);
    }
    const double rendered = 25600 / 44100.0;
    REQUIRE(waitUntil([&] { return synth.transport().status().seconds > rendered; }));
    CHECK(synth.transport().status().seconds < rendered + 0.1);
}

TEST_CASE_FIXTURE(LiveRig, "the notes of an unloaded bank ring out, and then it is freed") {
    std::shared_ptr<const banks::Bank> bank =
        banks::Bank::open(folder.write("high.sf2", oneZoneBank({{banks::Gen::CoarseTune, 12}}).bytes()));
    bank->loadAll(1);
    const std::weak_ptr<const banks::Bank> watch = bank;
    const int id = synth.addBank(std::exchange(bank, nullptr));
    synth.send(0, {midi::Kind::NoteOn, 0, 69, 127});
    render(4096);
    REQUIRE(synth.unloadBank(id));
    CHECK(render(8192).pitch(0, 0.18) == Near{882, 2});
    CHECK_FALSE(watch.expired());
    synth.send(kNow, {midi::Kind::NoteOff, 0, 69, 0});
    render(8192);
    CHECK(waitUntil([&] { return watch.expired(); }));
}

TEST_CASE_FIXTURE(LiveRig,
                  "at another rate the notes keep their pitch, and the song its place and its pace") {
    play({SongBuilder().note(69, 1).at(1.5).note(81, 1).bytes()});
    render(22050);
    live.setSampleRate(96000);
    Sound sound = render(2 * 96000);
    sound.rate = 96000;
    CHECK(sound.pitch(0.05, 0.45) == Near{441, 0.5});
    CHECK(sound.level(0.6, 0.99) < -150);
    // What had been fed already, which is the rest of a block, passes at the new rate.
    CHECK(static_cast<double>(onsetsOf(sound.left).at(1)) == Near{96000, kBlockFrames});
    CHECK(sound.pitch(1.1, 1.9) == Near{882, 0.5});
}

}  // namespace
}  // namespace tutti::test
