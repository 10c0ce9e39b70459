#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "hosts/shell/session.h"

namespace tutti::shell {

/// Whether the program is stopping. Whatever waits asks it every kStopInterval.
using StopCheck = std::function<bool()>;
inline constexpr Milliseconds kStopInterval{50};

/// Whether `descriptor` has one of poll()'s `events`, or an error, within `time`.
bool pollFor(int descriptor, short events, Milliseconds time);

/// A session on a pipe, a file, a terminal or a socket. Errors go to the program's standard error.
class DescriptorSession : public Session {
public:
    static constexpr int kNoInput = -1;

    /// It closes neither descriptor.
    DescriptorSession(int input, int output, StopCheck stopping);

    /// The next line without its end, which is LF, CR LF or CR. One that is too long is cut a byte past
    /// kMaxLineBytes. Nothing at the end of input, or once the program is stopping.
    std::optional<std::string> readLine();

protected:
    void deliver(Stream stream, std::string_view text) override;
    bool await(Until event, Milliseconds time) override;

private:
    /// False at the end of input.
    bool refill();

    const int input_;
    const int output_;
    const StopCheck stopping_;
    std::string received_;
    /// How much of `received_` has been used.
    std::size_t taken_ = 0;
    bool afterReturn_ = false;
    bool skippingLine_ = false;
    bool inputEnded_ = false;
    /// The commands that a vanished reader has sent still run: one of them may end a note.
    bool readerGone_ = false;
};

}  // namespace tutti::shell
