#include "engine/synth/player_thread.h"

#include <chrono>

namespace tutti::engine {
namespace {

constexpr auto kInterval = std::chrono::milliseconds(10);
/// Fed beyond the host's next burst. The thread may wake this much less one interval late, and a pause
/// is heard this much later.
constexpr double kMarginSeconds = 0.06;

}  // namespace

PlayerThread::PlayerThread(Synth& synth, int burstFrames)
    : PlaylistFeed(synth), synth_(synth), burst_(burstFrames), thread_([this] { run(); }) {}

PlayerThread::~PlayerThread() {
    {
        const std::scoped_lock lock(stopMutex_);
        stopping_ = true;
    }
    stopSignal_.notify_one();
    thread_.join();
}

Frame PlayerThread::earliestStart() const noexcept {
    const auto margin = static_cast<Frame>(kMarginSeconds * synth_.sampleRate());
    return synth_.now() + burst_.load(std::memory_order_relaxed) + margin;
}

void PlayerThread::run() {
    std::unique_lock lock(stopMutex_);
    do {
        if (following_.load(std::memory_order_relaxed)) {
            feed(earliestStart());
        }
        synth_.freeUnusedBanks();
    } while (!stopSignal_.wait_for(lock, kInterval, [this] { return stopping_; }));
}

}  // namespace tutti::engine
