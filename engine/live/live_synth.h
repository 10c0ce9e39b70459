#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "engine/live/arrival_clock.h"
#include "engine/live/midi_inbox.h"
#include "engine/live/sample_loader.h"
#include "engine/synth/driver.h"
#include "engine/synth/limiters.h"
#include "engine/synth/synth.h"

namespace tutti::engine {

/// A Synth with all that playing in real time adds to it, short of the devices: a live Driver, the threads
/// for MIDI and for samples, the clock that stamps arriving events, and the limiter.
class LiveSynth {
public:
    /// How long fadeOut() takes.
    static constexpr double kFadeSeconds = 0.02;

    /// It is thread-safe whatever the settings say. `warn` is told of samples that cannot be read. Throws
    /// SettingError.
    explicit LiveSynth(
        const Settings& settings, const SynthOptions& options = {},
        std::function<void(const std::string&)> warn = [](const std::string&) {});

    Synth& synth() noexcept { return synth_; }
    MidiInbox& inbox() noexcept { return inbox_; }
    SampleLoader& loader() noexcept { return loader_; }

    /// [audio thread] The whole of a callback: left and right of each output, within full scale.
    void render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING;
    /// [audio thread, no deadline] For a host that runs faster than real time. It first reads all samples and
    /// sends all live MIDI that waits and the song's events, so that none is late however fast the calls
    /// come.
    void renderInOrder(std::span<float* const> channels, int frames);

    /// [one thread at a time] As Synth::setSampleRate(). Callbacks that come meanwhile get silence.
    void setSampleRate(double sampleRate);

    // The rest is real-time safe, from any thread.

    /// The most frames that the host renders without a pause.
    void setBurst(int frames) noexcept;
    /// The frame for an event that arrives at this moment.
    Frame arrivalFrame() const noexcept;
    /// The end of the last callback in which anything could be heard.
    Frame lastAudible() const noexcept { return lastAudible_.load(std::memory_order_relaxed); }
    /// Brings the output to silence for good, so that closing the device makes no click.
    void fadeOut() noexcept { fading_.store(true, std::memory_order_relaxed); }

private:
    void renderLimited(std::span<float* const> channels, int frames);
    void fade(std::span<float* const> channels, int frames) noexcept;

    Synth synth_;
    SampleLoader loader_;
    Driver driver_;
    MidiInbox inbox_;
    ArrivalClock clock_;
    Limiters limiters_;
    float fadeGain_ = 1;
    /// Whether the last callback was renderInOrder().
    bool inOrder_ = false;
    /// Held by a callback, which only tries it, or by setSampleRate(). It hands over all that rendering uses.
    std::atomic_flag rendering_;
    // Each stands alone, so all are relaxed.
    std::atomic<int> burst_{Driver::kDefaultBurst};
    std::atomic<Frame> lastAudible_{0};
    std::atomic<bool> fading_{false};
};

}  // namespace tutti::engine
