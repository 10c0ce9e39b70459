#include "engine/synth/driver.h"

#include <algorithm>

#include "base/parallel.h"

namespace tutti::engine {

namespace {

constexpr auto kFeedInterval = std::chrono::milliseconds(10);
/// Fed beyond the host's next burst. It is how late the thread may be, and how late a pause is heard.
constexpr double kMarginSeconds = 0.06;

constexpr Frame nextMultiple(Frame frame, int step) noexcept {
    return frame - frame % step + step;
}

}  // namespace

Driver::Driver(Synth& synth, Mode mode)
    : synth_(synth),
      mode_(mode),
      rest_(2 * static_cast<std::size_t>(synth.outputs())),
      renderingFeeds_(mode != Mode::Live) {
    if (mode == Mode::Live) {
        setBurst(kDefaultBurst);
        thread_ = std::jthread([this](const std::stop_token& stop) { feedAhead(stop); });
    } else if (mode == Mode::SingleCaller) {
        synth.prepareSinc();  // so that choosing it later allocates nothing
    }
}

int Driver::preparePiece(Frame wanted) {
    const Frame start = synth_.audioHalf().voices.now();
    Frame end = std::min(start + wanted, nextMultiple(start, kSpanFrames));
    if (renderingFeeds_.load(std::memory_order_relaxed)) {
        // Rendering makes room in the ring. Only a block with more events than the whole ring holds has late
        // ones, or one for which the mutex could not be had.
        const auto front = mode_ == Mode::AnyPace ? accessInTime() : std::nullopt;
        const Frame fed = front || mode_ != Mode::AnyPace ? feed(end) : start;
        end = std::min(end, std::max(fed - fed % kBlockFrames, nextMultiple(start, kBlockFrames)));
    }
    if (mode_ == Mode::AnyPace) {
        headStart_.add(static_cast<double>(end - start) / synth_.sampleRate());
    }
    return static_cast<int>(end - start);
}

std::optional<midi::GuardedFrontHalf::Access> Driver::accessInTime() {
    /// Some microseconds' worth, which outlasts most calls of a thread on another core.
    constexpr int kTries = 1000;
    for (int tries = 0; tries < kTries; ++tries) {
        if (auto front = synth_.front_.tryAccess()) {
            return front;
        }
    }
    return headStart_.isAmple() ? std::optional(synth_.front()) : std::nullopt;
}

void Driver::finishPiece() {
    if (mode_ == Mode::Offline && synth_.now() % kSpanFrames == 0) {
        synth_.freeUnusedBanks();
    }
}

Frame Driver::feed(Frame until) {
    // A block sounds the same however it is split only if all its events are known when it begins.
    const Frame blockEnd = nextMultiple(until - 1, kBlockFrames);
    for (;;) {
        const auto front = synth_.front();
        const Frame next = std::min({blockEnd, waiting_.firstTime(), timers_.firstTime()});
        // A player at rest is not led ahead, so that it can start on the very next frame.
        const Frame goal = front.player().state() == Transport::State::Playing ? next : std::min(next, until);
        if (const Frame fed = synth_.transport().feedStretch(goal); fed < goal) {
            if (front->congested()) {
                return fed;
            }
        } else if (next == blockEnd || !sendWaiting(next + 1)) {
            return next;
        } else if (timers_.firstTime() == next) {
            const Timer timer = timers_.take();
            front->callAt(next, [&] { timer.call(timer.user, next); });
        }
    }
}

void Driver::beginBuffer(std::span<float* const> channels, int frames) noexcept {
    channels_ = channels;
    frames_ = frames;
    rendered_ = 0;
}

Frame Driver::reachInBuffer(Frame offset) {
    offset = std::clamp(offset, rendered_, frames_);
    const Frame frame = frameInBuffer(offset);
    const bool congested = synth_.front()->congested();
    renderUpTo(congested ? offset : offset - frame % kSpanFrames);
    return frame;
}

void Driver::renderUpTo(Frame offset) {
    run(std::min(offset, frames_) - rendered_, [this](Frame /*done*/, int count) {
        std::ranges::transform(channels_, rest_.begin(), [this](float* start) { return start + rendered_; });
        synth_.render(rest_, count);
        rendered_ += count;
    });
}

bool Driver::send(Frame frame, const midi::Event& event) {
    const auto front = synth_.front();
    if (mode_ == Mode::Offline || mode_ == Mode::AnyPace) {
        catchUp();
        if (frame > front->present() || waiting_.firstTime() <= frame || front->congested()) {
            schedule(frame, event, 0);
            return true;
        }
    }
    return synth_.send(frame, event);
}

void Driver::schedule(Frame frame, const midi::Event& event, Tag tag) {
    const auto front = synth_.front();
    waiting_.add(frame, [&](Waiting& waiting) {
        waiting.sysex.assign(event.sysex.begin(), event.sysex.end());
        waiting.event = event;
        waiting.tag = tag;
    });
    if (!renderingFeeds_.load(std::memory_order_relaxed)) {  // the thread may wake too late for it
        sendWaiting(front.player().fedUntil());
    }
}

void Driver::schedule(Frame frame, const Timer& timer) {
    const auto front = synth_.front();
    timers_.add(std::max(frame, front->present()), [&](Timer& waiting) { waiting = timer; });
}

void Driver::cancel(Tag tag) {
    const auto front = synth_.front();
    const auto isTagged = [tag](const auto& waiting) { return waiting.tag == tag; };
    waiting_.removeIf(isTagged);
    timers_.removeIf(isTagged);
}

void Driver::catchUp() {
    const auto front = synth_.front();
    sendWaiting(front->present() + 1);
}

bool Driver::sendWaiting(Frame until) {
    const auto front = synth_.front();
    for (Frame frame = 0; (frame = waiting_.firstTime()) < until;) {
        if (front->congested()) {
            return false;
        }
        Waiting& waiting = waiting_.take();
        midi::Event event = waiting.event;
        event.sysex = waiting.sysex;
        front->send(frame, event);
    }
    return true;
}

void Driver::reset() {
    const auto front = synth_.front();
    waiting_.clear();
    front->reset(kNow);
}

bool Driver::silent() {
    const auto front = synth_.front();
    return synth_.monitor().wasSilent() && front->activeVoices() == 0 && waiting_.empty();
}

void Driver::setBurst(int frames) noexcept {
    synth_.transport().setLead(frames + static_cast<Frame>(kMarginSeconds * synth_.sampleRate()));
}

void Driver::feedAhead(const std::stop_token& stop) {
    for (; !stop.stop_requested(); sleepUnlessStopped(stop, kFeedInterval)) {
        if (!renderingFeeds_.load(std::memory_order_relaxed)) {
            feed(synth_.transport().feedTarget());
        }
        synth_.freeUnusedBanks();
    }
}

}  // namespace tutti::engine
