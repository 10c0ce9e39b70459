#pragma once

#include <filesystem>
#include <string_view>

namespace tutti::cli {

/// One of the program's own modules: in the folder `built` of a build, or else where it is installed. That is
/// found from where this program is, so that an installation can be moved. Throws std::runtime_error.
std::filesystem::path findModule(std::string_view built, std::string_view name);

/// Loads such a module for good, and finds a symbol in it. Throws std::runtime_error.
const void* loadSymbol(std::string_view built, std::string_view name, const char* symbol);

}  // namespace tutti::cli
