#include "hosts/devices/rtmidi_input.h"

#include <RtMidi.h>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hosts/devices/jack_client.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

std::unique_ptr<RtMidiIn> openRtMidi(MidiSystem system, const std::string& clientName) {
    const RtMidi::Api api = system == MidiSystem::Alsa ? RtMidi::LINUX_ALSA : RtMidi::UNIX_JACK;
    std::vector<RtMidi::Api> compiled;
    RtMidi::getCompiledApi(compiled);
    if (std::ranges::find(compiled, api) == compiled.end()) {
        throw DeviceError("RtMidi was built without it");  // and would pick another in silence
    }
    try {
        return std::make_unique<RtMidiIn>(api, clientName);
    } catch (const RtMidiError&) {
        throw DeviceError("its sequencer, /dev/snd/seq, cannot be opened");  // on JACK it never throws
    }
}

std::string midiClientName(const engine::Settings& settings) {
    const std::string name = settings.text(engine::Param::MidiPortName);
    return name.empty() ? "tutti" : name;
}

}  // namespace

std::string_view nameOf(MidiSystem system) noexcept {
    return system == MidiSystem::Alsa ? "ALSA" : "JACK";
}

MidiDirectory::MidiDirectory(MidiSystem system, const std::string& clientName) {
    if (system == MidiSystem::Alsa) {
        alsa_ = openRtMidi(system, clientName);
        return;
    }
    jack_ = std::make_unique<JackClient>(clientName);
    jack_activate(jack_->get());  // only an active client is sure to hear of the server's end
}

MidiDirectory::~MidiDirectory() = default;

std::vector<MidiSource> MidiDirectory::sources() {
    if (jack_) {
        return jack_->midiSources();
    }
    std::vector<MidiSource> found;
    for (unsigned index = 0, count = alsa_->getPortCount(); index < count; ++index) {
        // The name is empty if a source has gone since they were counted.
        if (std::string name = alsa_->getPortName(index); !name.empty()) {
            found.push_back(alsaSource(std::move(name)));
        }
    }
    return found;
}

bool MidiDirectory::lost() const noexcept {
    return jack_ && jack_->lost();
}

/// RtMidi joins one source to one client, so each port is a client of its own.
class RtMidiInput::Port {
public:
    /// Without a source, it is a port for other programs. Throws DeviceError.
    Port(const RtMidiInput& owner, int number, const std::optional<std::string>& source)
        : live_(owner.live_),
          priority_(owner.system_ == MidiSystem::Alsa ? owner.priority_ : 0),
          inlet_(live_.inbox(), number),
          in_(openRtMidi(owner.system_, owner.clientName_ + (source ? "-keyboard" : ""))) {
        in_->ignoreTypes(false, true, true);  // SysEx is wanted; clock and active sensing are not
        in_->setCallback(receive, this);
        try {
            source ? connect(*source) : in_->openVirtualPort(midiPortNames(owner.settings_).at(number));
        } catch (const RtMidiError& error) {
            throw DeviceError(error.getMessage());
        }
    }

    void letGo() noexcept { inlet_.letGo(); }

private:
    void connect(const std::string& source) {
        // RtMidi opens by position, which shifts as sources come and go.
        for (unsigned index = 0, count = in_->getPortCount(); index < count; ++index) {
            if (in_->getPortName(index) == source) {
                in_->openPort(index, "in");
                if (in_->getPortName(index) == source) {
                    return;
                }
                break;
            }
        }
        throw DeviceError("the sources changed meanwhile");
    }

    /// On JACK this is a real-time thread. RtMidi's time stamp is only the distance from the last message.
    static void receive(double /*stamp*/, std::vector<unsigned char>* bytes, void* user) {
        auto& port = *static_cast<Port*>(user);
        port.inlet_.post(port.live_.arrivalFrame(), *bytes);
        if (const int priority = std::exchange(port.priority_, 0); priority != 0) {
            setPriority(pthread_self(), priority);
        }
    }

    engine::LiveSynth& live_;
    /// For the thread that delivers, until it has been given.
    int priority_;
    engine::MidiInlet inlet_;
    /// Last, so that its callbacks end first.
    std::unique_ptr<RtMidiIn> in_;
};

RtMidiInput::RtMidiInput(const engine::Settings& settings, MidiSystem system, int priority,
                         engine::LiveSynth& live, Reporter reporter)
    : settings_(settings),
      system_(system),
      priority_(priority),
      live_(live),
      reporter_(std::move(reporter)),
      clientName_(midiClientName(settings)),
      directory_(system, clientName_ + "-watch"),
      shared_(midiPortNames(settings).size()) {
    for (int number = 0; number < std::ssize(shared_); ++number) {
        shared_[number] = std::make_unique<Port>(*this, number, std::nullopt);
    }
}

RtMidiInput::~RtMidiInput() = default;

std::string RtMidiInput::name() const {
    return fmt::format("{}, as {}:{}", nameOf(system_), clientName_, midiPortNames(settings_).front());
}

void RtMidiInput::welcome(const std::string& source) {
    // A JACK port shows before its client can be connected, and RtMidi does not tell if connecting failed.
    // So a source is connected at its second sighting.
    if (sighted_.insert(source).second) {
        return;
    }
    try {
        sources_[source] = std::make_unique<Port>(*this, 0, source);
        sighted_.erase(source);
        refused_.erase(source);
        reporter_.note(fmt::format("MIDI: connected {}", source));
    } catch (const DeviceError& error) {
        if (refused_.insert(source).second) {
            reporter_.warn(fmt::format("MIDI: cannot connect {}: {}; trying again", source, error.what()));
        }
    }
}

std::optional<std::string> RtMidiInput::poll() {
    if (directory_.lost()) {
        return "the server has stopped";
    }
    auto gone = std::exchange(sources_, {});
    for (const MidiSource& source : directory_.sources()) {
        if (auto known = gone.extract(source.name)) {
            sources_.insert(std::move(known));
        } else if (isWanted(source, settings_)) {
            welcome(source.name);
        } else {
            sources_[source.name] = nullptr;
        }
    }
    for (const auto& [name, port] : gone) {
        if (port) {
            reporter_.note(fmt::format("MIDI: {} has gone", name));
        } else {
            // RtMidi does not tell who plays the shared ports, so it may have been any program that left.
            std::ranges::for_each(shared_, &Port::letGo);
        }
    }
    return std::nullopt;
}

}  // namespace tutti::devices
