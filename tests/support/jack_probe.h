#pragma once

#include <jack/jack.h>

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "base/units.h"
#include "tests/support/sound.h"

namespace tutti::test {

struct TimedMidi {
    Frame frame = 0;
    std::vector<std::uint8_t> bytes;
};

/// A keyboard and a recorder on the JackServer, which count the same frames. They are two clients, since a
/// loop in the graph would add a period. Destroy it before the server is started again. Members throw
/// std::runtime_error.
class JackProbe {
public:
    JackProbe();
    JackProbe(const JackProbe&) = delete;
    JackProbe& operator=(const JackProbe&) = delete;
    ~JackProbe();

    /// Makes the keyboard's port appear, as hardware or as a program's.
    void plug(bool hardware);
    void unplug();
    /// Each waits for the port to appear.
    void playInto(const std::string& port);
    void listenTo(const std::string& port);

    /// Sends the events, which are in order, and returns what is heard from the first period on.
    Sound play(const std::vector<TimedMidi>& events, Frame length);

    void setPeriod(int frames);
    void setFreewheeling(bool on);

private:
    void connect(const std::string& from, const std::string& to);
    void send(jack_nframes_t frames);
    void record(jack_nframes_t frames);

    jack_client_t* recorder_ = nullptr;
    jack_client_t* keyboard_ = nullptr;
    jack_port_t* in_ = nullptr;
    jack_port_t* out_ = nullptr;
    std::atomic<bool> freewheeling_{false};

    // Each flag hands the members below it to a callback, which clears it when it is done.
    std::atomic<bool> sending_{false};
    std::vector<TimedMidi> events_;
    std::size_t nextEvent_ = 0;
    Frame sent_ = 0;
    std::atomic<bool> recording_{false};
    std::vector<float> heard_;
    std::size_t recorded_ = 0;
};

}  // namespace tutti::test
