// Messages for the user. They go to standard error, a whole line at a time, from any thread. Control
// characters, line breaks included, are taken out, since messages hold the names of files.
#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

namespace tutti::cli {

void printLine(std::string_view text) noexcept;
void printWarning(std::string_view text) noexcept;
void printWarnings(std::span<const std::string> texts) noexcept;
void printError(std::string_view text) noexcept;

/// As m:ss.s, or h:mm:ss.s.
std::string formatTime(double seconds);

/// A bar that shows only on a terminal, and only for work that takes long enough to read it. Other
/// messages, and its destruction, clear it.
class ProgressBar {
public:
    ProgressBar(std::string_view label, bool wanted);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    /// [one thread at a time] `share` runs from 0 to 1.
    void show(double share);

private:
    std::string label_;
    bool visible_;
    std::chrono::steady_clock::time_point due_;
};

}  // namespace tutti::cli
