// Whether 10,000 OSC messages a second disturb the audio. It holds a chord for ten seconds at the pace of a
// sound card, alone and then under messages that play a muted channel, and compares the two.
#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "engine/synth/driver.h"
#include "hosts/osc/codec/writer.h"
#include "hosts/osc/server/server.h"
#include "tests/support/bank_builder.h"

namespace tutti::osc {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr int kSeconds = 10;
constexpr int kPeriodFrames = 256;
constexpr int kMessagesEachMillisecond = 10;
constexpr int kChordNotes = 64;

struct Take {
    std::vector<float> sound;
    /// Processor time of each period.
    std::vector<double> microseconds;
    /// Times that the audio thread slept within a period, as it would on a lock.
    long waits = 0;
};

double threadMicroseconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e6 * static_cast<double>(time.tv_sec) + 1e-3 * static_cast<double>(time.tv_nsec);
}

long threadWaits() {
    rusage usage{};
    getrusage(RUSAGE_THREAD, &usage);
    return usage.ru_nvcsw;
}

Take renderPaced(engine::Synth& synth) {
    Take take;
    std::array<float, kPeriodFrames> left{};
    std::array<float, kPeriodFrames> right{};
    const Clock::time_point start = Clock::now();
    for (int frame = 0; frame < kSeconds * synth.sampleRate(); frame += kPeriodFrames) {
        std::this_thread::sleep_until(start + std::chrono::duration<double>(frame / synth.sampleRate()));
        const long waits = threadWaits();
        const double before = threadMicroseconds();
        synth.render(std::array{left.data(), right.data()}, kPeriodFrames);
        take.microseconds.push_back(threadMicroseconds() - before);
        take.waits += threadWaits() - waits;
        take.sound.insert(take.sound.end(), left.begin(), left.end());
    }
    return take;
}

/// Of each 100 messages one starts or ends a note. The rest are bends, controllers and reads.
std::string_view nthMessage(std::span<char> buffer, int n) {
    if (n % 100 == 0) {
        return writeMessage(buffer, "/channel1/note", {60, n % 200 == 0 ? 100 : 0});
    }
    return n % 3 == 0   ? writeMessage(buffer, "/channel1/bend", {n % 16384})
           : n % 3 == 1 ? writeMessage(buffer, "/channel1/volume", {n % 128})
                        : writeMessage(buffer, "/synth/gain", {});
}

/// Subscribes, sends, and prints the server's counters.
void flood(const Endpoint& server) {
    const UdpSocket client(Endpoint::parse("0"));
    std::vector<char> buffer(kMaxPacketBytes);
    client.send(server, writeMessage(buffer, "/subscribe", {}));
    client.send(server, writeMessage(buffer, "/subscribe/meters", {}));
    const Clock::time_point start = Clock::now();
    int sent = 0;
    for (auto time = 0ms; time < kSeconds * 1s; ++time) {
        std::this_thread::sleep_until(start + time);
        for (int count = 0; count < kMessagesEachMillisecond; ++count) {
            client.send(server, nthMessage(buffer, sent++));
        }
        while (client.receive(buffer)) {
        }
    }
    fmt::print("sent {} messages in {:.2f} s\n", sent,
               std::chrono::duration<double>(Clock::now() - start).count());
    client.send(server, writeMessage(buffer, "/stats/{packets,refused,lost}", {}));
    for (const Clock::time_point end = Clock::now() + 1s; Clock::now() < end; client.wait(10ms)) {
        const std::optional<Datagram> datagram = client.receive(buffer);
        if (const Message reply(datagram ? datagram->bytes : ""); reply.address().starts_with("/stats")) {
            fmt::print("{} {}\n", reply.address(), reply.arguments().next().int32());
        }
    }
}

Take record(bool flooded) {
    engine::Synth synth;
    const test::TempFolder folder;
    synth.loadBank(folder.write("bank.sf2", test::BankSpec{}.bytes()));
    synth.setMute(kNow, 1, true);
    for (int note = 0; note < kChordNotes; ++note) {
        synth.send(kNow, {midi::Kind::NoteOn, 0, static_cast<std::uint8_t>(24 + note), 60});
    }
    const engine::Driver driver(synth, engine::Driver::Mode::Live);
    ControlSurface surface(synth);
    const Server server({synth, surface}, Endpoint::parse("0"));
    const std::jthread sender = flooded ? std::jthread(flood, server.local()) : std::jthread();
    return renderPaced(synth);
}

void report(std::string_view name, Take take) {
    std::ranges::sort(take.microseconds);
    const std::size_t count = take.microseconds.size();
    fmt::print(
        "{}: a period takes {:.0f} us (median), {:.0f} us (99%), {:.0f} us (most); it waited {} times\n",
        name, take.microseconds[count / 2], take.microseconds[count * 99 / 100], take.microseconds.back(),
        take.waits);
}

}  // namespace
}  // namespace tutti::osc

int main() try {
    const tutti::osc::Take alone = tutti::osc::record(false);
    const tutti::osc::Take flooded = tutti::osc::record(true);
    report("alone", alone);
    report("under messages", flooded);
    float difference = 0;
    for (std::size_t frame = 0; frame < alone.sound.size(); ++frame) {
        difference = std::max(difference, std::abs(alone.sound[frame] - flooded.sound[frame]));
    }
    fmt::print("peak {:g}, largest difference between the two {:g}\n", std::ranges::max(alone.sound),
               difference);
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
