#include "audio/target.h"

#include "audio/highway_config.h"

#include <hwy/targets.h>

#include <array>
#include <cstdint>

namespace tutti::audio {
namespace {

struct TargetInfo {
    Target target;
    std::string_view name;
    std::int64_t highwayBit;
};

constexpr std::array<TargetInfo, 6> kTargets{{
    {Target::Scalar, "scalar", 0},
    {Target::Ssse3, "ssse3", HWY_SSSE3},
    {Target::Sse4, "sse4", HWY_SSE4},
    {Target::Avx2, "avx2", HWY_AVX2},
    {Target::Avx512, "avx512", HWY_AVX3},
    {Target::Neon, "neon", HWY_NEON},
}};

}  // namespace

std::vector<Target> supportedTargets() {
    const std::int64_t available = hwy::SupportedTargets() & HWY_TARGETS;
    std::vector<Target> targets;
    for (const TargetInfo& info : kTargets) {
        if ((available & info.highwayBit) == info.highwayBit) {
            targets.push_back(info.target);
        }
    }
    return targets;
}

Target bestTarget() {
    return supportedTargets().back();
}

std::string_view nameOf(Target target) {
    return kTargets.at(static_cast<std::size_t>(target)).name;
}

}  // namespace tutti::audio
