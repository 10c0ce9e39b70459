#include "hosts/cli/installed.h"

#include <dlfcn.h>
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

const void* loadSymbol(std::string_view built, std::string_view name, const char* symbol) {
    void* module = dlopen(findModule(built, name).c_str(), RTLD_NOW);
    const void* found = module != nullptr ? dlsym(module, symbol) : nullptr;
    if (found == nullptr) {
        throw std::runtime_error(fmt::format("cannot load Tutti's {}: {}", name, dlerror()));
    }
    return found;
}

}  // namespace tutti::cli
