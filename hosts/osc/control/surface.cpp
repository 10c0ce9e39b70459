#include "hosts/osc/control/surface.h"

#include <utility>

namespace tutti::osc {
namespace {

int controllerOf(Control control) {
    return control.kind == Control::Kind::Volume ? midi::cc::kVolume : midi::cc::kPan;
}

}  // namespace

ControlSurface::ControlSurface(engine::Synth& synth, SurfaceOptions options)
    : synth_(synth), onLearnt_(std::move(options.onLearnt)), history_(options.sweepPause) {
    synth_.addListener(*this);
}

ControlSurface::~ControlSurface() {
    synth_.removeListener(*this);
}

double ControlSurface::get(Control control) {
    if (control.kind == Control::Kind::Setting) {
        return synth_.get(control.parameter().id);
    }
    const engine::ChannelStatus status = synth_.channel(control.index);
    if (control.kind == Control::Kind::Mute || control.kind == Control::Kind::Solo) {
        return (control.kind == Control::Kind::Mute ? status.mute : status.solo) ? 1 : 0;
    }
    return status.controllers[controllerOf(control)];
}

void ControlSurface::set(Control control, double value, Frame frame) {
    if (control.kind == Control::Kind::Setting) {
        synth_.set(control.parameter().id, value, frame);  // onParameter() records it
        return;
    }
    value = control.parameter().clamp(value);
    const std::scoped_lock lock(strips_);
    const double before = get(control);
    if (control.kind == Control::Kind::Mute) {
        synth_.setMute(frame, control.index, value != 0);
    } else if (control.kind == Control::Kind::Solo) {
        synth_.setSolo(frame, control.index, value != 0);
    } else {
        synth_.send(frame, midi::Event::of(midi::Kind::Controller, control.index, controllerOf(control),
                                           value, midi::Origin::Setup));
    }
    record({control, before, get(control)});
}

std::optional<Change> ControlSurface::undo() {
    return replay(&History::undo);
}

std::optional<Change> ControlSurface::redo() {
    return replay(&History::redo);
}

std::optional<Change> ControlSurface::replay(std::optional<Change> (History::*step)() noexcept) {
    settle();
    const std::scoped_lock turn(turn_);
    std::unique_lock lock(state_);
    const std::optional<Change> change = (history_.*step)();
    if (change) {
        replayer_ = std::this_thread::get_id();
        lock.unlock();
        set(change->control, change->after);
        lock.lock();
        replayer_ = {};
    }
    return change;
}

std::pair<std::size_t, std::size_t> ControlSurface::steps() {
    const std::scoped_lock lock(state_);
    return {history_.undoable(), history_.redoable()};
}

void ControlSurface::learn(const std::optional<Binding>& wanted) {
    settle();
    const std::scoped_lock lock(state_);
    learn_.await(wanted);
}

std::optional<Binding> ControlSurface::awaited() {
    const std::scoped_lock lock(state_);
    return learn_.awaited();
}

std::vector<Binding> ControlSurface::bindings() {
    const std::scoped_lock lock(state_);
    return learn_.bindings();
}

void ControlSurface::replaceBindings(std::span<const Binding> bindings) {
    settle();
    const std::scoped_lock lock(state_);
    learn_.replace(bindings);
}

bool ControlSurface::unbind(Control control) {
    settle();
    const std::scoped_lock lock(state_);
    return learn_.remove(control);
}

void ControlSurface::settle() {
    const std::scoped_lock turn(turn_);
    std::unique_lock lock(state_);
    moved_ = false;
    const std::vector<MidiLearn::Move> moves = learn_.takeMoves();
    const std::optional<Binding> learnt = learn_.takeLearnt();
    lock.unlock();
    for (const MidiLearn::Move& move : moves) {
        set(move.control, move.value);
    }
    if (learnt && onLearnt_) {
        onLearnt_(*learnt);
    }
}

void ControlSurface::onEvent(Frame /*frame*/, const midi::Event& event) noexcept {
    if (event.kind != midi::Kind::Controller || event.origin == midi::Origin::Song ||
        event.origin == midi::Origin::Setup) {
        return;
    }
    const std::scoped_lock lock(state_);
    if (learn_.hear(event.channel, event.number & 127, static_cast<int>(event.value)) &&
        !std::exchange(moved_, true)) {
        movedSignal_.post();
    }
}

void ControlSurface::onParameter(engine::Param id, double before, double after) noexcept {
    record({Control::of(id), before, after});
}

void ControlSurface::record(const Change& change) noexcept {
    const std::scoped_lock lock(state_);
    if (replayer_ != std::this_thread::get_id()) {
        history_.record(change, History::Clock::now());
    }
}

void ControlSurface::followMoves(const std::stop_token& stop) {
    const std::stop_callback wake(stop, [this] { movedSignal_.post(); });
    for (movedSignal_.wait(); !stop.stop_requested(); movedSignal_.wait()) {
        settle();
    }
}

}  // namespace tutti::osc
