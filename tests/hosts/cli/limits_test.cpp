// The limits of docs/limits.md, tried under caps on memory and processor time.
#include "tests/hosts/cli/workspace.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define TUTTI_SHADOW_MEMORY 1
#else
#define TUTTI_SHADOW_MEMORY 0
#endif

namespace tutti::test {
namespace {

namespace fs = std::filesystem;
using banks::Gen;

/// Sanitizers reserve terabytes of addresses, so under them only time is capped.
constexpr bool kMemoryIsCapped = TUTTI_SHADOW_MEMORY == 0;

constexpr const char* kCaps = kMemoryIsCapped ? "ulimit -v 400000 -t 10" : "ulimit -t 50";

std::string capped(const std::string& arguments) {
    return std::string(kCaps) + "; tutti render -j 1 -o out.wav " + arguments;
}

/// One track of `count` times `event`, which begins with its delta time.
std::string repeatedEvent(std::string_view event, std::size_t count) {
    std::string file("MThd\0\0\0\6\0\0\0\1\0\x60MTrk", 18);
    const std::string_view end("\0\xFF\x2F\0", 4);
    const std::size_t size = event.size() * count + end.size();
    for (int shift = 24; shift >= 0; shift -= 8) {
        file += static_cast<char>(size >> shift);
    }
    for (std::size_t i = 0; i < count; ++i) {
        file += event;
    }
    return file.append(end);
}

std::string times(const std::string& text, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) {
        all += text;
    }
    return all;
}

BankSpec layeredBank(std::size_t presetZones, std::size_t instrumentZones) {
    BankSpec bank;
    bank.presets[0].zones.resize(presetZones);
    bank.instruments[0].zones.resize(instrumentZones, bank.instruments[0].zones[0]);
    return bank;
}

TEST_CASE_FIXTURE(Workspace, "limit: endless and huge files are refused unread") {
    expect(capped("/dev/zero"), 1, "/dev/zero: not a MIDI file");
    expect(capped("song.mid -f /dev/zero"), 1, "/dev/zero: is not a regular file");
    fs::resize_file(*this / "song.mid", (std::uintmax_t{1} << 31) + 1);
    expect(capped("song.mid"), 1, "song.mid: larger than 2 GiB");
    fs::resize_file(write("zeros.sf2", ""), std::uintmax_t{5} << 30);
    expect(capped("song.mid -f zeros.sf2"), 1, "zeros.sf2: is not a SoundFont");
}

TEST_CASE_FIXTURE(Workspace, "limit: an SFZ that multiplies") {
    const auto refused = [&](const std::string& text, const char* cause) {
        write("a.sfz", text);
        expect(capped("song.mid -f a.sfz"), 1, cause);
    };
    for (int level = 0; level < 9; ++level) {
        write(std::to_string(level), times("#include \"" + std::to_string(level + 1) + "\"\n", 10));
    }
    write("9", "");
    refused("#include \"0\"", "a.sfz: it includes files more than 262144 times");
    refused("#define $A " + times("x", 4000) + "\nsw_label=" + times("$A", 20000),
            "grows past the limit of 64 MiB");
    refused("<group> sample=*sine " + times("<region>", 131073), "more than 131072 regions");
    std::string rules = "<global>";
    for (int controller = 0; controller < 128; ++controller) {
        rules += " tune_oncc" + std::to_string(controller) + "=1";
    }
    refused(rules + times("<group>", 40000), "multiply past the limit");
    std::string defines;
    for (int define = 0; define <= 16384; ++define) {
        defines += "#define $A" + std::to_string(define) + " 1\n";
    }
    refused(defines, "a.sfz: it has more than 16384 defines");
}

TEST_CASE_FIXTURE(Workspace, "limit: text files may have 16 MiB, even of empty lines") {
    const std::string empty((16 << 20) - 100, '\n');
    for (const auto& [option, name, text] : {std::tuple{"-f", "a.sfz", "<region> sample=*sine"},
                                             {"--scale", "a.scl", "Octaves\n1\n2/1"},
                                             {"--keymap", "a.kbm", "0\n0\n127\n60\n69\n440\n0"}}) {
        const std::string line = capped(std::string("song.mid ") + option + " " + name);
        write(name, text + empty);
        expect(line, 0);
        fs::resize_file(*this / name, std::uintmax_t{5} << 30);
        expect(line, 1, name + std::string(": it is larger than the 16 MiB"));
    }
    expect(capped("song.mid --scale /dev/zero"), 1, "/dev/zero: it is larger than the 16 MiB");
    write("a.scl", "Too fine\n65537\n" + times("2/1\n", 65537));
    expect(capped("song.mid --scale a.scl"), 1,
           "a.scl:2: expected the number of notes, a whole number from 1 to 65536");
}

TEST_CASE_FIXTURE(Workspace, "limit: a DLS bank with too many regions or too large instruments") {
    DlsSpec bank;
    bank.instruments[0].regions.resize((1 << 17) + 1);
    bank.instruments.push_back(bank.instruments[0]);
    bank.instruments[1].program = 1;
    write("a.dls", bank.bytes());
    expect(capped("song.mid -f a.dls"), 1, "a.dls: it has more than 262144 regions");
    bank = {};
    bank.instruments[0].regions[0].condition.resize(1 << 26);
    write("a.dls", bank.bytes());
    expect(capped("song.mid -f a.dls"), 1, "a.dls: its instruments are larger than the limit of 64 MiB");
}

TEST_CASE_FIXTURE(Workspace,
                  "limit: twenty thousand songs of one name are told apart, and a batch's memory is flat") {
    fs::create_directory(*this / "in");
    for (int song = 0; song < 20000; ++song) {
        fs::create_hard_link(*this / "song.mid", *this / ("in/song." + std::to_string(song)));
    }
    expect(std::string(kCaps) + "; tutti render -j 1 in -o out/ --shard 20000/20000", 0);
    CHECK(filesIn("out") == "song (20000).wav");
    if (kMemoryIsCapped) {
        expect(std::string(kCaps) +
                   "; tutti render -j 1 in -o out/ --shard 1/10 --duration 0.01 --report report",
               0);
    }
}

TEST_CASE_FIXTURE(Workspace,
                  "limit: an XMF file that leads to itself, has too many parts or unpacks to too much") {
    // One node, 12 bytes in, whose content is the node at offset 12.
    write("a.mxmf", "XMF_1.00" + fieldsOf(1, {19, 0, 12, 18, 7, 0, 5, 0, 0, 3, 12}));
    expect(capped("a.mxmf"), 1, "a.mxmf: the XMF file's folders are nested or repeated past the limit");
    write("a.mxmf", xmfOf(std::vector(4096, Bytes(1))));
    expect(capped("a.mxmf"), 1, "a.mxmf: the XMF file's folders are nested or repeated past the limit");
    write("a.mxmf", xmfOf({Bytes((1 << 27) + 1)}, true));
    expect(capped("a.mxmf"), 1, "a.mxmf: the XMF file unpacks past the limit of 128 MiB");
}

TEST_CASE_FIXTURE(Workspace, "limit: more than 24 hours need --allow-long") {
    write("long.mid", SongBuilder().division(1).note(69, 1).endAt(25 * 3600).bytes());
    expect(capped("long.mid"), 1, "long.mid: it would last 25 hours; more than 24 need");
    expect(capped("song.mid --loops 2000000000"), 1, "more than 24 need");
    expect(capped("song.mid --duration 1e300 --allow-long"), 1, "song.mid: it would last");
    CHECK_FALSE(fs::exists(*this / "out.wav"));
    expect(capped("long.mid --start 89999"), 0);
    CHECK(sound("out.wav").seconds() == 1);
}

TEST_CASE_FIXTURE(Workspace, "limit: ticks and tempo changes") {
    using namespace std::string_view_literals;
    write("far.mid", repeatedEvent("\xFF\xFF\xFF\x7F\xC0\0"sv, 2049));
    expect(capped("far.mid --allow-long"), 1, "far.mid: longer than");
    write("restless.mid", repeatedEvent("\1\xFF\x51\3\0\0\1\1\xFF\x51\3\0\0\2"sv, 2'000'001));
    expect(capped("restless.mid"), 1, "tempo changes");
}

TEST_CASE_FIXTURE(Workspace, "limit: a hundred thousand notes on one frame play, and end") {
    using namespace std::string_view_literals;
    write("storm.mid", repeatedEvent("\0\x90\x45\x7F"sv, 100'000));
    expect(capped("storm.mid"), 0);
    CHECK(sound("out.wav").level(0, 0.01) > -20);
    CHECK(sound("out.wav").seconds() < 2);
}

TEST_CASE_FIXTURE(Workspace, "limit: zones that multiply out") {
    write("most.sf2", layeredBank(1024, 1024).bytes());
    expect(capped("song.mid -f most.sf2"), 0);
    CHECK(sound("out.wav").pitch(0.1, 0.45) == Near{441, 0.1});
    write("more.sf2", layeredBank(1025, 1024).bytes());
    expect(capped("song.mid -f more.sf2"), 1, "multiply past the limit");
}

TEST_CASE_FIXTURE(Workspace, "limit: modulators that multiply out") {
    BankSpec bank;
    ZoneSpec& global = bank.instruments[0].global.emplace();
    for (int i = 0; i < 240; ++i) {
        global.modulators.push_back({controllerBits(40 + i / 16), Gen::Pan, 1, controllerBits(70 + i % 16)});
    }
    bank.instruments[0].zones.assign(10000, {.modulators = {{controllerBits(2), Gen::Cutoff, 1}}});
    write("more.sf2", bank.bytes());
    expect(capped("song.mid -f more.sf2"), 1, "modulators");
}

TEST_CASE_FIXTURE(Workspace,
                  "limit: a note that is never released, with the longest release and reverb, ends") {
    write("slow.sf2", oneZoneBank({{Gen::VolEnvRelease, 32767}, {Gen::ReverbSend, 1000}}).bytes());
    write("held.mid", SongBuilder().controller(64, 127).noteOn(69).endAt(0.1).bytes());
    expect(capped("held.mid -f slow.sf2 -r 8000 -g 10 --format float --set synth.reverb.room-size=1"), 0);
    const Sound out = sound("out.wav");
    CHECK(out.seconds() == Near{120, 60});
    CHECK(out.level(out.seconds() - 0.1, out.seconds()) < -90);
}

TEST_CASE_FIXTURE(Workspace, "limit: running out of memory or of threads is an error" *
                                 doctest::skip(!kMemoryIsCapped)) {
    write("out.wav", "earlier");
    expect(capped("song.mid -j 256"), 1, "thread");
    fs::resize_file(*this / "song.mid", std::uintmax_t{1} << 30);
    expect(capped("song.mid"), 1, "song.mid: not enough memory");
    CHECK(contents("out.wav") == "earlier");
}

}  // namespace
}  // namespace tutti::test
