#include "tests/support/jack_server.h"

#include <filesystem>
#include <stdexcept>

namespace tutti::test {

JackServer::JackServer(int sampleRate, int period) {
    start(sampleRate, period);
}

void JackServer::start(int sampleRate, int period) {
    process_ = std::make_unique<Process>(
        std::vector<std::string>{"jackd", "--name", name(), "--sync", "--timeout", "500", "-d", "dummy",
                                 "--rate", std::to_string(sampleRate), "--period", std::to_string(period)},
        ProcessOptions{.environment = environment()});
    const bool settled = waitUntil([this] {
        return !process_->running() || runProcess({"jack_wait", "--check"}, {.environment = environment()})
                                           .output.starts_with("running");
    });
    if (!settled || !process_->running()) {
        throw std::runtime_error("jackd did not start: " + process_->errors());
    }
}

void JackServer::stop(int signal) {
    process_->signal(signal);
    process_->wait();
    process_.reset();
}

std::string JackServer::name() {
    const std::size_t hash = std::filesystem::hash_value(std::filesystem::read_symlink("/proc/self/exe"));
    return "tutti-" + std::to_string(hash % 1000000007);
}

std::vector<std::string> JackServer::environment() {
    return {"JACK_DEFAULT_SERVER=" + name(), "JACK_NO_AUDIO_RESERVATION=1", "JACK_NO_START_SERVER=1"};
}

}  // namespace tutti::test
