#include <doctest/doctest.h>
#include <sys/stat.h>

#include <thread>

#include "engine/offline/survey.h"
#include "tests/midi/song/reading.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {
namespace {

using midi::Song;

std::vector<double> timesOf(const SongBuilder& builder) {
    const auto song = readSong(builder.bytes());
    std::vector<double> times;
    for (midi::Cursor cursor(song->score()); !cursor.done(); cursor.advance()) {
        times.push_back(cursor.seconds());
    }
    return times;
}

TEST_CASE("every kind of message is read") {
    SongBuilder builder;
    builder.channel(3).noteOn(60, 1).keyPressure(60, 2).controller(7, 3).program(4).pressure(5).bend(8193);
    builder.sysex({0x7E, 0x7F, 9, 1}).text(1, "words").noteOff(60);
    CHECK(messagesOf(builder.bytes()) ==
          "on 3 60 1, touch 3 60 2, cc 3 7 3, program 3 4 0, pressure 3 5 0, bend 3 1 64, "
          "sysex 0 7E 7F 09 01, off 3 60 0");
    CHECK(readSong(builder.bytes())->warnings().empty());
}

TEST_CASE("the summary") {
    SongBuilder builder;
    builder.division(96)
        .name("Caf\xE9\x1B")
        .channel(2)
        .bank(8, 1)
        .program(5)
        .at(1)
        .bank(9)
        .at(2)
        .program(6)
        .endAt(4);
    builder.newTrack().channel(2).note(60, 1).at(1.5).note(61, 1).at(3).noteOn(62).noteOn(62, 0);
    builder.channel(9).noteOn(36).channel(5).program(1);
    const auto song = readSong(builder.bytes());
    CHECK(song->source() == "a.mid");
    CHECK(song->format() == 1);
    CHECK(song->division().ticks() == 96);
    CHECK(song->seconds() == 4);
    CHECK(song->ticks() == 768);
    CHECK(song->notes() == 4);
    REQUIRE(song->tracks().size() == 2);
    CHECK(song->tracks()[0].name.starts_with("Café"));
    CHECK(song->tracks()[0].name.find('\x1B') == std::string::npos);
    CHECK(song->playingChannels() == std::vector{2, 9});
    CHECK(engine::survey(*song).sounds ==
          std::set<engine::Survey::Sound>{{2, false, 8, 5}, {2, false, 9, 6}, {9, true, 0, 0}});
}

TEST_CASE("a tempo in any track applies to all") {
    SongBuilder builder;
    builder.division(100)
        .atTick(300)
        .tempo(240)
        .atTick(100)
        .noteOn(1)
        .atTick(200)
        .noteOn(2)
        .atTick(400)
        .noteOn(3);
    builder.newTrack().atTick(100).tempo(30).tempo(60);
    CHECK(timesOf(builder) == std::vector{0.5, 1.5, 2.75});

    const midi::TempoMap map = readSong(builder.bytes())->tempoMap();
    CHECK(map.tickAt(1.5) == 200);
    CHECK(map.secondsAt(100.5) == 0.505);
    CHECK(map.beatsPerMinuteAt(99) == 120);
    CHECK(map.beatsPerMinuteAt(100) == 60);
}

TEST_CASE("time does not drift over many tempo changes") {
    SongBuilder builder;
    builder.division(7);
    for (int tick = 0; tick < 70'000; ++tick) {
        builder.atTick(tick).meta(0x51, {0x07, 0xA1, tick % 2 == 0 ? 0x1F : 0x21});  // 500,000 -1 and +1
    }
    CHECK(timesOf(builder.atTick(70'000).noteOn(1)) == std::vector{5000.0});
}

TEST_CASE("a SMPTE division ignores the tempo") {
    CHECK(timesOf(SongBuilder().division(0xE728).tempo(60).atTick(1500).noteOn(1)) == std::vector{1.5});
    CHECK(timesOf(SongBuilder().division(0xE364).atTick(3'000'000).noteOn(1)) == std::vector{1001.0});
}

TEST_CASE("format 2 plays its tracks in turn, each from the default tempo") {
    SongBuilder builder;
    builder.format(2).tempo(60).noteOn(1).endAt(1).newTrack().noteOn(2).at(1).noteOn(3);
    CHECK(timesOf(builder) == std::vector{0.0, 2.0, 3.0});
    CHECK(readSong(builder.bytes())->seconds() == 3);
}

TEST_CASE("ports") {
    SUBCASE("are numbered without gaps, and a track may move between them") {
        const Bytes file =
            SongBuilder().port(200).noteOn(1).port(7).noteOn(2).sysex({3}).newTrack().noteOn(4).bytes();
        CHECK(messagesOf(file) == "on 32 1 127, on 16 2 127, sysex 16 03, on 0 4 127");
        CHECK(readSong(file)->playingChannels() == std::vector{0, 16, 32});
    }
    SUBCASE("cover what a track sets up before naming its port") {
        CHECK(messagesOf(SongBuilder().noteOn(1).newTrack().program(5).port(1).noteOn(2).bytes()) ==
              "on 0 1 127, program 16 5 0, on 16 2 127");
    }
    SUBCASE("leave SysEx without a port on the first") {
        CHECK(messagesOf(SongBuilder().sysex({1}).newTrack().port(1).noteOn(2).bytes()) ==
              "sysex 0 01, on 0 2 127");
    }
    SUBCASE("wrap around after sixteen") {
        SongBuilder builder;
        for (int port = 0; port < 17; ++port) {
            builder.port(port).channel(port % 15).noteOn(1);
        }
        const auto song = readSong(builder.bytes());
        CHECK(song->playingChannels()[1] == 1);
        CHECK(song->playingChannels().back() == 240);
        CHECK(song->warnings().size() == 1);
    }
}

TEST_CASE("SysEx in packets is joined, and sent with its last packet") {
    SongBuilder builder;
    builder.packet(0xF0, {1, 2}).at(1).packet(0xF7, {3}).at(3).packet(0xF7, {4, 0xF7});
    builder.newTrack().packet(0xF0, {5}).at(2).packet(0xF7, {6, 0xF7});
    builder.at(4).packet(0xF7, {0xF8}).packet(0xF7, {0xF0, 7, 0xF7});
    CHECK(messagesOf(builder.bytes()) == "sysex 0 05 06, sysex 0 01 02 03 04, sysex 0 07");
    CHECK(timesOf(builder) == std::vector{2.0, 3.0, 4.0});
    CHECK(readSong(builder.bytes())->warnings().empty());
}

TEST_CASE("an RMI file") {
    const SongBuilder builder = SongBuilder().name("odd").noteOn(1);
    const Bytes bank = BankSpec{}.bytes();
    CHECK(messagesOf(builder.rmi()) == "on 0 1 127");
    CHECK(readSong(builder.rmi())->bank() == nullptr);

    const auto song = readSong(builder.rmi(bank, 5));
    CHECK(song->bank()->title() == "Test bank");
    CHECK(song->bankOffset() == 5);
    CHECK(song->warnings().empty());
    CHECK(readSong(builder.rmi(bank, 0))->bankOffset() == 0);
    CHECK(readSong(builder.rmi(bank))->bankOffset() == 1);
    CHECK(readSong(builder.rmi(bank, 128))->warnings().size() == 1);

    Bytes damaged = bank;
    damaged.resize(40);
    const auto withDamaged = readSong(builder.rmi(damaged));
    CHECK(withDamaged->bank() == nullptr);
    CHECK(withDamaged->loadWhole().back().ends_with("playing without its embedded bank"));
}

TEST_CASE("songs are recognised by content") {
    CHECK(Song::recognise(SongBuilder().bytes()));
    CHECK(Song::recognise(SongBuilder().rmi()));
    CHECK_FALSE(Song::recognise(BankSpec{}.bytes()));
    CHECK_FALSE(Song::recognise(bytesOf("A song begins with MThd, they say.")));
    CHECK_FALSE(Song::recognise({}));
}

TEST_CASE("a song is read from a file or a pipe") {
    const TempFolder folder;
    const Bytes file = SongBuilder().text(1, std::string(200'000, 'x')).note(60, 2).bytes();
    CHECK(Song::open(folder.write("song.txt", file))->seconds() == 2);

    REQUIRE(mkfifo((folder / "pipe").c_str(), 0600) == 0);
    const std::jthread writer([&] { folder.write("pipe", file); });
    CHECK(Song::open(folder / "pipe")->seconds() == 2);
}

TEST_CASE("a file that cannot be used is refused by name and cause") {
    const TempFolder folder;
    const auto refused = [](const std::filesystem::path& path, const std::string& cause) {
        CHECK_THROWS_WITH_AS(Song::open(path), (path.string() + ": " + cause).c_str(), midi::SongError);
    };
    refused(folder / "missing", "cannot be read: No such file or directory");
    refused(folder.path(), "cannot be read: Is a directory");
    refused("/dev/zero", "not a MIDI file: it has no MThd header");
    refused(folder.write("empty", ""), "not a MIDI file: it is empty");
    refused(folder.write("bank", BankSpec{}.bytes()), "not a MIDI file: it is a SoundFont");
    refused(folder.write("stub", "MThd"), "the MIDI header is cut off");
    refused(folder.write("wrapper", "RIFF....RMID"), "the RMI file holds no MIDI data");
    refused(folder.write("head", std::span<const std::byte>(SongBuilder().bytes()).first(14)),
            "the MIDI file has no tracks");
    refused(folder.write("timeless", SongBuilder().division(0).bytes()),
            "the MIDI header gives a time division of zero");

    const std::filesystem::path huge = folder.write("huge", SongBuilder().bytes());
    std::filesystem::resize_file(huge, midi::kMaxSongBytes + 1);
    refused(huge, "larger than 2 GiB");

    SongBuilder endless;
    for (std::int64_t step = 0; step < 2050; ++step) {
        endless.atTick(step * 0x0FFF'FFFF).noteOn(1);
    }
    refused(folder.write("endless", endless.bytes()), "longer than 549755813888 ticks");

    SongBuilder wide;
    for (std::size_t track = 0; track < midi::kMaxTracks; ++track) {
        wide.noteOn(1).newTrack();
    }
    refused(folder.write("wide", wide.bytes()), "more than 65535 tracks");
}

}  // namespace
}  // namespace tutti::test
