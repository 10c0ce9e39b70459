#pragma once

#include <fstream>
#include <map>

#include "hosts/cli/render_task.h"

namespace tutti::cli {

/// --report: a line of JSON for each task. Each is written as soon as it is known, so a batch that is killed
/// loses none. One thread at a time calls it.
class BatchReport {
public:
    /// With `resumes`, the file's lines still count for the songs that are not rendered again. "-" is
    /// standard output. Throws WriteError.
    BatchReport(std::filesystem::path path, bool resumes);

    // These three throw WriteError.
    void rendered(const RenderTask& task, const engine::RenderSummary& summary);
    void exists(const RenderTask& task);
    /// `status` is "failed" or "too long".
    void refused(const RenderTask& task, std::string_view status, std::string_view cause);
    /// Leaves a file with just the last line of each of these tasks, in their order.
    void conclude(std::span<const RenderTask> tasks);

private:
    void add(const RenderTask& task, const std::string& rest);

    const std::filesystem::path path_;
    std::ofstream file_;
    /// The start of each line, which names its task, and the rest.
    std::map<std::string, std::string> lines_;
};

}  // namespace tutti::cli
