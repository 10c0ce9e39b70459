// Plays `tutti live` on a dummy JACK server under an event storm, a looping song and bank swaps, and fails if
// anything leaks.
//
//   bench-live-soak [MINUTES]
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <fstream>

#include "bench/live_figures.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"
#include "tests/support/noise.h"
#include "tests/support/song_builder.h"
#include "tests/support/sound_file.h"

namespace tutti::bench {
namespace {

using namespace test;

/// A number from /proc/PID/status.
long statusOf(const Process& process, const std::string& field) {
    std::ifstream status(fmt::format("/proc/{}/status", process.id()));
    std::string word;
    while (status >> word && word != field) {
    }
    long value = 0;
    status >> value;
    return value;
}

class Soak {
public:
    Soak() {
        probe_.plug(false);
        probe_.playInto("tutti:midi_00");
        probe_.listenTo("tutti:left");
    }

    /// Returns whether all was well.
    bool run(int minutes) {
        std::vector<double> memory;
        for (int minute = 1; minute <= minutes; ++minute) {
            for (int round = 0; round < 6; ++round) {
                swapBankInStorm(round % 2 == 0 ? kLargeBank : sfz_);
            }
            memory.push_back(static_cast<double>(statusOf(tutti_, "RssAnon:")) / 1024);
            fmt::print("minute {:2}: {:.1f} MB of its own, {} threads, {} events, {} banks loaded\n", minute,
                       memory.back(), statusOf(tutti_, "Threads:"), events_, lastBank_ - 1);
            std::fflush(stdout);
        }
        std::vector<TimedMidi> releases;
        for (const EventStorm::Message& message : storm_.finish()) {
            releases.push_back({std::ssize(releases), {message.begin(), message.end()}});
        }
        ask("player_stop");
        probe_.play(releases, 20 * JackServer::kUsualRate);
        const std::string voices = ask("voice_count");
        const double growth = memory.back() - memory[memory.size() / 4];
        fmt::print(
            "{} silent periods, peak {:.3f}, growth after the first quarter {:.1f} MB\nAfter the releases: "
            "{}{}",
            silentPeriods_, peak_, growth, voices, tutti_.errors());
        tutti_.signal(SIGINT);
        return tutti_.wait() == 0 && voices.find_first_of("123456789") == std::string::npos &&
               voices.find('0') != std::string::npos && silentPeriods_ == 0 && peak_ <= 1 && growth < 2;
    }

private:
    static constexpr int kPeriod = 256;

    /// It also sets up GS effects for the storm's channels, and changes their types.
    static Bytes song() {
        SongBuilder builder;
        builder.gs({0x40, 0x41, 0x22, 1}).gs({0x40, 2, 0, 1, 70, 0, 58});
        for (int second = 0; second < EventStorm::kChannels; ++second) {
            builder.at(second).channel(second).controller(91, 60).controller(93, 60).controller(94, 60);
            builder.gs({0x40, 3, 0, 2, second}).gs({0x40, 1, 0x30, second}).gs({0x40, 1, 0x50, second});
        }
        for (int beat = 0; beat < 64; ++beat) {
            builder.at(0.125 * beat)
                .channel(9)
                .note(35 + beat % 24, 0.1)
                .channel(10)
                .note(48 + beat % 36, 0.5);
        }
        return builder.bytes();
    }

    /// 128 stereo samples of two seconds, with a filter, an equalizer and releases, on all programs.
    std::string writeSfz() const {
        const std::vector<float> side = noise(2 * JackServer::kUsualRate, 0.1F);
        std::string text =
            "<global> loprog=0 hiprog=127 cutoff=2000 cutoff_oncc1=1200 eq1_gain=3 ampeg_release=0.5\n";
        for (int key = 0; key < 128; ++key) {
            writeSoundFile(folder_ / fmt::format("{}.wav", key), {{JackServer::kUsualRate, side, side}});
            text += fmt::format(
                "<group> sample={0}.wav key={0} <region> loop_mode=loop_continuous "
                "<region> trigger=release rt_decay=3 end=9000\n",
                key);
        }
        return folder_.write("noise.sfz", text);
    }

    /// Runs a shell command and returns its answer.
    std::string ask(const std::string& command) {
        const std::size_t before = tutti_.output().size();
        const std::string mark = fmt::format("answered-{}.", ++questions_);
        tutti_.write(fmt::format("{}\necho {}\n", command, mark));
        if (!tutti_.waitForText(mark)) {
            throw std::runtime_error("no answer to " + command + ": " + tutti_.errors());
        }
        const std::string answer = tutti_.output().substr(before);
        return answer.substr(0, answer.find(mark));
    }

    /// Ten seconds: the bank is played while it is read in the background, then unloaded while its notes
    /// sound.
    void swapBankInStorm(const std::string& bank) {
        tutti_.write(fmt::format("load {}\n", bank));
        playStorm(4);
        ++lastBank_;
        tutti_.write(
            fmt::format("unload {}\nplayer_seek {}\n", lastBank_, lastBank_ % 2 == 0 ? 5000 : -5000));
        playStorm(6);
    }

    void playStorm(int seconds) {
        constexpr Frame kEventDistance = 16;  // 3000 a second
        std::vector<TimedMidi> events;
        events.reserve(EventStorm::kChannels);
        for (std::uint8_t channel = 0; channel < EventStorm::kChannels; ++channel) {
            events.push_back(
                {0, {static_cast<std::uint8_t>(0xC0 + channel), EventStorm::kPrograms[channel]}});
        }
        for (Frame frame = 0; frame < seconds * JackServer::kUsualRate; frame += kEventDistance) {
            const EventStorm::Message message = storm_.next();
            events.push_back({frame, {message.begin(), message.end()}});
        }
        const std::vector<float> heard = probe_.play(events, seconds * JackServer::kUsualRate).left;
        for (std::size_t at = events_ == 0 ? JackServer::kUsualRate : 0; at + kPeriod <= heard.size();
             at += kPeriod) {
            float peak = 0;
            for (const float sample : std::span(heard).subspan(at, kPeriod)) {
                peak = std::isfinite(sample) ? std::max(peak, std::abs(sample)) : INFINITY;
            }
            silentPeriods_ += peak == 0 ? 1 : 0;
            peak_ = std::max(peak_, peak);
        }
        events_ += events.size();
    }

    const TempFolder folder_;
    const std::string sfz_ = writeSfz();
    const JackServer server_{JackServer::kUsualRate, kPeriod};
    Process tutti_{{TUTTI_PROGRAM, "live", "-q", "-a", "jack", "-m", "jack", "--loops", "-1", "--set",
                    "player.reset-synth=0", kSmallBank, folder_.write("loop.mid", song())},
                   {.environment = JackServer::environment(), .pipedInput = true}};
    JackProbe probe_;
    EventStorm storm_;
    int lastBank_ = 1;
    int questions_ = 0;
    std::size_t events_ = 0;
    int silentPeriods_ = 0;
    float peak_ = 0;
};

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    const auto minutes = static_cast<int>(count > 1 ? std::strtol(words[1], nullptr, 10) : 15);
    if (minutes < 1) {
        throw std::runtime_error("usage: bench-live-soak [MINUTES]");
    }
    const bool passed = tutti::bench::Soak().run(minutes);
    fmt::print("{}\n", passed ? "passed" : "FAILED");
    return passed ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
