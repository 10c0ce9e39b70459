#pragma once

#include "midi/song/bytes.h"
#include "midi/song/limits.h"
#include "midi/song/repairs.h"
#include "midi/song/status.h"

namespace tutti::midi {

inline constexpr std::uint8_t kMetaStatus = 0xFF;

enum class Meta : std::uint8_t {
    Text = 0x01,
    TrackName = 0x03,
    Lyric = 0x05,
    Marker = 0x06,
    CuePoint = 0x07,
    DeviceName = 0x09,
    Port = 0x21,
    EndOfTrack = 0x2F,
    Tempo = 0x51,
    SmpteOffset = 0x54,
    TimeSignature = 0x58,
    KeySignature = 0x59,
};

/// A channel message, a SysEx packet or a meta event, as the file has it.
struct TrackEvent {
    std::uint8_t status = 0;
    /// For a meta event, its type.
    std::uint8_t data1 = 0;
    std::uint8_t data2 = 0;
    /// Of a packet or a meta event.
    ByteView content;

    bool is(Meta type) const noexcept { return status == kMetaStatus && data1 == static_cast<int>(type); }
    bool isPacket() const noexcept { return status == kStartOfSysEx || status == kEndOfSysEx; }
};

/// Decodes one track, stepping over whatever is faulty. An F7 packet that continues no SysEx holds bytes
/// meant for the cable, whose messages come out one by one.
class TrackReader {
public:
    TrackReader() = default;
    TrackReader(ByteView events, Tick start) noexcept
        : at_(events.data()), end_(events.data() + events.size()), tick_(start) {}

    /// False at the end of the track. Do not call it again after that.
    bool next(TrackEvent& event, Repairs& repairs) noexcept;
    /// Of the last event read, or of the end.
    Tick tick() const noexcept { return tick_; }

private:
    enum class Outcome : std::uint8_t { Event, Skipped, End };

    Outcome readEvent(TrackEvent& event, Repairs& repairs) noexcept;
    Outcome readChannelData(TrackEvent& event, Repairs& repairs) noexcept;
    Outcome readMeta(TrackEvent& event, Repairs& repairs) noexcept;
    Outcome readContent(TrackEvent& event, Repairs& repairs) noexcept;
    Outcome readPacket(TrackEvent& event, Repairs& repairs) noexcept;
    bool readEscaped(TrackEvent& event) noexcept;
    bool readNumber(std::uint32_t& value, Repairs& repairs) noexcept;
    /// Whether `count` more bytes exist.
    bool has(std::ptrdiff_t count, Repairs& repairs) const noexcept;

    const std::uint8_t* at_ = nullptr;
    const std::uint8_t* end_ = nullptr;
    Tick tick_ = 0;
    /// The standard lets meta and SysEx events cancel it, but many files count on it afterwards.
    std::uint8_t runningStatus_ = 0;
    bool sysExOpen_ = false;
    /// What is left of an F7 packet, and the running status within it.
    std::uint8_t escapedStatus_ = 0;
    ByteView escaped_;
};

}  // namespace tutti::midi
