// Both messages are one line, which names the file and the cause.
#pragma once

#include <filesystem>
#include <stdexcept>

#include "base/printable.h"

namespace tutti {

class ReadError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

[[noreturn]] inline void refuse(std::string_view source, std::string_view cause) {
    throw ReadError(printable(source).append(": ").append(cause));
}

class WriteError : public std::runtime_error {
public:
    WriteError(const std::filesystem::path& path, std::string_view cause)
        : std::runtime_error("cannot write " + (path == "-" ? "standard output" : printable(path.string())) +
                             ": " + std::string(cause)) {}
};

}  // namespace tutti
