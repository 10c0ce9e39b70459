#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "tests/support/process.h"
#include "tests/support/sound.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {

/// Runs the program in `folder`. `line` is split at blanks.
inline Finished runTuttiIn(const TempFolder& folder, const std::string& line,
                           const std::vector<std::string>& more = {}) {
    std::vector<std::string> words{TUTTI_PROGRAM};
    std::istringstream stream(line);
    for (std::string word; stream >> word;) {
        words.push_back(word);
    }
    words.insert(words.end(), more.begin(), more.end());
    return runProcess(words, {.folder = folder.path().string()});
}

inline Sound readRawSound(const std::filesystem::path& path, double rate = 44100) {
    return Sound::fromRaw(readFile(path), rate);
}

}  // namespace tutti::test
