// Chooses between the instruction sets that the kernels are compiled for.
#pragma once

#include <string_view>
#include <vector>

namespace tutti::audio {

/// Scalar is the plain definition that each vector kernel is tested against.
enum class Target { Scalar, Ssse3, Sse4, Avx2, Avx512, Neon };

/// The targets that this build has and this processor runs, slowest first. Scalar is always there.
std::vector<Target> supportedTargets();
Target bestTarget();
std::string_view nameOf(Target target);

/// Use through TUTTI_KERNEL_FOR.
template <class Kernel, class... Compiled>
Kernel pickKernel(Target target, Kernel scalar, Compiled... compiled) {
    const Kernel kernels[] = {scalar, compiled...};
    const Kernel chosen = kernels[static_cast<int>(target)];
    return chosen != nullptr ? chosen : scalar;
}

}  // namespace tutti::audio

/// The version of the function `name` compiled for `target`, or `scalar`. Use it in the HWY_ONCE part
/// of a kernel file. Unlike HWY_DYNAMIC_DISPATCH it reads no global state, so two synthesizers can
/// differ, and nothing is left to detect on the audio thread.
#define TUTTI_KERNEL_FOR(target, scalar, name)                                                    \
    ::tutti::audio::pickKernel((target), (scalar), HWY_CHOOSE_SSSE3(name), HWY_CHOOSE_SSE4(name), \
                               HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name), HWY_CHOOSE_NEON(name))
