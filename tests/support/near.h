#pragma once

#include <cmath>
#include <ostream>

namespace tutti::test {

/// An absolute tolerance for assertions: `CHECK(level == Near{-6, 0.1})`.
struct Near {
    double expected;
    double tolerance;

    friend bool operator==(double value, const Near& near) {
        return std::abs(value - near.expected) <= near.tolerance;
    }
    friend std::ostream& operator<<(std::ostream& out, const Near& near) {
        return out << near.expected << " +/- " << near.tolerance;
    }
};

}  // namespace tutti::test
