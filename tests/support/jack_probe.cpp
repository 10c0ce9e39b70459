#include "tests/support/jack_probe.h"

#include <jack/midiport.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>

#include "tests/support/jack_server.h"

namespace tutti::test {
namespace {

void demand(bool success, const std::string& what) {
    if (!success) {
        throw std::runtime_error("JACK: cannot " + what);
    }
}

jack_client_t* openProbeClient(const std::string& role) {
    jack_set_error_function([](const char*) {});
    // Clients of one name get in each other's way while they open, even on different servers.
    jack_client_t* client =
        jack_client_open((role + "-" + std::to_string(getpid())).c_str(),
                         static_cast<jack_options_t>(JackNoStartServer | JackServerName),  // NOLINT: flags
                         nullptr, JackServer::name().c_str());
    demand(client != nullptr, "open the " + role);
    return client;
}

}  // namespace

JackProbe::JackProbe() : recorder_(openProbeClient("recorder")) {
    in_ = jack_port_register(recorder_, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(
        recorder_,
        [](jack_nframes_t frames, void* self) { return static_cast<JackProbe*>(self)->record(frames), 0; },
        this);
    jack_set_freewheel_callback(
        recorder_, [](int on, void* self) { static_cast<JackProbe*>(self)->freewheeling_ = on != 0; }, this);
    demand(in_ != nullptr && jack_activate(recorder_) == 0, "run the recorder");
}

JackProbe::~JackProbe() {
    unplug();
    jack_client_close(recorder_);
}

void JackProbe::plug(bool hardware) {
    keyboard_ = openProbeClient("keyboard");
    out_ = jack_port_register(keyboard_, "out", JACK_DEFAULT_MIDI_TYPE,
                              JackPortIsOutput | (hardware ? JackPortIsPhysical : 0), 0);
    jack_set_process_callback(
        keyboard_,
        [](jack_nframes_t frames, void* self) { return static_cast<JackProbe*>(self)->send(frames), 0; },
        this);
    demand(out_ != nullptr && jack_activate(keyboard_) == 0, "run the keyboard");
}

void JackProbe::unplug() {
    if (keyboard_ != nullptr) {
        jack_client_close(keyboard_);
        keyboard_ = nullptr;
    }
}

void JackProbe::playInto(const std::string& port) {
    connect(jack_port_name(out_), port);
}

void JackProbe::listenTo(const std::string& port) {
    connect(port, jack_port_name(in_));
}

void JackProbe::connect(const std::string& from, const std::string& to) {
    demand(waitUntil([&] {
               const int result = jack_connect(recorder_, from.c_str(), to.c_str());
               return result == 0 || result == EEXIST;
           }),
           "connect " + from + " to " + to);
    play({}, 1);  // a connection holds from the next period
}

Sound JackProbe::play(const std::vector<TimedMidi>& events, Frame length) {
    events_ = events;
    nextEvent_ = 0;
    sent_ = 0;
    heard_.assign(length, 0);
    recorded_ = 0;
    (keyboard_ != nullptr ? sending_ : recording_) = true;
    const double rate = jack_get_sample_rate(recorder_);
    demand(waitUntil([this] { return !sending_ && !recording_; },
                     kPatience + std::chrono::seconds(length / static_cast<Frame>(rate))),
           "finish playing");
    return {rate, heard_, heard_};
}

void JackProbe::send(jack_nframes_t frames) {
    void* buffer = jack_port_get_buffer(out_, frames);
    jack_midi_clear_buffer(buffer);
    if (!sending_) {
        return;
    }
    if (sent_ == 0) {
        recording_ = true;  // the recorder is downstream, so it begins with this period
    }
    for (; nextEvent_ < events_.size() && events_[nextEvent_].frame < sent_ + frames; ++nextEvent_) {
        const TimedMidi& event = events_[nextEvent_];
        jack_midi_event_write(buffer, event.frame - sent_, event.bytes.data(), event.bytes.size());
    }
    sent_ += frames;
    sending_ = nextEvent_ < events_.size();
}

void JackProbe::record(jack_nframes_t frames) {
    if (recording_) {
        const std::size_t count = std::min<std::size_t>(frames, heard_.size() - recorded_);
        std::copy_n(static_cast<const float*>(jack_port_get_buffer(in_, frames)), count,
                    heard_.data() + recorded_);
        recorded_ += count;
        recording_ = recorded_ < heard_.size();
    }
}

void JackProbe::setPeriod(int frames) {
    demand(jack_set_buffer_size(recorder_, frames) == 0, "change the period");
}

void JackProbe::setFreewheeling(bool on) {
    demand(jack_set_freewheel(recorder_, on ? 1 : 0) == 0 && waitUntil([&] { return freewheeling_ == on; }),
           "switch freewheeling");
}

}  // namespace tutti::test
