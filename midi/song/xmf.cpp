#include "midi/song/xmf.h"

#include <zlib.h>

#include "midi/song/limits.h"
#include "midi/song/song_error.h"

namespace tutti::midi {
namespace {

/// A number of seven bits to a byte, off the front of `rest`.
std::size_t takeNumber(ByteView& rest) noexcept {
    // Zeros may pad it, but every node could lead to the same endless run of them.
    constexpr int kMostBytes = 8;
    std::size_t value = 0;
    bool more = true;
    for (int count = 0; more && count < kMostBytes && !rest.empty(); ++count, rest = slice(rest, 1)) {
        value = std::min(value << 7 | (rest[0] & 127U), kMaxSongBytes);
        more = rest[0] > 127;
    }
    return value;
}

/// Bytes that their count precedes.
ByteView takeField(ByteView& rest) noexcept {
    const std::size_t size = takeNumber(rest);
    const ByteView field = slice(rest, 0, size);
    rest = slice(rest, size);
    return field;
}

class XmfTree {
public:
    XmfTree(ByteView file, std::deque<std::vector<std::uint8_t>>& unpacked, Repairs& repairs)
        : file_(file), unpacked_(unpacked), repairs_(repairs) {}

    /// Reads the node at the front of `bytes`, and returns its length.
    std::size_t readNode(ByteView bytes, int depth) {
        enum { kInLine = 1, kAtOffset, kNodeAtOffset };
        if (++nodes_ > kMaxXmfNodes || depth > kMaxXmfDepth) {
            throw SongError("the XMF file's folders are nested or repeated past the limit");
        }
        ByteView rest = bytes;
        const ByteView node = slice(bytes, 0, takeNumber(rest));
        std::size_t items = takeNumber(rest);
        ByteView content = slice(node, takeNumber(rest));
        takeField(rest);  // its names and kinds, which its content tells as well
        const ByteView unpackers = takeField(rest);
        const std::size_t reference = takeNumber(content);
        if (reference == kAtOffset || reference == kNodeAtOffset) {
            content = slice(file_, takeNumber(content));
        }
        if (reference < kInLine || reference > kNodeAtOffset) {
            repairs_.add(Repair::XmfPart);
        } else if (reference == kNodeAtOffset) {
            readNode(content, depth + 1);
        } else if (content = unpackers.empty() ? content : unpack(content, unpackers); items == 0) {
            take(content);
        } else {
            for (; items > 0 && !content.empty(); --items) {
                content = slice(content, readNode(content, depth + 1));
            }
        }
        return node.size();
    }

    SongParts parts;

private:
    void take(ByteView content) {
        if (parts.song.empty() && hasAt(content, 0, "MThd")) {
            parts.song = content;
        } else if (parts.bank.empty() && hasAt(content, 0, "RIFF") &&
                   hasAt(content, kChunkHeaderBytes, "DLS ")) {
            parts.bank = slice(content, 0, kChunkHeaderBytes + littleEndian(slice(content, 4, 4)));
        }
    }

    /// Only zlib is public. The other unpackers are their makers' own, mostly ciphers.
    ByteView unpack(ByteView packed, ByteView unpackers) {
        constexpr std::size_t kZlib = 1;
        const bool standard = takeNumber(unpackers) == 0;
        const bool known = standard && takeNumber(unpackers) == kZlib;
        // The size may be left at 0.
        const std::size_t stated = takeNumber(unpackers);
        std::vector<std::uint8_t>& bytes = unpacked_.emplace_back();
        int result = known ? Z_BUF_ERROR : Z_DATA_ERROR;
        for (std::size_t room = stated > 0 ? stated : 4 * packed.size() + 1; result == Z_BUF_ERROR;
             room *= 2) {
            // Empty blocks take time and no room, so what is read counts too.
            unpackedBytes_ += std::max(room, packed.size());
            if (unpackedBytes_ > kMaxUnpackedBytes) {
                throw SongError("the XMF file unpacks past the limit of " +
                                std::to_string(kMaxUnpackedBytes >> 20) + " MiB");
            }
            bytes.resize(room);
            uLongf size = room;
            result = uncompress(bytes.data(), &size, packed.data(), packed.size());
            bytes.resize(size);
        }
        if (result != Z_OK) {
            repairs_.add(Repair::XmfPart);
        }
        return bytes;
    }

    ByteView file_;
    std::deque<std::vector<std::uint8_t>>& unpacked_;
    Repairs& repairs_;
    std::size_t nodes_ = 0;
    std::size_t unpackedBytes_ = 0;
};

}  // namespace

bool isXmf(ByteView head) noexcept {
    return hasAt(head, 0, "XMF_");
}

SongParts unwrapXmf(ByteView file, std::deque<std::vector<std::uint8_t>>& unpacked, Repairs& repairs) {
    // From version 2 on, a type and its revision follow the version.
    ByteView rest = slice(file, hasAt(file, 4, "1.") ? 8 : 16);
    takeNumber(rest);
    takeField(rest);
    XmfTree tree(file, unpacked, repairs);
    tree.readNode(slice(file, takeNumber(rest)), 0);
    if (tree.parts.song.empty()) {
        throw SongError(repairs.has(Repair::XmfPart)
                            ? "the XMF file's song is encrypted, damaged or in another file"
                            : "the XMF file holds no MIDI data");
    }
    return tree.parts;
}

}  // namespace tutti::midi
