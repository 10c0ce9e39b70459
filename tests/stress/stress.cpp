// Several threads play, seek, swap banks and read snapshots and profile while another renders. Built with a
// sanitizer (scripts/sanitize) it shows that rendering never blocks and that nothing races. In any build it
// checks that no voice is stuck or lost afterwards.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <random>
#include <thread>
#include <utility>

#include "engine/live/live_synth.h"
#include "engine/profiler/profiler.h"
#include "tests/support/bank_builder.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

using engine::Param;
using namespace std::chrono_literals;

constexpr int kRate = 48000;
constexpr int kPolyphony = 128;
constexpr int kChannels = 6;
constexpr int kLongestBuffer = 1024;
/// Each thread takes at least this many steps, however slow the build.
constexpr int kLeastSteps = 150;

void require(bool holds, const char* what) {
    if (!holds) {
        fmt::print(stderr, "stress: FAILED: {}\n", what);
        std::_Exit(1);
    }
}

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}
    int below(int limit) { return static_cast<int>(engine_() % static_cast<unsigned>(limit)); }

private:
    std::minstd_rand engine_;
};

/// Every note loops for ever, so one that misses its release is found. The second preset has two voices.
Bytes stressBank() {
    const ZoneSpec zone{
        .generators = {kLooping, {banks::Gen::VolEnvRelease, -3000}, {banks::Gen::ReverbSend, 200}}};
    return BankSpec{.presets = {{}, {.program = 1, .zones = {{}, {}}}},
                    .instruments = {{.zones = {zone}}},
                    .samples = {{.frames = sineFrames(441, 70000)}}}  // a mapping, so a late read faults
        .bytes();
}

Bytes stressSong(const Bytes& ownBank) {
    SongBuilder song;
    song.gs({0x40, 0x41, 0x22, 1}).gs({0x40, 2, 1, 70}).controller(94, 60).at(0.3).controller(111, 0);
    for (int step = 0; step < 100; ++step) {
        song.at(0.01 * step)
            .gs({0x40, 3, 0, step % 3 == 0 ? 4 : 1, step % 3 == 0 ? step % 7 : 0x20 + step % 7});
        song.at(0.01 * step).channel(step % kChannels).note(40 + step % 40, 0.2).bend(160 * step);
        song.controller(64, step % 7 < 3 ? 127 : 0).program(step % 2);
    }
    return ownBank.empty() ? song.bytes() : song.rmi(ownBank);
}

/// A controller, a bend, pressure or a program change.
std::array<std::uint8_t, 3> randomControl(Dice& dice) {
    constexpr std::array kControllers{1, 5, 7, 10, 11, 64, 64, 65, 66, 71, 74, 91, 93};
    const int channel = dice.below(kChannels);
    const auto bytes = [&](int status, int first, int second) {
        return std::array{static_cast<std::uint8_t>(status + channel), static_cast<std::uint8_t>(first),
                          static_cast<std::uint8_t>(second)};
    };
    switch (dice.below(100) / 20) {
    case 0:
        return bytes(0xE0, dice.below(128), dice.below(128));
    case 1:
        return bytes(0xA0, 40 + dice.below(40), dice.below(128));
    case 2:
        return dice.below(50) == 0 ? bytes(0xB0, 120 + dice.below(2), 0) : bytes(0xC0, 0, dice.below(2));
    default:
        return bytes(0xB0, kControllers[dice.below(kControllers.size())], dice.below(128));
    }
}

class Stress {
public:
    /// Sizes of 0 are the usual ones.
    Stress(int cores, std::size_t ringSize)
        : ringSize_(ringSize),
          live_(settingsFor(cores), {.polyphonyCeiling = kPolyphony, .ringSize = ringSize}) {
        synth_.loadBank(bankPath_);
        live_.setBurst(kLongestBuffer);
    }

    void run(std::chrono::duration<double> time) {
        std::thread audio([this] {
            for (Dice dice(1); !silenced_; std::this_thread::sleep_for(300us)) {
                render(dice.below(2) == 0 ? kBlockFrames : 1 + dice.below(kLongestBuffer));
            }
        });
        std::vector<std::thread> threads;
        for (const auto role :
             {&Stress::playKeyboard, &Stress::playKeyboard, &Stress::playDirectly, &Stress::workPlayer,
              &Stress::swapBanks, &Stress::changeSettings, &Stress::readSnapshots, &Stress::readSnapshots,
              &Stress::profile, &Stress::profile}) {
            threads.emplace_back(role, this, Dice(2 + threads.size()));
        }
        // Until the run has been as hard as it is meant to be.
        const auto began = std::chrono::steady_clock::now();
        do {
            std::this_thread::sleep_for(20ms);
            require(std::chrono::steady_clock::now() < began + time + 100s, "the run never became crowded");
        } while (std::chrono::steady_clock::now() < began + time || mostVoices_ == 0 ||
                 (ringSize_ == 0 ? mostVoices_ < kPolyphony * 3 / 4 : synth_.link().refusedNotes == 0));
        stopping_ = true;
        std::ranges::for_each(threads, &std::thread::join);
        silenced_ = true;
        audio.join();
        fmt::print(
            "{:.1f} s of sound, up to {} voices, {} late commands, {} refused notes, {} dropped messages\n",
            static_cast<double>(synth_.now()) / kRate, mostVoices_.load(), synth_.link().lateCommands.load(),
            synth_.link().refusedNotes.load(), live_.inbox().dropped());
        checkAftermath();
    }

private:
    static engine::Settings settingsFor(int cores) {
        engine::Settings settings;
        settings.setNumber(Param::SampleRate, kRate);
        settings.setNumber(Param::Polyphony, kPolyphony);
        settings.setNumber(Param::CpuCores, cores);
        settings.setNumber(Param::DynamicSampleLoading, cores > 1 ? 1 : 0);
        return settings;
    }

    void render(int frames) {
        // The limiter would hide what is not a number, so every other buffer goes past it.
        const std::array channels{left_.data(), right_.data()};
        limited_ = !limited_;
        limited_ ? live_.render(channels, frames) : synth_.render(channels, frames);
        for (const float* channel : channels) {
            require(
                std::all_of(channel, channel + frames, [](float sample) { return std::isfinite(sample); }),
                "a sample is not a number");
            require(!limited_ || std::all_of(channel, channel + frames,
                                             [](float sample) { return std::abs(sample) <= 1; }),
                    "a sample is beyond full scale");
        }
    }

    void repeat(std::chrono::microseconds pause, const std::function<void()>& step) const {
        for (int steps = 0; !stopping_ || steps < kLeastSteps; ++steps) {
            step();
            std::this_thread::sleep_for(pause);
        }
    }

    /// It is pulled out now and then, and at the end, with keys and pedals down.
    void playKeyboard(Dice dice) {
        std::optional<engine::MidiInlet> inlet;
        repeat(1ms, [&] {
            if (!inlet || dice.below(100) == 0) {
                inlet.emplace(live_.inbox(), 0, ringSize_ != 0 ? 8 : 1024);
            }
            for (int burst = dice.below(8); burst >= 0; --burst) {
                const std::array note{static_cast<std::uint8_t>(0x90 + dice.below(kChannels)),
                                      static_cast<std::uint8_t>(40 + dice.below(40)),
                                      static_cast<std::uint8_t>(dice.below(3) == 0 ? 0 : dice.below(128))};
                inlet->post(live_.arrivalFrame(), dice.below(2) == 0 ? note : randomControl(dice));
            }
        });
    }

    /// As a program does that schedules its notes: late, now or ahead, and each with its release.
    void playDirectly(Dice dice) {
        repeat(500us, [&] {
            const Frame start = std::max<Frame>(synth_.now() + dice.below(4000) - 1000, 0);
            midi::Event note{midi::Kind::NoteOn, static_cast<std::uint8_t>(dice.below(kChannels)),
                             static_cast<std::uint8_t>(dice.below(128)), 100};
            synth_.send(start, note);
            note.kind = midi::Kind::NoteOff;
            synth_.send(start + dice.below(20000), note);
        });
    }

    void workPlayer(Dice dice) {
        const std::array songs{midi::Song::open(folder_.write("plain.mid", stressSong({}))),
                               midi::Song::open(folder_.write("own.rmi", stressSong(stressBank())))};
        songs[1]->loadWhole();
        repeat(4ms, [&] {
            const int choice = dice.below(12);
            if (choice < 2) {
                return synth_.transport().add(songs[choice]);
            }
            if (choice == 2 && dice.below(4) == 0) {
                return synth_.transport().clear();
            }
            if (choice == 7) {
                return void(synth_.transport().seek(0.01 * dice.below(120)));
            }
            engine::Transport& player = synth_.transport();
            player.setLoops(-1);
            switch (choice) {
            case 3:
                return player.pause();
            case 4:
                return player.next();
            case 5:
                return player.setSpeed(0.5 + dice.below(4));
            case 6:
                return void(player.seek(0.01 * dice.below(120), midi::Player::HeldKeys::Restart));
            default:
                return player.play(synth_.now());
            }
        });
        synth_.transport().clear();
    }

    void swapBanks(Dice dice) {
        std::vector<int> ids;
        repeat(4ms, [&] {
            try {
                if (ids.size() < 2) {
                    const std::shared_ptr<const banks::Bank> bank =
                        banks::Bank::open(dice.below(2) == 0 ? bankPath_ : sfzPath_);
                    banks_.emplace_back(bank);
                    if (const int id = synth_.addBank(bank); id != 0) {
                        ids.push_back(id);
                    }
                } else if (dice.below(4) == 0) {
                    synth_.reloadBank(ids.back());
                } else {
                    std::swap(ids[dice.below(2)], ids.back());
                    require(synth_.unloadBank(ids.back()), "a loaded bank is unknown");
                    ids.pop_back();
                }
            } catch (const ReadError&) {
                synth_.freeUnusedBanks();  // too many still ring out
            }
        });
        for (const int id : ids) {
            synth_.unloadBank(id);
        }
    }

    void changeSettings(Dice dice) {
        repeat(3ms, [&] {
            const engine::Parameter& chosen = engine::parameters()[dice.below(engine::kParamCount)];
            if (chosen.id != Param::MinNoteLength) {  // it would hold notes for a minute
                synth_.set(chosen.id, chosen.valueAt(0.01 * dice.below(101)));
            }
            synth_.set(Param::Polyphony, dice.below(20) == 0 ? 1 + dice.below(kPolyphony) : kPolyphony);
            synth_.monitor().setOn(dice.below(10) != 0);
        });
    }

    void readSnapshots(Dice /*dice*/) {
        Frame latest = 0;
        repeat(1ms, [&] {
            const Snapshot snapshot = synth_.snapshot();
            require(snapshot.frame >= std::exchange(latest, snapshot.frame), "snapshots go back in time");
            for (const VoiceSnapshot& voice : snapshot.voices) {
                require(voice.channel < kChannels && voice.position >= 0 && voice.level >= 0 &&
                            voice.level <= 1.001F,
                        "a snapshot holds a voice that cannot be");
            }
            mostVoices_ = std::max(mostVoices_.load(), static_cast<int>(snapshot.voices.size()));
        });
    }

    /// Two of these contend for the profiler. Each abandons some of its measurements.
    void profile(Dice dice) {
        std::optional<engine::Profiler> profiler;
        repeat(1ms, [&] {
            if (!profiler) {
                try {
                    profiler.emplace(synth_).start(dice.below(4 * kLongestBuffer));
                } catch (const engine::ProfilerError&) {
                    return;  // the other has it
                }
            } else if (const std::optional<engine::Profile> result = profiler->result()) {
                const engine::ProbeFigures& write = (*result)[Probe::Write];
                require(write.count > 0 && result->frames <= write.count * kLongestBuffer &&
                            write.count == (*result)[Probe::Block].count &&
                            write.load >= (*result)[Probe::Block].load,
                        "a profile mixes two measurements");
                profiler.reset();
            } else if (dice.below(8) == 0) {
                profiler->start(dice.below(kLongestBuffer));
            }
        });
    }

    /// Renders until that many voices sound, by the count of both halves.
    bool settlesAt(int voices) {
        for (const Frame limit = synth_.now() + 30 * kRate; synth_.now() < limit;) {
            render(kLongestBuffer);
            if (synth_.activeVoices() == voices && synth_.audioHalf().voices.activeVoices() == voices) {
                return true;
            }
        }
        return false;
    }

    void checkAftermath() {
        // No reset yet: each thread has released only what it had put down itself.
        require(settlesAt(0), "a voice is stuck");
        synth_.freeUnusedBanks();
        for (int tries = 0; !std::ranges::all_of(banks_, &std::weak_ptr<const banks::Bank>::expired);
             ++tries) {
            require(tries < 1000, "an unloaded bank is never freed");
            std::this_thread::sleep_for(10ms);  // the player's thread may be freeing the last
        }

        synth_.reset();
        synth_.set(Param::Polyphony, kPolyphony);
        render(kLongestBuffer);
        const int room = ringSize_ == 0 ? kPolyphony : static_cast<int>(ringSize_) / 4;
        for (int key = 0; key < room; ++key) {
            synth_.send(kNow, {midi::Kind::NoteOn, 0, static_cast<std::uint8_t>(key), 100});
            render(kBlockFrames);
        }
        require(settlesAt(room), "voices or room in the ring have leaked");
        synth_.releaseAll(kNow);
        require(settlesAt(0), "a voice is stuck after the reset");
    }

    const std::size_t ringSize_;
    const TempFolder folder_;
    const std::filesystem::path bankPath_ = folder_.write("bank.sf2", stressBank());
    const std::filesystem::path sfzPath_ =
        folder_.write("bank.sfz",
                      "<group> sample=*saw volume=-20 polyphony=20 note_polyphony=2 cutoff=900 "
                      "fil_type=bpf_2p eq1_gaincc1=6 ampeg_release=0.05 "
                      "<region> seq_length=2 <region> sample=*noise trigger=release end=900 <region> key=-1 "
                      "on_locc64=64 count=9");
    engine::LiveSynth live_;
    engine::Synth& synth_ = live_.synth();
    std::array<float, kLongestBuffer> left_{};
    std::array<float, kLongestBuffer> right_{};
    bool limited_ = false;
    std::vector<std::weak_ptr<const banks::Bank>> banks_;
    std::atomic<int> mostVoices_{0};
    std::atomic<bool> stopping_{false};
    std::atomic<bool> silenced_{false};
};

}  // namespace
}  // namespace tutti::test

/// The one argument is the least time of each round, in seconds.
int main(int count, char** words) try {
    const std::chrono::duration<double> time(count > 1 ? std::strtod(words[1], nullptr) : 1);
    for (const auto& [cores, ringSize] : {std::pair{1, 0}, {2, 0}, {1, 16}, {2, 64}}) {
        fmt::print("{} cores, rings of {}: ", cores,
                   ringSize != 0 ? std::to_string(ringSize) : "the usual size");
        std::fflush(stdout);
        tutti::test::Stress(cores, ringSize).run(time);
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "stress: FAILED: %s\n", error.what());
    return 1;
}
