#include "engine/settings/default_bank.h"

#include <algorithm>
#include <string>

#include "base/errors.h"
#include "base/os/system.h"

namespace tutti::engine {
namespace {

/// Where distributions put them, below a data folder. The system's own choice comes first, and an
/// SF2 before an SF3, which takes seconds to decode.
constexpr const char* kKnownBanks[] = {
    "sounds/sf2/default-GM.sf2", "soundfonts/default.sf2",    "sounds/sf3/default-GM.sf3",
    "sounds/sf2/FluidR3_GM.sf2", "soundfonts/FluidR3_GM.sf2", "sounds/sf2/TimGM6mb.sf2",
};

}  // namespace

std::filesystem::path defaultBankPath(const Settings& settings) {
    if (std::string named = settings.text(Param::DefaultBank); !named.empty()) {
        return named;
    }
    for (const std::filesystem::path& folder : os::dataFolders()) {
        for (const char* name : kKnownBanks) {
            std::error_code ignored;
            if (folder.is_absolute() && std::filesystem::is_regular_file(folder / name, ignored)) {
                return folder / name;
            }
        }
    }
    throw ReadError(
        "no General MIDI bank is installed. Name a SoundFont, or install one: on Debian and Ubuntu, "
        "`sudo apt install fluid-soundfont-gm` (or the smaller timgm6mb-soundfont)");
}

std::vector<std::filesystem::path> systemBankFolders() {
    std::vector<std::filesystem::path> folders;
    for (const std::filesystem::path& data : os::dataFolders()) {
        for (const char* name : kKnownBanks) {
            const std::filesystem::path folder = (data / name).parent_path();
            if (std::error_code ignored; folder.is_absolute() &&
                                         std::filesystem::is_directory(folder, ignored) &&
                                         std::ranges::find(folders, folder) == folders.end()) {
                folders.push_back(folder);
            }
        }
    }
    return folders;
}

}  // namespace tutti::engine
