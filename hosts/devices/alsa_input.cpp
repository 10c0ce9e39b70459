// ALSA's sequencer, without RtMidi, which makes a client for each port and does not tell who sent an event.
#include <fmt/format.h>
#include <poll.h>

#include <array>
#include <atomic>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "hosts/devices/alsa_sequencer.h"
#include "hosts/devices/midi_input.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {

namespace {

using Address = AlsaSequencer::Address;

/// How long the thread waits for an event before it looks whether it should end.
constexpr int kIdleMilliseconds = 100;

Address addressOf(const snd_seq_addr_t& address) {
    return {address.client, address.port};
}

std::vector<std::string> sequencerPortNames(const engine::Settings& settings, PortNames style) {
    std::vector<std::string> names = midiPortNames(settings);
    const std::string client = midiClientName(settings);
    constexpr std::string_view kPrefix = "FLUID Synth (";
    for (std::size_t number = 0; style == PortNames::FluidSynth && number < names.size(); ++number) {
        names[number] =
            client.starts_with(kPrefix) && client.ends_with(')')
                ? fmt::format("Synth input port ({}:{})",
                              client.substr(kPrefix.size(), client.size() - kPrefix.size() - 1), number)
                : client;
    }
    return names;
}

class AlsaInput final : public MidiInput {
public:
    AlsaInput(const engine::Settings& settings, PortNames style, int priority, engine::MidiInbox& inbox,
              Reporter reporter)
        : settings_(settings),
          reporter_(std::move(reporter)),
          inbox_(inbox),
          portNames_(sequencerPortNames(settings, style)),
          sequencer_(midiClientName(settings)) {
        for (const std::string& name : portNames_) {
            sequencer_.addPort(name);
        }
        sequencer_.addAnnouncementPort();
        snd_midi_event_t* decoder = nullptr;
        if (snd_midi_event_new(0, &decoder) < 0) {
            throw std::bad_alloc();
        }
        decoder_.reset(decoder);
        snd_midi_event_no_status(decoder, 1);
        thread_ = std::jthread([this, priority](const std::stop_token& stop) {
            setPriority(kThisThread, priority);
            run(stop);
        });
    }

    std::optional<std::string> poll(bool bridged) override {
        if (const int error = error_.load(std::memory_order_relaxed); error != 0) {
            return fmt::format("the sequencer has failed ({})", snd_strerror(error));
        }
        if (overflowed_.exchange(false, std::memory_order_relaxed)) {
            reporter_.warn(
                "MIDI came faster than it could be read: some was dropped, and all keys were let go");
        }
        const std::set<Address> exits = takeExits();
        const std::map<Address, MidiSource> sources = sequencer_.sources();
        std::erase_if(connected_, [&](const auto& entry) {
            const auto& [address, name] = entry;
            const bool gone = exits.contains(address) || !sources.contains(address);
            if (gone) {
                reporter_.note(fmt::format("MIDI: {} has gone", name));
            }
            if (gone || bridged) {
                snd_seq_disconnect_from(sequencer_.get(), 0, address.client, address.port);
            }
            return gone || bridged;
        });
        for (const auto& [address, source] : sources) {
            if (!bridged && !connected_.contains(address) && isWanted(source, settings_)) {
                connect(address, source.name);
            }
        }
        return std::nullopt;
    }

    std::string name() const override {
        return fmt::format("ALSA, as {}:{} ({}:0)", midiClientName(settings_), portNames_.front(),
                           sequencer_.client());
    }

private:
    /// Each source is connected once, so that it stays apart if the user then takes it away.
    void connect(Address address, const std::string& name) {
        const int error = snd_seq_connect_from(sequencer_.get(), 0, address.client, address.port);
        if (error == 0 || (error == -EBUSY && isConnected(address))) {
            connected_[address] = name;
            refused_.erase(name);
            reporter_.note(fmt::format("MIDI: connected {}", name));
        } else if (refused_.insert(name).second) {
            reporter_.warn(
                fmt::format("MIDI: cannot connect {}: {}; trying again", name, snd_strerror(error)));
        }
    }

    bool isConnected(Address source) const {
        snd_seq_port_subscribe_t* connection = nullptr;
        snd_seq_port_subscribe_alloca(&connection);
        const snd_seq_addr_t from{static_cast<unsigned char>(source.client),
                                  static_cast<unsigned char>(source.port)};
        const snd_seq_addr_t to{static_cast<unsigned char>(sequencer_.client()), 0};
        snd_seq_port_subscribe_set_sender(connection, &from);
        snd_seq_port_subscribe_set_dest(connection, &to);
        return snd_seq_get_port_subscription(sequencer_.get(), connection) == 0;
    }

    std::set<Address> takeExits() {
        const std::scoped_lock lock(exitsMutex_);
        return std::exchange(exits_, {});
    }

    void run(const std::stop_token& stop) {
        pollfd descriptor{};
        snd_seq_poll_descriptors(sequencer_.get(), &descriptor, 1, POLLIN);
        while (!stop.stop_requested()) {
            snd_seq_event_t* event = nullptr;
            const int result = snd_seq_event_input(sequencer_.get(), &event);
            if (result >= 0) {
                receive(*event);
            } else if (result == -EAGAIN || result == -EINTR) {
                ::poll(&descriptor, 1, kIdleMilliseconds);
            } else if (result == -ENOSPC) {  // what the kernel dropped may have been a release
                inlets_.clear();
                overflowed_.store(true, std::memory_order_relaxed);
            } else {
                return error_.store(result, std::memory_order_relaxed);
            }
        }
    }

    void receive(const snd_seq_event_t& event) {
        if (event.source.client == SND_SEQ_CLIENT_SYSTEM) {
            followAnnouncement(event);
        } else if (event.type == SND_SEQ_EVENT_SYSEX) {
            post(event, {static_cast<const std::uint8_t*>(event.data.ext.ptr), event.data.ext.len});
        } else if (event.type != SND_SEQ_EVENT_CLOCK && event.type != SND_SEQ_EVENT_SENSING) {
            std::array<std::uint8_t, 12> bytes{};  // an NRPN is four controllers
            if (const long size = snd_midi_event_decode(decoder_.get(), bytes.data(), bytes.size(), &event);
                size > 0) {
                post(event, std::span(bytes).first(size));
            }
        }
    }

    void post(const snd_seq_event_t& event, std::span<const std::uint8_t> bytes) {
        if (const int port = event.dest.port; port < std::ssize(portNames_)) {
            inlets_.try_emplace({addressOf(event.source), port}, inbox_, port).first->second.post(bytes);
        }
    }

    /// These come in order with the events, so a source's last notes are let go too.
    void followAnnouncement(const snd_seq_event_t& event) {
        const Address about = addressOf(event.data.addr);
        if (event.type == SND_SEQ_EVENT_PORT_UNSUBSCRIBED &&
            event.data.connect.dest.client == sequencer_.client()) {
            inlets_.erase({addressOf(event.data.connect.sender), event.data.connect.dest.port});
        } else if (event.type == SND_SEQ_EVENT_CLIENT_EXIT) {
            std::erase_if(inlets_,
                          [&](const auto& inlet) { return inlet.first.first.client == about.client; });
        } else if (event.type == SND_SEQ_EVENT_PORT_EXIT) {
            std::erase_if(inlets_, [&](const auto& inlet) { return inlet.first.first == about; });
            const std::scoped_lock lock(exitsMutex_);
            exits_.insert(about);
        }
    }

    const engine::Settings settings_;
    const Reporter reporter_;
    engine::MidiInbox& inbox_;
    const std::vector<std::string> portNames_;
    AlsaSequencer sequencer_;

    // poll()'s.
    std::map<Address, std::string> connected_;
    /// Sources whose refusal the user has been told of.
    std::set<std::string> refused_;

    // The reading thread's.
    std::unique_ptr<snd_midi_event_t, void (*)(snd_midi_event_t*)> decoder_{nullptr, snd_midi_event_free};
    /// By source, and the port that it plays. Ending one lets go of what that source holds down.
    std::map<std::pair<Address, int>, engine::MidiInlet> inlets_;

    std::mutex exitsMutex_;
    /// Ports that have gone since the last poll(). A keyboard can be back at the same address by then.
    std::set<Address> exits_;
    // Neither publishes other memory.
    std::atomic<bool> overflowed_{false};
    std::atomic<int> error_{0};
    /// Last, so that it ends first.
    std::jthread thread_;
};

}  // namespace

std::unique_ptr<MidiInput> openAlsaInput(const engine::Settings& settings, PortNames names, int priority,
                                         engine::MidiInbox& inbox, const Reporter& reporter) {
    return std::make_unique<AlsaInput>(settings, names, priority, inbox, reporter);
}

}  // namespace tutti::devices
