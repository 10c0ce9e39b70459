#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/offline/ending.h"
#include "engine/offline/pipeline.h"
#include "engine/offline/render_job.h"
#include "engine/synth/driver.h"

namespace tutti::engine {

/// Called often with the share that is done, 0 to 1. It may throw to cancel.
using Progress = std::function<void(double)>;

/// More frames than any render has.
inline constexpr Frame kEndless = Frame{1} << 60;

/// For Excerpt::maxLength.
class SongTooLong : public midi::SongError {
public:
    using SongError::SongError;
};

/// Renders songs as fast as it can, through the same two rings as live sound.
class Renderer {
public:
    /// One render from the start, in steps. Every one gives the same samples.
    class Pass {
    public:
        /// Both must outlive it.
        Pass(const Renderer& renderer, Sink& sink);

        /// Renders at least that many frames more, and waits until the sink has what is final of them. False
        /// once the render is over.
        bool advance(Frame frames, const Progress& progress);
        bool isOver() const noexcept { return over_; }
        /// The most that sounded at once.
        int peakVoices() const noexcept { return peakVoices_; }
        bool playedNotes() const { return synth_->hold()->nextNote() > 0; }

    private:
        const std::unique_ptr<Synth> synth_;
        const Ending::Plan plan_;
        Driver driver_{*synth_, Driver::Mode::Offline};
        Ending ending_;
        Pipeline pipeline_{synth_->audioHalf(), ending_};
        Frame now_ = 0;
        bool over_ = false;
        int peakVoices_ = 0;
    };

    /// Checks the job and reads the samples that it plays. Throws an error that names the file.
    explicit Renderer(RenderJob job);

    const RenderJob& job() const noexcept { return job_; }
    /// Unless the job's `prepare` changes it.
    const Ending::Plan& plan() const noexcept { return plan_; }
    /// The faults of the songs, of their embedded banks and of the samples read.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }
    /// The MIDI channel of each output if the job asks for stems, and otherwise empty.
    const std::vector<int>& stemChannels() const noexcept { return stemChannels_; }

    /// A whole Pass. Returns its peakVoices().
    int run(Sink& sink, const Progress& progress) const;

private:
    Ending::Plan planEnding(int loops, bool usesLoopPoints, const midi::Tempo& tempo) const;
    /// Prepares the synthesizer and starts the songs.
    Ending::Plan start(Synth& synth) const;
    void loadPlayedSamples();
    void warn(const std::vector<std::string>& warnings);

    RenderJob job_;
    std::vector<std::string> warnings_;
    std::vector<int> stemChannels_;
    Ending::Plan plan_;
};

/// The channels that have notes in any of them, ascending.
std::vector<int> playingChannelsOf(const midi::Player::Playlist& songs);

}  // namespace tutti::engine
