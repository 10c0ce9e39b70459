#include "tests/support/screen.h"

#include <fmt/format.h>

#include <fstream>

namespace tutti::test {

Screen::Screen(int width, int height)
    : width_(width),
      height_(height),
      server_({"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", folder_.path(), "-screen",
               "0", fmt::format("{}x{}x24", width, height)}) {
    if (!server_.waitForText("\n") || server_.output().empty()) {
        throw std::runtime_error("Xvfb did not start: " + server_.errors());
    }
}

std::string Screen::display() const {
    return ":" + std::to_string(std::stoi(server_.output()));
}

std::vector<std::uint32_t> Screen::pixels(int left, int top, int width, int height) const {
    // The file ends with them.
    std::ifstream file(folder_ / "Xvfb_screen0", std::ios::binary);
    std::vector<std::uint32_t> pixels(static_cast<std::size_t>(width) * height);
    for (int row = 0; row < height; ++row) {
        file.seekg(4 * (left - width_ * (height_ - top - row)), std::ios::end);
        file.read(reinterpret_cast<char*>(&pixels[row * width]), 4 * width);
    }
    for (std::uint32_t& pixel : pixels) {
        pixel &= 0xFFFFFF;
    }
    return pixels;
}

}  // namespace tutti::test
