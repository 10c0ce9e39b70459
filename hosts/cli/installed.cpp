#include "hosts/cli/installed.h"

#include <fmt/format.h>

namespace tutti::cli {

std::filesystem::path findModule(std::string_view built, std::string_view name) {
    const std::filesystem::path own = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    const std::filesystem::path installed = (own / TUTTI_MODULES_INSTALLED).lexically_normal();
    for (const std::filesystem::path& folder : {own / built, installed}) {
        if (std::error_code ignored; std::filesystem::exists(folder / name, ignored)) {
            return folder / name;
        }
    }
    throw std::runtime_error(fmt::format("{}: Tutti's {} is not installed there", installed.string(), name));
}

}  // namespace tutti::cli
