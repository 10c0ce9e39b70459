#include "hosts/fluidsynth/player.h"

#include <climits>
#include <utility>

#include "hosts/fluidsynth/midi_event.h"

using namespace tutti;
using namespace tutti::fluid;
using Hold = engine::Synth::Hold;

namespace {

/// How often it looks at the song, unless a program listens to the ticks.
constexpr int kLookFrames = 4 * kBlockFrames;
constexpr double kLongestTailSeconds = 10;

int tickAsInt(std::int64_t tick) {
    return static_cast<int>(std::min<std::int64_t>(tick, INT_MAX));
}

}  // namespace

FluidPlayer::~FluidPlayer() {
    const Hold front = synth_->engine.hold();
    if (hasTurn()) {
        handler_ = nullptr;  // what it leads to may be gone, and the notes must end
        leaveTurn();
    }
}

void FluidPlayer::leaveTurn() {
    tutti_cancel(&synth_->core, tagOf(this));
    tutti_player_clear(&synth_->core);
    tutti_player_set_receiver(&synth_->core, nullptr, nullptr);
    synth_->engine.setDrumPorts(1);
    synth_->player = nullptr;
    status = status == kPlaying ? int{kDone} : status.load();
}

void FluidPlayer::takeTurn() {
    if (hasTurn()) {
        return;
    }
    if (synth_->player != nullptr) {
        synth_->player->leaveTurn();
    }
    synth_->player = this;
    tutti_player_set_receiver(
        &synth_->core,
        [](void* player, const tutti_event* event) { static_cast<FluidPlayer*>(player)->receive(*event); },
        this);
    for (const Song& song : songs_) {
        Player(&synth_->core).add(song);
    }
    tutti_player_set_loops(&synth_->core, loops_);
    applyTempo();
    setTimer(synth_->engine.hold()->present());
}

bool FluidPlayer::mustDefer() {
    if (!synth_->engine.transport().inReceiver()) {
        return false;
    }
    setTimer(synth_->engine.hold()->present());
    return true;
}

void FluidPlayer::add(Song song) {
    const Hold front = synth_->engine.hold();
    songs_.push_back(std::move(song));
    if (hasTurn()) {
        Player(&synth_->core).add(songs_.back());
    } else if (synth_->player == nullptr) {
        takeTurn();
    }
    status == kPlaying ? play() : publish();  // the songs before it may have just run out
}

void FluidPlayer::order(Order what) {
    const Hold front = synth_->engine.hold();
    status = what == Order::Play ? kPlaying : kDone;
    if (mustDefer()) {
        deferredOrder_ = what;
        return;
    }
    if (what == Order::Play) {
        takeTurn();
        ended_.reset();
        tutti_player_play(&synth_->core, 0);
    } else if (hasTurn()) {
        tutti_player_pause(&synth_->core);
    }
    publish();
}

bool FluidPlayer::seek(int target) {
    {
        const Hold front = synth_->engine.hold();
        if (target < 0 || songs_.empty() || target > ticks) {
            return false;
        }
        if (mustDefer()) {
            deferredSeek_ = target;
            return true;
        }
        takeTurn();
        ++seeksUnderWay_;
    }
    tutti_player_seek_tick(&synth_->core, target);  // which lets go of the mutex every so often
    const Hold front = synth_->engine.hold();
    --seeksUnderWay_;
    status == kPlaying ? play() : publish();
    return true;
}

void FluidPlayer::setLoops(int count) {
    const Hold front = synth_->engine.hold();
    loops_ = count < 0 ? -1 : std::max(count, 1);
    if (hasTurn()) {
        tutti_player_set_loops(&synth_->core, loops_);
    }
}

void FluidPlayer::setTempo(const Tempo& tempo) {
    const Hold front = synth_->engine.hold();
    tempo_ = {tempo.bpm ? tempo_.speed : tempo.speed, tempo.bpm, tempo.yields};
    applyTempo();
    publish();
}

void FluidPlayer::applyTempo() {
    if (hasTurn()) {
        tempo_.bpm ? tutti_player_set_bpm(&synth_->core, *tempo_.bpm)
                   : tutti_player_set_speed(&synth_->core, tempo_.speed);
    }
}

void FluidPlayer::setHandler(FluidMidiHandler handler, void* data) {
    const Hold front = synth_->engine.hold();
    handler_ = handler;
    handlerData_ = data;
}

void FluidPlayer::setTickHandler(FluidTickHandler handler, void* data) {
    const Hold front = synth_->engine.hold();
    tickHandler_ = handler;
    tickHandlerData_ = data;
}

void FluidPlayer::receive(const tutti_event& event) {
    if (event.kind == TUTTI_META && event.number == kTempo && tempo_.yields) {
        setTempo({tempo_.speed});
    }
    if (handler_ == nullptr || (handler_ == fluid_synth_handle_midi_event && handlerData_ == synth_.get())) {
        tutti_send(&synth_->core, 0, &event);  // on all of the song's ports
        return;
    }
    FluidMidiEvent given = FluidMidiEvent::of(event);
    given.channel %= synth_->layout.midiChannels;
    std::array<char, 1024> text;
    if (given.type == kText || given.type == kLyric) {  // programs count on a null at its end
        *std::copy_n(event.bytes, std::min(event.size, text.size() - 1), text.begin()) = '\0';
        given.bytes = text.data();
        given.first = static_cast<int>(std::min(event.size + 1, text.size()));
    }
    publish();
    handler_(handlerData_, &given);
}

void FluidPlayer::setTimer(Frame frame) {
    tutti_cancel(&synth_->core, tagOf(this));
    tutti_schedule_timer(
        &synth_->core, frame, tagOf(this),
        [](void* player, Frame due) { static_cast<FluidPlayer*>(player)->onTimer(due); }, this);
}

void FluidPlayer::onTimer(Frame frame) {
    if (const std::optional<int> target = std::exchange(deferredSeek_, std::nullopt)) {
        seek(*target);
    }
    if (const std::optional<Order> what = std::exchange(deferredOrder_, std::nullopt)) {
        order(*what);
    }
    publish();
    if (tickHandler_ != nullptr && status == kPlaying && !ended_ && std::exchange(toldTick_, tick) != tick) {
        tickHandler_(tickHandlerData_, tick);
    }
    if (const int step = tickHandler_ != nullptr ? kBlockFrames : kLookFrames; hasTurn()) {
        setTimer(frame - frame % step + step);
    }
}

void FluidPlayer::publish() {
    const tutti_player_status now = hasTurn()
                                        ? Player(&synth_->core).status()
                                        : tutti_player_status{.bpm = tempo_.bpm.value_or(120 * tempo_.speed)};
    if (!songs_.empty()) {
        const tutti_song_info& song = songs_[now.song].info();
        ticks = tickAsInt(song.ticks);
        division = static_cast<int>(song.ticks_per_beat);
        if (hasTurn()) {
            synth_->engine.setDrumPorts(song.ports);
        }
    }
    tick = tickAsInt(now.tick);
    bpm = now.bpm;
    if (!hasTurn() || seeksUnderWay_ > 0 || deferredOrder_) {
        return;
    }
    if (now.state == TUTTI_PLAYING) {  // which the shell can bring about too
        status = kPlaying;
        ended_.reset();
    } else if (status == kPlaying) {
        // A program stops rendering once the player is done, so that waits for the last notes to die away.
        const Frame frame = synth_->engine.hold()->present();
        const auto tail = static_cast<double>(frame - *(ended_ = ended_.value_or(frame)));
        const bool over = now.state != TUTTI_FINISHED || synth_->core.driver.silent() ||
                          tail >= kLongestTailSeconds * synth_->engine.sampleRate();
        status = over ? kDone : kPlaying;
    }
}
