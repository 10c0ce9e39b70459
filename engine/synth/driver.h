#pragma once

#include <thread>

#include "engine/synth/head_start.h"
#include "engine/synth/schedule.h"
#include "engine/synth/synth.h"

namespace tutti::engine {

/// The loop behind all rendering: feed the events, render, and where the ring is full render less at a time.
///
/// It stops at each multiple of kSpanFrames, so that the front half sees the reports of finished voices at
/// the same frames whatever the size of the host's buffers. The Synth must outlive it.
class Driver {
public:
    enum class Mode {
        /// Rendering feeds the songs, and may allocate and free. Events can come far ahead and in any order.
        Offline,
        /// A thread feeds the songs a little ahead of the clock, so rendering takes no lock.
        Live,
        /// Rendering feeds the songs, in real time. The Synth has no mutex.
        SingleCaller,
        /// Rendering feeds the songs, in real time or faster, while other threads call. It tries the mutex,
        /// and waits for it only with a HeadStart. Events come as in Offline.
        AnyPace,
    };

    /// Names what is scheduled, so that it can be cancelled. 0 names nothing.
    using Tag = std::uint64_t;
    /// Called within FrontHalf::callAt(), by whoever feeds the songs.
    struct Timer {
        void (*call)(void* user, Frame frame) = nullptr;
        void* user = nullptr;
        Tag tag = 0;
    };

    /// A sound server may ask for this many frames without a pause.
    static constexpr int kDefaultBurst = 4096;

    Driver(Synth& synth, Mode mode);

    /// [rendering thread] Calls `renderPiece(done, count)` until that has rendered `frames` frames.
    template <class RenderPiece>
    void run(Frame frames, RenderPiece renderPiece) {
        for (Frame done = 0; done < frames;) {
            const int count = preparePiece(frames - done);
            renderPiece(done, count);
            finishPiece();
            done += count;
        }
    }

    /// [rendering thread] Fills the left and right channel of each output.
    void render(std::span<float* const> channels, int frames) {
        beginBuffer(channels, frames);
        renderUpTo(frames);
    }
    // The same in steps, for a host that brings events with each buffer, in the order of their offsets.
    void beginBuffer(std::span<float* const> channels, int frames) noexcept;
    Frame frameInBuffer(Frame offset) const noexcept {
        return synth_.now() + std::clamp(offset, rendered_, frames_) - rendered_;
    }
    /// The same, once enough is rendered that something can be sent for that frame.
    Frame reachInBuffer(Frame offset);
    void sendInBuffer(Frame offset, const midi::Event& event) { synth_.send(reachInBuffer(offset), event); }
    void renderUpTo(Frame offset);

    /// As Synth::send(). Offline and at any pace, an event waits until rendering reaches it, so none is
    /// refused.
    bool send(Frame frame, const midi::Event& event);
    /// In any mode, it waits until the songs are fed up to its frame.
    void schedule(Frame frame, const midi::Event& event, Tag tag);
    /// It comes after the events of its frame that have been scheduled, and before a song's.
    void schedule(Frame frame, const Timer& timer);
    void cancel(Tag tag);
    /// Sends the waiting events whose time has come, ahead of a call that reads or changes a channel.
    void catchUp();
    /// Synth::reset(), which also drops the waiting events. Timers stay.
    void reset();
    /// Whether the last render left no voice in use, no effect ringing and no event waiting.
    bool silent();

    /// [live, real-time safe] The most frames that the host renders without a pause.
    void setBurst(int frames) noexcept;
    /// [live, real-time safe] While the host runs faster than real time, rendering feeds the songs.
    void setFreewheeling(bool on) noexcept { renderingFeeds_.store(on, std::memory_order_relaxed); }

private:
    struct Waiting {
        midi::Event event;
        std::vector<std::uint8_t> sysex;
        Tag tag = 0;
    };

    /// Feeds what the next piece needs, and returns its length: 1 to `wanted` frames.
    int preparePiece(Frame wanted);
    void finishPiece();
    /// The mutex, if it can be had without a wait that might be heard.
    std::optional<midi::GuardedFrontHalf::Access> accessInTime();
    /// Returns the first frame whose events did not all fit in the ring, or a frame from `until` on.
    Frame feed(Frame until);
    /// False if the ring filled up first.
    bool sendWaiting(Frame until);
    void feedAhead(const std::stop_token& stop);

    Synth& synth_;
    const Mode mode_;
    // Both are guarded by the front half's mutex.
    Schedule<Waiting> waiting_;
    Schedule<Timer> timers_;
    HeadStart headStart_;

    // The host's buffer, how much of it is rendered, and where the rest begins.
    std::span<float* const> channels_;
    Frame frames_ = 0;
    Frame rendered_ = 0;
    std::vector<float*> rest_;

    /// It publishes no other memory.
    std::atomic<bool> renderingFeeds_;
    /// Last, so that it ends first.
    std::jthread thread_;
};

}  // namespace tutti::engine
