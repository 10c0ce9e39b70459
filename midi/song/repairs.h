#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tutti::midi {

/// The kinds of fault that a song can have and still play.
enum class Repair : std::uint8_t {
    LeadingBytes,
    Format,
    TrackCount,
    NoTracks,
    TrackLength,
    UnknownChunk,
    Padding,
    CutOff,
    NoEndOfTrack,
    AfterEndOfTrack,
    LongNumber,
    NoStatus,
    IllegalStatus,
    DataByte,
    MetaLength,
    ZeroTempo,
    UnendedSysEx,
    DamagedSysEx,
    TooManyPorts,
    XmfPart,
    BankOffset,
};

class Repairs {
public:
    void add(Repair repair) noexcept { kinds_ |= 1U << static_cast<int>(repair); }
    bool has(Repair repair) const noexcept { return (kinds_ >> static_cast<int>(repair) & 1) != 0; }
    /// One line for each kind, beginning with `source`.
    std::vector<std::string> describe(const std::string& source) const;

private:
    std::uint32_t kinds_ = 0;
};

}  // namespace tutti::midi
