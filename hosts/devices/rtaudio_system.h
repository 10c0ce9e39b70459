#pragma once

#include <RtAudio.h>

#include <memory>
#include <string>
#include <vector>

#include "hosts/devices/output.h"

namespace tutti::devices {

/// RtAudio on PulseAudio, the same in version 5, which throws, and in version 6, which returns codes.
class RtAudioSystem {
public:
    struct Device {
        unsigned id = 0;
        RtAudio::DeviceInfo info;
    };

    /// Throws DeviceError.
    RtAudioSystem();

    /// Those that can play and are not busy.
    std::vector<Device> outputs();
    /// Interleaved floats. It changes `period` and the options' count of buffers to what was granted.
    /// Throws DeviceError.
    void open(RtAudio::StreamParameters parameters, unsigned rate, unsigned& period,
              RtAudio::StreamOptions& options, RtAudioCallback callback, void* user);
    unsigned sampleRate() { return audio_->getStreamSampleRate(); }
    /// Throws DeviceError.
    void start();

    /// The last thing that RtAudio complained of on the calling thread, which it then forgets. In a
    /// callback, that is a failure to write the period before. Real-time safe if there is none.
    static std::string takeComplaint() noexcept;

private:
    std::unique_ptr<RtAudio> audio_;
};

}  // namespace tutti::devices
