#include "hosts/plugin/bank_files.h"

#include <sys/stat.h>

#include <fstream>
#include <map>
#include <numeric>
#include <tuple>

#include "base/os/system.h"
#include "engine/settings/default_bank.h"

namespace tutti::plugin {
namespace {

namespace fs = std::filesystem;

struct FoundFolders {
    std::mutex mutex;
    std::vector<fs::path> folders;
};

FoundFolders& foundFolders() {
    static FoundFolders found;
    return found;
}

/// The likeliest first: where other banks were found, what the host was started with, and where its open
/// files are.
std::vector<fs::path> foldersToSearch() {
    /// Ardour keeps a project's recordings three folders down.
    constexpr int kLevelsUp = 4;
    std::vector<fs::path> folders;
    const auto add = [&](fs::path folder, int levels) {
        for (; levels-- > 0 && folder.has_relative_path(); folder = folder.parent_path()) {
            if (std::ranges::find(folders, folder) == folders.end()) {
                folders.push_back(folder);
            }
        }
    };
    {
        const std::scoped_lock lock(foundFolders().mutex);
        for (const fs::path& folder : foundFolders().folders) {
            add(folder, kLevelsUp);
        }
    }
    std::error_code ignored;
    std::ifstream commandLine("/proc/self/cmdline");
    std::string argument;
    std::getline(commandLine, argument, '\0');  // the host itself
    while (std::getline(commandLine, argument, '\0')) {
        const fs::path path = fs::canonical(argument, ignored);
        add(fs::is_directory(path, ignored) ? path : path.parent_path(), 1);
    }
    add(fs::current_path(ignored), 1);
    for (fs::directory_iterator open("/proc/self/fd", ignored), end; open != end; open.increment(ignored)) {
        if (fs::is_regular_file(*open, ignored)) {
            add(fs::read_symlink(*open, ignored).parent_path(), kLevelsUp);
        }
    }
    for (const fs::path& folder : engine::systemBankFolders()) {
        add(folder, 1);
    }
    return folders;
}

}  // namespace

SharedBank openShared(const std::string& path) {
    using Version = std::tuple<dev_t, ino_t, off_t, time_t, long>;
    static std::mutex mutex;
    static std::map<Version, std::weak_ptr<const banks::Bank>> open;

    struct stat file{};
    if (stat(path.c_str(), &file) != 0) {
        return banks::Bank::open(path);  // which says what is wrong
    }
    if (!S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode)) {
        refuse(path, "is a pipe or a device, not a bank");  // which could keep the host waiting for ever
    }
    const std::scoped_lock lock(mutex);
    std::erase_if(open, [](const auto& entry) { return entry.second.expired(); });
    auto& known = open[{file.st_dev, file.st_ino, file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec}];
    SharedBank bank = known.lock();
    if (bank == nullptr) {
        known = bank = banks::Bank::open(path);
    }
    return bank;
}

std::vector<std::string> loadInSteps(const banks::Bank& bank, const std::function<bool(double)>& goOn) {
    constexpr std::uint64_t kMostSteps = 40;
    constexpr std::uint64_t kLeastStepWork = 1 << 20;
    const auto samples = bank.usedSamples();
    const auto workOf = [&](const banks::Sample* sample) { return bank.workOf(*sample); };
    const std::uint64_t all =
        std::transform_reduce(samples.begin(), samples.end(), std::uint64_t{1}, std::plus(), workOf);
    std::vector<std::string> warnings = bank.warnings();
    std::uint64_t done = 0;
    for (auto next = samples.begin();
         next != samples.end() && goOn(static_cast<double>(done) / static_cast<double>(all));) {
        const auto first = next;
        for (const std::uint64_t goal = done + std::max(all / kMostSteps, kLeastStepWork);
             next != samples.end() && done < goal;) {
            done += workOf(*next++);
        }
        std::ranges::move(bank.load({first, next}, os::availableCores()), std::back_inserter(warnings));
    }
    return warnings;
}

BankFile describedFile(const std::string& path, const banks::Bank& bank) {
    std::error_code ignored;
    const std::string whole = fs::absolute(path, ignored).string();
    return {whole.empty() ? path : whole, static_cast<std::int64_t>(bank.fileBytes())};
}

SharedBank placeholderFor(const std::string& path) {
    struct NoPresets final : banks::HostedPresets {
        const banks::Preset* find(int /*bank*/, int /*program*/) noexcept override { return nullptr; }
    };
    static NoPresets none;
    return std::make_shared<banks::Bank>(none, path);
}

std::optional<fs::path> findMoved(const BankFile& file) {
    constexpr std::size_t kLongestTail = 8;
    std::vector<fs::path> tails;
    for (fs::path rest = file.path; rest.has_relative_path() && tails.size() < kLongestTail;
         rest = rest.parent_path()) {
        tails.insert(tails.begin(), tails.empty() ? rest.filename() : rest.filename() / tails.front());
    }
    for (const fs::path& folder : foldersToSearch()) {
        for (const fs::path& tail : tails) {
            std::error_code fault;
            const auto bytes = static_cast<std::int64_t>(fs::file_size(folder / tail, fault));
            if (!fault && (file.bytes == 0 || bytes == file.bytes)) {
                return folder / tail;
            }
        }
    }
    return std::nullopt;
}

void noteFoundIn(const fs::path& folder) {
    const std::scoped_lock lock(foundFolders().mutex);
    std::erase(foundFolders().folders, folder);
    foundFolders().folders.insert(foundFolders().folders.begin(), folder);
}

}  // namespace tutti::plugin
