#include "hosts/devices/alsa_names.h"

#include <alsa/asoundlib.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "hosts/devices/midi_source.h"
#include "hosts/devices/output.h"

namespace tutti::devices {

namespace {

void addDevicesOfCard(snd_ctl_t* control, std::vector<AlsaDevice>& devices) {
    snd_ctl_card_info_t* card = nullptr;
    snd_pcm_info_t* stream = nullptr;
    snd_ctl_card_info_alloca(&card);
    snd_pcm_info_alloca(&stream);
    if (snd_ctl_card_info(control, card) < 0) {
        return;
    }
    for (int device = -1; snd_ctl_pcm_next_device(control, &device) == 0 && device >= 0;) {
        snd_pcm_info_set_device(stream, device);
        snd_pcm_info_set_subdevice(stream, 0);
        snd_pcm_info_set_stream(stream, SND_PCM_STREAM_PLAYBACK);
        if (snd_ctl_pcm_info(control, stream) == 0) {
            const char* cardName = snd_ctl_card_info_get_name(card);
            devices.push_back({fmt::format("hw:{},{}", snd_ctl_card_info_get_id(card), device),
                               fmt::format("{} ({})", cardName, snd_pcm_info_get_name(stream)),
                               fmt::format("hw:{},{}", cardName, device)});
        }
    }
}

std::string hintText(const void* hint, const char* field) {
    const std::unique_ptr<char, void (*)(void*)> text(snd_device_name_get_hint(hint, field), std::free);
    return text ? text.get() : "";
}

/// Whether it has `hw:` before what is neither the number nor the id of a card.
bool mayBeAlias(const std::string& name) {
    if (!name.starts_with("hw:")) {
        return false;
    }
    const std::string card = name.substr(3, name.find(',') - 3);
    return card.find_first_not_of("0123456789") != std::string::npos && snd_card_get_index(card.c_str()) < 0;
}

}  // namespace

std::vector<AlsaDevice> alsaCards() {
    std::vector<AlsaDevice> devices;
    for (int card = -1; snd_card_next(&card) == 0 && card >= 0;) {
        snd_ctl_t* control = nullptr;
        if (snd_ctl_open(&control, fmt::format("hw:{}", card).c_str(), SND_CTL_NONBLOCK) == 0) {
            const std::unique_ptr<snd_ctl_t, int (*)(snd_ctl_t*)> owner(control, snd_ctl_close);
            addDevicesOfCard(control, devices);
        }
    }
    return devices;
}

std::vector<AlsaDevice> alsaConfiguredDevices() {
    std::vector<AlsaDevice> devices;
    void** hints = nullptr;
    if (snd_device_name_hint(-1, "pcm", &hints) < 0) {
        return devices;
    }
    const std::unique_ptr<void*, int (*)(void**)> owner(hints, snd_device_name_free_hint);
    for (void** hint = hints; *hint != nullptr; ++hint) {
        // Those with a colon are the dozen forms in which ALSA offers each card.
        if (const std::string name = hintText(*hint, "NAME");
            name.find(':') == std::string::npos && hintText(*hint, "IOID") != "Input") {
            const std::string description = hintText(*hint, "DESC");
            devices.push_back({name, description.substr(0, description.find('\n'))});
        }
    }
    return devices;
}

bool isAlsaName(const std::string& name) {
    snd_config_t* configuration = nullptr;
    if (snd_config_update_ref(&configuration) < 0) {
        return false;
    }
    const std::unique_ptr<snd_config_t, void (*)(snd_config_t*)> owner(configuration, snd_config_unref);
    return snd_config_search(configuration, ("pcm." + name.substr(0, name.find(':'))).c_str(), nullptr) == 0;
}

std::string resolveAlsaName(const std::string& wanted) {
    const bool defined = isAlsaName(wanted);
    if (!defined || mayBeAlias(wanted)) {
        for (const auto& devices : {alsaCards(), alsaConfiguredDevices()}) {
            const auto found = std::ranges::find_if(devices, [&](const AlsaDevice& device) {
                return nameContains(device.name, wanted) || nameContains(device.description, wanted) ||
                       nameContains(device.alias, wanted);
            });
            if (found != devices.end()) {
                return found->name;
            }
        }
    }
    if (!defined) {
        throw DeviceError(fmt::format("no output is called '{}' (see `tutti devices`)", wanted));
    }
    return wanted;
}

}  // namespace tutti::devices
