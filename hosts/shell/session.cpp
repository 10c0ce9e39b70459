#include "hosts/shell/session.h"

#include <utility>

namespace tutti::shell {

void Session::write(Stream stream, std::string_view text) {
    if (pending_.empty() || pending_.back().first != stream) {
        pending_.emplace_back(stream, "");
    }
    pending_.back().second += text;
}

void Session::warn(std::string_view text) {
    write(Stream::Errors, fmt::format("tutti: warning: {}\n", text));
}

void Session::error(std::string_view text) {
    write(Stream::Errors, fmt::format("tutti: error: {}\n", text));
}

void Session::flush() {
    for (const auto& [stream, text] : std::exchange(pending_, {})) {
        deliver(stream, text);
    }
}

bool Session::pause(Milliseconds time) {
    flush();
    return !await(Until::Stop, time);
}

bool Session::interrupted(Milliseconds patience) {
    flush();
    return await(Until::StopOrEnter, patience);
}

}  // namespace tutti::shell
