#include "hosts/devices/alsa_sequencer.h"

#include <fmt/format.h>

#include "hosts/devices/output.h"

namespace tutti::devices {

namespace {

/// The most events that the kernel will keep for a client that has yet to read them.
constexpr int kLargestPool = 2000;

int checkSequencer(int result) {
    if (result < 0) {
        throw DeviceError(fmt::format("its sequencer refuses a port ({})", snd_strerror(result)));
    }
    return result;
}

}  // namespace

AlsaSequencer::AlsaSequencer(const std::string& clientName) {
    snd_seq_t* sequencer = nullptr;
    if (const int error = snd_seq_open(&sequencer, "default", SND_SEQ_OPEN_INPUT, SND_SEQ_NONBLOCK);
        error < 0) {
        throw DeviceError(
            fmt::format("its sequencer, /dev/snd/seq, cannot be opened ({})", snd_strerror(error)));
    }
    sequencer_.reset(sequencer);
    snd_seq_set_client_name(sequencer, clientName.c_str());
    snd_seq_set_client_pool_input(sequencer, kLargestPool);
}

void AlsaSequencer::addPort(const std::string& name) {
    checkSequencer(snd_seq_create_simple_port(
        get(), name.c_str(), SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE,
        SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_MIDI_GM | SND_SEQ_PORT_TYPE_SOFTWARE |
            SND_SEQ_PORT_TYPE_SYNTHESIZER | SND_SEQ_PORT_TYPE_APPLICATION));
}

void AlsaSequencer::addAnnouncementPort() {
    const int port = checkSequencer(snd_seq_create_simple_port(
        get(), "announcements", SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT, 0));
    checkSequencer(snd_seq_connect_from(get(), port, SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE));
}

std::map<AlsaSequencer::Address, MidiSource> AlsaSequencer::sources() const {
    constexpr unsigned kReadable = SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
    snd_seq_client_info_t* client = nullptr;
    snd_seq_port_info_t* port = nullptr;
    snd_seq_client_info_alloca(&client);
    snd_seq_port_info_alloca(&port);

    std::map<Address, MidiSource> found;
    snd_seq_client_info_set_client(client, SND_SEQ_CLIENT_SYSTEM);  // the search begins after it
    while (snd_seq_query_next_client(get(), client) == 0) {
        const int number = snd_seq_client_info_get_client(client);
        snd_seq_port_info_set_client(port, number);
        snd_seq_port_info_set_port(port, -1);
        while (snd_seq_query_next_port(get(), port) == 0) {
            if ((snd_seq_port_info_get_capability(port) & (kReadable | SND_SEQ_PORT_CAP_NO_EXPORT)) ==
                kReadable) {
                const Address address{number, snd_seq_port_info_get_port(port)};
                // Midi Through is in the kernel too, but has no card: it only echoes programs.
                found[address] = {fmt::format("{}:{} {}:{}", snd_seq_client_info_get_name(client),
                                              snd_seq_port_info_get_name(port), address.client, address.port),
                                  snd_seq_client_info_get_card(client) >= 0};
            }
        }
    }
    return found;
}

}  // namespace tutti::devices
