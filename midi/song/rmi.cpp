#include "midi/song/rmi.h"

#include <optional>

#include "midi/song/song_error.h"

namespace tutti::midi {
namespace {

/// A RIFF or LIST chunk names its type before its content.
constexpr std::size_t kListHeaderBytes = kChunkHeaderBytes + 4;
/// What the SF2 RMIDI specification assumes for a SoundFont without a DBNK chunk.
constexpr int kDefaultBankOffset = 1;
constexpr std::size_t kMaxBankOffset = 127;

bool isList(ByteView chunk, std::string_view id, std::string_view type) noexcept {
    return hasAt(chunk, 0, id) && hasAt(chunk, kChunkHeaderBytes, type);
}

/// Takes a chunk, with its header, off the front of `rest`.
ByteView takeChunk(ByteView& rest) noexcept {
    const ByteView chunk = slice(rest, 0, kChunkHeaderBytes + littleEndian(slice(rest, 4, 4)));
    rest = slice(rest, chunk.size());
    // Not every writer pads a chunk of odd size, and no chunk's name begins with a zero.
    if (!rest.empty() && rest[0] == 0) {
        rest = slice(rest, 1);
    }
    return chunk;
}

void readBankOffset(ByteView info, std::optional<int>& offset, Repairs& repairs) noexcept {
    while (!info.empty()) {
        const ByteView chunk = takeChunk(info);
        if (!hasAt(chunk, 0, "DBNK")) {
            continue;
        }
        const ByteView field = slice(chunk, kChunkHeaderBytes);
        if (field.size() == 2 && littleEndian(field) <= kMaxBankOffset) {
            offset = field[0];
        } else {
            repairs.add(Repair::BankOffset);
        }
    }
}

}  // namespace

bool isRmi(ByteView head) noexcept {
    return isList(head, "RIFF", "RMID");
}

SongParts unwrapRmi(ByteView file, Repairs& repairs) {
    SongParts parts;
    std::optional<int> offset;
    // The outer length is not trusted: a bank is often appended without correcting it.
    for (ByteView rest = slice(file, kListHeaderBytes); !rest.empty();) {
        const ByteView chunk = takeChunk(rest);
        if (hasAt(chunk, 0, "data") && parts.song.empty()) {
            parts.song = slice(chunk, kChunkHeaderBytes);
        } else if (isList(chunk, "LIST", "INFO")) {
            readBankOffset(slice(chunk, kListHeaderBytes), offset, repairs);
        } else if (isList(chunk, "RIFF", "sfbk") || isList(chunk, "RIFF", "DLS ")) {
            parts.bank = chunk;
        }
    }
    if (parts.song.empty()) {
        throw SongError("the RMI file holds no MIDI data");
    }
    parts.bankOffset =
        parts.bank.empty() ? 0 : offset.value_or(isList(parts.bank, "RIFF", "sfbk") ? kDefaultBankOffset : 0);
    return parts;
}

}  // namespace tutti::midi
