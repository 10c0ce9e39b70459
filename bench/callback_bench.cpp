// The time of a 64-frame callback at 48 kHz with 256 voices, under an event storm and bank loads, in Tutti
// and in libfluidsynth. Usage: bench-callback [SECONDS [EVENTS-A-SECOND]]

#include <dlfcn.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "bench/live_figures.h"
#include "bench/percentile.h"
#include "engine/live/live_synth.h"
#include "hosts/devices/scheduling.h"
#include "midi/song/status.h"
#include "tests/support/song_builder.h"

namespace tutti::bench {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr int kRate = 48000;
constexpr int kPeriod = 64;
constexpr std::chrono::nanoseconds kPeriodTime(1'000'000'000LL * kPeriod / kRate);

double microseconds(Clock::duration time) {
    return std::chrono::duration<double, std::micro>(time).count();
}

class Tutti {
public:
    Tutti() : live_(settings()) {
        live_.setBurst(kPeriod);
        live_.synth().loadBank(kSmallBank);
    }

    void render(float* left, float* right) { live_.render(std::array{left, right}, kPeriod); }
    void route(const midi::Event& event) { live_.synth().route(live_.arrivalFrame(), event); }
    void send(const EventStorm::Message& bytes) { route(midi::decodeEvent(bytes[0], bytes[1], bytes[2])); }
    void loadAndUnload() { live_.synth().unloadBank(live_.synth().loadBank(kLargeBank, 0, false).id, false); }
    int voices() { return live_.synth().audioHalf().voices.activeVoices(); }

private:
    static engine::Settings settings() {
        engine::Settings made;
        made.setNumber(engine::Param::SampleRate, kRate);
        return made;
    }

    engine::LiveSynth live_;
};

/// With all that a GS song can turn on: an insertion effect of two families, the delay and the equalizer.
struct TuttiWithGsEffects : Tutti {
    TuttiWithGsEffects() {
        setGs({0x40, 0, 0x7F, 0});
        setGs({0x40, 3, 0, 2, 1});  // overdrive into flanger
        setGs({0x40, 0x41, 0x22, 1});
        setGs({0x40, 1, 0x50, 4});
        setGs({0x40, 2, 0, 1, 70, 0, 58});
        for (std::uint8_t channel = 0; channel < EventStorm::kChannels; ++channel) {
            for (const std::uint8_t toEffect : {91, 93, 94}) {
                send({static_cast<std::uint8_t>(0xB0 + channel), toEffect, 60});
            }
        }
    }

    void setGs(const std::vector<int>& addressAndData) {
        const std::vector<int> message = test::gsMessage(addressAndData);
        const std::vector<std::uint8_t> bytes(message.begin(), message.end());
        route({.kind = midi::Kind::SysEx, .sysex = bytes});
    }
};

/// The installed library, with its default settings, which Tutti's equal.
class FluidSynth {
public:
    FluidSynth() : library_(dlopen("libfluidsynth.so.3", RTLD_NOW | RTLD_DEEPBIND)) {
        if (library_ == nullptr) {
            throw std::runtime_error("libfluidsynth.so.3 is not installed");
        }
        constexpr int kWarnings = 2;  // one for each note that finds no voice, or no room in a queue
        find<void*(int, void*, void*)>("fluid_set_log_function")(kWarnings, nullptr, nullptr);
        settings_ = find<void*()>("new_fluid_settings")();
        find<int(void*, const char*, double)>("fluid_settings_setnum")(settings_, "synth.sample-rate", kRate);
        synth_ = find<void*(void*)>("new_fluid_synth")(settings_);
        load(kSmallBank, 1);
    }
    FluidSynth(const FluidSynth&) = delete;
    FluidSynth& operator=(const FluidSynth&) = delete;
    ~FluidSynth() {
        find<void(void*)>("delete_fluid_synth")(synth_);
        find<void(void*)>("delete_fluid_settings")(settings_);
    }

    void render(float* left, float* right) { write_(synth_, kPeriod, left, 0, 1, right, 0, 1); }
    void send(const EventStorm::Message& bytes) {
        const int channel = bytes[0] & 0x0F;
        switch (static_cast<midi::Kind>(bytes[0] & 0xF0)) {
        case midi::Kind::NoteOff:
            return void(noteOn_(synth_, channel, bytes[1], 0));
        case midi::Kind::NoteOn:
            return void(noteOn_(synth_, channel, bytes[1], bytes[2]));
        case midi::Kind::KeyPressure:
            return void(keyPressure_(synth_, channel, bytes[1], bytes[2]));
        case midi::Kind::Controller:
            return void(controller_(synth_, channel, bytes[1], bytes[2]));
        case midi::Kind::Program:
            return void(program_(synth_, channel, bytes[1]));
        default:
            return void(bend_(synth_, channel, bytes[1] + 128 * bytes[2]));
        }
    }
    void loadAndUnload() {
        find<int(void*, int, int)>("fluid_synth_sfunload")(synth_, load(kLargeBank, 0), 0);
    }
    int voices() { return find<int(void*)>("fluid_synth_get_active_voice_count")(synth_); }

private:
    using TwoValues = int(void*, int, int);
    using ThreeValues = int(void*, int, int, int);
    using Write = int(void*, int, void*, int, int, void*, int, int);

    template <class Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(dlsym(library_, name));
    }
    int load(const char* path, int reselect) const {
        return find<int(void*, const char*, int)>("fluid_synth_sfload")(synth_, path, reselect);
    }

    void* library_;
    void* settings_ = nullptr;
    void* synth_ = nullptr;
    Write* write_ = find<Write>("fluid_synth_write_float");
    ThreeValues* noteOn_ = find<ThreeValues>("fluid_synth_noteon");
    ThreeValues* keyPressure_ = find<ThreeValues>("fluid_synth_key_pressure");
    ThreeValues* controller_ = find<ThreeValues>("fluid_synth_cc");
    TwoValues* program_ = find<TwoValues>("fluid_synth_program_change");
    TwoValues* bend_ = find<TwoValues>("fluid_synth_pitch_bend");
};

/// Sends ten events at a time, evenly paced, and returns how long each took to send.
template <class Synth>
std::vector<double> storm(Synth& synth, int eventsPerSecond, const std::atomic<bool>& over) {
    devices::setPriority(devices::kThisThread, 50);
    for (std::uint8_t channel = 0; channel < EventStorm::kChannels; ++channel) {
        synth.send({static_cast<std::uint8_t>(0xC0 + channel), EventStorm::kPrograms[channel], 0});
    }
    EventStorm events;
    std::vector<double> times;
    for (Clock::time_point due = Clock::now(); !over; std::this_thread::sleep_until(due)) {
        for (int i = 0; i < 10; ++i) {
            const EventStorm::Message message = events.next();
            const Clock::time_point began = Clock::now();
            synth.send(message);
            times.push_back(microseconds(Clock::now() - began));
        }
        due = std::max(due + std::chrono::nanoseconds(10s) / eventsPerSecond, Clock::now());
    }
    return times;
}

template <class Synth>
void measure(const char* name, double seconds, int eventsPerSecond) {
    constexpr int kWarmUp = 2 * kRate / kPeriod;
    Synth synth;
    std::atomic<bool> over{false};
    std::vector<double> callbacks(kWarmUp + static_cast<std::size_t>(seconds * kRate / kPeriod));
    std::vector<double> sends;
    int loads = 0;
    int voices = 0;
    {
        const std::jthread sender([&] { sends = storm(synth, eventsPerSecond, over); });
        const std::jthread loader([&] {
            for (; !over; ++loads) {
                std::this_thread::sleep_for(1s);
                synth.loadAndUnload();
            }
        });
        const std::jthread audio([&] {
            devices::setPriority(devices::kThisThread, 60);
            std::array<float, kPeriod> left{};
            std::array<float, kPeriod> right{};
            Clock::time_point due = Clock::now();
            for (double& time : callbacks) {
                std::this_thread::sleep_until(due);
                const Clock::time_point began = Clock::now();
                synth.render(left.data(), right.data());
                time = microseconds(Clock::now() - began);
                due = std::max(due + kPeriodTime, began);
            }
            voices = synth.voices();
            over = true;
        });
    }
    callbacks.erase(callbacks.begin(), callbacks.begin() + kWarmUp);
    fmt::print("{:11} {:7.0f} {:7.0f} {:7.0f} {:7.0f} {:14.1f} {:12.0f} {:7} {:6} {:7}\n", name,
               percentile(callbacks, 0.5), percentile(callbacks, 0.99), percentile(callbacks, 0.999),
               percentile(callbacks, 1), 100 * percentile(callbacks, 0.999) / microseconds(kPeriodTime),
               percentile(sends, 1), sends.size(), loads, voices);
    std::fflush(stdout);
}

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    using namespace tutti::bench;
    const double seconds = count > 1 ? std::strtod(words[1], nullptr) : 30;
    const auto events = static_cast<int>(count > 2 ? std::strtol(words[2], nullptr, 10) : 3000);
    if (!(seconds > 0) || events <= 0) {
        throw std::runtime_error("usage: bench-callback [SECONDS [EVENTS-A-SECOND]]");
    }
    tutti::banks::Bank::open(kLargeBank);  // fails here, and not on a thread, if it is missing
    fmt::print("Times in microseconds, of a period of {:.0f}, {} real-time priority\n",
               microseconds(kPeriodTime), tutti::devices::availablePriority(60) == 60 ? "with" : "WITHOUT");
    fmt::print(
        "             median    99 %  99.9 %   worst  99.9 % in % P  worst event  events  loads  voices\n");
    measure<Tutti>("Tutti", seconds, events);
    measure<TuttiWithGsEffects>("Tutti, GS", seconds, events);
    measure<FluidSynth>("FluidSynth", seconds, events);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
