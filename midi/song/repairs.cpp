#include "midi/song/repairs.h"

#include <array>
#include <utility>

#include "base/printable.h"

namespace tutti::midi {
namespace {

constexpr auto kDescriptions = std::to_array<std::pair<Repair, const char*>>({
    {Repair::LeadingBytes, "skipped bytes before the MIDI header"},
    {Repair::Format, "the header's format does not fit the file; playing all tracks together"},
    {Repair::TrackCount, "the header has the wrong number of tracks; playing those found"},
    {Repair::NoTracks, "it has no tracks, so there is nothing to play"},
    {Repair::TrackLength, "corrected the length of a track"},
    {Repair::UnknownChunk, "skipped a chunk that is not a track"},
    {Repair::Padding, "skipped stray bytes outside the tracks"},
    {Repair::CutOff, "a track is cut off; playing what is there"},
    {Repair::NoEndOfTrack, "a track has no end-of-track event"},
    {Repair::AfterEndOfTrack, "ignored bytes after an end-of-track event"},
    {Repair::LongNumber, "a time or length has more than four bytes; playing the track up to there"},
    {Repair::NoStatus, "skipped data bytes that have no status"},
    {Repair::IllegalStatus, "skipped system messages that do not belong in a file"},
    {Repair::DataByte, "limited or skipped events with a data byte over 127"},
    {Repair::MetaLength, "a meta event has the wrong length"},
    {Repair::ZeroTempo, "ignored a tempo of zero"},
    {Repair::UnendedSysEx, "completed a SysEx message that has no end"},
    {Repair::DamagedSysEx, "skipped a SysEx message with a byte over 127"},
    {Repair::TooManyPorts, "more than 16 ports; some share their channels"},
    {Repair::XmfPart, "left out a part that is encrypted, damaged or in another file"},
    {Repair::BankOffset, "ignored an invalid bank offset"},
});

}  // namespace

std::vector<std::string> Repairs::describe(const std::string& source) const {
    std::vector<std::string> lines;
    for (const auto& [repair, description] : kDescriptions) {
        if (has(repair)) {
            lines.push_back(printable(source) + ": " + description);
        }
    }
    return lines;
}

}  // namespace tutti::midi
