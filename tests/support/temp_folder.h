#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "tests/support/bytes.h"

namespace tutti::test {

/// A new folder that is removed with its contents on destruction.
class TempFolder {
public:
    TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;
    ~TempFolder();

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }
    /// Creates the file, and the folders above it, and returns its path.
    std::filesystem::path write(std::string_view name, std::span<const std::byte> contents) const;
    std::filesystem::path write(std::string_view name, std::string_view contents) const;

private:
    std::filesystem::path path_;
};

/// The whole file. Throws if it cannot be opened.
std::string readFile(const std::filesystem::path& path);

}  // namespace tutti::test
