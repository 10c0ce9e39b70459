#include "base/os/atomic_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

namespace tutti::os {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kAppend = -1;
constexpr int kMaxLinks = 40;
constexpr std::size_t kCopyBytes = 256 << 10;

bool isStandardOutput(const fs::path& path) {
    return path == "-" || path == "/dev/stdout";
}

/// Unlike fs::canonical, this also follows a link to a file that does not exist yet.
fs::path followLinks(fs::path path) {
    for (int i = 0; i < kMaxLinks; ++i) {
        std::error_code notALink;
        const fs::path next = fs::read_symlink(path, notALink);
        if (notALink) {
            break;
        }
        path = path.parent_path() / next;
    }
    return path;
}

/// It ends with the file's own name unless that is long, so that what a killed program leaves can be told
/// apart.
fs::path hiddenNameIn(const fs::path& folder, const fs::path& file) {
    constexpr std::size_t kLongestPart = 100;
    std::random_device random;
    const std::string name = file.filename().string();
    return folder / (".tutti-" + std::to_string(std::uniform_int_distribution<std::uint64_t>()(random)) +
                     "-" + (name.size() <= kLongestPart ? name : ""));
}

std::string linkTo(int descriptor) {
    return "/proc/self/fd/" + std::to_string(descriptor);
}

}  // namespace

AtomicFile::Handle::~Handle() {
    if (descriptor >= 0) {
        ::close(descriptor);
    }
    if (!temporaryName.empty()) {
        ::unlink(temporaryName.c_str());
    }
}

AtomicFile::AtomicFile(fs::path path, Access access) : path_(std::move(path)) {
    struct stat earlier{};
    if (isStandardOutput(path_)) {
        adoptStream(::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0), access);
    } else if (::stat(path_.c_str(), &earlier) != 0) {
        check(errno == ENOENT && path_.has_filename() ? 0 : -1);
        openReplacement();
    } else if (S_ISREG(earlier.st_mode)) {
        // A rename would get past the protection of a read-only file.
        check(::access(path_.c_str(), W_OK));
        openReplacement();
        // Both are best efforts: only root gives files away, and some file systems have no modes.
        if (::fchown(file_.descriptor, earlier.st_uid, earlier.st_gid) != 0) {
            std::ignore = ::fchown(file_.descriptor, static_cast<uid_t>(-1), earlier.st_gid);
        }
        ::fchmod(file_.descriptor, earlier.st_mode & ACCESSPERMS);
    } else {
        adoptStream(::open(path_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY), access);
    }
}

void AtomicFile::openTemporary(const fs::path& folder, unsigned mode) {
#ifdef O_TMPFILE
    // A file without a name leaves nothing behind, however the program ends. Naming it needs /proc.
    if (::access("/proc/self/fd", X_OK) == 0) {
        file_.descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    }
#endif
    if (file_.descriptor < 0) {
        const fs::path name = hiddenNameIn(folder, target_);
        file_.descriptor = check(::open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode));
        file_.temporaryName = name;
    }
}

void AtomicFile::openReplacement() {
    target_ = fs::absolute(followLinks(path_));
    openTemporary(target_.parent_path(), DEFFILEMODE);
}

void AtomicFile::adoptStream(int descriptor, Access access) {
    file_.descriptor = check(descriptor);
    const std::int64_t position = ::lseek(descriptor, 0, SEEK_CUR);
    if (position >= 0 && (::fcntl(descriptor, F_GETFL) & O_APPEND) == 0) {
        origin_ = position;
    } else if (access == Access::Random) {
        std::swap(file_.descriptor, stream_.descriptor);
        std::error_code unusable;
        const fs::path folder = fs::temp_directory_path(unusable);
        openTemporary(unusable ? "/tmp" : folder, S_IRUSR | S_IWUSR);
    } else {
        seekable_ = false;
    }
}

void AtomicFile::write(std::span<const std::byte> bytes) {
    put(file_.descriptor, bytes, kAppend);
    size_ += std::ssize(bytes);
}

void AtomicFile::overwrite(std::int64_t offset, std::span<const std::byte> bytes) {
    put(file_.descriptor, bytes, origin_ + offset);
}

void AtomicFile::put(int descriptor, std::span<const std::byte> bytes, std::int64_t offset) {
    for (std::size_t done = 0; done < bytes.size();) {
        const std::span<const std::byte> rest = bytes.subspan(done);
        const ssize_t count = offset == kAppend
                                  ? ::write(descriptor, rest.data(), rest.size())
                                  : ::pwrite(descriptor, rest.data(), rest.size(), offset + done);
        if (count < 0 && errno == EAGAIN) {
            // Whoever made the pipe may have set it not to block.
            pollfd writable{descriptor, POLLOUT, 0};
            ::poll(&writable, 1, -1);
        } else if (count >= 0 || errno != EINTR) {
            done += check(count);
        }
    }
}

void AtomicFile::commit(Durability durability) {
    if (error_ != 0) {
        throw WriteError(path_, std::generic_category().message(error_));
    }
    if (!target_.empty()) {
        replaceTarget(durability);
        return;
    }
    if (stream_.descriptor >= 0) {
        drainSpool();
    }
    check(::close(std::exchange(file_.descriptor, -1)));
}

void AtomicFile::replaceTarget(Durability durability) {
    if (durability == Durability::Synced && ::fsync(file_.descriptor) != 0 && errno != EINVAL) {
        check(-1);  // EINVAL is from a file system that cannot sync
    }
    if (file_.temporaryName.empty()) {
        const fs::path name = hiddenNameIn(target_.parent_path(), target_);
        check(
            ::linkat(AT_FDCWD, linkTo(file_.descriptor).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW));
        file_.temporaryName = name;
    }
    // A network file system may report a full disk only now.
    check(::close(std::exchange(file_.descriptor, -1)));
    check(::rename(file_.temporaryName.c_str(), target_.c_str()));
    file_.temporaryName.clear();
    if (durability == Durability::Synced) {
        // The new name lives in the folder. The file is in place by now, so a failure here loses nothing.
        Handle folder;
        folder.descriptor = ::open(target_.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        ::fsync(folder.descriptor);
    }
}

void AtomicFile::drainSpool() {
    std::vector<std::byte> buffer(kCopyBytes);
    check(::lseek(file_.descriptor, 0, SEEK_SET));
    while (const std::size_t count = check(::read(file_.descriptor, buffer.data(), buffer.size()))) {
        put(stream_.descriptor, {buffer.data(), count}, kAppend);
    }
    check(::close(std::exchange(stream_.descriptor, -1)));
}

std::int64_t AtomicFile::check(std::int64_t result) {
    if (result < 0) {
        error_ = errno;
        throw WriteError(path_, std::generic_category().message(error_));
    }
    return result;
}

}  // namespace tutti::os
