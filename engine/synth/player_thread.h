#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "engine/synth/playlist_feed.h"

namespace tutti::engine {

/// Follows the audio clock and feeds the player's events a little ahead of it, so that the audio thread
/// never meets a song. It also takes the audio half's reports and frees unloaded banks while nobody
/// plays. The Synth must be thread-safe and outlive it.
///
/// Control playback through `synth.front().player()`. Any thread may call any member.
class PlayerThread : public PlaylistFeed {
public:
    static constexpr int kDefaultBurst = 4096;

    /// `burstFrames` is the most that the host renders without a pause: its period, or its whole buffer.
    explicit PlayerThread(Synth& synth, int burstFrames = kDefaultBurst);
    PlayerThread(const PlayerThread&) = delete;
    PlayerThread& operator=(const PlayerThread&) = delete;
    ~PlayerThread();

    /// [real-time safe]
    void setBurst(int frames) noexcept { burst_.store(frames, std::memory_order_relaxed); }
    /// [real-time safe] A host that renders faster than real time turns this off and calls feed() itself.
    void setFollowing(bool on) noexcept { following_.store(on, std::memory_order_relaxed); }
    /// [real-time safe] The first frame at which a song can start without its first events being late.
    Frame earliestStart() const noexcept;

private:
    void run();

    Synth& synth_;
    std::atomic<int> burst_;
    std::atomic<bool> following_{true};

    std::mutex stopMutex_;
    std::condition_variable stopSignal_;
    bool stopping_ = false;
    std::thread thread_;
};

}  // namespace tutti::engine
