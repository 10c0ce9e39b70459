#include <doctest/doctest.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "hosts/osc/control/binding.h"
#include "tests/support/temp_folder.h"

namespace {

std::filesystem::path watchedFile;
std::string syncs;

}  // namespace

/// Notes what is synced, and whether the watched file has its name yet.
extern "C" int fsync(int fd) {
    struct stat status{};
    fstat(fd, &status);
    syncs += S_ISDIR(status.st_mode) ? "folder" : status.st_size > 0 ? "contents" : "nothing";
    syncs += exists(watchedFile) ? " after, " : " before, ";
    return static_cast<int>(syscall(SYS_fsync, fd));
}

TEST_CASE("saved bindings reach the disk before their name does") {
    const tutti::test::TempFolder folder;
    watchedFile = folder / "knobs";
    syncs.clear();
    tutti::osc::writeBindings(watchedFile, {});
    CHECK(syncs == "contents before, folder after, ");
}
