#include "hosts/cli/batch_report.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "base/json.h"
#include "base/os/atomic_file.h"
#include "base/text_file.h"

namespace tutti::cli {
namespace {

/// No string of a line has a bare quote in it, so this is found only where it belongs.
constexpr std::string_view kStatusField = R"(, "status": )";

std::string nameOfTask(const RenderTask& task) {
    return fmt::format(R"({{"song": {}, "output": {})", jsonString(task.songs.front().string()),
                       jsonString(task.output.string()));
}

bool isRegular(const std::filesystem::path& path) {
    std::error_code ignored;
    return path != "-" && std::filesystem::is_regular_file(path, ignored);
}

}  // namespace

BatchReport::BatchReport(std::filesystem::path path, bool resumes) : path_(std::move(path)) {
    engine::refuseToReplaceInput(path_);
    bool endsWithinLine = false;
    if (resumes && isRegular(path_)) {
        std::ifstream earlier(path_);
        for (std::string line; std::getline(earlier, line);) {
            endsWithinLine = earlier.eof();
            // An editor may have saved it.
            line = withoutMark(std::string_view(line).substr(0, line.find_last_not_of(" \t\r") + 1));
            if (const std::size_t status = line.find(kStatusField); status != std::string::npos) {
                lines_[line.substr(0, status)] =
                    line.ends_with("]}") ? line.substr(status + kStatusField.size()) : "";
            }
        }
    }
    file_.open(path_ == "-" ? "/dev/stdout" : path_,
               resumes || path_ == "-" ? std::ios::app : std::ios::trunc);
    if (!(file_ << (endsWithinLine ? "\n" : ""))) {
        throw WriteError(path_, std::strerror(errno));
    }
}

void BatchReport::add(const RenderTask& task, const std::string& rest) {
    const std::string name = nameOfTask(task);
    lines_[name] = rest;
    if (!(file_ << name << kStatusField << rest << '\n' << std::flush)) {
        throw WriteError(path_, std::strerror(errno));
    }
}

void BatchReport::rendered(const RenderTask& task, const engine::RenderSummary& summary) {
    std::string warnings;
    for (const std::string& warning : summary.warnings) {
        warnings += (warnings.empty() ? "" : ", ") + jsonString(printable(warning));
    }
    add(task, fmt::format(R"("rendered", "seconds": {}, "peak": {}, "warnings": [{}]}})", summary.seconds,
                          double{summary.peak}, warnings));
}

void BatchReport::exists(const RenderTask& task) {
    if (!lines_[nameOfTask(task)].starts_with(R"("rendered")")) {
        add(task, R"("exists"})");
    }
}

void BatchReport::refused(const RenderTask& task, std::string_view status, std::string_view cause) {
    add(task, fmt::format(R"("{}", "error": {}}})", status, jsonString(printable(cause))));
}

void BatchReport::conclude(std::span<const RenderTask> tasks) {
    if (isRegular(path_) && path_ != "/dev/stdout") {
        std::string text;
        for (const RenderTask& task : tasks) {
            const std::string name = nameOfTask(task);
            text += fmt::format("{}{}{}\n", name, kStatusField, lines_[name]);
        }
        os::AtomicFile file(path_);
        file.write(text);
        file.commit();
    }
}

}  // namespace tutti::cli
