#include "base/byte_source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/errors.h"

namespace tutti {
namespace {

class FileSource final : public ByteSource {
public:
    explicit FileSource(const std::filesystem::path& path) : name_(path.string()) {}
    FileSource(const FileSource&) = delete;
    FileSource& operator=(const FileSource&) = delete;
    ~FileSource() override {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
    }

    void open() {
        // Without O_NONBLOCK, opening a named pipe would wait for a writer.
        descriptor_ = ::open(name_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        if (descriptor_ < 0 || fstat(descriptor_, &opened_) != 0) {
            refuseWithErrno("cannot open: ");
        }
        if (!S_ISREG(opened_.st_mode)) {
            refuse(name_, "is not a regular file");
        }
    }

    std::uint64_t size() const noexcept override { return opened_.st_size; }

    void read(std::uint64_t offset, std::span<std::byte> to) const override {
        while (!to.empty()) {
            const ssize_t count = pread(descriptor_, to.data(), to.size(), static_cast<off_t>(offset));
            if (count > 0) {
                offset += count;
                to = to.subspan(count);
            } else if (count == 0) {
                refuse(name_, kChanged);
            } else if (errno != EINTR) {
                refuseWithErrno("cannot read: ");
            }
        }
    }

    void checkUnchanged() const override {
        struct stat now{};
        if (fstat(descriptor_, &now) != 0) {
            refuseWithErrno("cannot read: ");
        }
        if (now.st_size != opened_.st_size || now.st_mtim.tv_sec != opened_.st_mtim.tv_sec ||
            now.st_mtim.tv_nsec != opened_.st_mtim.tv_nsec) {
            refuse(name_, kChanged);
        }
    }

private:
    static constexpr const char* kChanged = "the file has changed since it was opened; load it again";

    [[noreturn]] void refuseWithErrno(const char* action) const {
        refuse(name_, action + std::generic_category().message(errno));
    }

    std::string name_;
    int descriptor_ = -1;
    struct stat opened_{};
};

}  // namespace

std::unique_ptr<ByteSource> ByteSource::fromFile(const std::filesystem::path& path) {
    auto file = std::make_unique<FileSource>(path);
    file->open();
    return file;
}

}  // namespace tutti
