// The plug-in's saved state apart from the bank's path, as text:
//
//     version=2 standard=gs program-control=0 effects=3 fx52=100 volume=0.8
//     channel=1 bank=0 program=40 rhythm=0 mono=0 cc7=90 rpn0=1536 part6=80
//
// A channel's values follow its number. What is left out is as after a reset. A name that ends in a number is
// an element of a list: `fx` of midi::EffectMemory; `part`, `matrix`, `awe`, `scale` and `drum` of
// midi::Part; `key` of the tuning. Unknown names are skipped, so the version rises only if a name changes its
// meaning. Version 1 is the same with sixteen channels.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/synth/channel_state.h"

namespace tutti::plugin {

struct State {
    engine::PortState setup;
    /// Where the program port stood, so that restoring the port does not count as moving it.
    int programControl = 0;

    bool operator==(const State&) const = default;
};

class StateError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

std::string encodeState(const State& state);
/// Takes any bytes, and returns only values that are in range. Throws StateError.
State decodeState(std::string_view text);

}  // namespace tutti::plugin
