#pragma once

#include <csignal>
#include <memory>
#include <string>
#include <vector>

#include "tests/support/process.h"

namespace tutti::test {

/// A real JACK server without a sound card. It waits for its clients in each period, so a loaded
/// machine slows it down but loses no sound.
///
/// Its name comes from the test program's path. So programs run side by side, each with one server at a
/// time, and a server that was killed leaves no entry that the next run does not take over.
class JackServer {
public:
    static constexpr int kUsualRate = 48000;

    /// Returns once it takes clients. Throws std::runtime_error.
    explicit JackServer(int sampleRate = kUsualRate, int period = 256);

    /// For one that has been stopped.
    void start(int sampleRate = kUsualRate, int period = 256);
    void stop(int signal = SIGTERM);

    static std::string name();
    /// For ProcessOptions: makes a child use this server, whether it runs or not, and start no other.
    static std::vector<std::string> environment();

private:
    std::unique_ptr<Process> process_;
};

}  // namespace tutti::test
