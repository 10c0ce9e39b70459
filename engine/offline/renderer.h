#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/offline/ending.h"
#include "engine/offline/render_job.h"

namespace tutti::engine {

/// Called often with the share that is done, 0 to 1. It may throw to cancel.
using Progress = std::function<void(double)>;

/// Renders songs as fast as it can, through the same two rings as live sound.
class Renderer {
public:
    /// Checks the job and reads the samples that it plays. Throws an error that names the file.
    explicit Renderer(RenderJob job);

    const Settings& settings() const noexcept { return job_.settings; }
    /// The faults of the songs, of their embedded banks and of the samples read.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }
    /// The MIDI channel of each output if the job asks for stems, and otherwise empty.
    const std::vector<int>& stemChannels() const noexcept { return stemChannels_; }

    /// Returns the most voices that sounded at once. Every run gives the same samples.
    int run(Sink& sink, const Progress& progress) const;

private:
    Ending::Plan planEnding(int loops, bool usesLoopPoints, const midi::Tempo& tempo) const;
    void loadPlayedSamples();
    void warn(const std::vector<std::string>& warnings);

    RenderJob job_;
    std::vector<std::string> warnings_;
    std::vector<int> stemChannels_;
    Ending::Plan plan_;
};

}  // namespace tutti::engine
