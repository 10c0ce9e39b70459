#include "hosts/osc/control/surface.h"

#include "engine/controller_numbers.h"

namespace tutti::osc {
namespace {

std::uint8_t controllerOf(Control control) {
    return control.kind == Control::Kind::Volume ? midi::cc::kVolume : midi::cc::kPan;
}

double stripValue(const midi::FrontHalf& front, Control control) {
    switch (control.kind) {
    case Control::Kind::Mute:
        return front.isMute(control.index) ? 1 : 0;
    case Control::Kind::Solo:
        return front.isSolo(control.index) ? 1 : 0;
    default:
        return front.controller(control.index, controllerOf(control));
    }
}

}  // namespace

ControlSurface::ControlSurface(engine::Synth& synth, SurfaceOptions options)
    : synth_(synth),
      player_(synth.front().player()),
      onLearnt_(std::move(options.onLearnt)),
      history_(options.sweepPause) {
    synth_.addListener(*this);
}

ControlSurface::~ControlSurface() {
    synth_.removeListener(*this);
}

double ControlSurface::get(Control control) {
    return control.kind == Control::Kind::Setting ? synth_.get(control.parameter().id)
                                                  : stripValue(*synth_.front(), control);
}

void ControlSurface::set(Control control, double value, Frame frame) {
    if (control.kind == Control::Kind::Setting) {
        synth_.set(control.parameter().id, value, frame);  // onParameter() records it
        return;
    }
    const auto number = static_cast<std::uint8_t>(control.parameter().clamp(value));
    const auto front = synth_.front();
    const double before = stripValue(*front, control);
    if (control.kind == Control::Kind::Mute) {
        front->setMute(frame, control.index, number != 0);
    } else if (control.kind == Control::Kind::Solo) {
        front->setSolo(frame, control.index, number != 0);
    } else {
        sending_ = true;
        front->send(frame, {midi::Kind::Controller, static_cast<std::uint8_t>(control.index),
                            controllerOf(control), number});
        sending_ = false;
    }
    record({control, before, stripValue(*front, control)});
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

void ControlSurface::onMessage(Frame /*frame*/, const midi::Message& message) noexcept {
    if (message.kind != midi::Kind::Controller || sending_ || player_.isSending()) {
        return;
    }
    const std::scoped_lock lock(state_);
    if (learn_.hear(message.channel, message.data1 & 127, message.data2 & 127) &&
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
