#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "base/text_file.h"
#include "hosts/shell/descriptor_session.h"
#include "hosts/shell/shell.h"

namespace tutti::shell {

/// The command file of -f. Its `set` lines count before the synthesizer is made, so that they can change
/// any setting; then all of it runs. The file is read once, and so may be a pipe.
class StartupFile {
public:
    using Assign = std::function<void(const std::string& name, const std::string& value)>;

    /// Throws ReadError.
    explicit StartupFile(const std::filesystem::path& path) : file_(path) {}

    /// Calls `assign` for each `set`, also in the files that it sources. A SettingError from it is thrown
    /// on, with the file and the line.
    void forEachSetting(const Assign& assign) const;
    /// Replies go to the descriptor `output`.
    void run(const Shell& shell, int output, const StopCheck& stopping) const;

private:
    TextFile file_;
};

}  // namespace tutti::shell
