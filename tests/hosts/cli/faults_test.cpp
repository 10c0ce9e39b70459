// Each fault gives a message and the right exit code, and loses nothing.
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "tests/hosts/cli/workspace.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

namespace fs = std::filesystem;
using doctest::Contains;

/// Clears the screen, sets the title, turns the text round, and is no UTF-8.
const std::string kHostileName = "a\x1B[2J\x1B]0;x\x07\xE2\x80\xAE\r\x9B<&\"\\z";

bool isPlainText(const std::string& text) {
    const auto isControl = [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F || c == 0x9B; };
    return std::ranges::none_of(text, isControl) && text.find("\xE2\x80\xAE") == std::string::npos;
}

/// Takes minutes to render, and little room.
constexpr const char* kSlowly = " -t ogg -j 1";
Bytes dayLongSong() {
    return SongBuilder().division(1).note(69, 80000).bytes();
}

TEST_CASE_FIXTURE(Workspace, "fault: a full disk leaves the earlier file, and nothing else") {
    // A limit on the size of files fails a write halfway, as a full disk does.
    for (const std::string name : {"out/a.wav", "out/a.flac", "out/a.ogg", "out/a.mp3"}) {
        write(name, "earlier");
        expect("ulimit -f 4; tutti render song.mid --loops 5 -o " + name, 1,
               "cannot write " + name + ": File too large");
        CHECK(contents(name) == "earlier");
    }
    CHECK(filesIn("out") == "a.flac a.mp3 a.ogg a.wav");
    expect("tutti render song.mid -o - >/dev/full", 1,
           "cannot write standard output: No space left on device");
    expect("tutti info song.mid >/dev/full", 1, "standard output");
}

#if TUTTI_DEVICES
TEST_CASE_FIXTURE(Workspace, "fault: a full disk ends a live recording") {
    write("out/live.wav", "earlier");
    expect("ulimit -f 4; tutti -ni -a file -o audio.file.name=out/live.wav song.mid", 1,
           "cannot write out/live.wav: File too large");
    CHECK(contents("out/live.wav") == "earlier");
}
#endif

TEST_CASE_FIXTURE(Workspace, "fault: if one stem does not fit, none is replaced") {
    write("duo.mid", SongBuilder().note(69, 0.1).channel(1).note(72, 0.1).bytes());
    write("duo-ch01.wav", "earlier");
    fs::create_symlink("/dev/full", *this / "duo-ch02.wav");
    expect("tutti render duo.mid --stems", 1, "duo-ch02.wav: No space left on device");
    CHECK(contents("duo-ch01.wav") == "earlier");
}

TEST_CASE_FIXTURE(Workspace, "fault: a closed pipe ends the render") {
    for (const std::string type : {"wav", "ogg", "aiff"}) {
        expect("tutti render song.mid --loops 100 -o - -t " + type + " | head -c 1", 1,
               "cannot write standard output: Broken pipe");
    }
    expect("tutti render song.mid -o - >&-", 1, "cannot write standard output");
}

TEST_CASE_FIXTURE(Workspace, "fault: no file takes the number of a closed stream, and with it the messages") {
    REQUIRE(mkfifo((*this / "late.mid").c_str(), 0600) == 0);
    Process render(shellLine("exec tutti render late.mid 2>&-"), options());
    std::ofstream pipe(*this / "late.mid", std::ios::binary);  // returns once the bank is open
    CHECK(fs::read_symlink("/proc/" + std::to_string(render.id()) + "/fd/2") == "/dev/null");
    pipe << contents("song.mid");
    pipe.close();
    CHECK(render.wait() == 0);
}

TEST_CASE_FIXTURE(Workspace, "fault: what may not be written is not") {
    // Permissions bind root only once it has given up its powers.
    const std::string tutti = geteuid() == 0 ? "setpriv --bounding-set=-all --inh-caps=-all tutti" : "tutti";
    write("locked/song.wav", "earlier");
    write("protected.wav", "earlier");
    expect("chmod a-w locked protected.wav", 0);
    expect(tutti + " render song.mid -o locked/song.wav", 1,
           "cannot write locked/song.wav: Permission denied");
    expect(tutti + " render song.mid -o locked/new/", 1, "locked/new/song.wav: Permission denied");
    expect(tutti + " render song.mid -o protected.wav", 1, "cannot write protected.wav: Permission denied");
    expect(tutti + " render song.mid -o none/a.wav", 1, "cannot write none/a.wav: No such file or directory");
    expect("script -qec 'tutti render song.mid -o -' /dev/null >&2", 1, "standard output: it is a terminal");
    expect("chmod u+w locked", 0);
    CHECK(contents("locked/song.wav") == "earlier");
    CHECK(contents("protected.wav") == "earlier");
}

TEST_CASE_FIXTURE(Workspace, "fault: no song or bank is written over, by any name") {
    const std::string song = contents("song.mid");
    const std::string bank = contents("bank.sf2");
    expect("ln -s song.mid soft.wav; ln bank.sf2 hard.wav; cp song.mid other.mid; cp song.mid a-ch01.wav", 0);
    expect("tutti render song.mid -t wav -o ./song.mid", 1, "it is also an input");
    expect("tutti render song.mid -o soft.wav", 1, "it is also an input");
    expect("tutti render song.mid -f bank.sf2 -o hard.wav", 1, "it is also an input");
    expect("tutti render a-ch01.wav --stems -o a.wav", 1, "it is also an input");
    expect("tutti -ni -F bank.sf2 song.mid", 1, "it holds a song or a bank");
    expect("tutti -ni bank.sf2 -F other.mid song.mid", 1, "it holds a song or a bank");
    CHECK(contents("song.mid") == song);
    CHECK(contents("other.mid") == song);
    CHECK(contents("a-ch01.wav") == song);
    CHECK(contents("bank.sf2") == bank);
}

TEST_CASE_FIXTURE(Workspace, "fault: an interrupted batch keeps what is finished, and can be resumed") {
    // The larger file goes first.
    write("in/short.mid", SongBuilder().name(std::string(100, 'x')).note(69, 0.5).bytes());
    write("in/long.mid", dayLongSong());
    write("out/long.ogg", "earlier");
    for (const int number : {SIGINT, SIGTERM, SIGKILL}) {
        INFO("signal ", number);
        fs::remove(*this / "out/short.ogg");
        Process batch(shellLine(std::string("exec tutti render in -o out") + kSlowly), options());
        REQUIRE(batch.waitForText("out/short.ogg: "));
        batch.signal(number);
        CHECK(batch.wait() == 128 + number);
        CHECK(batch.errors().ends_with("interrupted\n") == (number != SIGKILL));
        CHECK(sound("out/short.ogg").pitch(0.05, 0.45) == Near{441, 0.5});
        CHECK(contents("out/long.ogg") == "earlier");
    }
    expect("rm out/long.ogg; tutti render in -o out -t ogg --skip-existing --duration 1", 0,
           "1 skipped, 0 failed");
}

TEST_CASE_FIXTURE(Workspace, "fault: the bank changes between opening it and reading its samples") {
    // The song comes through a pipe, which is opened after the bank.
    REQUIRE(mkfifo((*this / "late.mid").c_str(), 0600) == 0);
    write("out.wav", "earlier");
    Process render(shellLine("exec tutti render late.mid -f bank.sf2 -o out.wav"), options());
    std::ofstream pipe(*this / "late.mid", std::ios::binary);
    const auto sendSong = [&] {
        pipe << contents("song.mid");
        pipe.close();
    };
    SUBCASE("truncated, it is an error") {
        fs::resize_file(*this / "bank.sf2", 200);
        sendSong();
        CHECK(render.wait() == 1);
        CHECK(render.errors().c_str() == Contains("bank.sf2: the file has changed since it was opened"));
        CHECK(contents("out.wav") == "earlier");
    }
    SUBCASE("deleted, it still plays") {
        fs::remove(*this / "bank.sf2");
        sendSong();
        CHECK(render.wait() == 0);
        CHECK(sound("out.wav").pitch(0.05, 0.45) == Near{441, 0.1});
    }
}

TEST_CASE_FIXTURE(Workspace, "fault: a bank truncated while it sounds changes nothing") {
    // The render stands still on the full pipe while the bank is cut.
    expect("tutti render song.mid -f bank.sf2 --loops 20 -o want.raw", 0);
    expect(
        "tutti render song.mid -f bank.sf2 --loops 20 -o - -t raw | "
        "{ dd bs=1 count=1 status=none; : >bank.sf2; cat; } >got.raw",
        0);
    CHECK(contents("bank.sf2").empty());
    CHECK((contents("got.raw") == contents("want.raw")));
}

TEST_CASE_FIXTURE(Workspace, "fault: names in files and of files reach the terminal as text only") {
    BankSpec bank{.title = kHostileName, .presets = {{.name = kHostileName}}};
    bank.samples.push_back({.name = kHostileName, .type = SampleSpec::kRom});
    bank.instruments[0].zones.push_back({.target = 1});
    write("in/" + kHostileName + ".sf2", bank.bytes());
    write("in/" + kHostileName + ".mid",
          SongBuilder().name(kHostileName).note(69, 0.1).withoutEndOfTrack().bytes());
    write("in/" + kHostileName + "\nbad.mid", "no song");
    for (const char* line :
         {"tutti info in/*", "tutti render in -f in/*.sf2 -o out", "tutti render in/*bad.mid"}) {
        const Finished finished = expect(line, 1, "<&\"\\z bad.mid");
        INFO(std::string(line));
        CHECK(isPlainText(finished.output));
        CHECK(isPlainText(finished.errors));
    }
    CHECK(filesIn("out") == kHostileName + ".wav");
}

TEST_CASE_FIXTURE(Workspace, "fault: names in a song cannot steer a stem") {
    SongBuilder song;
    song.name("../escaped").text(0x04, (*this / "absolute").string()).note(69, 0.1);
    write("song.mid", song.bytes());
    expect("tutti render song.mid --stems -o out/", 0);
    CHECK(filesIn(".") == "bank.sf2 out/song-ch01.wav song.mid");
}

}  // namespace
}  // namespace tutti::test
