#include "engine/files/sndfile_output.h"

#include <algorithm>

namespace tutti::engine {
namespace {

constexpr std::size_t kFlushBytes = 256 << 10;

SndfileOutput& outputOf(void* user) {
    return *static_cast<SndfileOutput*>(user);
}

}  // namespace

SNDFILE* SndfileOutput::open(SF_INFO info) {
    SF_VIRTUAL_IO callbacks{
        .get_filelen = [](void* user) { return outputOf(user).size(); },
        .seek = [](sf_count_t offset, int whence, void* user) { return outputOf(user).seek(offset, whence); },
        .read = [](void*, sf_count_t, void*) { return sf_count_t{0}; },
        .write =
            [](const void* bytes, sf_count_t count, void* user) {
                SndfileOutput& output = outputOf(user);
                // No exception may pass through C.
                try {
                    if (!output.failure_ && !output.abandoned_) {
                        output.write({static_cast<const std::byte*>(bytes), static_cast<std::size_t>(count)});
                    }
                } catch (...) {
                    output.failure_ = std::current_exception();
                }
                return count;
            },
        .tell = [](void* user) { return outputOf(user).position_; },
    };
    return sf_open_virtual(&callbacks, SFM_WRITE, &info, this);
}

void SndfileOutput::check() const {
    if (failure_) {
        std::rethrow_exception(failure_);
    }
}

void SndfileOutput::flush() {
    file_.write(pending_);
    pending_.clear();
}

sf_count_t SndfileOutput::seek(sf_count_t offset, int whence) {
    if (whence != SEEK_SET) {
        offset += whence == SEEK_CUR ? position_ : size();
    }
    return position_ = offset;
}

void SndfileOutput::write(std::span<const std::byte> bytes) {
    if (const sf_count_t written = std::min(file_.size() - position_, std::ssize(bytes)); written > 0) {
        file_.overwrite(position_, bytes.first(written));
        position_ += written;
        bytes = bytes.subspan(written);
    }
    if (!bytes.empty()) {
        const sf_count_t start = position_ - file_.size();
        pending_.resize(std::max(pending_.size(), start + bytes.size()));
        std::ranges::copy(bytes, pending_.begin() + start);
        position_ += std::ssize(bytes);
    }
    if (pending_.size() >= kFlushBytes) {
        flush();
    }
}

}  // namespace tutti::engine
