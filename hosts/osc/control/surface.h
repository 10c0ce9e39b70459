#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "base/os/semaphore.h"
#include "engine/synth/synth.h"
#include "hosts/osc/control/history.h"
#include "hosts/osc/control/midi_learn.h"

namespace tutti::osc {

struct SurfaceOptions {
    History::Clock::duration sweepPause = History::kSweepPause;
    /// Told of each binding that is learnt, on any thread. It must not call the ControlSurface.
    std::function<void(const Binding&)> onLearnt;
};

/// MIDI learn and undo for one synthesizer, shared by the shell and OSC. Any thread may call any member,
/// though not under the front half's lock.
///
/// The history holds every change of a setting, whoever made it, and the changes of channel strips made
/// through set(). Controllers are heard from every source but the song player.
class ControlSurface final : private engine::Listener {
public:
    /// `synth` must be thread-safe and outlive it.
    explicit ControlSurface(engine::Synth& synth, SurfaceOptions options = {});
    ControlSurface(const ControlSurface&) = delete;
    ControlSurface& operator=(const ControlSurface&) = delete;
    ~ControlSurface() override;

    double get(Control control);
    /// Clamps the value.
    void set(Control control, double value, Frame frame = kNow);

    /// Each returns the change that it made, if there was one to make.
    std::optional<Change> undo();
    std::optional<Change> redo();
    /// How many steps can be undone, and how many redone.
    std::pair<std::size_t, std::size_t> steps();

    // As in MidiLearn.
    void learn(const std::optional<Binding>& wanted);
    std::optional<Binding> awaited();
    std::vector<Binding> bindings();
    void replaceBindings(std::span<const Binding> bindings);
    bool unbind(Control control);

    /// Carries out the moves heard so far, which otherwise a thread does a moment later.
    void settle();

private:
    void onEvent(Frame frame, const midi::Event& event) noexcept override;
    void onParameter(engine::Param id, double before, double after) noexcept override;

    void record(const Change& change) noexcept;
    std::optional<Change> replay(std::optional<Change> (History::*step)() noexcept);
    void followMoves(const std::stop_token& stop);

    engine::Synth& synth_;
    const std::function<void(const Binding&)> onLearnt_;

    // The order of locking is turn_, strips_, the front half's mutex, state_.

    /// Keeps moves, undos and redos in the order they were taken.
    std::mutex turn_;
    /// Keeps the changes of channel strips in the order they were made.
    std::mutex strips_;
    /// Guards all below. A keyboard's thread waits for it, so it lends its priority too.
    os::PriorityMutex state_;
    History history_;
    MidiLearn learn_;
    /// The thread that is undoing or redoing, whose changes are not recorded.
    std::thread::id replayer_;
    bool moved_ = false;
    /// Posted as `moved_` is set. A condition variable would bring a plain mutex of its own.
    os::Semaphore movedSignal_;

    /// A listener may not call the synthesizer, so this thread does it.
    std::jthread mover_{[this](const std::stop_token& stop) { followMoves(stop); }};
};

}  // namespace tutti::osc
