#include "banks/sf2/layout.h"

#include <algorithm>
#include <vector>

#include "base/fields.h"

namespace tutti::banks::sf2 {
namespace {

constexpr std::uint64_t kMaxTitleSize = 256;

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

const char* whyNotABank(std::string_view head) {
    if (head.empty()) {
        return "the file is empty";
    }
    if (head.starts_with("MThd") || head.ends_with("RMID")) {
        return "is a MIDI file, not a SoundFont";
    }
    return "is not a SoundFont (SF2 or SF3), DLS or SFZ bank; if it is an archive, unpack it first";
}

}  // namespace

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
