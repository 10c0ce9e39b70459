#pragma once

#include <doctest/doctest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <sstream>

namespace tutti::test {

/// Runs a RapidCheck property with a fixed seed, so that a failure repeats.
inline void checkSeeded(int cases, void (*property)()) {
    rc::detail::TestListenerAdapter quiet;
    const rc::detail::TestResult outcome =
        rc::detail::checkTestable(property, rc::detail::TestMetadata{},
                                  rc::detail::TestParams{.seed = 1983, .maxSuccess = cases}, quiet);
    if (!outcome.is<rc::detail::SuccessResult>()) {
        std::ostringstream text;
        rc::detail::printResultMessage(outcome, text);
        FAIL(text.str());
    }
}

/// Any number from 0 up to, but not including, `limit`.
inline int anyBelow(int limit) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, limit));
}

}  // namespace tutti::test
