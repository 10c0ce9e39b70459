#include <doctest/doctest.h>

#include <thread>
#include <vector>

#include "queues/link.h"
#include "queues/snapshot.h"

namespace tutti::test {
namespace {

std::vector<Frame> drainFrames(CommandRing& ring) {
    std::vector<Frame> frames;
    ring.drain([&](const Command& command) { frames.push_back(command.frame); });
    return frames;
}

TEST_CASE("the commands of a note are pushed together or not at all") {
    CommandRing ring(4);
    const std::vector<Command> note{{1}, {2}, {3}};
    CHECK(ring.push(note));
    CHECK_FALSE(ring.push(note));
    CHECK(drainFrames(ring) == std::vector<Frame>{1, 2, 3});
}

TEST_CASE("a command takes up room until it is retired") {
    CommandRing ring(2);
    CHECK(ring.push(std::vector<Command>{{1}, {2}}));
    CHECK(drainFrames(ring).size() == 2);
    CHECK_FALSE(ring.push(Command{3}));
    ring.retire(1);
    CHECK(ring.push(Command{3}));
}

TEST_CASE("reserved room takes a release when the ring is otherwise full") {
    CommandRing ring(4);
    CHECK(ring.push(std::vector<Command>{{1}}, 2));
    CHECK(ring.push(Command{2}));
    CHECK_FALSE(ring.push(Command{3}));
    ring.pushReserved({4, ReleaseVoice{}});
    CHECK(drainFrames(ring) == std::vector<Frame>{1, 2, 4});
    CHECK(ring.room() == 0);
    ring.unreserve(1);
    CHECK(ring.room() == 1);
}

TEST_CASE("stage reports leave half of the ring to finished voices") {
    ReportRing ring(8);
    int stages = 0;
    while (ring.push({.stage = EnvelopeStage::Decay})) {
        ++stages;
    }
    int finished = 0;
    while (ring.push({.stage = EnvelopeStage::Finished})) {
        ++finished;
    }
    CHECK(stages == 4);
    CHECK(finished == 4);
}

TEST_CASE("commands cross between threads complete and in order") {
    constexpr Frame kCount = 20000;
    CommandRing ring(64);
    const std::jthread producer([&] {
        for (Frame frame = 0; frame < kCount; ++frame) {
            while (!ring.push(Command{frame})) {
                std::this_thread::yield();
            }
        }
    });
    Frame expected = 0;
    bool inOrder = true;
    while (expected < kCount) {
        for (const Frame frame : drainFrames(ring)) {
            inOrder = frame == expected++ && inOrder;
            ring.retire(1);
        }
        std::this_thread::yield();
    }
    CHECK(inOrder);
}

TEST_CASE("a snapshot is never torn and never older than the one before") {
    constexpr Frame kCount = 50000;
    SnapshotExchange exchange(8);
    const std::jthread writer([&] {
        for (Frame frame = 1; frame <= kCount; ++frame) {
            exchange.draft().frame = frame;
            exchange.draft().voices.assign(8, {.position = static_cast<std::int32_t>(frame)});
            exchange.publish();
        }
    });
    bool consistent = true;
    for (Frame seen = 0; seen < kCount;) {
        const Snapshot& snapshot = exchange.newest();
        consistent = consistent && snapshot.frame >= seen;
        seen = snapshot.frame;
        for (const VoiceSnapshot& voice : snapshot.voices) {
            consistent = consistent && voice.position == seen;
        }
    }
    CHECK(consistent);
}

}  // namespace
}  // namespace tutti::test
