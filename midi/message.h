#pragma once

#include <cstdint>
#include <span>

namespace tutti::midi {

/// The high half of a status byte.
enum class Kind : std::uint8_t {
    NoteOff = 0x80,
    NoteOn = 0x90,
    KeyPressure = 0xA0,
    Controller = 0xB0,
    Program = 0xC0,
    ChannelPressure = 0xD0,
    PitchBend = 0xE0,
    SysEx = 0xF0,
    /// System reset, from a live input.
    Reset = 0xFF,
};

/// One whole MIDI message.
struct Message {
    Kind kind = Kind::NoteOff;
    /// 16 * port + channel. For SysEx and Reset, the first channel of the port.
    std::uint8_t channel = 0;
    /// The data bytes as sent, 0 to 127. A bend is data1 + 128 * data2.
    std::uint8_t data1 = 0;
    std::uint8_t data2 = 0;
    /// The bytes between F0 and F7, in memory that the sender owns.
    std::span<const std::uint8_t> sysex;
    /// For a note-off that a person or a program asks for by name: it ends every note of its key. One from a
    /// song or a cable pairs with one note-on.
    bool endsKey = false;
};

}  // namespace tutti::midi
