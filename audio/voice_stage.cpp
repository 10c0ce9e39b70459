#include "audio/voice_stage.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace tutti::audio {
namespace {

/// Less work than this, in groups times blocks, takes about as long as handing it over. Live, that
/// includes waking a thread.
constexpr int kLeastSharedLive = 48;
constexpr int kLeastSharedOffline = 16;

void clear(std::span<BlockBuses> buses) {
    std::memset(static_cast<void*>(buses.data()), 0, buses.size_bytes());
}

bool needsAllPaths(const Command& command) {
    if (const auto* start = std::get_if<StartVoice>(&command.action)) {
        return start->path != Path::Main || start->params.sends[kDelaySend] != 0;
    }
    const auto* update = std::get_if<UpdateVoice>(&command.action);
    const auto* legato = std::get_if<LegatoVoice>(&command.action);
    return (update != nullptr && update->params.sends[kDelaySend] != 0) ||
           (legato != nullptr && legato->params.sends[kDelaySend] != 0);
}

bool sameKind(const MixChange& one, const MixChange& other) {
    const auto* a = std::get_if<SetEffect>(&one.action);
    const auto* b = std::get_if<SetEffect>(&other.action);
    return one.action.index() == other.action.index() &&
           (a == nullptr ||
            (a->unit == b->unit && a->group == b->group && a->settings.index() == b->settings.index()));
}

}  // namespace

VoiceStage::VoiceStage(Link& link, const AudioOptions& options, Workers& workers, ProbeBoard& probes)
    : link_(link),
      workers_(workers),
      probes_(probes),
      busKernels_(busKernelsFor(options.target)),
      sequencer_(link.commands),
      pool_(link.slots, {.kernels = voiceKernelsFor(options.target),
                         .tuner = VoiceTuner(static_cast<float>(options.sampleRate)),
                         .outputOfChannel = options.outputOfChannel}),
      upcoming_(options.pace, options.effectGroups),
      // One thread sums its shares in turn, so they can use the same buses.
      shareBuses_((workers.count() > 0 ? kShares : 1) * kSpanBlocks * options.outputs * kAllPaths,
                  options.pace) {}

void VoiceStage::prepareSinc() {
    sinc_.store(&SincTable::shared(), std::memory_order_release);
}

void VoiceStage::rewind() noexcept {
    sequencer_.clear();
    pool_.clear();
    upcoming_.clear();
    allPaths_ = false;
    stagesSince_.reset();
    now_ = 0;
    link_.clock.store(0, std::memory_order_relaxed);
}

void VoiceStage::setSampleRate(double sampleRate) noexcept {
    pool_.context().tuner = VoiceTuner(static_cast<float>(sampleRate));
}

void VoiceStage::receive(Frame until) noexcept {
    const auto began = probes_.begin();
    link_.clock.store(until, std::memory_order_relaxed);
    if (const int late = sequencer_.receive(now_); late != 0) {
        link_.lateCommands.fetch_add(late, std::memory_order_relaxed);
    }
    pool_.context().sinc = sinc_.load(std::memory_order_acquire);
    probes_.end(Probe::Dispatch, began);
}

void VoiceStage::render(Span& span, Frame until) noexcept {
    const bool previewed = now_ % kBlockFrames != 0;
    span.start = now_ - now_ % kSpanFrames;
    span.first = static_cast<int>(now_ - span.start) / kBlockFrames;
    span.end = static_cast<int>(std::min<Frame>(until - span.start, kSpanFrames)) / kBlockFrames;
    span.provisional = span.end == span.first;
    if (span.provisional) {
        ++span.end;
    } else {
        until = span.frameOf(span.end);
    }

    const auto dispatching = probes_.begin();
    const bool news = dispatch(until);
    probes_.end(Probe::Dispatch, dispatching);
    const auto later = std::ranges::lower_bound(upcoming_, span.frameOf(span.end), {}, &MixChange::frame);
    span.changes.assign(upcoming_.begin(), later);
    upcoming_.erase(upcoming_.begin(), later);
    span.paths = allPaths_ ? kAllPaths : 1;
    if (!span.provisional || !previewed || news) {
        const auto rendering = probes_.begin();
        renderShares(span);
        probes_.end(Probe::AllVoices, rendering);
    }
    now_ = until;
    if (!span.provisional) {
        sequencer_.retireTaken();
        report();
    }
}

void VoiceStage::report() noexcept {
    if (stagesSince_) {
        pool_.reportStages(link_.reports, *stagesSince_);
    }
    if (now_ % kSpanFrames == 0) {
        pool_.repack(link_.reports, probes_);
        allPaths_ = allPaths_ && pool_.needsAllPaths();
    }
}

void VoiceStage::reportStages(bool on) noexcept {
    if (on != stagesSince_.has_value()) {
        stagesSince_ = on ? std::optional(now_) : std::nullopt;
    }
}

bool VoiceStage::dispatch(Frame until) noexcept {
    bool any = false;
    while (StoredCommand* stored = sequencer_.take(until)) {
        const Command& command = stored->command;
        if (takeMixChange(command)) {
            continue;
        }
        if (const Frame due = pool_.dueFrame(command, now_); due > std::max(command.frame, now_)) {
            sequencer_.postponeLast(due);
        } else {
            pool_.route(*stored, now_);
            allPaths_ |= needsAllPaths(command);
            any = true;
        }
    }
    return any;
}

bool VoiceStage::takeMixChange(const Command& command) noexcept {
    const auto* gain = std::get_if<SetGain>(&command.action);
    const auto* effect = std::get_if<SetEffect>(&command.action);
    if (gain == nullptr && effect == nullptr && !std::holds_alternative<ClearEffects>(command.action)) {
        return false;
    }
    const Frame frame = (std::max(command.frame, now_) + kBlockFrames - 1) / kBlockFrames * kBlockFrames;
    const MixChange change = gain != nullptr     ? MixChange{frame, *gain}
                             : effect != nullptr ? MixChange{frame, *effect}
                                                 : MixChange{frame, ClearEffects{}};
    for (auto old = upcoming_.rbegin(); old != upcoming_.rend() && old->frame == frame; ++old) {
        if (sameKind(*old, change)) {
            *old = change;
            return true;
        }
    }
    upcoming_.push_back(change);
    return true;
}

bool VoiceStage::worthSharing(const Span& span) const noexcept {
    const int least = workers_.pace() == Pace::Live ? kLeastSharedLive : kLeastSharedOffline;
    return workers_.count() > 0 && pool_.groupCount() > 1 &&
           pool_.groupCount() * (span.end - span.first) >= least;
}

void VoiceStage::renderShares(Span& span) noexcept {
    const std::size_t perBlock = span.outputs * span.paths;
    const std::size_t size = (span.end - span.first) * perBlock;
    const auto sum = span.buses.part(span.first * perBlock, size);
    const auto busesOf = [&](int index) { return shareBuses_.part(index * size, size); };
    const int shares = std::min(pool_.groupCount(), kShares);

    const auto renderApart = [&](int share, std::span<BlockBuses> buses) {
        clear(buses);
        renderShare(share, span, buses);
    };
    const auto addInTurn = [&](int share) {
        // A share of one group adds once to each bus, so it rounds the same without buses of its own.
        if (share == 0 || share + kShares >= pool_.groupCount()) {
            renderShare(share, span, sum);
        } else {
            renderApart(share, busesOf(0));
            busKernels_.add(busesOf(0), sum);
        }
    };

    const auto clearing = probes_.begin();
    clear(sum);
    probes_.end(Probe::Clear, clearing);
    if (!worthSharing(span)) {
        for (int share = 0; share < shares; ++share) {
            addInTurn(share);
        }
        return;
    }
    const auto timed = [this](auto task) {
        return [this, task](int share) {
            const auto began = probes_.begin();
            task(share);
            probes_.endTask(began);
        };
    };
    const auto sharing = probes_.begin();
    const int added =
        workers_.run(shares, timed(addInTurn), timed([&](int share) { renderApart(share, busesOf(share)); }));
    for (int share = added; share < shares; ++share) {
        busKernels_.add(busesOf(share), sum);
    }
    probes_.endSharing(sharing);
}

void VoiceStage::renderShare(int share, const Span& span, std::span<BlockBuses> buses) noexcept {
    for (int group = share; group < pool_.groupCount(); group += kShares) {
        if (span.provisional) {
            pool_.preview(group, span.frameOf(span.first), buses, span.paths);
        } else {
            pool_.render(group, span.frameOf(span.first), buses, span.outputs, span.paths);
        }
    }
}

}  // namespace tutti::audio
