#pragma once

#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <functional>
#include <sstream>

namespace tutti::test {

/// The seed is fixed, so a failure repeats.
inline void checkSeeded(int cases, const std::function<void()>& property) {
    const rc::detail::TestParams params{.seed = 2004, .maxSuccess = cases};
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, params);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    CHECK_MESSAGE(result.is<rc::detail::SuccessResult>(), report.str());
}

/// Any number from 0 up to, but not including, `limit`.
inline int anyBelow(int limit) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, limit));
}

}  // namespace tutti::test
