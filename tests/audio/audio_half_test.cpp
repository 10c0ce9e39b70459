#include <doctest/doctest.h>
#include <sched.h>

#include <map>
#include <random>
#include <set>
#include <thread>

#include "tests/audio/random_commands.h"
#include "tests/support/near.h"
#include "tests/support/usual_effects.h"

namespace tutti::test {
namespace {

/// Renders with effects. Each command is pushed only just before the buffer it falls in, as a plug-in
/// host would deliver it.
Sound renderInBuffers(const RandomCommands& song, int frames, int bufferSize,
                      const audio::AudioOptions& options = {}) {
    VoiceRig rig(options, 640);
    rig.at(0, SetEffect{Unit::Reverb, kReverb});
    rig.at(0, SetEffect{Unit::Chorus, kChorus});
    rig.audio.voices.prepareSinc();
    auto next = song.commands.begin();
    for (int done = 0; done < frames; done += bufferSize) {
        for (; next != song.commands.end() && next->frame < done + bufferSize; ++next) {
            rig.at(next->frame, next->action);
        }
        rig.run(std::min(bufferSize, frames - done));
    }
    CHECK(rig.link.lateCommands == 0);
    return rig.sound;
}

bool same(const Sound& a, const Sound& b) {
    return a.left == b.left && a.right == b.right;
}

TEST_CASE("the buffer size never changes a sample") {
    for (unsigned seed = 1; seed <= 4; ++seed) {
        const RandomCommands song(seed, 40, 6000);
        const Sound whole = renderInBuffers(song, 7000, 7000);
        REQUIRE(whole.level(0, 0.1) > -40);
        for (const int size : {1, 17, 64, 100, 441, 2049}) {
            INFO("seed ", seed, ", buffers of ", size);
            CHECK(same(renderInBuffers(song, 7000, size), whole));
        }
    }
}

TEST_CASE("the thread count never changes a sample") {
    const RandomCommands song(7, 600, 8000);
    const Sound alone = renderInBuffers(song, 9000, 3000);
    for (const audio::Pace pace : {audio::Pace::Live, audio::Pace::Offline}) {
        for (const int threads : {2, 5}) {
            CHECK(same(renderInBuffers(song, 9000, 3000, {.threads = threads, .pace = pace}), alone));
        }
    }
}

TEST_CASE("separate outputs add up to the mix") {
    const RandomCommands song(3, 40, 6000);
    const Sound mix = renderInBuffers(song, 9000, 9000);
    VoiceRig rig({.threads = 2, .outputs = 4, .outputOfChannel = {0, 1, 2, 3}});
    rig.at(0, SetEffect{Unit::Reverb, kReverb});
    rig.at(0, SetEffect{Unit::Chorus, kChorus});
    rig.audio.voices.prepareSinc();
    REQUIRE(rig.link.commands.push(song.commands));
    std::vector<std::vector<float>> stems(8, std::vector<float>(9000));
    std::vector<float*> channels;
    channels.reserve(stems.size());
    for (std::vector<float>& stem : stems) {
        channels.push_back(stem.data());
    }
    rig.audio.render(channels, 9000);
    Sound residual = mix;
    for (int output = 0; output < 4; ++output) {
        CHECK(Sound{44100, stems[2 * output], {}}.level(0, 0.2) > -60);
        std::ranges::transform(residual.left, stems[2 * output], residual.left.begin(), std::minus<>());
    }
    CHECK(residual.level(0, 0.2) < mix.level(0, 0.2) - 110);
}

TEST_CASE("commands take effect in order of frame, and of arrival within a frame") {
    VoiceRig rig;
    rig.at(9000, UpdateVoice{{}, {.attenuation = 100}});
    rig.at(9000, UpdateVoice{{}, {.attenuation = 200}});
    rig.at(100, StartVoice{{}, kSine.window()});
    const Sound& sound = rig.runSeconds(0.4);
    CHECK(sound.level(0.3, 0.4) - sound.level(0.1, 0.2) == Near{-20, 0.05});
}

TEST_CASE("the sequencer sorts commands stably, whether they are late, near or far ahead") {
    CommandRing ring(4096);
    audio::Sequencer sequencer(ring);
    std::minstd_rand random;
    std::multimap<Frame, float> waiting;
    float serial = 0;
    for (Frame now = 0; now < 200'000;) {
        for (int i = 0; i < 40; ++i) {
            const Frame ahead = std::array{8, 500, 3 * kSpanFrames}[random() % 3];
            const Frame frame = std::max<Frame>(now - 4 + static_cast<Frame>(random()) % ahead, 0) / 4 * 4;
            REQUIRE(ring.push({frame, SetGain{{++serial, 0}}}));
            waiting.emplace(frame, serial);
        }
        sequencer.receive(now);
        now += static_cast<Frame>(random() % 20 == 0 ? 5 * kSpanFrames : random() % 300);
        for (; !waiting.empty() && waiting.begin()->first < now; waiting.erase(waiting.begin())) {
            const audio::StoredCommand* taken = sequencer.take(now);
            REQUIRE(taken != nullptr);
            REQUIRE(std::get<SetGain>(taken->command.action).gains[0] == waiting.begin()->second);
        }
        REQUIRE(sequencer.take(now) == nullptr);
        sequencer.retireTaken();
    }
}

TEST_CASE("a late note plays at once, keeps its length and is counted") {
    VoiceRig rig;
    rig.run(1000);
    rig.at(100, StartVoice{{}, kSine.window()});
    rig.at(541, ReleaseVoice{});
    const Sound& sound = rig.run(1000);
    CHECK(sound.left[1000] == 0);
    CHECK(sound.left[1010] != 0);
    CHECK(sound.level(1300 / 44100.0, 1400 / 44100.0) > -11);
    CHECK(sound.level(1500 / 44100.0, 2000 / 44100.0) < -90);
    CHECK(rig.link.lateCommands == 2);
}

TEST_CASE("a command for an earlier generation cannot hit a reused slot") {
    VoiceRig rig;
    rig.at(0, StartVoice{{3, 1}, kSine.window()});
    rig.at(500, StartVoice{{3, 2}, kSine.window(), {.pitch = 1200}});
    rig.at(600, ReleaseVoice{{3, 1}});
    const Sound& sound = rig.runSeconds(0.3);
    CHECK(sound.pitch(0.1, 0.3) == Near{882, 0.1});
    CHECK(sound.tone(441, 0.1, 0.3) < -120);
    CHECK(rig.reports().empty());
}

TEST_CASE("a full report ring delays the reports of finished voices but loses none") {
    VoiceRig rig({}, 64, 4);
    for (std::uint32_t slot = 0; slot < 20; ++slot) {
        rig.at(rig.link.clock, StartVoice{{slot, 1}, kSine.window(LoopMode::None)});
        rig.run(64);
    }
    rig.run(20000);
    std::multiset<std::uint32_t> finished;
    for (int round = 0; round < 8; ++round) {
        for (const Report& report : rig.reports()) {
            finished.insert(report.voice.slot);
        }
        rig.run(kSpanFrames);
    }
    CHECK(finished.size() == 20);
    CHECK(std::set(finished.begin(), finished.end()).size() == 20);
    CHECK(rig.link.commands.room() == 4);
}

TEST_CASE("monitoring shows voices and levels, and reports stages, only while it is on") {
    VoiceRig rig;
    const VoiceParams params{.pan = -1,
                             .volumeEnvelope = {.attack = -4800, .decay = -2400, .sustainDrop = 0.125F}};
    rig.at(0, StartVoice{{0, 1}, kSine.window(LoopMode::None)});
    rig.run(6144);
    CHECK(rig.audio.monitor.newest().frame == 0);
    CHECK(rig.reports().size() == 1);

    rig.audio.monitor.setOn(true);
    rig.at(6144, StartVoice{{1, 1}, kSine.window(), params, {}, Interpolation::FourPoint, 5, 61});
    while (rig.link.clock < 30000) {
        rig.run(256);
    }
    const Snapshot& snapshot = rig.audio.monitor.newest();
    REQUIRE(snapshot.voices.size() == 1);
    CHECK(snapshot.voices[0].channel == 5);
    CHECK(snapshot.voices[0].key == 61);
    CHECK(snapshot.voices[0].stage == EnvelopeStage::Sustain);
    CHECK(snapshot.voices[0].position == (snapshot.frame - 6144) % kSine.length);
    CHECK(decibels(snapshot.voices[0].level) == Near{-12, 0.01});
    CHECK(decibels(snapshot.peak[0]) == Near{-6.02 + 1.5 - 12, 0.1});
    CHECK(decibels(snapshot.rms[0]) == Near{-9.03 + 1.5 - 12, 0.2});
    CHECK(snapshot.rms[1] == 0);
    CHECK(snapshot.load > 0);

    const std::vector<Report> reports = rig.reports();
    REQUIRE(reports.size() == 3);
    CHECK(reports[0].stage == EnvelopeStage::Attack);
    CHECK(reports[1].stage == EnvelopeStage::Decay);
    CHECK(reports[1].frame == Near{6144 + 44100 / 16.0, kBlockFrames});
    CHECK(reports[2].stage == EnvelopeStage::Sustain);
}

TEST_CASE("the rendering thread takes the first tasks in order, and the workers all the others") {
    audio::Workers workers(2, audio::Pace::Offline);
    std::vector<int> own;
    std::array<std::atomic<int>, 9> byWorkers{};
    const int taken = workers.run(
        9,
        [&](int index) {
            own.push_back(index);
            while (byWorkers.back() == 0) {
                workers.wake(2);
                std::this_thread::yield();
            }
        },
        [&](int index) { ++byWorkers[index]; });
    REQUIRE(std::ssize(own) == taken);
    for (int index = 0; index < 9; ++index) {
        CHECK(byWorkers[index] == (index < taken ? 0 : 1));
        CHECK((index >= taken || own[index] == index));
    }
}

TEST_CASE("workers follow an audio thread that is promoted after it has begun") {
    audio::Workers workers(1, audio::Pace::Live);
    const int worker = workers.threadIds().at(0);
    bool promoted = false;
    sched_param reached{};
    std::thread([&] {
        const auto work = [&] {
            workers.run(2, [](int) {});
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        };
        for (int turn = 0; turn < 20; ++turn) {
            work();
        }
        const sched_param wanted{.sched_priority = 3};
        promoted = sched_setscheduler(0, SCHED_FIFO, &wanted) == 0;
        for (int turn = 0; promoted && turn < 10000 && reached.sched_priority == 0; ++turn) {
            work();
            sched_getparam(worker, &reached);
        }
    }).join();
    WARN_MESSAGE(promoted, "this user may not have real-time priority, so only its absence is checked");
    CHECK(reached.sched_priority == (promoted ? 3 : 0));
}

}  // namespace
}  // namespace tutti::test
