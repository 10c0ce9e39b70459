// A piece that uses all that a plug-in is sent, and its offline render.
#pragma once

#include <map>
#include <random>

#include "tests/engine/offline.h"
#include "tests/hosts/plugin/banks.h"

namespace tutti::test {

inline constexpr int kPieceFrames = 30000;

/// Notes, bends, programs and controllers on all channels, at frames that suit no block size.
inline std::vector<MidiEvent> densePiece() {
    std::mt19937 random(7);
    const auto below = [&](int limit) { return static_cast<std::uint8_t>(random() % limit); };
    std::vector<MidiEvent> events;
    for (int frame = 0; frame < kPieceFrames - 4000; frame += below(200)) {
        const int channel = below(16);
        const auto add = [&](int at, int kind, std::uint8_t first, std::optional<std::uint8_t> second) {
            events.push_back({at, {static_cast<std::uint8_t>(kind | channel), first}});
            if (second) {
                events.back().bytes.push_back(*second);
            }
        };
        const std::uint8_t key = 40 + below(40);
        add(frame, 0x90, key, 30 + below(90));
        add(frame + 10 * below(250), 0x80, key, 0);
        add(frame + below(99), 0xB0, std::array<std::uint8_t, 5>{1, 7, 10, 91, 93}[below(5)], below(128));
        add(frame + below(99), 0xE0, below(128), below(128));
        add(frame + below(99), 0xC0, 40 * below(2), {});
    }
    events.push_back({15001, {0xF0, 0x7F, 0x7F, 0x04, 0x01, 0x00, 0x60, 0xF7}});
    // On one frame the notes come last, since VST3 can say no other order.
    std::multimap<std::pair<int, bool>, MidiEvent> sorted;
    for (const MidiEvent& event : events) {
        sorted.emplace(std::pair(event.frame, event.bytes[0] < 0xA0), event);
    }
    std::ranges::transform(sorted, events.begin(), [](const auto& entry) { return entry.second; });
    return events;
}

/// With the default settings, at a polyphony that makes the piece steal voices.
inline engine::RenderJob offlineJobFor(const std::vector<MidiEvent>& events) {
    SongBuilder song;
    for (const MidiEvent& event : events) {
        const SongBuilder::Data bytes(event.bytes.begin(), event.bytes.end());
        song.atTick(event.frame);
        bytes[0] == 0xF0 ? song.sysex({bytes.begin() + 1, bytes.end() - 1}) : song.raw(bytes);
    }
    engine::RenderJob job = jobFor(song.endAt(1), ladderBank());
    job.settings = {};
    job.settings.assign("synth.polyphony=8");
    return job;
}

inline Sound pieceOf(Sound sound) {
    sound.left.resize(kPieceFrames);
    sound.right.resize(kPieceFrames);
    return sound;
}

}  // namespace tutti::test
