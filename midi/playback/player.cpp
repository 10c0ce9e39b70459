#include "midi/playback/player.h"

#include <cmath>
#include <utility>

#include "base/within.h"

namespace tutti::midi {
namespace {

/// Pedals wait until the song sounds again. Portamento control is meant for the note that follows it.
bool isChased(const Event& event) noexcept {
    if (event.kind == Kind::Controller) {
        return !playback::isPedal(event) && event.number != cc::kPortamentoControl;
    }
    return event.kind > Kind::NoteOn && event.kind != Kind::Meta;
}

std::optional<LoopPoints> loopOf(const Player::Playlist& playlist, const Tempo& tempo) noexcept {
    const std::optional<LoopPoints> loop = playlist.size() == 1 ? playlist.front()->loop() : std::nullopt;
    return loop && tempo.secondsOf(playlist.front()->tempoMap(), loop->start, loop->end) >=
                       Player::kShortestLoopSeconds
               ? loop
               : std::nullopt;
}

}  // namespace

Player::Player(FrontHalf& front, double sampleRate) : front_(front), clock_(sampleRate) {
    front.beat().song = [this]() -> std::optional<Beat> {
        if (!playing() || song() == nullptr) {
            return std::nullopt;
        }
        return Beat{fed_, song()->tempoMap().tickAt(seconds()) / song()->tempoMap().ticksPerBeat(), bpm()};
    };
}

Player::~Player() {
    front_.beat().song = nullptr;
}

void Player::add(std::shared_ptr<const Song> song) {
    cursor_.reserve(song->score());
    loopStart_.reserve(song->score());
    playlist_.push_back(std::move(song));
    if (playlist_.size() == 1) {
        stop();
    }
}

Player::Playlist Player::clear() noexcept {
    stop();
    stackBankOf(nullptr);
    return std::exchange(playlist_, {});
}

const Song* Player::song() const noexcept {
    return playlist_.empty() ? nullptr : playlist_[index_].get();
}

void Player::play(Frame frame) noexcept {
    if (state_ == State::Playing) {
        return;
    }
    fed_ = std::max(fed_, frame);
    if (playlist_.empty()) {
        state_ = State::Finished;
        endFrame_ = fed_;
        return;
    }
    if (finished()) {
        setLoops(loops_);
        cue((index_ + 1) % playlist_.size());
    }
    state_ = State::Playing;
    resume();
}

void Player::pause() noexcept {
    if (state_ == State::Playing) {
        suspend();
        state_ = State::Paused;
    }
}

void Player::stop() noexcept {
    suspend();
    state_ = State::Stopped;
    setLoops(loops_);
    if (!playlist_.empty()) {
        cue(0);
    }
}

void Player::rewind() noexcept {
    stop();
    fed_ = horizon_ = endFrame_ = 0;
}

void Player::next() noexcept {
    if (playlist_.empty() || finished()) {
        return;
    }
    suspend();
    if (cueNext()) {
        resume();
    }
}

void Player::seek(double seconds, HeldKeys keys) noexcept {
    startSeek(seconds, keys);
    while (continueSeek()) {
    }
}

void Player::startSeek(double seconds, HeldKeys keys) noexcept {
    if (playlist_.empty()) {
        return;
    }
    if (finished()) {
        fed_ = std::max(fed_, horizon_);
    }
    suspend();
    cue(index_);
    resetIfDue();
    restingSeconds_ = within(seconds, 0, song()->seconds());
    // An event on the target itself is played. The margin absorbs the rounding of seconds to ticks.
    constexpr double kMarginTicks = 1e-3;
    seek_ = {song()->tempoMap().tickAt(restingSeconds_) - kMarginTicks, keys};
    state_ = state_ == State::Playing ? State::Playing : State::Paused;
}

bool Player::continueSeek() noexcept {
    if (!seek_) {
        return false;
    }
    for (int step = 0; !cursor_.done() && static_cast<double>(cursor_.tick()) < seek_->target;
         cursor_.advance()) {
        if (++step > kSeekStep) {
            return true;
        }
        follow();
        if (isChased(cursor_.event())) {
            send(cursor_.event());
        }
    }
    if (seek_->keys == HeldKeys::Skip) {
        held_.forgetKeys();
    }
    seek_.reset();
    resume();
    return false;
}

double Player::secondsAt(Tick tick) const noexcept {
    return playlist_.empty() ? 0
                             : song()->tempoMap().secondsAt(
                                   static_cast<double>(std::clamp<Tick>(tick, 0, song()->ticks())));
}

double Player::seconds() const noexcept {
    return playing() ? std::min(clock_.secondsAt(fed_), song()->seconds()) : restingSeconds_;
}

Tick Player::tick() const noexcept {
    return playlist_.empty() ? 0 : std::llround(song()->tempoMap().tickAt(seconds()));
}

void Player::setLoops(int count) noexcept {
    loops_ = count < 0 ? -1 : std::max(count, 1);
    repeatsLeft_ = count < 0 ? -1 : loops_ - 1;
}

void Player::setTempoMultiplier(double multiplier) noexcept {
    setTempo({.multiplier = within(multiplier, kMinMultiplier, kMaxMultiplier)});
}

void Player::setFixedBpm(double beatsPerMinute) noexcept {
    setTempo({.fixedBpm = within(beatsPerMinute, kMinBpm, kMaxBpm)});
}

void Player::setTempo(const Tempo& tempo) noexcept {
    tempo_ = tempo;
    if (playing()) {
        clock_.anchor(song()->tempoMap(), tempo_, seconds(), fed_);
    }
}

double Player::bpm() const noexcept {
    const double written = playlist_.empty()
                               ? 60e6 / TempoChange::kDefault
                               : song()->tempoMap().beatsPerMinuteAt(static_cast<double>(tick()));
    return tempo_.fixedBpm.value_or(written * tempo_.multiplier);
}

void Player::setReceiver(Router::Receiver receiver) noexcept {
    suspend();
    receiver_ = std::move(receiver);
    resume();
}

void Player::setSampleRate(double sampleRate) noexcept {
    restingSeconds_ = seconds();
    clock_ = SongClock(sampleRate);
    if (playing()) {
        clock_.anchor(song()->tempoMap(), tempo_, restingSeconds_, fed_);
    }
}

Frame Player::feed(Frame until) noexcept {
    horizon_ = std::max(horizon_, until);
    while (playing()) {
        const std::optional<Tick> back = jumpTick();
        const Tick next = cursor_.done() ? song()->ticks() : cursor_.tick();
        const Frame frame = std::max(fed_, clock_.frameAt(std::min(next, back.value_or(next))));
        if (frame >= until) {
            break;
        }
        fed_ = frame;
        if (front_.congested()) {
            return frame;
        }
        if (back && next >= *back) {
            jump(*back);
        } else if (cursor_.done()) {
            endSong();
        } else {
            sendTick();
        }
        if (receiver_ && playing()) {
            return fed_;
        }
    }
    if (!finished()) {  // or a song added now could not follow without a gap
        fed_ = std::max(fed_, until);
    }
    return until;
}

void Player::follow() noexcept {
    if (cursor_.event().kind != Kind::Meta) {
        held_.follow(cursor_.event());
    }
    if (const std::optional<LoopPoints>& loop = song()->loop()) {
        if (!loopStart_.isMarked() && cursor_.tick() >= loop->start) {
            loopStart_.mark(cursor_);
        }
        loopStart_.follow(cursor_.event());
    }
}

/// Sends the messages that share the cursor's tick, as far as there is room.
void Player::sendTick() noexcept {
    const Tick now = cursor_.tick();
    do {
        follow();
        send(cursor_.event());
        cursor_.advance();
    } while (!cursor_.done() && cursor_.tick() == now && !front_.congested());
}

void Player::send(Event event) noexcept {
    channelsChanged_ |= event.kind > Kind::NoteOn && event.kind != Kind::Meta;
    event.origin = Origin::Song;
    if (receiver_) {
        inReceiver_ = true;
        front_.callAt(fed_, [&] { receiver_(fed_, event); });
        inReceiver_ = false;
    } else {
        front_.send(fed_, event);
    }
}

void Player::stackBankOf(const Song* song) noexcept {
    const banks::Bank* wanted = song != nullptr && stacksBanks_ ? song->bank().get() : nullptr;
    if (std::exchange(stacked_, wanted) != wanted) {
        front_.removeBank(stackedId_, true);
        stackedId_ = wanted != nullptr ? front_.addBank(song->bank(), song->bankOffset(), true) : 0;
    }
}

void Player::suspend() noexcept {
    if (playing()) {
        restingSeconds_ = seconds();
        held_.letGo([this](const Event& event) { send(event); });
        held_.forgetKeys();
    }
}

void Player::resume() noexcept {
    if (playing()) {
        resetIfDue();
        clock_.anchor(song()->tempoMap(), tempo_, restingSeconds_, fed_);
        held_.press([this](const Event& event) { send(event); });
    }
}

void Player::cue(std::size_t index) noexcept {
    index_ = index;
    stackBankOf(song());
    seek_.reset();
    cursor_.start(song()->score());
    held_.forgetAll();
    loopStart_.forget();
    restingSeconds_ = 0;
    resetDue_ = channelsChanged_;
}

bool Player::cueNext() noexcept {
    if (index_ + 1 < playlist_.size()) {
        cue(index_ + 1);
    } else if (repeatsLeft_ != 0 && secondsOf(playlist_, 1, false, tempo_) >= kShortestLoopSeconds) {
        repeatsLeft_ = std::max(repeatsLeft_ - 1, -1);
        cue(0);
    } else {
        state_ = State::Finished;
        seek_.reset();
        restingSeconds_ = song()->seconds();
        endFrame_ = fed_;
    }
    return !finished();
}

void Player::endSong() noexcept {
    const Tick end = song()->ticks();
    suspend();
    if (cueNext()) {
        resetIfDue();
        clock_.continueWith(song()->tempoMap(), end);
    }
}

double Player::secondsOf(const Playlist& playlist, int loops, bool usesLoopPoints, const Tempo& tempo,
                         double start) noexcept {
    double once = 0;
    for (const auto& entry : playlist) {
        once += tempo.secondsOf(entry->tempoMap(), 0, entry->ticks());
    }
    const std::optional<LoopPoints> loop = usesLoopPoints ? loopOf(playlist, tempo) : std::nullopt;
    if (!loop) {
        return loops * once - start;
    }
    const TempoMap& map = playlist.front()->tempoMap();
    const bool pastLoop = loops > 1 && start > map.secondsAt(static_cast<double>(loop->end));
    return once - start + (loops - 1) * tempo.secondsOf(map, loop->start, loop->end) +
           (pastLoop ? tempo.secondsOf(map, loop->end, playlist.front()->ticks()) : 0);
}

std::optional<Tick> Player::jumpTick() const noexcept {
    /// For the rounding of a position to frames, which a change of tempo can widen.
    constexpr Frame kMarginFrames = 64;
    const std::optional<LoopPoints> loop =
        repeatsLeft_ != 0 && usesLoopPoints_ ? loopOf(playlist_, tempo_) : std::nullopt;
    if (!loop) {
        return std::nullopt;
    }
    // From past the loop, it returns at the end of the song.
    return clock_.frameAt(loop->end) + kMarginFrames >= fed_ ? loop->end : song()->ticks();
}

void Player::jump(Tick tick) noexcept {
    if (!loopStart_.isMarked()) {
        loopStart_.mark(cursor_);
    }
    held_.letGo([this](const Event& event) { send(event); }, true);
    held_.forgetKeys();
    cursor_ = loopStart_.restore([this](const Event& event) {
        held_.follow(event);
        send(event);
    });
    repeatsLeft_ = std::max(repeatsLeft_ - 1, -1);
    clock_.continueWith(song()->tempoMap(), tick, song()->loop()->start);
}

void Player::resetIfDue() noexcept {
    if (std::exchange(resetDue_, false) && resetChannels_) {
        front_.resetChannels(fed_);
        channelsChanged_ = false;
    }
}

}  // namespace tutti::midi
