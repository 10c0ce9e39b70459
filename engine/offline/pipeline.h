#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <exception>
#include <vector>

#include "audio/audio_half.h"
#include "engine/offline/sink.h"

namespace tutti::engine {

/// Runs the audio half's stages on different spans at once. The caller renders the voices; the
/// effects, and then mixing into the sink follow on whichever thread is free. Each stage takes the spans in
/// order, so the samples are those of AudioHalf::render().
class Pipeline final : audio::Workers::Background {
public:
    Pipeline(audio::AudioHalf& audio, Sink& sink);
    Pipeline(const Pipeline&) = delete;
    Pipeline& operator=(const Pipeline&) = delete;
    ~Pipeline();

    /// Renders the voices up to `until`, a block boundary in the present span. Throws what the sink
    /// threw.
    void render(Frame until);
    /// Waits until the sink has everything. Throws what it threw.
    void drain();

private:
    /// The stages after the voices are numbered: first two of effects, and then this.
    static constexpr int kDeliver = 2;

    struct alignas(64) Progress {
        /// Held by the thread that runs the stage; it hands the stage's state to the next one.
        std::atomic<bool> busy{false};
        /// Spans completed. Release on store publishes the stage's output.
        std::atomic<std::uint64_t> done{0};
    };

    bool step() noexcept override;
    bool isBehind() const noexcept override;
    bool isReady(int stage) const noexcept;
    void run(int stage, audio::Span& span) noexcept;
    void deliver(audio::Span& span);
    void waitUntilDelivered(std::uint64_t spans);

    audio::AudioHalf& audio_;
    Sink& sink_;
    std::deque<audio::Span> spans_;
    std::vector<audio::Row> mixed_;
    std::vector<float*> channels_;
    alignas(64) std::atomic<std::uint64_t> voiced_{0};
    std::array<Progress, kDeliver + 1> progress_;
    /// Written once, before `failed_` is released.
    std::exception_ptr failure_;
    std::atomic<bool> failed_{false};
};

}  // namespace tutti::engine
