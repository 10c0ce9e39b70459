#include "hosts/cli/window/setup_file.h"

#include <utility>

#include <fmt/format.h>

#include "base/os/atomic_file.h"
#include "base/os/system.h"
#include "base/text_file.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

fs::path setupPath() {
    const fs::path folder = os::userFolder("XDG_CONFIG_HOME", ".config");
    return folder.empty() ? folder : folder / "tutti/window.setup";
}

}  // namespace

SetupFile::SetupFile(plugin::BankList::Log tell) : tell_(std::move(tell)), path_(setupPath()) {}

WindowSetup SetupFile::read() {
    try {
        if (std::error_code ignored; fs::exists(path_, ignored)) {
            WindowSetup setup = decodeSetup(TextFile(path_).text());
            written_ = encodeSetup(setup);
            return setup;
        }
    } catch (const plugin::StateError& error) {
        setAside(fmt::format("{}: {}", printable(path_.string()), error.what()));
    } catch (const ReadError& error) {
        setAside(error.what());
    }
    return {};
}

void SetupFile::setAside(const std::string& cause) {
    std::error_code fault;
    fs::path aside;
    for (int number = 1; aside.empty() || fs::exists(fs::symlink_status(aside, fault)); ++number) {
        aside = fmt::format("{}.unreadable-{}", path_.string(), number);
    }
    fs::rename(path_, aside, fault);
    if (fault) {
        path_.clear();
    }
    tell_({fault ? fmt::format("{}. It cannot be set aside ({}), so nothing is remembered", cause,
                               fault.message())
                 : fmt::format("{}. It is kept as {}, and Tutti starts afresh", cause,
                               aside.filename().string()),
           true});
}

void SetupFile::write(const WindowSetup& setup) {
    std::string text = encodeSetup(setup);
    if (path_.empty() || text == written_) {
        return;
    }
    try {
        std::error_code ignored;  // the file says what is wrong
        fs::create_directories(path_.parent_path(), ignored);
        os::AtomicFile file(path_);
        file.write(text);
        file.commit(os::AtomicFile::Durability::Synced);
        written_ = std::move(text);
    } catch (const WriteError& error) {
        if (!std::exchange(toldOfFailure_, true)) {
            tell_({fmt::format("{}, so the set-up is not remembered", error.what()), true});
        }
    }
}

}  // namespace tutti::cli
