#pragma once

#include <algorithm>
#include <concepts>
#include <type_traits>

namespace tutti {

/// As std::clamp, but NaN becomes `low`.
template <std::floating_point Real>
constexpr Real within(Real value, std::type_identity_t<Real> low, std::type_identity_t<Real> high) noexcept {
    return value > low ? std::min(value, high) : low;
}

}  // namespace tutti
