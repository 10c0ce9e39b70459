// The chunks that SoundFont and DLS files are made of.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "banks/bank_limits.h"
#include "base/byte_source.h"

namespace tutti::banks {

inline constexpr std::uint64_t kIdSize = 4;
inline constexpr std::uint64_t kChunkHeadSize = 8;
/// "RIFF", a size and the form.
inline constexpr std::size_t kRiffHeadSize = 12;

struct Chunk {
    std::string id;
    Extent body;
};

inline bool hasRiffForm(std::string_view head, std::string_view form) noexcept {
    return head.size() >= kRiffHeadSize && head.starts_with("RIFF") &&
           std::string_view(head.data() + kChunkHeadSize, kIdSize) == form;
}

/// The first `most` chunks between two offsets, cut to fit.
std::vector<Chunk> chunksIn(const ByteSource& source, std::uint64_t begin, std::uint64_t end,
                            std::size_t most = kMaxChunks);
/// Up to `size` bytes.
std::string beginning(const ByteSource& source, Extent extent, std::uint64_t size);

}  // namespace tutti::banks
