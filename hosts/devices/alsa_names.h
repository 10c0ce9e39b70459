// Which ALSA device a user's word stands for.
#pragma once

#include <string>
#include <vector>

namespace tutti::devices {

struct AlsaDevice {
    /// As snd_pcm_open() takes it.
    std::string name;
    std::string description;
    /// For a card: `hw:LONG NAME,DEVICE`, by which RtAudio knows it.
    std::string alias;
};

/// The playback devices of the sound cards. Their names do not change when a card gets another number.
std::vector<AlsaDevice> alsaCards();
/// The names that ALSA's configuration offers for playback, such as `default` and those of .asoundrc.
std::vector<AlsaDevice> alsaConfiguredDevices();

/// Whether ALSA's configuration defines it, as it does `hw:1` and `plughw:1`, even if it cannot be opened
/// now.
bool isAlsaName(const std::string& name);
/// `wanted` itself if it is ALSA's. Otherwise the first device with that in its description. Throws
/// DeviceError.
std::string resolveAlsaName(const std::string& wanted);

}  // namespace tutti::devices
