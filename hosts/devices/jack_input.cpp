// JACK's MIDI through RtMidi, for sound that goes elsewhere.
#include <RtMidi.h>
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "hosts/devices/jack_client.h"
#include "hosts/devices/midi_input.h"

namespace tutti::devices {

namespace {

/// RtMidi joins one source to one client, so each port is a client of its own. Members throw DeviceError.
class RtMidiPort {
public:
    /// `number` picks the sixteen channels that it plays.
    RtMidiPort(engine::MidiInbox& inbox, int number, const std::string& clientName) : inlet_(inbox, number) {
        std::vector<RtMidi::Api> compiled;
        RtMidi::getCompiledApi(compiled);
        if (std::ranges::find(compiled, RtMidi::UNIX_JACK) == compiled.end()) {
            throw DeviceError("RtMidi was built without it");  // and would pick another in silence
        }
        translateErrors([&] { in_ = std::make_unique<RtMidiIn>(RtMidi::UNIX_JACK, clientName); });
        in_->ignoreTypes(false, true, true);  // SysEx is wanted; clock and active sensing are not
        in_->setCallback(receive, this);
    }

    /// Makes it a port for other programs.
    void offer(const std::string& name) {
        translateErrors([&] { in_->openVirtualPort(name); });
    }

    void connect(const std::string& source) {
        // RtMidi opens by position, which shifts as sources come and go.
        for (unsigned index = 0, count = in_->getPortCount(); index < count; ++index) {
            if (in_->getPortName(index) == source) {
                translateErrors([&] { in_->openPort(index, "in"); });
                if (in_->getPortName(index) == source) {
                    return;
                }
                break;
            }
        }
        throw DeviceError("the sources changed meanwhile");
    }

    void letGo() noexcept { inlet_.letGo(); }

private:
    static void translateErrors(const auto& call) {
        try {
            call();
        } catch (const RtMidiError& error) {
            throw DeviceError(error.getMessage());
        }
    }

    /// On a real-time thread. RtMidi's time stamp is only the distance from the last message.
    static void receive(double /*stamp*/, std::vector<unsigned char>* bytes, void* user) {
        auto& port = *static_cast<RtMidiPort*>(user);
        port.inlet_.post(*bytes);
    }

    engine::MidiInlet inlet_;
    /// Last, so that its callbacks end first.
    std::unique_ptr<RtMidiIn> in_;
};

class JackInput final : public MidiInput {
public:
    JackInput(const engine::Settings& settings, engine::MidiInbox& inbox, Reporter reporter)
        : settings_(settings),
          inbox_(inbox),
          reporter_(std::move(reporter)),
          clientName_(midiClientName(settings)),
          watcher_(clientName_ + "-watch") {
        jack_activate(watcher_.get());  // only an active client is sure to hear of the server's end
        for (const std::string& name : midiPortNames(settings)) {
            shared_.push_back(
                std::make_unique<RtMidiPort>(inbox, static_cast<int>(shared_.size()), clientName_));
            shared_.back()->offer(name);
        }
    }

    std::optional<std::string> poll(bool /*bridged*/) override {
        if (watcher_.lost()) {
            return "the server has stopped";
        }
        auto gone = std::exchange(sources_, {});
        for (const MidiSource& source : watcher_.midiSources()) {
            if (auto known = gone.extract(source.name)) {
                sources_.insert(std::move(known));
            } else if (isWanted(source, settings_)) {
                welcome(source);
            } else {
                sources_[source.name] = nullptr;
            }
        }
        for (const auto& [name, port] : gone) {
            if (port) {
                reporter_.note(fmt::format("MIDI: {} has gone", name));
            } else {
                // RtMidi does not tell who plays the shared ports, so it may have been any program that left.
                std::ranges::for_each(shared_, &RtMidiPort::letGo);
            }
        }
        return std::nullopt;
    }

    std::string name() const override {
        return fmt::format("JACK, as {}:{}", clientName_, midiPortNames(settings_).front());
    }

private:
    void welcome(const MidiSource& source) {
        // A port shows before its client can be connected, and RtMidi does not tell if connecting failed.
        // So a source is connected at its second sighting.
        if (sighted_.insert(source.name).second) {
            return;
        }
        try {
            auto port = std::make_unique<RtMidiPort>(inbox_, 0, clientName_ + "-keyboard");
            port->connect(source.name);
            sources_[source.name] = std::move(port);
            sighted_.erase(source.name);
            refused_.erase(source.name);
            reporter_.note(fmt::format("MIDI: connected {}", source.label()));
        } catch (const DeviceError& error) {
            if (refused_.insert(source.name).second) {
                reporter_.warn(
                    fmt::format("MIDI: cannot connect {}: {}; trying again", source.label(), error.what()));
            }
        }
    }

    const engine::Settings settings_;
    engine::MidiInbox& inbox_;
    const Reporter reporter_;
    const std::string clientName_;
    /// RtMidi notices neither a missing server nor one that dies, nor sources that come and go.
    JackClient watcher_;
    std::vector<std::unique_ptr<RtMidiPort>> shared_;
    /// Every source that was there at the last look, with a port if it is connected.
    std::map<std::string, std::unique_ptr<RtMidiPort>> sources_;
    /// Wanted sources that are not connected yet, and those of them that the user has been told of.
    std::set<std::string> sighted_;
    std::set<std::string> refused_;
};

}  // namespace

std::unique_ptr<MidiInput> openJackInput(const engine::Settings& settings, engine::MidiInbox& inbox,
                                         const Reporter& reporter) {
    return std::make_unique<JackInput>(settings, inbox, reporter);
}

}  // namespace tutti::devices
