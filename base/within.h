#pragma once

#include <algorithm>
#include <concepts>
#include <type_traits>

namespace tutti {

/// Both ends included. False for NaN.
constexpr bool isWithin(double value, double low, double high) noexcept {
    return value >= low && value <= high;
}

/// As std::clamp, but NaN becomes `low`.
template <std::floating_point Real>
constexpr Real within(Real value, std::type_identity_t<Real> low, std::type_identity_t<Real> high) noexcept {
    return value > low ? std::min(value, high) : low;
}

}  // namespace tutti
