#include "engine/offline/pipeline.h"

#include "audio/scoped_flush_denormals.h"

namespace tutti::engine {
namespace {

/// Enough to keep the voices going while the sink is held up in a write.
constexpr int kSpansInFlight = 8;

/// The units of the stages before kDeliver. The reverb takes about as long as all that most songs run before
/// it.
constexpr int kFirstUnits[] = {0, static_cast<int>(Unit::Reverb), kUnitCount};

/// Asks at once for what another core wrote. Fetched line by line as it is used, each would be waited for.
/// These are loads, since a processor drops most of so many prefetch instructions.
void prefetch(std::span<const audio::BlockBuses> buses) noexcept {
    const std::span<const std::byte> bytes = std::as_bytes(buses);
    for (std::size_t at = 0; at < bytes.size(); at += alignof(audio::Row)) {
        std::ignore = std::byte{static_cast<const volatile std::byte&>(bytes[at])};
    }
}

}  // namespace

Pipeline::Pipeline(audio::AudioHalf& audio, Sink& sink)
    : audio_(audio), sink_(sink), mixed_(2 * audio.outputs() * audio::kSpanBlocks) {
    for (int i = audio.workers.count() > 0 ? kSpansInFlight : 1; i > 0; --i) {
        spans_.emplace_back(audio.outputs(), audio::Pace::Offline);
    }
    for (int channel = 0; channel < 2 * audio.outputs(); ++channel) {
        channels_.push_back(reinterpret_cast<float*>(&mixed_[channel * audio::kSpanBlocks]));
    }
    audio_.workers.setBackground(this);
}

Pipeline::~Pipeline() {
    audio_.workers.setBackground(nullptr);
}

void Pipeline::render(Frame until) {
    const audio::ScopedFlushDenormals flush;
    const std::uint64_t number = voiced_.load(std::memory_order_relaxed);
    if (number >= spans_.size()) {
        waitUntilDelivered(number - spans_.size() + 1);
    }
    audio_.voices.receive(until);
    audio_.voices.render(spans_[number % spans_.size()], until);
    voiced_.store(number + 1, std::memory_order_release);
    audio_.workers.wake(1);
}

void Pipeline::drain() {
    const audio::ScopedFlushDenormals flush;
    waitUntilDelivered(voiced_.load(std::memory_order_relaxed));
}

void Pipeline::waitUntilDelivered(std::uint64_t spans) {
    for (int turn = 0; progress_[kDeliver].done.load(std::memory_order_acquire) < spans; ++turn) {
        if (!step()) {
            audio_.workers.relax(turn);
        }
    }
    if (failed_.load(std::memory_order_acquire)) {
        std::rethrow_exception(failure_);
    }
}

bool Pipeline::isReady(int stage) const noexcept {
    const std::atomic<std::uint64_t>& available = stage == 0 ? voiced_ : progress_[stage - 1].done;
    return progress_[stage].done.load(std::memory_order_acquire) < available.load(std::memory_order_acquire);
}

bool Pipeline::isBehind() const noexcept {
    return voiced_.load(std::memory_order_relaxed) >=
           progress_[kDeliver].done.load(std::memory_order_relaxed) + kSpansInFlight / 2;
}

bool Pipeline::step() noexcept {
    for (int stage = kDeliver; stage >= 0; --stage) {
        Progress& progress = progress_[stage];
        if (!isReady(stage) || progress.busy.load(std::memory_order_relaxed) ||
            progress.busy.exchange(true, std::memory_order_acquire)) {
            continue;
        }
        if (isReady(stage)) {  // another thread may have run it since the first look
            const std::uint64_t number = progress.done.load(std::memory_order_relaxed);
            run(stage, spans_[number % spans_.size()]);
            progress.done.store(number + 1, std::memory_order_release);
        }
        progress.busy.store(false, std::memory_order_release);
        return true;
    }
    return false;
}

void Pipeline::run(int stage, audio::Span& span) noexcept {
    if (stage != kDeliver) {
        if (stage == 0 && audio_.workers.count() > 0 && span.outputs == 1) {
            prefetch(span.buses.part(0, audio::kSpanBlocks * span.paths));
        }
        for (int unit = kFirstUnits[stage]; unit < kFirstUnits[stage + 1]; ++unit) {
            audio_.effects.process(unit, span);
        }
    } else if (!failed_.load(std::memory_order_relaxed)) {
        try {
            deliver(span);
        } catch (...) {
            failure_ = std::current_exception();
            failed_.store(true, std::memory_order_release);
        }
    }
}

void Pipeline::deliver(audio::Span& span) {
    const Frame from = span.frameOf(span.first);
    const Frame to = span.frameOf(span.end);
    audio_.mixer.mix(span, from, to, channels_, 0);
    sink_.write(channels_, static_cast<int>(to - from));
}

}  // namespace tutti::engine
