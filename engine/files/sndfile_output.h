#pragma once

#include "base/os/atomic_file.h"

#include <sndfile.h>

#include <exception>
#include <span>
#include <vector>

namespace tutti::engine {

/// What libsndfile writes to. It gathers small writes into large ones, and keeps the cause of a
/// failure, which several of libsndfile's encoders drop.
class SndfileOutput {
public:
    explicit SndfileOutput(os::AtomicFile& file) : file_(file) {}

    /// Returns null on failure. This object must outlive the handle.
    SNDFILE* open(SF_INFO info);
    /// Throws what a write has thrown, if one has.
    void check() const;
    void flush();
    /// Drops all that is written from now on.
    void abandon() { abandoned_ = true; }
    sf_count_t size() const { return file_.size() + std::ssize(pending_); }

private:
    sf_count_t seek(sf_count_t offset, int whence);
    void write(std::span<const std::byte> bytes);

    os::AtomicFile& file_;
    /// Follows what the file holds.
    std::vector<std::byte> pending_;
    sf_count_t position_ = 0;
    std::exception_ptr failure_;
    bool abandoned_ = false;
};

}  // namespace tutti::engine
