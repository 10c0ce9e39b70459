#include "banks/riff.h"

#include <algorithm>
#include <optional>

#include "base/fields.h"

namespace tutti::banks {
namespace {

/// The chunk at `offset`, with the size that it states, if its id is text.
std::optional<Chunk> chunkAt(const ByteSource& source, std::uint64_t offset, std::uint64_t end) {
    if (offset + kChunkHeadSize > end) {
        return std::nullopt;
    }
    const std::string head = source.text({offset, kChunkHeadSize});
    Fields fields(head);
    const std::string_view id = fields.bytes(kIdSize);
    if (!std::ranges::all_of(id, [](char letter) { return letter >= ' ' && letter <= '~'; })) {
        return std::nullopt;
    }
    return Chunk{std::string(id), {offset + kChunkHeadSize, fields.u32()}};
}

/// RIFF pads a chunk of odd size with one byte. SF3 writers leave it out, and others add it without
/// need or without counting it, so the next chunk is wherever one fits.
std::optional<Chunk> chunkAfter(const ByteSource& source, const Extent& previous, std::uint64_t end) {
    const std::uint64_t padding = previous.size % 2;
    std::optional<Chunk> overlong;
    for (const std::uint64_t gap : {padding, 1 - padding}) {
        std::optional<Chunk> chunk = chunkAt(source, previous.end() + gap, end);
        if (chunk && chunk->body.end() <= end) {
            return chunk;
        }
        if (chunk && (!overlong || chunk->body.size < overlong->body.size)) {
            overlong = chunk;
        }
    }
    return overlong;
}

}  // namespace

std::vector<Chunk> chunksIn(const ByteSource& source, std::uint64_t begin, std::uint64_t end,
                            std::size_t most) {
    std::vector<Chunk> chunks;
    for (auto chunk = chunkAt(source, begin, end); chunk && chunks.size() < most;
         chunk = chunkAfter(source, chunks.back().body, end)) {
        chunk->body.size = std::min(chunk->body.size, end - chunk->body.offset);
        chunks.push_back(*chunk);
    }
    return chunks;
}

std::string beginning(const ByteSource& source, Extent extent, std::uint64_t size) {
    return source.text({extent.offset, std::min(extent.size, size)});
}

}  // namespace tutti::banks
