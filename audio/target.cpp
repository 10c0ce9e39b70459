#include "audio/target.h"

#include "audio/highway_config.h"

#include <hwy/detect_targets.h>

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

/// Highway's own answer would need its shared library, which spends milliseconds calibrating a timer as
/// it loads, and denies NEON to processors without AES, which no kernel uses.
std::int64_t processorTargets() {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_cpu_init();
    const bool ssse3 = __builtin_cpu_supports("ssse3");
    const bool sse4 = ssse3 && __builtin_cpu_supports("sse4.2");
    const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw");
    return (ssse3 ? HWY_SSSE3 : 0) | (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) | (avx512 ? HWY_AVX3 : 0);
#elif defined(__aarch64__)
    return HWY_NEON;
#else
    return 0;
#endif
}

}  // namespace

std::vector<Target> supportedTargets() {
    const std::int64_t available = processorTargets() & HWY_TARGETS;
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
