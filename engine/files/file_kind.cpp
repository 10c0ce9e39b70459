#include "engine/files/file_kind.h"

#include <algorithm>
#include <array>
#include <fstream>

#include "banks/bank.h"
#include "base/printable.h"
#include "midi/song/song.h"

namespace tutti::engine {
bool hasExtension(const std::filesystem::path& path, std::initializer_list<const char*> extensions) {
    return std::ranges::any_of(extensions,
                               [&](const char* known) { return sameWord(path.extension().string(), known); });
}

FileKind recogniseFile(const std::filesystem::path& path) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) {
        return FileKind::Unknown;
    }
    std::array<char, midi::kSongHeadBytes> buffer{};
    std::ifstream file(path, std::ios::binary);
    file.read(buffer.data(), buffer.size());
    const auto head = std::as_bytes(std::span(buffer).first(static_cast<std::size_t>(file.gcount())));
    return banks::Bank::recognise(head)  ? FileKind::Bank
           : midi::Song::recognise(head) ? FileKind::Song
                                         : FileKind::Unknown;
}

bool hasBankName(const std::filesystem::path& path) {
    return hasExtension(path, {".sf2", ".sf3", ".sbk", ".dls", ".sfz"});
}

bool looksLikeBank(const std::filesystem::path& path) {
    const FileKind kind = recogniseFile(path);
    return kind == FileKind::Unknown ? hasBankName(path) : kind == FileKind::Bank;
}

bool looksLikeSong(const std::filesystem::path& path) {
    const FileKind kind = recogniseFile(path);
    return kind == FileKind::Unknown
               ? hasExtension(path, {".mid", ".midi", ".kar", ".rmi", ".smf", ".xmf", ".mxmf"})
               : kind == FileKind::Song;
}

}  // namespace tutti::engine
