#include "midi/song/chunks.h"

#include "midi/song/limits.h"
#include "midi/song/song_error.h"

namespace tutti::midi {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kHeaderBytes = kChunkHeaderBytes + 6;
constexpr std::string_view kEndOfTrack = "\xFF\x2F\x00"sv;

std::size_t statedLength(ByteView chunk) noexcept {
    return bigEndian(slice(chunk, 4, 4));
}

/// Whether a printable name is followed by a length that fits.
bool looksLikeChunk(ByteView bytes) noexcept {
    const auto printable = [](std::uint8_t byte) { return byte >= ' ' && byte <= '~'; };
    return kChunkHeaderBytes + statedLength(bytes) <= bytes.size() &&
           std::ranges::all_of(bytes.first(4), printable);
}

ByteView upToNextTrack(ByteView bytes) noexcept {
    return slice(bytes, 0, asText(bytes).find("MTrk"));
}

/// The events of the track that `chunk` begins with. Its stated length counts if anything bears it out.
ByteView trackEvents(ByteView chunk, Repairs& repairs) noexcept {
    const std::size_t length = statedLength(chunk);
    const ByteView rest = slice(chunk, kChunkHeaderBytes);
    const ByteView stated = slice(rest, 0, length);
    const ByteView after = slice(rest, length);
    if (stated.size() == length && (after.empty() || asText(stated).ends_with(kEndOfTrack) ||
                                    hasAt(after, 0, "MTrk") || looksLikeChunk(after))) {
        return stated;
    }

    const ByteView room = upToNextTrack(rest);
    const std::size_t mark = asText(room).rfind(kEndOfTrack);
    const bool marked = mark != std::string_view::npos;
    const ByteView events = slice(room, 0, marked ? mark + kEndOfTrack.size() : length);
    if (events.size() != length) {
        repairs.add(marked || room.size() < rest.size() ? Repair::TrackLength : Repair::CutOff);
    }
    return events;
}

std::vector<ByteView> findTracks(ByteView rest, std::size_t stated, Repairs& repairs) {
    std::vector<ByteView> tracks;
    while (!rest.empty()) {
        if (hasAt(rest, 0, "MTrk")) {
            if (tracks.size() == kMaxTracks) {
                throw SongError("more than " + std::to_string(kMaxTracks) + " tracks");
            }
            tracks.push_back(trackEvents(rest, repairs));
            rest = slice(rest, kChunkHeaderBytes + tracks.back().size());
        } else if (!tracks.empty() &&
                   (hasAt(rest, 0, "MThd") || (tracks.size() == stated && !looksLikeChunk(rest)))) {
            // Another song has been appended, or this one was saved over a longer one. Their tracks may
            // follow.
            repairs.add(Repair::Padding);
            break;
        } else if (looksLikeChunk(rest)) {
            repairs.add(Repair::UnknownChunk);
            rest = slice(rest, kChunkHeaderBytes + statedLength(rest));
        } else {
            repairs.add(Repair::Padding);
            rest = slice(rest, upToNextTrack(rest).size());
        }
    }
    return tracks;
}

}  // namespace

std::optional<std::size_t> findHeader(ByteView file) noexcept {
    if (hasAt(file, 0, "MThd")) {
        return 0;
    }
    if (hasAt(file, kChunkHeaderBytes, "sfbk")) {
        return std::nullopt;
    }
    // Further in, the four letters alone could be any text.
    const std::size_t at = asText(slice(file, 0, kSongHeadBytes)).find("MThd\0\0\0\6"sv);
    return at == std::string_view::npos ? std::nullopt : std::optional(at);
}

std::string whyNotMidi(ByteView file) {
    if (file.empty()) {
        return "not a MIDI file: it is empty";
    }
    if (hasAt(file, kChunkHeaderBytes, "sfbk")) {
        return "not a MIDI file: it is a SoundFont";
    }
    if (hasAt(file, kChunkHeaderBytes, "DLS ")) {
        return "not a MIDI file: it is a DLS bank";
    }
    if (hasAt(file, 0, "SMF2CLIP")) {
        return "MIDI 2.0 clip files are not supported";
    }
    return "not a MIDI file: it has no MThd header";
}

Chunks findChunks(ByteView file, Repairs& repairs) {
    const std::optional<std::size_t> start = findHeader(file);
    if (!start) {
        throw SongError(whyNotMidi(file));
    }
    if (*start > 0) {
        repairs.add(Repair::LeadingBytes);
    }
    const ByteView header = slice(file, *start);
    if (header.size() < kHeaderBytes) {
        throw SongError("the MIDI header is cut off");
    }

    // A header may be longer than the six bytes that are defined, but then a track follows it.
    const std::size_t statedEnd = std::max(kHeaderBytes, kChunkHeaderBytes + statedLength(header));
    const bool longer = !hasAt(header, kHeaderBytes, "MTrk") && hasAt(header, statedEnd, "MTrk");
    Chunks chunks{
        .format = static_cast<int>(bigEndian(slice(header, 8, 2))),
        .division = static_cast<std::uint16_t>(bigEndian(slice(header, 12, 2))),
        .tracks = findTracks(slice(header, longer ? statedEnd : kHeaderBytes),
                             bigEndian(slice(header, 10, 2)), repairs),
    };
    const std::size_t stated = bigEndian(slice(header, 10, 2));
    if (chunks.tracks.empty() && stated != 0) {
        throw SongError("the MIDI file has no tracks");
    }
    if (chunks.tracks.empty()) {
        repairs.add(Repair::NoTracks);
    } else if (chunks.tracks.size() != stated) {
        repairs.add(Repair::TrackCount);
    }
    if (chunks.format > 2 || (chunks.format == 0 && chunks.tracks.size() > 1)) {
        repairs.add(Repair::Format);
        chunks.format = 1;
    }
    return chunks;
}

}  // namespace tutti::midi
