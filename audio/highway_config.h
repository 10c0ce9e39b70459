// Include before any Highway header. The kernels assume vectors whose size is known when compiling.
// They have no one-lane version: guard them with `#if TUTTI_VECTOR_TARGET`.
#pragma once

#define HWY_COMPILE_ALL_ATTAINABLE
// Just those of audio::Target, so that the ones that a later Highway adds are never compiled. This is what
// lets a kernel take its vectors' width from HWY_TARGET.
#define HWY_DISABLED_TARGETS \
    (~(HWY_SSSE3 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#define TUTTI_VECTOR_TARGET (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)
