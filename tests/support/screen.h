#pragma once

#include <cstdint>

#include "tests/support/process.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {

/// An X server of its own, without a window manager.
class Screen {
public:
    /// Throws std::runtime_error.
    Screen(int width, int height);

    /// As DISPLAY names it.
    std::string display() const;
    /// Of that rectangle, as 0xRRGGBB and row by row.
    std::vector<std::uint32_t> pixels(int left, int top, int width, int height) const;

private:
    const int width_;
    const int height_;
    TempFolder folder_;
    Process server_;
};

}  // namespace tutti::test
