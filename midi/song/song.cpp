#include "midi/song/song.h"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "midi/song/xmf.h"

namespace tutti::midi {
namespace {

ByteView view(std::span<const std::byte> bytes) noexcept {
    return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

void checkSize(std::uintmax_t size) {
    if (size > kMaxSongBytes) {
        throw SongError("larger than " + std::to_string(kMaxSongBytes >> 30) + " GiB");
    }
}

[[noreturn]] void failToRead() {
    throw SongError("cannot be read: " + std::generic_category().message(errno));
}

/// Appends up to `count` bytes.
void readMore(std::ifstream& file, std::vector<std::uint8_t>& bytes, std::size_t count) {
    const std::size_t before = bytes.size();
    bytes.resize(before + count);
    if (file.read(reinterpret_cast<char*>(bytes.data() + before), static_cast<std::streamsize>(count))
            .bad()) {
        failToRead();
    }
    bytes.resize(before + file.gcount());
}

std::vector<std::uint8_t> readSongFile(const std::filesystem::path& path) {
    constexpr std::size_t kStep = 1 << 16;
    std::ifstream file(path, std::ios::binary);
    if (!file) {
        failToRead();
    }
    // The head comes first, so that a huge or endless file of another kind is refused at once.
    std::vector<std::uint8_t> bytes;
    readMore(file, bytes, kSongHeadBytes);
    if (!Song::recognise(std::as_bytes(std::span(bytes)))) {
        throw SongError(whyNotMidi(bytes));
    }
    std::error_code sizeUnknown;
    if (const std::uintmax_t size = std::filesystem::file_size(path, sizeUnknown); !sizeUnknown) {
        checkSize(size);
        bytes.reserve(size + kStep);
    }
    while (file.peek() != std::ifstream::traits_type::eof()) {
        checkSize(bytes.size() + 1);
        readMore(file, bytes, std::min(kStep, kMaxSongBytes - bytes.size()));
    }
    if (file.bad()) {
        failToRead();
    }
    return bytes;
}

}  // namespace

template <class Read>
std::shared_ptr<const Song> Song::make(const std::string& name, Read read) {
    try {
        return std::shared_ptr<const Song>(new Song(read(), name));
    } catch (const SongError& error) {
        throw SongError(printable(name) + ": " + error.what());
    } catch (const std::bad_alloc&) {
        throw SongError(printable(name) + ": not enough memory to read it");
    }
}

bool Song::recognise(std::span<const std::byte> head) noexcept {
    return isRmi(view(head)) || isXmf(view(head)) || findHeader(view(head));
}

std::shared_ptr<const Song> Song::open(const std::filesystem::path& path) {
    return make(path.string(), [&] { return readSongFile(path); });
}

std::shared_ptr<const Song> Song::fromMemory(std::span<const std::byte> bytes, const std::string& name) {
    return make(name, [file = view(bytes)] {
        checkSize(file.size());
        return std::vector(file.begin(), file.end());
    });
}

Song::Song(std::vector<std::uint8_t> bytes, std::string source)
    : bytes_(std::move(bytes)), source_(std::move(source)) {
    Repairs repairs;
    const SongParts parts = isRmi(bytes_)   ? unwrapRmi(bytes_, repairs)
                            : isXmf(bytes_) ? unwrapXmf(bytes_, unpacked_, repairs)
                                            : SongParts{.song = bytes_};
    bankOffset_ = parts.bankOffset;
    score_ = readScore(findChunks(parts.song, repairs), repairs);
    warnings_ = repairs.describe(source_);
    try {
        bank_ = parts.bank.empty() ? nullptr : banks::Bank::fromMemory(std::as_bytes(parts.bank), source_);
    } catch (const ReadError& error) {
        warnings_.push_back(std::string(error.what()) + "; playing without its embedded bank");
    }
}

std::vector<std::string> Song::loadWhole() const {
    std::vector<std::string> warnings = bank_ ? bank_->loadWhole() : std::vector<std::string>();
    warnings.insert(warnings.begin(), warnings_.begin(), warnings_.end());
    return warnings;
}

}  // namespace tutti::midi
