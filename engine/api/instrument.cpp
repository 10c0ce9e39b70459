#include "engine/api/instrument.h"

#include "engine/settings/configuration.h"

namespace tutti::api {
namespace {

using engine::Param;

/// In frames. A sound server may ask for this much in several calls without a pause between them.
constexpr std::size_t kLeastBurst = engine::PlayerThread::kDefaultBurst;
constexpr std::size_t kLongestBurst = 1 << 20;

engine::Settings settingsFor(engine::Settings settings, tutti_mode mode) {
    if (mode == TUTTI_SINGLE_CALLER) {
        settings.setNumber(Param::ThreadSafe, 0);
    }
    // A program that embeds the library knows best what its cores are for.
    settings.setNumber(Param::CpuCores, std::max(settings.number(Param::CpuCores), 1.0));
    return settings;
}

constexpr Frame nextMultiple(Frame frame, int step) noexcept {
    return frame - frame % step + step;
}

}  // namespace

Instrument::Instrument(const engine::Settings& settings, tutti_mode mode)
    : mode_(mode == TUTTI_LIVE && !settings.as<bool>(Param::ThreadSafe) ? TUTTI_SINGLE_CALLER : mode),
      polyphonyCeiling_(
          std::max(engine::SynthOptions().polyphonyCeiling, settings.as<int>(Param::Polyphony))),
      synth_(settingsFor(settings, mode_),
             {.pace = mode_ == TUTTI_OFFLINE ? audio::Pace::Offline : audio::Pace::Live}),
      writer_(synth_.outputs(), synth_.sampleRate(), engine::targetFor(settings)),
      thread_(mode_ == TUTTI_LIVE ? std::make_shared<engine::PlayerThread>(synth_) : nullptr),
      playlist_(thread_ ? thread_ : std::make_shared<engine::PlaylistFeed>(synth_)) {
    if (mode_ == TUTTI_SINGLE_CALLER) {
        synth_.prepareSinc();  // so that choosing it later allocates nothing
    }
}

Front Instrument::front() {
    Front access = synth_.front();
    sendWaiting(access, synth_.now() + 1);
    return access;
}

tutti_status Instrument::send(const Front& front, Frame frame, const midi::Message& message) {
    const Frame now = synth_.now();
    const bool overtakes = !waiting_.empty() && waiting_.begin()->first <= frame;
    if (mode_ == TUTTI_OFFLINE && (frame > now || overtakes || front->congested())) {
        waiting_.emplace(frame, Waiting{message, {message.sysex.begin(), message.sysex.end()}});
        return TUTTI_OK;
    }
    const auto refusals = [this] { return synth_.link().refusedNotes.load(std::memory_order_relaxed); };
    const std::uint64_t before = refusals();
    front->send(frame, message);
    return refusals() == before ? TUTTI_OK : TUTTI_ERROR_FULL;
}

void Instrument::reset(const Front& front) {
    waiting_.clear();
    front->reset(kNow);
}

bool Instrument::silent(const Front& front) const noexcept {
    return audioSilent_.load(std::memory_order_relaxed) && front->activeVoices() == 0 && waiting_.empty();
}

void Instrument::expect(std::size_t frames) noexcept {
    if (thread_) {
        thread_->setBurst(static_cast<int>(std::clamp(frames, kLeastBurst, kLongestBurst)));
    }
}

int Instrument::renderSome(Frame position, std::size_t wanted) {
    // Stopping at each span shows the front half the reports at the same frames, whatever the buffer size.
    Frame end = position + static_cast<Frame>(
                               std::min<std::size_t>(wanted, nextMultiple(position, kSpanFrames) - position));
    if (!thread_ && !feed(end)) {
        end = std::min(end, nextMultiple(position, kBlockFrames));  // rendering makes room in the ring
    }
    synth_.render(writer_.channels(), static_cast<int>(end - position));
    audioSilent_.store(synth_.audioHalf().silent(), std::memory_order_relaxed);
    if (mode_ == TUTTI_OFFLINE && end % kSpanFrames == 0) {
        synth_.freeUnusedBanks();
    }
    return static_cast<int>(end - position);
}

bool Instrument::feed(Frame until) {
    // A block sounds the same however it is split only if all its events are known when it begins.
    const Frame blockEnd = nextMultiple(until - 1, kBlockFrames);
    for (;;) {
        Frame next = blockEnd;
        bool playing = false;
        {
            const Front access = synth_.front();
            playing = access.player().state() == midi::Player::State::Playing;
            next = waiting_.empty() ? next : std::min(next, waiting_.begin()->first);
        }
        // A player at rest is not led ahead, so that it can start on the very next frame.
        if (!playlist_->feed(playing ? next : std::min(next, until))) {
            return false;
        }
        if (next == blockEnd) {
            return true;
        }
        if (!sendWaiting(synth_.front(), next + 1)) {
            return false;
        }
    }
}

bool Instrument::sendWaiting(const Front& front, Frame until) {
    for (; !waiting_.empty() && waiting_.begin()->first < until; waiting_.erase(waiting_.begin())) {
        if (front->congested()) {
            return false;
        }
        auto& [frame, event] = *waiting_.begin();
        event.message.sysex = event.sysex;
        front->send(frame, event.message);
    }
    return true;
}

}  // namespace tutti::api
