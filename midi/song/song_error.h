#pragma once

#include <stdexcept>

namespace tutti::midi {

/// When it leaves Song, the message names the file and the cause.
class SongError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace tutti::midi
