// What must hold whatever the input.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "tests/fuzz/targets.h"

namespace tutti::test::fuzz {

inline void require(bool kept, const char* promise) {
    if (!kept) {
        throw std::logic_error(std::string("broken promise: ") + promise);
    }
}

inline void requirePrintable(std::string_view text) {
    require(std::ranges::none_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; }),
            "names and messages hold no control characters");
}

inline Noise requireFinite(std::span<const float> samples) {
    Noise sum = 0;
    for (const float sample : samples) {
        sum += std::abs(sample);
    }
    require(std::isfinite(sum), "output is finite");
    return sum;
}

/// What `run` returns, or 0 if it refuses its input with an Error that can be shown.
template <class Error>
Noise unlessRefused(const auto& run) {
    try {
        return run();
    } catch (const Error& error) {
        requirePrintable(error.what());
        return 0;
    }
}

}  // namespace tutti::test::fuzz
