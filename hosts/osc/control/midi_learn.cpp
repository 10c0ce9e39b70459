#include "hosts/osc/control/midi_learn.h"

#include <utility>

#include "engine/synth/synth.h"

namespace tutti::osc {

MidiLearn::MidiLearn() {
    entries_.reserve(Control::all(kMaxChannels).size());
}

bool MidiLearn::hear(int channel, int controller, int position) noexcept {
    const auto isMoved = [&](const Entry& entry) {
        return entry.binding.channel == channel && entry.binding.controller == controller;
    };
    if (awaited_ && isLearnable(controller)) {
        learnt_ = std::exchange(awaited_, std::nullopt);
        learnt_->channel = channel;
        learnt_->controller = controller;
        std::erase_if(entries_, isMoved);
        remove(learnt_->control);
        entries_.push_back({*learnt_});
    }
    bool bound = false;
    for (Entry& entry : entries_) {
        if (isMoved(entry)) {
            entry.position = position;
            bound = true;
        }
    }
    return bound;
}

std::vector<MidiLearn::Move> MidiLearn::takeMoves() {
    std::vector<Move> moves;
    for (Entry& entry : entries_) {
        if (const std::optional<int> position = std::exchange(entry.position, std::nullopt)) {
            moves.push_back({entry.binding.control, entry.binding.valueAt(*position)});
        }
    }
    return moves;
}

std::optional<Binding> MidiLearn::takeLearnt() noexcept {
    return std::exchange(learnt_, std::nullopt);
}

std::vector<Binding> MidiLearn::bindings() const {
    std::vector<Binding> bindings;
    bindings.reserve(entries_.size());
    for (const Entry& entry : entries_) {
        bindings.push_back(entry.binding);
    }
    return bindings;
}

void MidiLearn::replace(std::span<const Binding> bindings) {
    entries_.clear();
    for (const Binding& binding : bindings) {
        entries_.push_back({binding});
    }
}

bool MidiLearn::remove(Control control) noexcept {
    return std::erase_if(entries_, [&](const Entry& entry) { return entry.binding.control == control; }) > 0;
}

}  // namespace tutti::osc
