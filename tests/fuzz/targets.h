// What the fuzzer feeds. The test suite replays each target's seeds, so the targets build without libFuzzer.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tests/support/temp_folder.h"

namespace tutti::test::fuzz {

using Input = std::span<const std::uint8_t>;

struct Target {
    std::string_view name;
    /// True if the input was accepted and made a sound, false if it was refused or stayed silent. Any
    /// exception is a finding.
    bool (*run)(Input input);
    /// Valid inputs, each of which makes a sound.
    std::vector<Bytes> (*seeds)();
};

extern const Target kBankTarget;
extern const Target kDlsTarget;
extern const Target kSfzTarget;
extern const Target kSongTarget;
extern const Target kStreamTarget;
extern const Target kOscTarget;
extern const Target kShellTarget;
extern const Target kPluginStateTarget;
extern const Target kBindingsTarget;

inline std::vector<Target> targets() {
    return {kBankTarget, kDlsTarget,   kSfzTarget,         kSongTarget,    kStreamTarget,
            kOscTarget,  kShellTarget, kPluginStateTarget, kBindingsTarget};
}

}  // namespace tutti::test::fuzz
