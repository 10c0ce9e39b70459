#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

#include "base/errors.h"

namespace tutti::os {

/// A file that appears whole or not at all. It is written beside its target, without a name where
/// the file system can do that, and takes the target's place in commit(). Until then an earlier file
/// is untouched. Symbolic links are followed and an earlier file's permissions are kept.
///
/// Devices, pipes and "-", which is standard output, are written directly. Writes are not buffered.
/// Errors are WriteError; for a closed pipe or a size limit to be one, ignore SIGPIPE and SIGXFSZ.
class AtomicFile {
public:
    /// With Random, seekable() is always true: output for a pipe waits in a temporary file.
    enum class Access { Sequential, Random };

    /// With Synced, commit() waits for the disk, so that after a loss of power there is the earlier file or
    /// the new one. That is for what cannot be made again.
    enum class Durability { Cached, Synced };

    explicit AtomicFile(std::filesystem::path path, Access access = Access::Sequential);

    const std::filesystem::path& path() const { return path_; }
    std::int64_t size() const { return size_; }
    bool seekable() const { return seekable_; }

    void write(std::span<const std::byte> bytes);
    void write(std::string_view text) { write(std::as_bytes(std::span(text))); }
    /// Replaces bytes that have been written. The file must be seekable().
    void overwrite(std::int64_t offset, std::span<const std::byte> bytes);
    /// The last call. It throws if any write has failed.
    void commit(Durability durability = Durability::Cached);

private:
    /// Closes the file, and removes `temporaryName` if it has one.
    struct Handle {
        Handle() = default;
        Handle(const Handle&) = delete;
        Handle& operator=(const Handle&) = delete;
        ~Handle();

        int descriptor = -1;
        std::filesystem::path temporaryName;
    };

    void openTemporary(const std::filesystem::path& folder, unsigned mode);
    void openReplacement();
    void adoptStream(int descriptor, Access access);
    void put(int descriptor, std::span<const std::byte> bytes, std::int64_t offset);
    void replaceTarget(Durability durability);
    void drainSpool();
    /// Returns `result`, or throws for errno if it is negative.
    std::int64_t check(std::int64_t result);

    std::filesystem::path path_;
    /// What commit() replaces, past any links. Empty for a stream.
    std::filesystem::path target_;
    Handle file_;
    /// Open only if `file_` is a spool for it.
    Handle stream_;
    /// Where the file starts: standard output may have been written before.
    std::int64_t origin_ = 0;
    std::int64_t size_ = 0;
    bool seekable_ = true;
    int error_ = 0;
};

}  // namespace tutti::os
