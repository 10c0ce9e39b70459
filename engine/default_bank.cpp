#include "engine/default_bank.h"

#include <cstdlib>
#include <ranges>
#include <string>
#include <vector>

#include "soundfont/bank.h"

namespace tutti::engine {
namespace {

/// Where distributions put them, below a data folder. The system's own choice comes first, and an
/// SF2 before an SF3, which takes seconds to decode.
constexpr const char* kKnownBanks[] = {
    "sounds/sf2/default-GM.sf2", "soundfonts/default.sf2",    "sounds/sf3/default-GM.sf3",
    "sounds/sf2/FluidR3_GM.sf2", "soundfonts/FluidR3_GM.sf2", "sounds/sf2/TimGM6mb.sf2",
};

std::string environment(const char* name, const std::string& otherwise) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0' ? value : otherwise;
}

/// As the XDG base directory specification lists them.
std::vector<std::filesystem::path> dataFolders() {
    std::vector<std::filesystem::path> folders{
        environment("XDG_DATA_HOME", environment("HOME", "") + "/.local/share")};
    const std::string shared = environment("XDG_DATA_DIRS", "/usr/local/share:/usr/share");
    for (const auto folder : std::views::split(shared, ':')) {
        folders.emplace_back(std::string(folder.begin(), folder.end()));
    }
    return folders;
}

}  // namespace

std::filesystem::path defaultBankPath(const Settings& settings) {
    if (std::string named = settings.text(Param::DefaultBank); !named.empty()) {
        return named;
    }
    for (const std::filesystem::path& folder : dataFolders()) {
        for (const char* name : kKnownBanks) {
            std::error_code ignored;
            if (folder.is_absolute() && std::filesystem::is_regular_file(folder / name, ignored)) {
                return folder / name;
            }
        }
    }
    throw sf::BankError(
        "no General MIDI bank is installed. Name a SoundFont, or install one: on Debian and Ubuntu, "
        "`sudo apt install fluid-soundfont-gm` (or the smaller timgm6mb-soundfont)");
}

}  // namespace tutti::engine
