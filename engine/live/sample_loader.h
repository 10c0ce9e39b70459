#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "engine/synth/synth.h"

namespace tutti::engine {

/// Reads the samples of a Synth's banks while it plays, in small steps on a thread of its own: first those
/// that notes wait for, then those of the selected presets, newest first, and then the rest. With
/// synth.dynamic-sample-loading it leaves out the rest, and drops what is neither selected nor sounding.
///
/// No other synthesizer may play those banks meanwhile, unless it has loaded them for good.
class SampleLoader {
public:
    struct Progress {
        /// The bank that is being read, and how much of what is wanted of all is in memory.
        std::string source;
        double share = 0;
    };

    /// `warn` is called on the loader's thread.
    SampleLoader(Synth& synth, std::function<void(const std::string&)> warn);

    /// [any thread] Nothing while it has no work.
    std::optional<Progress> progress() const;
    /// [any thread] Reads all that is on the stack, for good, before it returns.
    void finish();

private:
    using Samples = std::vector<const banks::Sample*>;
    using Selection = std::vector<std::pair<std::shared_ptr<const banks::Bank>, const banks::Preset*>>;

    /// What is pending of one bank, most urgent first.
    struct Queue {
        std::shared_ptr<const banks::Bank> bank;
        Samples samples;
    };

    void run(const std::stop_token& stop);
    /// False if there was nothing to do.
    bool step();
    /// Returns whether it has changed.
    bool followSelection(const midi::FrontHalf& front);
    Queue nextWanted(const std::vector<midi::LoadedBank>& stack, int threads);
    void load(const banks::Bank& bank, const Samples& samples, bool forGood, int threads) const;
    void trim();

    Synth& synth_;
    const std::function<void(const std::string&)> warn_;
    const bool dynamic_;

    // The thread's own.
    /// The presets of the channels, newest first.
    Selection selection_;
    /// Whether samples may be in memory that nothing wants any more.
    bool untidy_ = false;
    /// Whether nothing was pending for `stackIds_` and `selection_`.
    bool complete_ = false;
    std::vector<std::pair<int, const banks::Bank*>> stackIds_;

    mutable std::mutex progressMutex_;
    std::optional<Progress> progress_;
    /// Last, so that it ends first.
    std::jthread thread_;
};

}  // namespace tutti::engine
