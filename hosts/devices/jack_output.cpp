// One native JACK client for sound and MIDI, which keeps each event's place within the period.

#include <fmt/format.h>
#include <jack/midiport.h>
#include <jack/thread.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <deque>
#include <utility>

#include "hosts/devices/jack_patchbay.h"
#include "hosts/devices/output.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

using engine::Param;

class JackOutput final : public Output {
public:
    JackOutput(const engine::Settings& settings, bool withMidi, const Reporter& reporter)
        : client_(settings.text(Param::JackName)), patchbay_(client_, settings, reporter) {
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
        priority_ = availablePriority(std::max(jack_client_real_time_priority(client_.get()), 0));
    }

    void start(engine::LiveSource& live) override {
        live_ = &live;
        for (int number = 0; number < std::ssize(inputs_); ++number) {
            inputs_[number].inlet.emplace(*live.midiInbox(), number);
        }
        listen();
        if (jack_activate(client_.get()) != 0) {
            throw DeviceError("the server does not run the client");
        }
        patchbay_.connectCard(ports_);
        declareLatency();
    }

    std::optional<std::string> poll() override {
        if (client_.lost()) {
            return "the server has stopped";
        }
        patchbay_.followCard(ports_);
        if (!inputs_.empty()) {
            patchbay_.followSources(inputs_.front().port);
        }
        declareLatency();
        return std::nullopt;
    }

    std::string name() const override {
        return fmt::format("JACK, as {}", jack_get_client_name(client_.get()));
    }
    int priority() const override { return priority_; }
    std::string midiPort() const override {
        return inputs_.empty() ? "" : jack_port_name(inputs_.front().port);
    }
    bool hasWantedSource() const override {
        return !inputs_.empty() && !client_.lost() && patchbay_.hasWantedSource();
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
        return {static_cast<double>(jack_get_sample_rate(client_.get())), period, period,
                static_cast<int>(range.max)};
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
            // Without a callback, JACK would overwrite what declareLatency() has set.
            jack_set_latency_callback(client, [](jack_latency_callback_mode_t, void*) {}, nullptr);
        }
    }

    void process(jack_nframes_t frames) {
        collect(frames);
        if (jack_get_sample_rate(client_.get()) != live_->sampleRate()) {
            for (float* buffer : buffers_) {
                std::fill_n(buffer, frames, 0.0F);
            }
        } else if (freewheeling_.load(std::memory_order_relaxed)) {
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
        const Frame next = live_->now() + frames;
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
    void noteXrun() noexcept { live_->countXrun(); }

    void noteConnection(jack_port_id_t one, jack_port_id_t other, int made) noexcept {
        for (Input& input : inputs_) {
            if (made == 0 && (jack_port_by_id(client_.get(), one) == input.port ||
                              jack_port_by_id(client_.get(), other) == input.port)) {
                input.disconnected.store(true, std::memory_order_relaxed);
            }
        }
    }

    /// Tells of the period between MIDI and sound, so that a sequencer can make up for it. JACK means this to
    /// be done in its latency callback, but under PipeWire that deadlocks with a call from another thread.
    void declareLatency() {
        if (inputs_.empty()) {
            return;
        }
        const jack_nframes_t period = jack_get_buffer_size(client_.get());
        bool changed = false;
        for (const jack_latency_callback_mode_t mode : {JackCaptureLatency, JackPlaybackLatency}) {
            const bool capture = mode == JackCaptureLatency;
            jack_latency_range_t range{};
            jack_port_get_latency_range(capture ? inputs_.front().port : ports_.front(), mode, &range);
            range = {range.min + period, range.max + period};
            if (const jack_latency_range_t old = std::exchange(declared_[mode], range);
                old.min != range.min || old.max != range.max) {
                for (std::size_t i = 0; i < (capture ? ports_.size() : inputs_.size()); ++i) {
                    jack_port_set_latency_range(capture ? ports_[i] : inputs_[i].port, mode, &range);
                }
                changed = true;
            }
        }
        if (changed) {
            jack_recompute_total_latencies(client_.get());
        }
    }

    int priority_ = 0;
    /// By jack_latency_callback_mode_t.
    std::array<jack_latency_range_t, 2> declared_{};

    // Fixed before the callbacks begin, or theirs alone.
    engine::LiveSource* live_ = nullptr;
    std::vector<jack_port_t*> ports_;
    std::vector<float*> buffers_;
    std::deque<Input> inputs_;
    /// From JACK's notification thread. It publishes no other memory.
    std::atomic<bool> freewheeling_{false};

    /// After all that its callbacks use, so that they end first.
    JackClient client_;
    JackPatchbay patchbay_;
};

}  // namespace

std::unique_ptr<Output> openJackOutput(const engine::Settings& settings, bool withMidi,
                                       const Reporter& reporter) {
    return std::make_unique<JackOutput>(settings, withMidi, reporter);
}

}  // namespace tutti::devices
