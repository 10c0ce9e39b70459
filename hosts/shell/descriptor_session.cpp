#include "hosts/shell/descriptor_session.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <utility>

#include "hosts/shell/words.h"

namespace tutti::shell {
namespace {

bool worthRetrying() {
    return errno == EINTR || errno == EAGAIN;
}

/// Writes no more than a descriptor that polls as writable takes without blocking.
ssize_t writeSome(int descriptor, std::string_view text) {
    const ssize_t sent = send(descriptor, text.data(), text.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    return sent < 0 && errno == ENOTSOCK
               ? ::write(descriptor, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF))
               : sent;
}

}  // namespace

bool pollFor(int descriptor, short events, Milliseconds time) {
    pollfd watched{descriptor, events, 0};
    return poll(&watched, 1, static_cast<int>(time.count())) > 0;
}

DescriptorSession::DescriptorSession(int input, int output, StopCheck stopping)
    : input_(input), output_(output), stopping_(std::move(stopping)) {}

bool DescriptorSession::refill() {
    constexpr std::size_t kChunkBytes = 4096;
    taken_ = 0;
    received_.clear();
    while (received_.empty() && !inputEnded_ && !stopping_()) {
        if (pollFor(input_, POLLIN, kStopInterval)) {
            received_.resize(kChunkBytes);
            const ssize_t count = read(input_, received_.data(), received_.size());
            inputEnded_ = count == 0 || (count < 0 && !worthRetrying());
            received_.resize(std::max<ssize_t>(count, 0));
        }
    }
    return !received_.empty();
}

std::optional<std::string> DescriptorSession::readLine() {
    std::string line;
    while (taken_ < received_.size() || refill()) {
        const char c = received_[taken_++];
        if (std::exchange(afterReturn_, c == '\r') && c == '\n') {
            continue;
        }
        if (c == '\r' || c == '\n') {
            if (!std::exchange(skippingLine_, false)) {
                return stopping_() ? std::nullopt : std::optional<std::string>(withoutMark(line));
            }
        } else if (!skippingLine_) {
            line += c;
            skippingLine_ = line.size() > kMaxLineBytes;
            if (skippingLine_) {
                return std::make_optional<std::string>(line);
            }
        }
    }
    return line.empty() || stopping_() ? std::nullopt : std::optional<std::string>(withoutMark(line));
}

void DescriptorSession::deliver(Stream stream, std::string_view text) {
    const int descriptor = stream == Stream::Output ? output_ : STDERR_FILENO;
    while (!text.empty()) {
        if (!pollFor(descriptor, POLLOUT, kStopInterval)) {
            if (stopping_()) {
                return;
            }
        } else if (const ssize_t written = writeSome(descriptor, text); written >= 0) {
            text.remove_prefix(written);
        } else if (!worthRetrying()) {
            readerGone_ = readerGone_ || stream == Stream::Output;
            return;
        }
    }
}

bool DescriptorSession::await(Until event, Milliseconds time) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point end = Clock::now() + time;
    const int keyboard = event == Until::StopOrEnter && isatty(input_) != 0 ? input_ : kNoInput;
    // A command that prints nothing for long would not otherwise learn that its connection is broken.
    readerGone_ = readerGone_ || (event != Until::Stop && pollFor(output_, 0, {}));
    while (!stopping_() && (event == Until::Stop || !readerGone_)) {
        const auto left = std::chrono::ceil<Milliseconds>(end - Clock::now());
        if ((keyboard != kNoInput || left > Milliseconds(0)) &&
            pollFor(keyboard, POLLIN, std::clamp(left, Milliseconds(0), kStopInterval))) {
            char typed[256];
            return read(keyboard, typed, sizeof typed) >= 0 || !worthRetrying();
        }
        if (Clock::now() >= end) {
            return false;
        }
    }
    return true;
}

}  // namespace tutti::shell
