#include "tests/hosts/plugin/banks.h"
#include "tests/hosts/plugin/lv2_host.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"

namespace tutti::test {
namespace {

// Only the stereo plug-in: jackd 1.9.21 can block for good while jalv closes a client with many ports.
TEST_CASE_FIXTURE(TwoBanks, "jalv plays it on JACK") {
    create_directory(folder / "lv2");
    create_directory_symlink(TUTTI_LV2_BUNDLE, folder / "lv2/tutti.lv2");
    folder.write("share/sounds/sf2/default-GM.sf2", ladderBank(5).bytes());
    const auto state = folder.write("state.ttl", readFile(TUTTI_STATE_FIXTURE));

    std::vector<std::string> command{"jalv", "-x", "-n", "plugin"};
    int expected = 0;
    SUBCASE("with the system's bank") {
        command.insert(command.end(), {"-c", "program=41", kStereoUri});
        expected = 5 + 2;
    }
    SUBCASE("from a saved state") {
        command.insert(command.end(), {"-l", state});
        expected = 12 + 4;
    }

    const JackServer server;
    ProcessOptions options{.environment = JackServer::environment(), .pipedInput = true};
    options.environment.push_back("LV2_PATH=" + (folder / "lv2").string());
    options.environment.push_back("XDG_DATA_HOME=" + (folder / "share").string());
    Process jalv(command, options);
    JackProbe keyboard;
    keyboard.plug(false);
    keyboard.playInto("plugin:events");
    keyboard.listenTo("plugin:out_left");
    for (const int period : {256, 1024}) {
        keyboard.setPeriod(period);
        // jalv connects its ports before it begins to run the plug-in.
        Sound heard;
        CHECK(waitUntil([&] {
            heard = keyboard.play({{0, {0x91, 69, 127}}, {6000, {0x81, 69, 0}}}, 8192);
            return heard.level(0.02, 0.1) > -60;
        }));
        CHECK(semitonesOf(heard) == semitones(expected));
    }
    jalv.closeInput();
    CHECK(jalv.wait() == 0);
    CHECK(!mentions(jalv.errors(), "Tutti:"));
}

}  // namespace
}  // namespace tutti::test
