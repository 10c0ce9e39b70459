#include "hosts/devices/output.h"

#include <alsa/asoundlib.h>
#include <fmt/format.h>
#include <jack/jack.h>

#include <algorithm>
#include <iostream>

#include "base/printable.h"

namespace tutti::devices {
namespace {

void ignoreAlsaError(const char* /*file*/, int /*line*/, const char* /*function*/, int /*code*/,
                     const char* /*format*/, ...) {}

}  // namespace

void DeviceError::addTo(std::string& causes, std::string_view system) const {
    causes += fmt::format("{}{}: {}", causes.empty() ? "" : "; ", system, what());
}

Reporter Reporter::madePrintable() const {
    const auto through = [](const std::function<void(const std::string&)>& report) {
        return [report](const std::string& text) { report(printable(text)); };
    };
    return {through(note), through(warn), through(fail)};
}

std::string_view nameOf(SoundSystem system) noexcept {
    constexpr std::string_view kNames[] = {"JACK", "PulseAudio", "ALSA", "null"};
    return kNames[static_cast<int>(system)];
}

void silenceLibraries() noexcept {
    jack_set_error_function([](const char*) {});
    jack_set_info_function([](const char*) {});
    snd_lib_error_set_handler(ignoreAlsaError);
    std::cerr.rdbuf(nullptr);  // RtMidi's. Tutti itself prints through stdio.
}

int periodsFor(const engine::Settings& settings) noexcept {
    const int asked = settings.as<int>(engine::Param::Periods);
    return asked != 0 ? std::max(asked, 2)
                      : std::clamp(1024 / settings.as<int>(engine::Param::PeriodSize), 3, 16);
}

}  // namespace tutti::devices
