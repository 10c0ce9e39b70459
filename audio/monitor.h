#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>

#include "audio/audio_options.h"
#include "audio/output/meter.h"
#include "audio/voices/voice_pool.h"
#include "queues/link.h"
#include "queues/snapshot.h"

namespace tutti::audio {

/// Watches the audio thread for other threads. Its atomics stand alone, so all are relaxed.
class Monitor {
public:
    Monitor(Link& link, const AudioOptions& options);

    /// [any thread] While off, no snapshots are taken and no envelope stages reported.
    void setOn(bool on) noexcept { on_.store(on, std::memory_order_relaxed); }
    bool isOn() const noexcept { return on_.load(std::memory_order_relaxed); }
    /// [any thread] Rendering time over time rendered, averaged over about a quarter of a second.
    /// Measured whether on or off.
    float load() const noexcept { return load_.load(std::memory_order_relaxed); }
    /// [any thread, real-time safe] For the host, which alone knows of them.
    void countXrun() noexcept { xruns_.fetch_add(1, std::memory_order_relaxed); }
    std::uint64_t xruns() const noexcept { return xruns_.load(std::memory_order_relaxed); }
    /// [any thread] Whether the last render left no voice sounding and no effect ringing.
    bool wasSilent() const noexcept { return silent_.load(std::memory_order_relaxed); }

    /// [one reader at a time] Valid until the next call.
    const Snapshot& newest() noexcept { return exchange_.newest(); }

    // While nothing renders.
    void rewind() noexcept;
    void setSampleRate(double sampleRate) noexcept { sampleRate_ = sampleRate; }

    /// [audio thread]
    void noteTime(double seconds, int frames) noexcept;
    void noteSilence(bool silent) noexcept { silent_.store(silent, std::memory_order_relaxed); }
    /// [audio thread] Measures what was just rendered, and publishes a snapshot when one is due.
    void observe(std::span<float* const> channels, int frames, Frame now, const VoicePool& voices) noexcept;

private:
    void publish(Frame now, const VoicePool& voices) noexcept;

    const Link& link_;
    double sampleRate_;
    Meter meter_;
    SnapshotExchange exchange_;
    std::atomic<bool> on_{false};
    std::atomic<bool> silent_{true};
    std::atomic<float> load_{0};
    std::atomic<std::uint64_t> xruns_{0};

    // Of the last snapshot.
    Frame published_ = 0;
    std::array<float, 2> peak_{};
    // Since then.
    int frames_ = 0;
    Levels levels_;
};

}  // namespace tutti::audio
