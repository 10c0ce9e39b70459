// What the plug-in saves, in every format, as text:
//
//     version=2 standard=gs program-control=0 effects=3 fx52=100 volume=0.8 gain=0.2 width=1120 height=720
//     file= file-size=5969788
//     file=/home/my%20banks/cello.sfz file-size=4112
//     channel=1 bank=0 program=40 rhythm=0 mono=0 cc7=90 rpn0=1536 part6=80 from=1 mute=1 switch=24
//
// The files are the stack of banks from the bottom up. An empty path, or no file at all, is the system's
// bank. The values of a file or a channel follow it, and `from` counts files from 1. What is left out is as
// after a reset. A name that ends in a number is an element of a list: `fx` of midi::EffectMemory; `part`,
// `matrix`, `awe`, `scale` and `drum` of midi::Part; `key` of the tuning. Unknown names are skipped, so the
// version rises only if a name changes its meaning. Version 1 is the same with sixteen channels.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/synth/channel_state.h"
#include "hosts/plugin/controls.h"
#include "hosts/plugin/fields.h"

namespace tutti::plugin {

inline constexpr int kChannels = midi::kPortChannels;
inline constexpr std::size_t kMostBanks = midi::BankStack::kCapacity;

/// Names a place in the stack of banks, whichever file it holds and wherever it moves. 0 names none.
using BankId = int;

struct BankFile {
    /// Empty for the system's General MIDI bank.
    std::string path;
    /// Tells it from others of its name once it has moved. 0 is not known.
    std::int64_t bytes = 0;
    int offset = 0;

    bool operator==(const BankFile&) const = default;
};

/// What the window sets on a channel besides its ChannelState.
struct Strip {
    /// Where its preset was chosen, which counts even if a bank above has the same numbers.
    BankId from = 0;
    bool mute = false;
    bool solo = false;
    std::optional<std::uint8_t> keyswitch;

    bool operator==(const Strip&) const = default;
};

/// The part of the state that the audio thread can copy.
struct Setup {
    engine::PortState port;
    std::array<Strip, kChannels> strips;
    /// Where the program port stood, so that restoring the port does not count as moving it.
    int programControl = 0;

    bool operator==(const Setup&) const = default;
};

/// In the units of the window's layout, which a high-density screen enlarges. 0 is the usual size.
struct WindowSize {
    static constexpr int kLargest = 8192;

    int width = 0;
    int height = 0;

    bool operator==(const WindowSize&) const = default;
};

struct State {
    /// Its BankIds are places in `banks`, from 1.
    Setup setup;
    std::vector<BankFile> banks;
    /// Nothing where the host keeps them.
    std::optional<ControlValues> controls;
    WindowSize window;

    bool operator==(const State&) const = default;
};

/// Far more than any state takes.
inline constexpr std::size_t kMostStateBytes = 16 << 20;

std::string encodeState(const State& state);
/// Takes any bytes, and returns only values that are in range. Throws StateError.
State decodeState(std::string_view text);

}  // namespace tutti::plugin
