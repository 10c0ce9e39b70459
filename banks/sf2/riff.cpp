#include "banks/sf2/riff.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "banks/bank_limits.h"
#include "base/fields.h"

namespace tutti::banks::sf2 {
namespace {

constexpr std::uint64_t kIdSize = 4;
constexpr std::uint64_t kChunkHeadSize = 8;
constexpr std::uint64_t kMaxTitleSize = 256;

struct Chunk {
    std::string id;
    Extent body;
};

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

/// The chunks between two offsets, cut to fit.
std::vector<Chunk> chunksIn(const ByteSource& source, std::uint64_t begin, std::uint64_t end) {
    std::vector<Chunk> chunks;
    for (auto chunk = chunkAt(source, begin, end); chunk && chunks.size() < kMaxChunks;
         chunk = chunkAfter(source, chunks.back().body, end)) {
        chunk->body.size = std::min(chunk->body.size, end - chunk->body.offset);
        chunks.push_back(*chunk);
    }
    return chunks;
}

/// The first chunk of each id in the first list of a type.
std::map<std::string, Extent> listContents(const ByteSource& source, const std::vector<Chunk>& lists,
                                           std::string_view type) {
    std::map<std::string, Extent> contents;
    const auto list = std::ranges::find_if(lists, [&](const Chunk& chunk) {
        return chunk.id == "LIST" && chunk.body.size >= kIdSize &&
               source.text({chunk.body.offset, kIdSize}) == type;
    });
    if (list != lists.end()) {
        // The tables come last, so they can be read whatever size their list states.
        const std::uint64_t end = type == "pdta" ? source.size() : list->body.end();
        for (const Chunk& chunk : chunksIn(source, list->body.offset + kIdSize, end)) {
            contents.emplace(chunk.id, chunk.body);
        }
    }
    return contents;
}

std::string beginning(const ByteSource& source, Extent extent, std::uint64_t size) {
    return source.text({extent.offset, std::min(extent.size, size)});
}

const char* whyNotABank(std::string_view head) {
    if (head.empty()) {
        return "the file is empty";
    }
    if (head.starts_with("MThd") || head.ends_with("RMID")) {
        return "is a MIDI file, not a SoundFont";
    }
    if (head.ends_with("DLS ")) {
        return "is a DLS bank; convert it to SF2";
    }
    return "is not a SoundFont (SF2 or SF3); if it is an archive, unpack it first";
}

}  // namespace

bool isBankHead(std::string_view head) noexcept {
    return head.size() >= kRiffHeadSize && head.starts_with("RIFF") &&
           std::string_view(head.data() + kChunkHeadSize, kIdSize) == "sfbk";
}

Layout readLayout(const ByteSource& source, Faults& faults) {
    const std::string head = beginning(source, {0, source.size()}, kRiffHeadSize);
    if (!isBankHead(head)) {
        faults.refuse(whyNotABank(head));
    }
    const std::vector<Chunk> lists = chunksIn(source, kRiffHeadSize, source.size());
    auto info = listContents(source, lists, "INFO");
    auto samples = listContents(source, lists, "sdta");

    const std::string versionBytes = beginning(source, info["ifil"], 4);
    Fields versionFields(versionBytes);
    const std::pair<int, int> version{versionFields.u16(), versionFields.u16()};
    if (version.first == 1) {
        faults.refuse("is a SoundFont 1 (SBK) bank; convert it to SF2");
    }

    Layout layout{
        .title = Fields(beginning(source, info["INAM"], kMaxTitleSize)).text(kMaxTitleSize),
        .sampleData = samples["smpl"],
        .tables = listContents(source, lists, "pdta"),
        .cutOff = Fields(head.substr(kIdSize)).u32() + kChunkHeadSize > source.size(),
    };
    if (info.contains("DMOD")) {
        layout.tables["DMOD"] = info["DMOD"];
    }
    const Extent lowBytes = samples["sm24"];
    if (lowBytes.size > 0 && version >= std::pair(2, 4)) {
        const std::uint64_t frames = layout.sampleData.size / 2;
        if (lowBytes.size == frames || lowBytes.size == frames + frames % 2) {
            layout.lowBytes = lowBytes;
        } else {
            faults.add(kLowBytesSize, "sm24");
        }
    }
    return layout;
}

}  // namespace tutti::banks::sf2
