// One native JACK client for sound and MIDI, which keeps each event's place within the period.

#include <fmt/format.h>
#include <jack/midiport.h>
#include <jack/thread.h>

#include <algorithm>
#include <cerrno>
#include <deque>
#include <set>
#include <utility>

#include "hosts/devices/jack_client.h"
#include "hosts/devices/output.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

using engine::Param;

class JackOutput final : public Output {
public:
    JackOutput(const engine::Settings& settings, bool withMidi, Reporter reporter)
        : settings_(settings), reporter_(std::move(reporter)), client_(settings.text(Param::JackName)) {
        const int pairs = settings.as<int>(Param::AudioChannels);
        for (int channel = 0; channel < 2 * pairs; ++channel) {
            const bool left = channel % 2 == 0;
            ports_.push_back(addPort(pairs == 1 ? (left ? "left" : "right")
                                                : fmt::format("{}_{:02}", left ? 'l' : 'r', channel / 2),
                                     JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput));
        }
        buffers_.resize(ports_.size());
        for (const std::string& name : withMidi ? midiPortNames(settings) : std::vector<std::string>{}) {
            inputs_.emplace_back().port = addPort(name, JACK_DEFAULT_MIDI_TYPE, JackPortIsInput);
        }
        sampleRate_ = jack_get_sample_rate(client_.get());
        priority_ = availablePriority(std::max(jack_client_real_time_priority(client_.get()), 0));
    }

    void start(engine::LiveSynth& live) override {
        live_ = &live;
        for (int number = 0; number < std::ssize(inputs_); ++number) {
            inputs_[number].inlet.emplace(live.inbox(), number);
        }
        listen();
        if (jack_activate(client_.get()) != 0) {
            throw DeviceError("the server does not run the client");
        }
        if (settings_.as<bool>(Param::JackAutoconnect)) {
            const std::vector<std::string> card = client_.cardPorts();
            for (std::size_t i = 0; !card.empty() && i < ports_.size(); ++i) {
                jack_connect(client_.get(), jack_port_name(ports_[i]), card[i % card.size()].c_str());
            }
        }
    }

    std::optional<std::string> poll() override {
        if (client_.lost()) {
            return "the server has stopped";
        }
        if (jack_get_sample_rate(client_.get()) != sampleRate_) {
            return "the server has changed its rate";
        }
        if (!inputs_.empty()) {
            connectSources();
        }
        return std::nullopt;
    }

    std::string name() const override {
        return fmt::format("JACK, as {}", jack_get_client_name(client_.get()));
    }
    int priority() const override { return priority_; }
    std::string midiPort() const override {
        return inputs_.empty() ? "" : jack_port_name(inputs_.front().port);
    }
    bool seesKeyboards() const override {
        return !inputs_.empty() && !client_.lost() &&
               std::ranges::any_of(client_.midiSources(), &MidiSource::hardware);
    }

    OutputFormat format() const override {
        const auto period = static_cast<int>(jack_get_buffer_size(client_.get()));
        // The card's own, since that of a port which was just connected is not worked out yet.
        jack_latency_range_t range{};
        const std::vector<std::string> card = client_.cardPorts();
        if (jack_port_t* port =
                card.empty() ? nullptr : jack_port_by_name(client_.get(), card.front().c_str())) {
            jack_port_get_latency_range(port, JackPlaybackLatency, &range);
        }
        return {static_cast<double>(sampleRate_), period, period, static_cast<int>(range.max)};
    }

private:
    struct Input {
        jack_port_t* port = nullptr;
        std::optional<engine::MidiInlet> inlet;
        /// From JACK's notification thread. It publishes no other memory.
        std::atomic<bool> disconnected{false};
        bool sourceLeft = false;
    };

    /// Calls a member for JACK, which ends its threads by cancelling them wherever they are. Inside the
    /// engine that would abort the program or leave a lock held.
    template <auto kMember, class Result, class... Values>
    static auto callback() -> Result (*)(Values..., void*) {
        return [](Values... values, void* output) {
            int state = 0;
            pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
            (static_cast<JackOutput*>(output)->*kMember)(values...);
            pthread_setcancelstate(state, nullptr);
            return Result();
        };
    }

    jack_port_t* addPort(const std::string& name, const char* type, unsigned long flags) {
        jack_port_t* port = jack_port_register(client_.get(), name.c_str(), type, flags, 0);
        if (port == nullptr) {
            throw DeviceError(fmt::format("the server refuses the port {}", name));
        }
        return port;
    }

    void listen() {
        jack_client_t* client = client_.get();
        jack_set_process_callback(client, callback<&JackOutput::process, int, jack_nframes_t>(), this);
        jack_set_buffer_size_callback(client, callback<&JackOutput::notePeriod, int, jack_nframes_t>(), this);
        jack_set_freewheel_callback(client, callback<&JackOutput::noteFreewheeling, void, int>(), this);
        jack_set_xrun_callback(client, callback<&JackOutput::noteXrun, int>(), this);
        if (!inputs_.empty()) {
            jack_set_port_connect_callback(
                client, callback<&JackOutput::noteConnection, void, jack_port_id_t, jack_port_id_t, int>(),
                this);
            jack_set_latency_callback(
                client, callback<&JackOutput::declareLatency, void, jack_latency_callback_mode_t>(), this);
        }
    }

    void process(jack_nframes_t frames) {
        collect(frames);
        if (freewheeling_.load(std::memory_order_relaxed)) {
            live_->renderInOrder(buffers_, static_cast<int>(frames));
        } else {
            live_->render(buffers_, static_cast<int>(frames));
        }
    }

    void collect(jack_nframes_t frames) TUTTI_NONBLOCKING {
        for (std::size_t i = 0; i < ports_.size(); ++i) {
            buffers_[i] = static_cast<float*>(jack_port_get_buffer(ports_[i], frames));
        }
        // Events sound at the same place in the next period, which gives the MIDI thread this one to work in.
        const Frame next = live_->synth().now() + frames;
        for (Input& input : inputs_) {
            void* events = jack_port_get_buffer(input.port, frames);
            jack_midi_event_t event{};
            for (std::uint32_t i = 0; jack_midi_event_get(&event, events, i) == 0; ++i) {
                input.inlet->post(next + event.time, {event.buffer, event.size});
            }
            // The notice can come a period before the source's last events do.
            if (std::exchange(input.sourceLeft,
                              input.disconnected.exchange(false, std::memory_order_relaxed))) {
                input.inlet->letGo();
            }
        }
    }

    void notePeriod(jack_nframes_t frames) noexcept { live_->setBurst(static_cast<int>(frames)); }
    void noteFreewheeling(int on) noexcept { freewheeling_.store(on != 0, std::memory_order_relaxed); }
    void noteXrun() noexcept { live_->synth().monitor().countXrun(); }

    void noteConnection(jack_port_id_t one, jack_port_id_t other, int made) noexcept {
        for (Input& input : inputs_) {
            if (made == 0 && (jack_port_by_id(client_.get(), one) == input.port ||
                              jack_port_by_id(client_.get(), other) == input.port)) {
                input.disconnected.store(true, std::memory_order_relaxed);
            }
        }
    }

    /// Tells of the period between MIDI and sound, so that a sequencer can make up for it.
    void declareLatency(jack_latency_callback_mode_t mode) noexcept {
        const bool capture = mode == JackCaptureLatency;
        jack_latency_range_t range{};
        jack_port_get_latency_range(capture ? inputs_.front().port : ports_.front(), mode, &range);
        const jack_nframes_t period = jack_get_buffer_size(client_.get());
        range = {range.min + period, range.max + period};
        for (std::size_t i = 0; i < (capture ? ports_.size() : inputs_.size()); ++i) {
            jack_port_set_latency_range(capture ? ports_[i] : inputs_[i].port, mode, &range);
        }
    }

    /// Connects each source once, so that it stays apart if the user then takes it away.
    void connectSources() {
        std::set<std::string> present;
        for (const MidiSource& source : client_.midiSources()) {
            if (connected_.erase(source.name) != 0) {
                present.insert(source.name);
            } else if (isWanted(source, settings_)) {
                // It fails while the source's client is not yet active, and is tried again.
                const int result = jack_connect(client_.get(), source.name.c_str(), midiPort().c_str());
                if (result == 0 || result == EEXIST) {
                    present.insert(source.name);
                    reporter_.note(fmt::format("MIDI: connected {}", source.name));
                }
            }
        }
        for (const std::string& name : std::exchange(connected_, present)) {
            reporter_.note(fmt::format("MIDI: {} has gone", name));
        }
    }

    const engine::Settings settings_;
    const Reporter reporter_;
    jack_nframes_t sampleRate_ = 0;
    int priority_ = 0;
    std::set<std::string> connected_;

    // Fixed before the callbacks begin, or theirs alone.
    engine::LiveSynth* live_ = nullptr;
    std::vector<jack_port_t*> ports_;
    std::vector<float*> buffers_;
    std::deque<Input> inputs_;
    /// From JACK's notification thread. It publishes no other memory.
    std::atomic<bool> freewheeling_{false};

    /// Last, so that the callbacks end before anything they use does.
    JackClient client_;
};

}  // namespace

std::unique_ptr<Output> openJackOutput(const engine::Settings& settings, bool withMidi,
                                       const Reporter& reporter) {
    return std::make_unique<JackOutput>(settings, withMidi, reporter);
}

}  // namespace tutti::devices
