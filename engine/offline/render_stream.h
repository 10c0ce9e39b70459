#pragma once

#include <deque>

#include "engine/offline/finishing.h"

namespace tutti::engine {

/// A render that its caller pulls: the samples that a file of floats would have.
class RenderStream {
public:
    /// As Renderer and FinishedPass.
    RenderStream(RenderJob job, const Progress& progress);

    const Renderer& renderer() const noexcept { return renderer_; }
    std::size_t outputs() const noexcept { return outputs_.size(); }
    /// Fills a buffer for each output, interleaved unless the job is mono. Fewer frames come only at the end.
    Frame read(std::span<float* const> buffers, Frame frames);
    RenderSummary summary() const { return pass_->summary(); }

private:
    struct Output {
        /// What is left of the caller's buffer, and what did not fit.
        std::span<float> room;
        std::vector<float> held;
    };
    class MemorySink;

    const FileFormat format_;
    const Renderer renderer_;
    std::vector<Output> outputs_;
    std::deque<SoundWriter> writers_;
    std::optional<FinishedPass> pass_;
    bool goesOn_ = true;
};

}  // namespace tutti::engine
