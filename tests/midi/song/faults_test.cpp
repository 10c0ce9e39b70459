#include <doctest/doctest.h>

#include "tests/midi/song/reading.h"

namespace tutti::test {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kBothNotes = "on 0 1 127, on 0 2 127";
// Places in a file whose tracks hold one note each.
constexpr std::size_t kHeaderLength = 7;
constexpr std::size_t kTrackCount = 11;
constexpr std::size_t kFirstTrack = 14;
constexpr std::size_t kFirstTrackLength = 21;
constexpr std::size_t kSecondTrack = 30;

/// The file plays `messages`, with one warning that holds `words`.
void checkRepaired(const Bytes& file, std::string_view words, std::string_view messages = kBothNotes) {
    CAPTURE(words);
    CHECK(messagesOf(file) == std::string(messages));
    const auto song = readSong(file);
    REQUIRE(song->warnings().size() == 1);
    CHECK(song->warnings()[0].starts_with("a.mid: "));
    CHECK(song->warnings()[0].find(words) != std::string::npos);
}

SongBuilder twoTracks() {
    return SongBuilder().noteOn(1).newTrack().noteOn(2);
}

Bytes inserted(std::size_t at, std::string_view text, Bytes file = twoTracks().bytes()) {
    const Bytes extra = bytesOf(text);
    file.insert(file.begin() + static_cast<std::ptrdiff_t>(std::min(at, file.size())), extra.begin(),
                extra.end());
    return file;
}

Bytes changed(std::size_t at, int value) {
    Bytes file = twoTracks().bytes();
    file.at(at) = static_cast<std::byte>(value);
    return file;
}

Bytes betweenNotes(const SongBuilder::Data& event) {
    return SongBuilder().noteOn(1).raw(event).noteOn(2).bytes();
}

TEST_CASE("a file that says it has no tracks is an empty song") {
    checkRepaired(bytesOf("MThd\0\0\0\6\0\1\0\0\0\140"sv), "no tracks", "");
}

TEST_CASE("bytes outside the tracks are skipped") {
    checkRepaired(inserted(0, std::string(128, 'x')), "before the MIDI header");
    checkRepaired(inserted(kSecondTrack, "XFIH\0\0\0\4MTrk"sv), "not a track");
    checkRepaired(inserted(kSecondTrack, "\0"sv), "stray bytes");
    checkRepaired(inserted(SIZE_MAX, std::string(50, '\x1A')), "stray bytes");
    checkRepaired(inserted(SIZE_MAX, "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\4\0\x90\3\3"sv), "stray bytes");
    CHECK(readSong(inserted(kFirstTrack, "..", changed(kHeaderLength, 8)))->warnings().empty());
}

TEST_CASE("counts and lengths are not trusted") {
    checkRepaired(changed(kTrackCount, 1), "number of tracks");
    checkRepaired(changed(kTrackCount, 9), "number of tracks");
    for (const int length : {0, 5, 7, 9, 12, 200}) {
        checkRepaired(changed(kFirstTrackLength, length), "length of a track");
    }
    checkRepaired(twoTracks().format(0).bytes(), "format");
    checkRepaired(twoTracks().format(7).bytes(), "format");
}

TEST_CASE("a track that ends badly plays as far as it goes") {
    checkRepaired(twoTracks().withoutEndOfTrack().bytes(), "no end-of-track");
    checkRepaired(twoTracks().meta(0x2F, {}).noteOn(3).bytes(), "after an end-of-track");
    checkRepaired(twoTracks().raw({0xFF, 1, 0x80, 0x80, 0x80, 0x80, 0}).bytes(), "four bytes");
    for (const int missing : {5, 6, 7, 8}) {
        Bytes file = twoTracks().noteOn(3).bytes();
        file.resize(file.size() - missing);
        CHECK(messagesOf(file) == std::string(kBothNotes));
        CHECK(readSong(file)->warnings().at(0).find("cut off") != std::string::npos);
    }
    const Bytes padded = inserted(SIZE_MAX, "\x1A\x1A\x1A", twoTracks().withoutEndOfTrack().bytes());
    CHECK(messagesOf(padded) == std::string(kBothNotes));
}

TEST_CASE("running status outlives meta and SysEx events") {
    const Bytes file =
        SongBuilder().runningStatus().noteOn(1).text(1, "x").noteOn(2).sysex({9}).noteOn(3).bytes();
    CHECK(messagesOf(file) == "on 0 1 127, on 0 2 127, sysex 0 09, on 0 3 127");
}

TEST_CASE("system messages are skipped with their data") {
    checkRepaired(betweenNotes({0xF1, 0x7F}), "system messages");
    checkRepaired(betweenNotes({0xF2, 0x7F, 0x7F}), "system messages");
    checkRepaired(betweenNotes({0xF3, 0x7F}), "system messages");
    for (const int status : {0xF4, 0xF5, 0xF6, 0xF8, 0xF9, 0xFA, 0xFB, 0xFC, 0xFD, 0xFE}) {
        checkRepaired(betweenNotes({status}), "system messages");
    }
}

TEST_CASE("faulty events are repaired or skipped") {
    checkRepaired(SongBuilder().raw({5, 5}).noteOn(1).noteOn(2).bytes(), "no status");
    checkRepaired(SongBuilder().noteOn(1, 200).noteOn(130).noteOn(2).bytes(), "over 127");
    checkRepaired(betweenNotes({0xFF, 0x59, 3, 0, 0, 0}), "wrong length");
    checkRepaired(betweenNotes({0xFF, 0x51, 2, 1, 1}), "wrong length");
    checkRepaired(betweenNotes({0xFF, 0x21, 0}), "wrong length");
    checkRepaired(betweenNotes({0xFF, 0x51, 3, 0, 0, 0}), "tempo of zero");
    checkRepaired(betweenNotes({0xF0, 3, 1, 0x90, 0xF7}), "SysEx");
    checkRepaired(betweenNotes({0xF0, 2, 8, 9}), "no end", "on 0 1 127, sysex 0 08 09, on 0 2 127");
    CHECK(readSong(SongBuilder().meta(0x51, {0x0F, 0x42, 0x40, 0}).endAt(1).bytes())->seconds() == 2);
}

}  // namespace
}  // namespace tutti::test
