#include <cmath>
#include <map>

#include "tests/midi/song/reading.h"
#include "tests/support/bank_builder.h"
#include "tests/support/property.h"

namespace tutti::test {
namespace {

/// Messages on the same tick stay in the order in which they were added.
using Timeline = std::multimap<midi::Tick, std::string>;

/// Writes one message and returns what it should be read as.
std::string writeAnyMessage(SongBuilder& builder) {
    EventLog log;
    if (anyBelow(5) == 0) {
        const std::vector<std::uint8_t> body(1 + anyBelow(200), anyBelow(128));
        const auto split = body.begin() + anyBelow(static_cast<int>(body.size()));
        SongBuilder::Data rest(split, body.end());
        rest.push_back(0xF7);
        builder.packet(0xF0, {body.begin(), split}).packet(0xF7, rest);
        log.add({.kind = midi::Kind::SysEx, .sysex = body});
    } else {
        const int status = 0x80 + 0x10 * anyBelow(7) + anyBelow(2);
        const bool isShort = status >= 0xC0 && status < 0xE0;
        const int data1 = anyBelow(128);
        const int data2 = isShort ? 0 : anyBelow(128);
        builder.raw(isShort ? SongBuilder::Data{status, data1} : SongBuilder::Data{status, data1, data2});
        log.add(midi::decodeEvent(status, data1, data2));
    }
    return log.take();
}

Bytes writeAnySong(Timeline& written) {
    SongBuilder builder;
    builder.division(1 + anyBelow(960));
    if (anyBelow(2) == 0) {
        builder.runningStatus();
    }
    for (int tracks = 1 + anyBelow(12); tracks > 0; --tracks) {
        midi::Tick tick = 0;
        for (int events = anyBelow(12); events > 0; --events) {
            tick += anyBelow(1 << (1 + 9 * anyBelow(4)));
            builder.atTick(tick);
            if (anyBelow(4) == 0) {
                builder.tempo(20 + anyBelow(300)).name("a name").port(0);
            }
            written.emplace(tick, writeAnyMessage(builder));
        }
        builder.newTrack();
    }
    return anyBelow(2) == 0 ? builder.bytes()
                            : builder.rmi(BankSpec{.samples = {{.frames = sineFrames(441, 8)}}}.bytes(), 1);
}

void damage(Bytes& file) {
    const auto place = file.begin() + anyBelow(static_cast<int>(file.size()));
    const auto value = static_cast<std::byte>(anyBelow(2) == 0 ? anyBelow(256) : 0xF0 + anyBelow(16));
    switch (anyBelow(8)) {
    case 0:
        file.erase(place + 1, file.end());
        break;
    case 1:
        file.insert(place, value);
        break;
    default:
        *place = value;
    }
}

TEST_CASE("what is written is read back, in order of tick and then of track") {
    checkSeeded(200, [] {
        Timeline written;
        const auto song = readSong(writeAnySong(written));

        std::vector<Timeline::value_type> read;
        EventLog log;
        for (midi::Cursor cursor(song->score()); !cursor.done(); cursor.advance()) {
            log.add(cursor.event());
            read.emplace_back(cursor.tick(), log.take());
            RC_ASSERT(std::llround(song->tempoMap().tickAt(cursor.seconds())) == cursor.tick());
        }
        RC_ASSERT(std::ranges::equal(read, written));
        RC_ASSERT(song->warnings().empty());
    });
}

TEST_CASE("a damaged file is refused by name, or plays in agreement with its summary") {
    int accepted = 0;
    checkSeeded(1000, [&] {
        Timeline written;
        Bytes file = writeAnySong(written);
        for (int faults = 1 + anyBelow(10); faults > 0; --faults) {
            damage(file);
        }
        try {
            const auto song = readSong(file);
            double seconds = 0;
            std::int64_t notes = 0;
            for (midi::Cursor cursor(song->score()); !cursor.done(); cursor.advance()) {
                RC_ASSERT(isWellFormed(cursor.event()));
                RC_ASSERT(seconds <= cursor.seconds());
                seconds = cursor.seconds();
                if (cursor.event().startsNote()) {
                    ++notes;
                    RC_ASSERT(std::ranges::count(song->playingChannels(), cursor.event().channel) == 1);
                }
            }
            RC_ASSERT(notes == song->notes());
            RC_ASSERT(seconds <= song->seconds());
            ++accepted;
        } catch (const midi::SongError& error) {
            RC_ASSERT(std::string_view(error.what()).starts_with("a.mid: "));
        }
    });
    CHECK(accepted > 300);
}

}  // namespace
}  // namespace tutti::test
