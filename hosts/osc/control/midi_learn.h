#pragma once

#include <optional>
#include <span>
#include <vector>

#include "hosts/osc/control/binding.h"

namespace tutti::osc {

/// The bindings, the one that waits for its controller, and the moves not yet carried out. A control has at
/// most one binding. Not thread-safe by itself.
class MidiLearn {
public:
    struct Move {
        Control control;
        double value = 0;
    };

    MidiLearn();

    /// The next controller that moves completes `wanted`, and loses any bindings it had. Empty cancels.
    void await(const std::optional<Binding>& wanted) noexcept { awaited_ = wanted; }
    const std::optional<Binding>& awaited() const noexcept { return awaited_; }

    /// Allocates nothing. Returns whether there is now something to take.
    bool hear(int channel, int controller, int position) noexcept;
    /// The latest value of each control that has been moved since the last call.
    std::vector<Move> takeMoves();
    /// The binding last learnt, once.
    std::optional<Binding> takeLearnt() noexcept;

    std::vector<Binding> bindings() const;
    void replace(std::span<const Binding> bindings);
    /// False if it had no binding.
    bool remove(Control control) noexcept;

private:
    struct Entry {
        Binding binding;
        std::optional<int> position;
    };

    std::vector<Entry> entries_;
    std::optional<Binding> awaited_;
    std::optional<Binding> learnt_;
};

}  // namespace tutti::osc
