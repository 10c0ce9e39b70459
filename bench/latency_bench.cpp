// The frames from a note-on to its first sample on a dummy JACK server, in Tutti and in FluidSynth.
#include <fmt/format.h>

#include <cmath>

#include "bench/percentile.h"
#include "tests/support/bank_builder.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"
#include "tests/support/onsets.h"

namespace tutti::bench {
namespace {

using namespace test;

void measureLatency(const std::string& client, const Words& command, int period) {
    constexpr int kNotes = 40;
    constexpr Frame kDistance = 6007;
    const Process synth(command, {.environment = JackServer::environment(), .pipedInput = true});
    JackProbe probe;
    probe.plug(false);
    probe.playInto(client + ":midi_00");
    probe.listenTo(client + ":left");
    probe.play({}, JackServer::kUsualRate / 2);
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
        const JackServer server(JackServer::kUsualRate, period);
        measureLatency(
            "tutti",
            {TUTTI_PROGRAM, "live", "-a", "jack", "-m", "jack", "--set", "synth.reverb.active=0", bank},
            period);
        measureLatency("fluidsynth-midi",
                       {"fluidsynth", "-a", "jack", "-m", "jack", "-r", "48000", "-R0", "-C0", bank}, period);
    }
}

}  // namespace
}  // namespace tutti::bench

int main() try { tutti::bench::latency(); } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
