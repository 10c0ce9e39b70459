#pragma once

#include <filesystem>

#include "hosts/cli/window/setup.h"
#include "hosts/plugin/bank_list.h"

namespace tutti::cli {

/// The user's file, tutti/window.setup in the folder for configuration. Its faults are only told of.
class SetupFile {
public:
    explicit SetupFile(plugin::BankList::Log tell);

    /// A file that cannot be read gets another name, and the set-up is then the first one.
    WindowSetup read();
    /// Unless the file has that already.
    void write(const WindowSetup& setup);

private:
    void setAside(const std::string& cause);

    const plugin::BankList::Log tell_;
    /// Empty if nothing may be written.
    std::filesystem::path path_;
    std::string written_;
    bool toldOfFailure_ = false;
};

}  // namespace tutti::cli
