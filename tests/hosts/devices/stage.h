// What the tests of the devices share: the program, kept away from the machine's own sound systems.
#pragma once

#include <doctest/doctest.h>

#include <memory>
#include <string>
#include <vector>

#include "tests/support/bank_builder.h"
#include "tests/support/jack_probe.h"
#include "tests/support/jack_server.h"

namespace tutti::test {

class Stage {
public:
    /// `tutti COMMAND WORDS...`, dry, with a looping sine that is 441 Hz on key 69.
    Words command(const std::string& name, const Words& words) const {
        Words all{TUTTI_PROGRAM,          name, "--font", bank_, "--set", "synth.reverb.active=0", "--set",
                  "synth.chorus.active=0"};
        all.insert(all.end(), words.begin(), words.end());
        return all;
    }

    /// JACK and PulseAudio are those that the test starts, if any. ALSA has only what alsa.conf says.
    ProcessOptions options() const {
        ProcessOptions made{.environment = JackServer::environment()};
        for (const char* name : {"HOME=", "XDG_CONFIG_HOME=", "XDG_RUNTIME_DIR=", "PULSE_RUNTIME_PATH="}) {
            made.environment.push_back(name + folder.path().string());
        }
        made.environment.push_back("PULSE_SERVER=unix:" + (folder / "pulse.socket").string());
        made.environment.push_back("ALSA_CONFIG_PATH=" + alsaConfiguration_);
        made.environment.push_back("DBUS_SESSION_BUS_ADDRESS=unix:path=" + (folder / "no-bus").string());
        made.environment.push_back("DBUS_SYSTEM_BUS_ADDRESS=unix:path=" + (folder / "no-bus").string());
        made.environment.emplace_back("DISPLAY");
        made.environment.insert(made.environment.end(), environment.begin(), environment.end());
        return made;
    }

    /// Starts `tutti live WORDS...` and waits until it plays.
    void startLive(const Words& words) {
        tutti = std::make_unique<Process>(command("live", words), options());
        await("Sound: ");
    }

    void await(const std::string& text) const {
        const bool said = tutti->waitForText(text);
        REQUIRE_MESSAGE(said, "no '", text, "' in: ", tutti->errors());
    }

    void stopLive() const {
        tutti->signal(SIGINT);
        const std::optional<int> code = tutti->wait();
        CHECK_MESSAGE(code == 0, tutti->errors());
    }

    TempFolder folder;
    /// Overrides what options() would give.
    Words environment;
    std::unique_ptr<Process> tutti;

private:
    std::string bank_ = folder.write("sine.sf2", BankSpec{}.bytes());
    std::string alsaConfiguration_ = folder.write("alsa.conf", "");
};

/// The pedal and a key, neither of which comes up again.
inline std::vector<TimedMidi> heldNote(std::uint8_t key) {
    return {{0, {0xB0, 64, 127}}, {0, {0x90, key, 127}}};
}

}  // namespace tutti::test
