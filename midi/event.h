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
    /// A song's text, lyric or tempo, for whoever takes the player's events. Its number is the meta event's
    /// type.
    Meta = 0xF4,
    /// System reset, from a live input.
    Reset = 0xFF,
};

/// Who sends an event.
enum class Origin : std::uint8_t {
    /// MIDI bytes from a keyboard or another program, which may lose a note-off.
    Cable,
    Song,
    /// The host of a plug-in.
    Host,
    /// A function, a shell command or an OSC address. Its note-off ends every note of the key, while one from
    /// the three above pairs with one note-on.
    Call,
    /// Tutti itself, as it restores a channel or moves a fader. MIDI learn does not hear it.
    Setup,
};

inline constexpr int kPortChannels = 16;
inline constexpr int kHighestValue = 127;
inline constexpr int kHighestBend = 16383;

/// One thing that happens to a channel, to one of its keys or to a port.
struct Event {
    Kind kind = Kind::NoteOff;
    /// 16 * port + channel. For SysEx and Reset, the first channel of the port.
    std::uint8_t channel = 0;
    /// The key, the controller or the program.
    std::uint8_t number = 0;
    /// The velocity, release velocity, position or pressure up to kHighestValue, or the bend up to
    /// kHighestBend. These are MIDI 1.0's steps, and a finer source puts a fraction between them: 100.5 is a
    /// velocity.
    float value = 0;
    Origin origin = Origin::Cable;
    /// On a note-off: its key may have fewer note-offs than note-ons, so it cannot count on another to
    /// follow.
    bool unpaired = false;
    /// The bytes between F0 and F7, or those of a meta event, in memory that the sender owns.
    std::span<const std::uint8_t> sysex;

    static constexpr Event of(Kind kind, int channel, int number, double value = 0,
                              Origin origin = Origin::Call) noexcept {
        return {kind, static_cast<std::uint8_t>(channel), static_cast<std::uint8_t>(number),
                static_cast<float>(value), origin};
    }

    /// A note-on of velocity 0 is a note-off.
    constexpr bool startsNote() const noexcept { return kind == Kind::NoteOn && value > 0; }
    constexpr bool endsNote() const noexcept { return kind <= Kind::NoteOn && !startsNote(); }
};

}  // namespace tutti::midi
