#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace tutti {

/// A stretch of a file's bytes.
struct Extent {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;

    std::uint64_t end() const noexcept { return offset + size; }
};

/// The bytes of a file, for any number of threads. Files are read and never mapped: a mapped file that
/// someone truncates kills the process, and its pages may have to be fetched by the audio thread.
class ByteSource {
public:
    /// Throws ReadError.
    static std::unique_ptr<ByteSource> fromFile(const std::filesystem::path& path);

    virtual ~ByteSource() = default;

    virtual std::uint64_t size() const noexcept = 0;
    /// Fills `to`, which must not reach past size(). Throws ReadError.
    virtual void read(std::uint64_t offset, std::span<std::byte> to) const = 0;
    /// Throws ReadError if the bytes are no longer those that were opened.
    virtual void checkUnchanged() const {}

    std::string text(Extent extent) const {
        std::string bytes(extent.size, '\0');
        read(extent.offset, std::as_writable_bytes(std::span(bytes)));
        return bytes;
    }
};

/// Holds a copy.
class MemorySource final : public ByteSource {
public:
    explicit MemorySource(std::span<const std::byte> bytes) : bytes_(bytes.begin(), bytes.end()) {}

    std::uint64_t size() const noexcept override { return bytes_.size(); }
    void read(std::uint64_t offset, std::span<std::byte> to) const override {
        std::copy_n(bytes_.data() + offset, to.size(), to.data());
    }

private:
    std::vector<std::byte> bytes_;
};

}  // namespace tutti
