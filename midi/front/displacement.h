// Which voices a new note ends, among those whose regions have a detail.
#pragma once

#include "midi/front/voices.h"

namespace tutti::midi {

/// The next voice that `layer`, one of the note's `layers`, leaves no room for, or null. `voices` are those
/// of its channel that can be displaced, oldest first. The two sides of a stereo sample count as one, and go
/// in turn.
VoiceSlot* nextDisplaced(const VoiceTable::ClassList& voices, const Note& note, const Layer& layer,
                         std::span<const Layer> layers) noexcept;

}  // namespace tutti::midi
