#pragma once

#include <alsa/asoundlib.h>

#include <compare>
#include <map>
#include <memory>
#include <string>

#include "hosts/devices/midi_source.h"

namespace tutti::devices {

/// A client of ALSA's sequencer. One thread may read its events while another calls the members.
class AlsaSequencer {
public:
    struct Address {
        int client = 0;
        int port = 0;

        auto operator<=>(const Address&) const = default;
    };

    /// Reading never blocks. Throws DeviceError.
    explicit AlsaSequencer(const std::string& clientName);

    snd_seq_t* get() const noexcept { return sequencer_.get(); }
    int client() const noexcept { return snd_seq_client_id(get()); }

    /// An input for other programs. They are numbered from 0. Throws DeviceError.
    void addPort(const std::string& name);
    /// A hidden one that hears of ports and connections that come and go. Throws DeviceError.
    void addAnnouncementPort();
    /// Each is named "CLIENT:PORT 24:0".
    std::map<Address, MidiSource> sources() const;

private:
    std::unique_ptr<snd_seq_t, int (*)(snd_seq_t*)> sequencer_{nullptr, snd_seq_close};
};

}  // namespace tutti::devices
