#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "engine/synth.h"

namespace tutti::engine {

/// Follows the audio clock and feeds the player's events a little ahead of it, so that the audio thread
/// never meets a song. It also takes the audio half's reports and frees unloaded banks while nobody
/// plays. The Synth must be thread-safe and outlive it.
///
/// Control playback through `synth.front().player()`. Any thread may call any member.
class PlayerThread {
public:
    static constexpr int kDefaultBurst = 4096;

    /// `burstFrames` is the most that the host renders without a pause: its period, or its whole buffer.
    explicit PlayerThread(Synth& synth, int burstFrames = kDefaultBurst);
    PlayerThread(const PlayerThread&) = delete;
    PlayerThread& operator=(const PlayerThread&) = delete;
    ~PlayerThread();

    /// Appends to the playlist. A bank inside the song is read now, outside the mutex, and lies on top of
    /// the stack while that song plays. Returns its warnings. Throws sf::BankError, adding nothing.
    std::vector<std::string> add(const std::shared_ptr<const midi::Song>& song);
    /// Stops and empties the playlist.
    void clear();

    /// [real-time safe]
    void setBurst(int frames) noexcept { burst_.store(frames, std::memory_order_relaxed); }
    /// [real-time safe] A host that renders faster than real time turns this off and calls feed() itself.
    void setFollowing(bool on) noexcept { following_.store(on, std::memory_order_relaxed); }
    /// [real-time safe] The first frame at which a song can start without its first events being late.
    Frame earliestStart() const noexcept;
    /// Sends the events before `until`. False if the ring filled up first: render, then call it again.
    bool feed(Frame until);

private:
    struct SongBank {
        std::shared_ptr<const midi::Song> song;
        std::shared_ptr<const sf::Bank> bank;
    };

    void run();
    /// Stacks the bank of the song that is about to sound, and returns how many frames that holds for.
    Frame stackSongBank(const midi::GuardedFrontHalf::Access& front) noexcept;

    Synth& synth_;
    std::atomic<int> burst_;
    std::atomic<bool> following_{true};

    // Guarded by the front half's mutex.
    std::vector<SongBank> songBanks_;
    const sf::Bank* stacked_ = nullptr;
    int stackedId_ = 0;
    Frame fed_ = 0;

    std::mutex stopMutex_;
    std::condition_variable stopSignal_;
    bool stopping_ = false;
    std::thread thread_;
};

}  // namespace tutti::engine
