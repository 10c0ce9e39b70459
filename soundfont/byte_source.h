#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>

namespace tutti::sf {

/// A stretch of a bank's bytes.
struct Extent {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;

    std::uint64_t end() const noexcept { return offset + size; }
};

/// The bytes of a bank, for any number of threads. Files are read and never mapped: a mapped file that
/// someone truncates kills the process, and its pages may have to be fetched by the audio thread.
class ByteSource {
public:
    /// Throws BankError.
    static std::unique_ptr<ByteSource> fromFile(const std::filesystem::path& path);
    static std::unique_ptr<ByteSource> fromMemory(std::span<const std::byte> bytes);

    virtual ~ByteSource() = default;

    virtual std::uint64_t size() const noexcept = 0;
    /// Fills `to`, which must not reach past size(). Throws BankError.
    virtual void read(std::uint64_t offset, std::span<std::byte> to) const = 0;
    /// Throws BankError if the bytes are no longer those that were opened.
    virtual void checkUnchanged() const {}

    std::string text(Extent extent) const;
};

}  // namespace tutti::sf
