// What the fuzzer feeds. The test suite replays each target's seeds, so the targets build without libFuzzer.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tests/support/temp_folder.h"

namespace tutti::test::fuzz {

using Input = std::span<const std::uint8_t>;
/// The sum of the magnitudes of all samples that an input made. It is 0 for one that was refused.
using Noise = double;

struct Target {
    std::string_view name;
    /// Any exception is a finding.
    Noise (*run)(Input input);
    /// Valid inputs, each of which makes a sound.
    std::vector<Bytes> (*seeds)();
};

/// While the fuzzer searches, only some inputs get the slow checks. With this set, each one gets them all.
inline bool thorough = false;

// One file for each of these.
std::vector<Target> bankTargets();
std::vector<Target> songTargets();
std::vector<Target> streamTargets();
std::vector<Target> stateTargets();
Target scalaTarget();
Target oscTarget();
Target shellTarget();

inline std::vector<Target> targets() {
    std::vector<Target> all{scalaTarget(), oscTarget(), shellTarget()};
    for (const std::vector<Target>& group : {bankTargets(), songTargets(), streamTargets(), stateTargets()}) {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
}

}  // namespace tutti::test::fuzz
