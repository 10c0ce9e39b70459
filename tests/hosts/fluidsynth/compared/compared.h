// Makes the same calls on FluidSynth's library and on the stand-in. Each test case first runs in a second
// process on FluidSynth's, which notes its results. Then it runs here, and must have the same.
//
// A plain CHECK holds for both. TUTTI_PEER names another libfluidsynth.so.3 than the system's.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <fstream>
#include <functional>
#include <memory>

#include "tests/hosts/fluidsynth/client.h"
#include "tests/support/near.h"

// FluidSynth 2.3 has none of these, so they may be null. Their results can only be CHECKed.
#pragma weak fluid_log_config
#pragma weak fluid_mod_get_transform
#pragma weak fluid_mod_set_custom_mapping
#pragma weak fluid_mod_set_transform
#pragma weak fluid_player_get_division
#pragma weak fluid_sfont_get_default_mod
#pragma weak fluid_sfont_set_default_mod
#pragma weak fluid_synth_get_portamento_time_mode
#pragma weak fluid_synth_set_portamento_time_mode
#pragma weak fluid_synth_write_s24
#pragma weak fluid_synth_write_s32
#pragma weak fluid_voice_set_callback

#define SAME(...) compare(__FILE__, __LINE__, #__VA_ARGS__, shown(__VA_ARGS__))
#define WITHIN(tolerance, ...) \
    compare(__FILE__, __LINE__, #__VA_ARGS__, shown(double(__VA_ARGS__)), tolerance)
/// Both evaluate it, and it must hold for the stand-in. docs/fluidsynth.md lists the difference.
#define OWN(...) CHECK(((__VA_ARGS__) || onPeer()))

namespace tutti::test {

/// FluidSynth divides a controller by 128 and not by 127, which makes it 0.4 dB quieter. It also bends by
/// 127/128 of the range, and rounds a pitch down to whole cents.
inline constexpr double kDecibels = 0.5;
inline constexpr double kCents = 1.1;

template <class Value>
std::string shown(const Value& value) {
    if constexpr (std::is_convertible_v<Value, const char*>) {
        return value != nullptr ? value : "null";
    } else if constexpr (std::is_pointer_v<Value>) {
        return value != nullptr ? "something" : "null";
    } else if constexpr (std::is_floating_point_v<Value>) {
        return fmt::format("{:.6g}", value);
    } else {
        return fmt::format("{}", value);
    }
}

/// The result of a function whose last arguments are where it puts `Values`, and then those.
template <class... Values>
std::string got(auto function, auto... arguments) {
    std::tuple<Values...> values{};
    return std::apply(
        [&](auto&... each) {
            const int result = function(arguments..., &each...);
            return result != fluid::kOk ? shown(result) : (shown(result) + ... + (" " + shown(each)));
        },
        values);
}

using MidiEvent = std::unique_ptr<FluidMidiEvent, void (*)(FluidMidiEvent*)>;
/// From a status byte. A bend is whole in `first`.
MidiEvent midiEvent(int status, int first, int second = 0);

/// Notes down the events that its handler gets, on any thread.
class MidiNotes {
public:
    static int handler(void* notes, FluidMidiEvent* event);
    /// Those since the last call.
    std::vector<std::string> take();

private:
    std::mutex mutex_;
    std::vector<std::string> lines_;
};

/// sineFrames(), as a program hands a sample over.
std::vector<short> sineWords();

/// What `act` writes to standard output.
std::string printedBy(const std::function<void()>& act);

/// Lasts for one test case.
class Comparison {
public:
    Comparison();
    Comparison(const Comparison&) = delete;
    Comparison& operator=(const Comparison&) = delete;
    ~Comparison();

    static bool onPeer();
    void compare(const char* file, int line, const char* expression, const std::string& value,
                 double tolerance = -1);

private:
    std::ofstream notes_;
    std::deque<std::string> peerResults_;
};

struct Compared : Comparison, Client {};

}  // namespace tutti::test
