// The bytes of a live MIDI input, through the parser and the router, and SysEx messages by themselves.
#include "midi/playback/stream_parser.h"
#include "tests/fuzz/rig.h"
#include "tests/support/song_builder.h"

namespace tutti::test::fuzz {
namespace {

/// MIDI's timing clock, which the parser drops. Here it lets time pass.
constexpr std::uint8_t kTick = 0xF8;
constexpr int kTickFrames = 25;
constexpr int kMostTicks = 6;

Noise runStream(Input input) {
    Rig& rig = Rig::forSound(input);
    engine::Synth& synth = rig.synth();
    midi::StreamParser parser(input.size() % 5 == 0 ? 15 : 0);
    int ticks = 0;
    int offset = 0;
    for (const std::uint8_t byte : input) {
        if (const std::optional<midi::Event> message = parser.take(byte)) {
            // Out of order, as when several inputs play.
            offset = (offset + 37) % kTickFrames;
            synth.route(synth.now() + offset, *message);
        } else if (byte == kTick && ++ticks <= kMostTicks) {
            rig.render(kTickFrames);
        }
    }
    rig.render(kBlockFrames);
    return rig.finish();
}

/// Messages without their F0, each up to a byte with its top bit set. Notes sound before and after them.
Noise runSysEx(Input input) {
    if (input.empty()) {
        return 0;
    }
    Rig& rig = Rig::forSound(input);
    rig.send(midi::Kind::NoteOn, 0, 60, 100);
    for (auto first = input.begin(); first != input.end();) {
        const auto last = std::find_if(first, input.end(), [](std::uint8_t byte) { return byte > 0x7F; });
        const std::vector<std::uint8_t> body(first, last);  // so that reading past its end is seen
        rig.synth().send(20, {.kind = midi::Kind::SysEx, .sysex = body});
        first = last == input.end() ? last : last + 1;
    }
    rig.send(midi::Kind::NoteOn, 0, 67, 90, 30);
    rig.send(midi::Kind::NoteOn, 9, 36, 90, 30);
    rig.send(midi::Kind::Controller, 0, 1, 127, 40);
    rig.render(2 * kBlockFrames);
    return rig.finish();
}

using Stream = std::vector<int>;

Bytes bytesFrom(const Stream& stream) {
    Bytes bytes;
    for (const int byte : stream) {
        bytes.push_back(static_cast<std::byte>(byte));
    }
    return bytes;
}

/// The messages arrive while notes sound, and more notes follow.
Bytes amidNotes(const std::vector<Stream>& messages) {
    Stream stream{0x90, 60, 100, 64, 100, 0x99, 36, 127, kTick, kTick};
    for (const Stream& message : messages) {
        stream.insert(stream.end(), message.begin(), message.end());
    }
    stream.insert(stream.end(), {kTick, 0x90, 67, 90, 0x99, 36, 90, kTick, 0x80, 60, 0, 0x90, 67, 0, kTick});
    return bytesFrom(stream);
}

Stream tuningDump(int format, std::size_t size) {
    Stream dump{0x7E, 0x7F, 8, format};
    dump.resize(dump.size() + size, 60);
    return dump;
}

std::vector<Bytes> sysExSeeds() {
    const Stream xg{0x43, 0x10, 0x4C};
    const auto with = [](Stream head, const Stream& rest) {
        head.insert(head.end(), rest.begin(), rest.end());
        return head;
    };
    const std::vector<std::vector<Stream>> groups{
        {{0x7E, 0x7F, 9, 1}, {0x7F, 0x7F, 4, 1, 0, 100}},
        {{0x7E, 0x7F, 9, 3}, {0x7F, 0x7F, 4, 5, 1, 1, 1, 1, 2, 0, 5}},
        {{0x7F, 0x7F, 9, 3, 0, 16, 0, 0x42}, {0x7F, 0x7F, 10, 1, 9, 36, 7, 90}},
        {{0x7F, 0x7F, 8, 2, 0, 1, 60, 61, 0, 0}, tuningDump(6, 43), tuningDump(9, 27)},
        {tuningDump(1, 402)},
        {gsMessage({0x40, 0, 0x7F, 0}), gsMessage({0x40, 0x11, 0x15, 1}), gsMessage({0x50, 0x21, 4, 9})},
        {gsMessage({0x40, 3, 0, 4, 0}), gsMessage({0x40, 0x41, 0x22, 1}), gsMessage({0x40, 1, 0x30, 6})},
        {gsMessage({0x40, 1, 0x50, 2}), gsMessage({0x41, 1, 36, 50})},
        {with(xg, {0, 0, 0x7E, 0}), with(xg, {8, 0, 1, 127, 0, 0}), with(xg, {8, 17, 4, 0})},
        {{0x43, 0, 0x4C, 0, 2, 2, 1, 0x40, 0x61, 0, 0}, with(xg, {2, 1, 0x5B, 0, 127})},
        {with(xg, {0x30, 36, 0, 70, 70, 90, 1, 0})},
    };
    std::vector<Bytes> seeds;
    for (const std::vector<Stream>& group : groups) {
        Stream all;
        for (const Stream& message : group) {
            all = with(with(all, message), {0xF7});
        }
        seeds.push_back(bytesFrom(all));
    }
    return seeds;
}

std::vector<Bytes> streamSeeds() {
    return {
        amidNotes({{0xB0, 0, 1, 32, 0}, {0xC0, 1}, {0xE0, 0, 127}, {0xD0, 80}, {0xA0, 60, 90}, {0xFF}}),
        amidNotes({{0xB0, 64, 127, 66, 127, 67, 127, 1, 90, 7, 90, 10, 0, 11, 90, 74, 9, 91, 127, 93, 127}}),
        amidNotes({{0xB0, 126, 1, 65, 127, 5, 40, 84, 30, 68, 127}, {0x90, 50, 80}, {0xB0, 121, 0, 123, 0}}),
        amidNotes({{0xB0, 101, 0, 100, 0, 6, 24, 38, 1, 96, 0, 100, 3, 6, 0},
                   {0xB0, 99, 120, 98, 8, 38, 0, 6, 60},
                   {0xB9, 99, 0x18, 98, 36, 6, 70}}),
        amidNotes({{0xB0, 101, 0, 100, 3, 6, 0}, {0xF0, 0x7F, 0x7F, 8, 2, 0, 1, 60, 61, 0, 0, 0xF7}}),
        amidNotes({{0xF0, 0x43, 0x10, 0x4C, 0, 0, 0x7E, 0, 0xF7}, {0xB0, 94, 90}}),
        amidNotes({{0xBF, 101, 0, 100, 6, 6, 15, 99, 127, 98, 21, 38, 9}}),
    };
}

}  // namespace

std::vector<Target> streamTargets() {
    return {{"stream", runStream, streamSeeds}, {"sysex", runSysEx, sysExSeeds}};
}

}  // namespace tutti::test::fuzz
