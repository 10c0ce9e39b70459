// The tutti program on a JACK server of its own.
//   bench-jack latency          frames from a MIDI event to its sound, beside FluidSynth's
//   bench-jack soak [MINUTES]   an event storm, a looping song and bank swaps; fails if anything leaks

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <fstream>

#include "bench/live_figures.h"
#include "tests/support/bank_builder.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"
#include "tests/support/onsets.h"
#include "tests/support/song_builder.h"

namespace tutti::bench {
namespace {

using namespace test;
using Words = std::vector<std::string>;

constexpr Frame kJackRate = 48000;

void measureLatency(const std::string& client, const Words& command, int period) {
    constexpr int kNotes = 40;
    constexpr Frame kDistance = 6007;
    const Process synth(command, {.environment = JackServer::environment(), .pipedInput = true});
    JackProbe probe;
    probe.plug(false);
    probe.playInto(client + ":midi_00");
    probe.listenTo(client + ":left");
    probe.play({}, kJackRate / 2);
    std::vector<TimedMidi> events;
    for (int note = 0; note < kNotes; ++note) {
        events.push_back({kDistance * note, {0x90, 69, 127}});
        events.push_back({kDistance * note + 2100, {0x80, 69, 0}});
    }
    std::vector<double> delays;
    for (const Frame onset : onsetsOf(probe.play(events, kDistance * kNotes).left)) {
        // One that snaps to the start of the period can sound before the event's frame.
        delays.push_back(std::remainder(static_cast<double>(onset), kDistance));
    }
    fmt::print("{:11} {:6} {:6.0f} {:6.0f} {:6.0f} {:6}\n", client.substr(0, client.find('-')), period,
               percentile(delays, 0), percentile(delays, 0.5), percentile(delays, 1), delays.size());
}

void latency() {
    const TempFolder folder;
    const std::string bank = folder.write("sine.sf2", BankSpec{}.bytes());
    fmt::print(
        "Frames at 48 kHz from a note-on to its first sample\n            period  least median   most  "
        "notes\n");
    for (const int period : {64, 256, 1024}) {
        const JackServer server(kJackRate, period);
        measureLatency(
            "tutti",
            {TUTTI_PROGRAM, "live", "-a", "jack", "-m", "jack", "--set", "synth.reverb.active=0", bank},
            period);
        measureLatency("fluidsynth-midi",
                       {"fluidsynth", "-a", "jack", "-m", "jack", "-r", "48000", "-R0", "-C0", bank}, period);
    }
}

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
                swapBankInStorm();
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
        probe_.play(releases, 20 * kJackRate);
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

    static Bytes song() {
        SongBuilder builder;
        for (int beat = 0; beat < 64; ++beat) {
            builder.at(0.125 * beat)
                .channel(9)
                .note(35 + beat % 24, 0.1)
                .channel(10)
                .note(48 + beat % 36, 0.5);
        }
        return builder.bytes();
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

    /// Ten seconds: the large bank is loaded and played, then unloaded while its notes sound.
    void swapBankInStorm() {
        tutti_.write(fmt::format("load {}\n", kLargeBank));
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
        for (Frame frame = 0; frame < seconds * kJackRate; frame += kEventDistance) {
            const EventStorm::Message message = storm_.next();
            events.push_back({frame, {message.begin(), message.end()}});
        }
        const std::vector<float> heard = probe_.play(events, seconds * kJackRate).left;
        for (std::size_t at = events_ == 0 ? kJackRate : 0; at + kPeriod <= heard.size(); at += kPeriod) {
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
    const JackServer server_{kJackRate, kPeriod};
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
    const std::string_view mode = count > 1 ? words[1] : "";
    const auto minutes = static_cast<int>(count > 2 ? std::strtol(words[2], nullptr, 10) : 15);
    if (mode == "latency") {
        tutti::bench::latency();
        return 0;
    }
    if (mode != "soak" || minutes < 1) {
        throw std::runtime_error("usage: bench-jack latency | soak [MINUTES]");
    }
    const bool passed = tutti::bench::Soak().run(minutes);
    fmt::print("{}\n", passed ? "passed" : "FAILED");
    return passed ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
