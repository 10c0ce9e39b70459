// The time and the memory of whole programs, from start to exit.
#pragma once

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <stdexcept>

#include "bench/percentile.h"
#include "tests/support/process.h"

namespace tutti::bench {

using test::Words;

inline Words operator+(Words words, const Words& more) {
    return test::joined(std::move(words), more);
}

inline double secondsOnce(Words command) {
    std::vector<char*> arguments;
    for (std::string& word : command) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    const auto start = std::chrono::steady_clock::now();
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0) {
        throw std::runtime_error(command[0] + " failed on " + command.back());
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The median time of each command. They take turns, so that a slow spell hits all.
inline std::vector<double> secondsOf(const std::vector<Words>& commands) {
    constexpr int kRounds = 3;
    std::vector<std::vector<double>> times(commands.size());
    for (int round = 0; round < kRounds; ++round) {
        for (std::size_t i = 0; i < commands.size(); ++i) {
            times[i].push_back(secondsOnce(commands[i]));
        }
    }
    std::vector<double> medians(times.size());
    std::ranges::transform(times, medians.begin(), [](const auto& own) { return percentile(own, 0.5); });
    return medians;
}

/// The median and the range.
inline std::string spreadOf(const std::vector<double>& values, int decimals, std::string_view unit) {
    return fmt::format("{1:.{0}f}{2} ({3:.{0}f} to {4:.{0}f})", decimals, percentile(values, 0.5), unit,
                       percentile(values, 0), percentile(values, 1));
}

/// Through GNU time: a direct child's peak would include this process's own.
inline double peakMegabytes(const Words& command) {
    const test::Finished run = test::runProcess(Words{"time", "-f", "peak=%M"} + command);
    if (run.exitCode != 0) {
        throw std::runtime_error(run.errors);
    }
    return std::stod(run.errors.substr(run.errors.rfind("peak=") + 5)) / 1024;
}

}  // namespace tutti::bench
