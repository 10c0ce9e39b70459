#pragma once

#include <boost/container/static_vector.hpp>
#include <optional>

#include "base/units.h"
#include "midi/front/key_stack.h"

namespace tutti::midi {

/// A note that came before its samples were in memory.
struct WaitingNote {
    Frame frame = 0;
    int channel = 0;
    KeyStack::Stroke stroke;
    /// Where its key went up, if it has.
    std::optional<Frame> end;
};

/// Oldest first. A note that finds no room is lost.
using WaitingNotes = boost::container::static_vector<WaitingNote, 256>;

}  // namespace tutti::midi
