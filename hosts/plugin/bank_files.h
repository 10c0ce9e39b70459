// Finding and reading the files of banks. Any thread but the audio thread may call these.
#pragma once

#include <filesystem>
#include <functional>

#include "engine/synth/synth.h"
#include "hosts/plugin/state.h"

namespace tutti::plugin {

using SharedBank = std::shared_ptr<const banks::Bank>;

/// A project often has many instances with one bank, so all in a process share each version of a file. Throws
/// ReadError.
SharedBank openShared(const std::string& path);
/// Bank::loadWhole() in steps, after each of which `goOn` is told the share that is done and may end it.
std::vector<std::string> loadInSteps(const banks::Bank& bank, const std::function<bool(double)>& goOn);
/// With the absolute form of `path`, by which the bank was opened.
BankFile describedFile(const std::string& path, const banks::Bank& bank);
/// One without presets, which keeps the place of a file that cannot be read.
SharedBank placeholderFor(const std::string& path);

/// Looks for a file of the same name and size, under any tail of its old path, in the folders that may be the
/// project's. Only LV2 tells a plug-in where that is.
std::optional<std::filesystem::path> findMoved(const BankFile& file);
/// The user has found a missing bank there, so findMoved() looks there too.
void noteFoundIn(const std::filesystem::path& folder);

}  // namespace tutti::plugin
