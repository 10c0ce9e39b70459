#include "hosts/devices/rig.h"

#include <fmt/core.h>

#include <utility>

namespace tutti::devices {

Rig::Rig(const engine::Settings& settings, Reporter reporter)
    : settings_(settings),
      reporter_(std::move(reporter)),
      live_(std::make_unique<engine::LiveSynth>(settings)),
      output_(openNullOutput(settings)) {
    if (settings.text(engine::Param::AudioDriver) != "null") {
        throw DeviceError("only the null output can be opened");
    }
}

void Rig::start() {
    const OutputFormat format = output_->format();
    live_->setBurst(format.burst);
    output_->start(*live_);
    reporter_.note(fmt::format("Sound: {}, {} Hz, periods of {} frames", output_->name(), format.sampleRate,
                               format.period));
}

}  // namespace tutti::devices
