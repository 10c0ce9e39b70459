#include "tests/support/process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <mutex>
#include <system_error>
#include <thread>

namespace tutti::test {
namespace {

class Pipe {
public:
    Pipe() {
        if (pipe2(ends_.data(), O_CLOEXEC) != 0) {
            throw std::system_error(errno, std::generic_category(), "pipe");
        }
    }
    ~Pipe() {
        closeReader();
        closeWriter();
    }
    Pipe(const Pipe&) = delete;
    Pipe& operator=(const Pipe&) = delete;

    int reader() const { return ends_[0]; }
    int writer() const { return ends_[1]; }
    void closeReader() { closeEnd(ends_[0]); }
    void closeWriter() { closeEnd(ends_[1]); }

private:
    static void closeEnd(int& end) {
        if (end >= 0) {
            close(end);
        }
        end = -1;
    }

    std::array<int, 2> ends_{-1, -1};
};

std::vector<std::string> environmentWith(const std::vector<std::string>& changes) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        entries.emplace_back(*entry);
    }
    for (const std::string& change : changes) {
        const size_t equals = change.find('=');
        const std::string prefix = change.substr(0, equals) + '=';
        std::erase_if(entries, [&](const std::string& entry) { return entry.starts_with(prefix); });
        if (equals != std::string::npos) {
            entries.push_back(change);
        }
    }
    return entries;
}

std::vector<char*> pointersTo(const std::vector<std::string>& texts) {
    std::vector<char*> pointers;
    pointers.reserve(texts.size() + 1);
    for (const std::string& text : texts) {
        pointers.push_back(const_cast<char*>(text.c_str()));
    }
    pointers.push_back(nullptr);
    return pointers;
}

/// A test runner may ignore or block signals, and a child would inherit that.
void restoreDefaultSignals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        std::signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
}

}  // namespace

/// The child's three standard streams, and the thread that collects two of them.
class Process::Streams {
public:
    Pipe input;
    std::array<Pipe, 2> outputs;

    ~Streams() { finish(); }

    void start() {
        input.closeReader();
        for (Pipe& pipe : outputs) {
            pipe.closeWriter();
        }
        collector_ = std::thread([this] { collect(); });
    }

    /// Takes what is left. It cannot wait for the pipes to close: a grandchild may hold them.
    void finish() {
        finishing_ = true;
        if (collector_.joinable()) {
            collector_.join();
        }
    }

    std::string text(size_t stream) const {
        const std::lock_guard lock(mutex_);
        return texts_[stream];
    }

private:
    void collect() {
        std::array<pollfd, 2> watched{{{outputs[0].reader(), POLLIN, 0}, {outputs[1].reader(), POLLIN, 0}}};
        std::array<char, 16384> buffer{};
        while (watched[0].fd >= 0 || watched[1].fd >= 0) {
            const bool last = finishing_;
            const int ready = poll(watched.data(), watched.size(), last ? 0 : 20);
            if (ready == 0 && last) {
                return;
            }
            for (size_t stream = 0; ready > 0 && stream < watched.size(); ++stream) {
                if (watched[stream].revents == 0) {
                    continue;
                }
                const ssize_t count = read(watched[stream].fd, buffer.data(), buffer.size());
                if (count > 0) {
                    const std::lock_guard lock(mutex_);
                    texts_[stream].append(buffer.data(), static_cast<size_t>(count));
                } else if (count == 0 || errno != EINTR) {
                    watched[stream].fd = -1;
                }
            }
        }
    }

    mutable std::mutex mutex_;
    std::array<std::string, 2> texts_;
    std::atomic<bool> finishing_ = false;
    std::thread collector_;
};

bool waitUntil(const std::function<bool()>& condition, Timeout timeout) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    while (!condition()) {
        if (std::chrono::steady_clock::now() >= deadline) {
            return false;
        }
        std::this_thread::sleep_for(Timeout(2));
    }
    return true;
}

Process::Process(const std::vector<std::string>& arguments, const ProcessOptions& options)
    : streams_(std::make_unique<Streams>()) {
    // Everything is allocated before the fork: another thread may hold the allocator's lock.
    const std::vector<std::string> environment = environmentWith(options.environment);
    const std::vector<char*> argv = pointersTo(arguments);
    const std::vector<char*> envp = pointersTo(environment);
    Pipe failure;  // Closed by a successful exec; carries errno otherwise.

    id_ = fork();
    if (id_ < 0) {
        throw std::system_error(errno, std::generic_category(), "fork");
    }
    if (id_ == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        restoreDefaultSignals();
        dup2(streams_->input.reader(), STDIN_FILENO);
        dup2(streams_->outputs[0].writer(), STDOUT_FILENO);
        dup2(streams_->outputs[1].writer(), STDERR_FILENO);
        if (options.folder.empty() || chdir(options.folder.c_str()) == 0) {
            execvpe(argv[0], argv.data(), envp.data());
        }
        const int cause = errno;
        _exit(::write(failure.writer(), &cause, sizeof cause) < 0 ? 126 : 127);
    }

    failure.closeWriter();
    int cause = 0;
    if (TEMP_FAILURE_RETRY(read(failure.reader(), &cause, sizeof cause)) > 0) {
        waitpid(id_, nullptr, 0);
        throw std::system_error(cause, std::generic_category(), "cannot start " + arguments.front());
    }
    streams_->start();
    if (!options.pipedInput) {
        closeInput();
    }
}

Process::~Process() {
    signal(SIGTERM);
    if (!wait(std::chrono::seconds(10))) {
        signal(SIGKILL);
        wait();
    }
}

bool Process::write(std::string_view text) {
    // A child that has gone must fail the write, not end the test with SIGPIPE.
    sigset_t brokenPipe;
    sigset_t before;
    sigemptyset(&brokenPipe);
    sigaddset(&brokenPipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &brokenPipe, &before);
    while (!text.empty()) {
        const ssize_t count = TEMP_FAILURE_RETRY(::write(streams_->input.writer(), text.data(), text.size()));
        if (count < 0) {
            const timespec atOnce{};
            sigtimedwait(&brokenPipe, nullptr, &atOnce);
            break;
        }
        text.remove_prefix(static_cast<size_t>(count));
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return text.empty();
}

void Process::closeInput() {
    streams_->input.closeWriter();
}

void Process::signal(int number) {
    if (!exitCode_) {
        kill(id_, number);
    }
}

std::optional<int> Process::wait(Timeout timeout) {
    int status = 0;
    if (!exitCode_ && waitUntil([&] { return waitpid(id_, &status, WNOHANG) == id_; }, timeout)) {
        exitCode_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        streams_->finish();
    }
    return exitCode_;
}

bool Process::waitForText(std::string_view text, Timeout timeout) {
    const auto seen = [&] {
        return output().find(text) != std::string::npos || errors().find(text) != std::string::npos;
    };
    waitUntil([&] { return seen() || !running(); }, timeout);
    return seen();
}

std::string Process::output() const {
    return streams_->text(0);
}

std::string Process::errors() const {
    return streams_->text(1);
}

Finished runProcess(const std::vector<std::string>& arguments, ProcessOptions options,
                    std::string_view input) {
    options.pipedInput = !input.empty();
    Process process(arguments, options);
    process.write(input);
    process.closeInput();
    const int exitCode = process.wait().value_or(-1);
    return {exitCode, process.output(), process.errors()};
}

}  // namespace tutti::test
