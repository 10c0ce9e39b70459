#include "hosts/cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdio>

#include "base/printable.h"

namespace tutti::cli {
namespace {

constexpr auto kRedrawInterval = std::chrono::milliseconds(50);
constexpr int kBarWidth = 30;
constexpr const char* kClearLine = "\r\033[K";

std::atomic<bool> barIsDrawn{false};

void print(const char* prefix, std::string_view text) noexcept {
    const char* clear = barIsDrawn.exchange(false) ? kClearLine : "";
    try {
        std::fprintf(stderr, "%s%s%s\n", clear, prefix, printable(text).c_str());
    } catch (const std::bad_alloc&) {
        std::fprintf(stderr, "%s%sout of memory\n", clear, prefix);
    }
}

}  // namespace

void printLine(std::string_view text) noexcept {
    print("", text);
}

void printWarning(std::string_view text) noexcept {
    print("tutti: warning: ", text);
}

void printWarnings(std::span<const std::string> texts) noexcept {
    std::ranges::for_each(texts, printWarning);
}

void printError(std::string_view text) noexcept {
    print("tutti: error: ", text);
}

std::string formatTime(double seconds) {
    const long long tenths = std::llround(seconds * 10);
    const long long minutes = tenths / 600;
    const std::string rest = fmt::format("{:02}.{}", tenths / 10 % 60, tenths % 10);
    return minutes < 60 ? fmt::format("{}:{}", minutes, rest)
                        : fmt::format("{}:{:02}:{}", minutes / 60, minutes % 60, rest);
}

ProgressBar::ProgressBar(std::string_view label, bool wanted)
    : label_(printable(label)),
      visible_(wanted && isatty(STDERR_FILENO) != 0),
      due_(std::chrono::steady_clock::now() + kRedrawInterval) {}

ProgressBar::~ProgressBar() {
    if (visible_ && barIsDrawn.exchange(false)) {
        std::fputs(kClearLine, stderr);
    }
}

void ProgressBar::show(double share) {
    if (!visible_ || std::chrono::steady_clock::now() < due_) {
        return;
    }
    due_ = std::chrono::steady_clock::now() + kRedrawInterval;
    share = std::clamp(share, 0.0, 1.0);
    // The label is cut so that the line cannot wrap, which would defeat the carriage return.
    const std::string line = fmt::format("{}[{:<{}}] {:3.0f}% {:.40}", kClearLine,
                                         std::string(static_cast<std::size_t>(share * kBarWidth), '#'),
                                         kBarWidth, share * 100, label_);
    barIsDrawn = true;
    std::fputs(line.c_str(), stderr);
}

}  // namespace tutti::cli
