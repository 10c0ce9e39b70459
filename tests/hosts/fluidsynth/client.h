// A program that uses libfluidsynth.
#pragma once

#include <doctest/doctest.h>

#include <array>
#include <mutex>

#include "hosts/fluidsynth/exports.h"
#include "tests/engine/api/reference.h"

namespace tutti::test {

/// It has settings, and a log of errors and warnings. start() makes the synthesizer.
class Client {
public:
    Client() {
        const auto keep = [](int /*level*/, const char* message, void* to) {
            const std::scoped_lock lock(static_cast<Client*>(to)->logMutex_);
            static_cast<Client*>(to)->log_ += message;
        };
        fluid_set_log_function(fluid::kError, keep, this);
        fluid_set_log_function(fluid::kWarning, keep, this);
    }
    Client(const Client&) = delete;
    Client& operator=(const Client&) = delete;
    ~Client() {
        delete_fluid_synth(synth);
        delete_fluid_settings(settings);
        fluid_set_log_function(fluid::kError, fluid_default_log_function, nullptr);
        fluid_set_log_function(fluid::kWarning, fluid_default_log_function, nullptr);
    }

    /// With smallBank() as its font.
    void start(bool reselect = true) {
        synth = new_fluid_synth(settings);
        REQUIRE(synth != nullptr);
        font = fluid_synth_sfload(synth, bank.c_str(), reselect);
    }
    void startDry() {
        fluid_settings_setint(settings, "synth.reverb.active", 0);
        fluid_settings_setint(settings, "synth.chorus.active", 0);
        start();
    }
    /// Puts it on top, and returns its id.
    int load(const BankSpec& spec, const std::string& name = "other.sf2") const {
        return fluid_synth_sfload(synth, folder.write(name, spec.bytes()).c_str(), 1);
    }

    Sound hear(double seconds, double rate = 44100) const {
        const auto frames = static_cast<int>(seconds * rate);
        Sound sound{rate, std::vector<float>(frames), std::vector<float>(frames)};
        CHECK(fluid_synth_write_float(synth, frames, sound.left.data(), 0, 1, sound.right.data(), 0, 1) == 0);
        return sound;
    }
    // Of what sounds once a tenth of a second has passed.
    double level() const { return std::max(hear(0.3).level(0.1, 0.3), -100.0); }
    double cents() const { return centsBetween(441, hear(0.3).pitch(0.1, 0.3)); }
    /// Plays key 69 alone.
    void strike(int channel = 0, int key = 69, int velocity = 100) const {
        fluid_synth_all_sounds_off(synth, -1);
        fluid_synth_noteon(synth, channel, key, velocity);
    }

    /// The font, the bank and the program.
    std::array<int, 3> programOf(int channel) const {
        std::array<int, 3> found{-1, -1, -1};
        fluid_synth_get_program(synth, channel, &found[0], &found[1], &found[2]);
        return found;
    }

    double secondsUntilDone(FluidPlayer* player) const {
        int steps = 0;
        for (; fluid_player_get_status(player) == fluid::kPlaying && steps < 400; ++steps) {
            hear(0.05);
        }
        return steps * 0.05;
    }

    std::string log() {
        const std::scoped_lock lock(logMutex_);
        return log_;
    }

    TempFolder folder;
    std::string bank = folder.write("small.sf2", smallBank().bytes());
    std::string song = folder.write("song.mid", busySong().bytes());
    FluidSettings* settings = new_fluid_settings();
    FluidSynth* synth = nullptr;
    int font = 0;

private:
    std::mutex logMutex_;
    std::string log_;
};

}  // namespace tutti::test
