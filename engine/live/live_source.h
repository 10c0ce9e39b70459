#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "engine/live/midi_inbox.h"
#include "engine/live/render_gate.h"
#include "engine/synth/limiters.h"

namespace tutti::engine {

/// What a sound device plays. It limits the sound, fades it out, and is silent while its rate changes.
class LiveSource {
public:
    /// How long fadeOut() takes.
    static constexpr double kFadeSeconds = 0.02;

    /// It has the rate and the outputs that the settings name.
    explicit LiveSource(const Settings& settings);
    LiveSource(const LiveSource&) = delete;
    LiveSource& operator=(const LiveSource&) = delete;
    virtual ~LiveSource() = default;

    /// [audio thread] The whole of a callback: left and right of each output, within full scale.
    void render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
        renderLimited(channels, frames, false);
    }
    /// [audio thread, no deadline] For a host that runs faster than real time. No event is late, however fast
    /// the calls come.
    void renderInOrder(std::span<float* const> channels, int frames) {
        renderLimited(channels, frames, true);
    }

    /// [one thread at a time] Callbacks that come meanwhile get silence.
    void setSampleRate(double sampleRate);
    /// The system's ids of the threads that help the audio thread.
    virtual std::vector<int> workerIds() { return {}; }
    /// Null unless it takes MIDI from the devices.
    virtual MidiInbox* midiInbox() noexcept { return nullptr; }

    // The rest is real-time safe, from any thread.

    double sampleRate() const noexcept { return sampleRate_.load(std::memory_order_relaxed); }
    /// The frames that it has made.
    Frame now() const noexcept { return now_.load(std::memory_order_relaxed); }
    /// The most frames that the host renders without a pause.
    virtual void setBurst(int /*frames*/) noexcept {}
    virtual void countXrun() noexcept {}
    /// The end of the last callback in which anything could be heard.
    Frame lastAudible() const noexcept { return lastAudible_.load(std::memory_order_relaxed); }
    /// Brings the output to silence for good, so that closing the device makes no click.
    void fadeOut() noexcept { fading_.store(true, std::memory_order_relaxed); }

protected:
    /// [audio thread] Overwrites the channels. It is real-time safe unless `inOrder`.
    virtual void produce(std::span<float* const> channels, int frames, bool inOrder) = 0;
    /// [while nothing renders]
    virtual void followRate(double sampleRate) = 0;

private:
    void renderLimited(std::span<float* const> channels, int frames, bool inOrder);
    void fade(std::span<float* const> channels, int frames) noexcept;

    Settings settings_;
    Limiters limiters_;
    float fadeGain_ = 1;
    RenderGate gate_;
    // Each stands alone, so all are relaxed.
    std::atomic<double> sampleRate_;
    std::atomic<Frame> now_{0};
    std::atomic<Frame> lastAudible_{0};
    std::atomic<bool> fading_{false};
};

}  // namespace tutti::engine
