#pragma once

#include <alsa/asoundlib.h>

#include <memory>
#include <string>

#include "hosts/devices/output.h"
#include "hosts/devices/period_buffer.h"

namespace tutti::devices {

/// An ALSA device that is open for playback, and set up as near to the settings as it allows. No call on it
/// blocks, and it starts when its buffer is full.
class AlsaPcm {
public:
    /// Throws DeviceError, which names the device.
    AlsaPcm(std::string name, const engine::Settings& settings);

    snd_pcm_t* get() const noexcept { return pcm_.get(); }
    const std::string& name() const noexcept { return name_; }
    const SampleLayout& layout() const noexcept { return layout_; }
    const OutputFormat& format() const noexcept { return format_; }

private:
    void chooseLayout(snd_pcm_hw_params_t* choices, int channels);
    void chooseTiming(snd_pcm_hw_params_t* choices, const engine::Settings& settings);
    void startWhenFull();
    void require(int result, std::string_view step) const;

    std::string name_;
    std::unique_ptr<snd_pcm_t, int (*)(snd_pcm_t*)> pcm_{nullptr, snd_pcm_close};
    SampleLayout layout_;
    OutputFormat format_;
};

}  // namespace tutti::devices
