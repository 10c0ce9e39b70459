#pragma once

#include "engine/live/arrival_clock.h"
#include "engine/live/live_source.h"
#include "engine/live/sample_loader.h"
#include "engine/synth/driver.h"

namespace tutti::engine {

/// A Synth with all that playing in real time adds to it, short of the devices: a live Driver, the threads
/// for MIDI and for samples, and the clock that stamps arriving events.
class LiveSynth final : public LiveSource {
public:
    /// It is thread-safe whatever the settings say. `warn` is told of samples that cannot be read. Throws
    /// SettingError.
    explicit LiveSynth(
        const Settings& settings, const SynthOptions& options = {},
        std::function<void(const std::string&)> warn = [](const std::string&) {});

    Synth& synth() noexcept { return synth_; }
    /// It sends through the router.
    MidiInbox& inbox() noexcept { return inbox_; }
    SampleLoader& loader() noexcept { return loader_; }

    std::vector<int> workerIds() override { return synth_.audioHalf().workers.threadIds(); }
    MidiInbox* midiInbox() noexcept override { return &inbox_; }
    void setBurst(int frames) noexcept override;
    void countXrun() noexcept override { synth_.monitor().countXrun(); }
    /// [real-time safe] The frame for an event that arrives at this moment.
    Frame arrivalFrame() const noexcept;

private:
    /// In order, it first reads all samples, and sends all live MIDI that waits and the song's events.
    void produce(std::span<float* const> channels, int frames, bool inOrder) override;
    void followRate(double sampleRate) override;

    Synth synth_;
    SampleLoader loader_;
    Driver driver_;
    ArrivalClock clock_;
    MidiInbox inbox_;
    /// Whether the last callback was in order.
    bool inOrder_ = false;
    /// It publishes no other memory.
    std::atomic<int> burst_{Driver::kDefaultBurst};
};

}  // namespace tutti::engine
