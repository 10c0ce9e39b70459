#include "hosts/plugin/bank_loader.h"

#include <sys/stat.h>

#include <map>
#include <tuple>

#include "engine/settings/default_bank.h"

namespace tutti::plugin {
namespace {

using SharedBank = std::shared_ptr<const banks::Bank>;

/// A project often has many instances with one bank, so all in a process share each version of a file.
SharedBank openShared(const std::string& path) {
    using Version = std::tuple<dev_t, ino_t, off_t, time_t, long>;
    static std::mutex mutex;
    static std::map<Version, std::weak_ptr<const banks::Bank>> open;

    struct stat file{};
    if (stat(path.c_str(), &file) != 0) {
        return banks::Bank::open(path);  // which says what is wrong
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

}  // namespace

BankLoader::Entry BankLoader::read(Serial serial, const std::string& path) {
    Entry entry{.serial = serial, .path = path};
    try {
        if (path.empty()) {
            entry.path = engine::defaultBankPath({}).string();
        }
        const SharedBank bank = openShared(entry.path);
        for (const std::string& warning : bank->loadWhole()) {
            log_(false, warning.c_str());
        }
        entry.bank = SharedBank(std::make_shared<SharedBank>(bank), bank.get());
    } catch (const std::exception& error) {
        log_(true, error.what());
    }
    return entry;
}

const BankLoader::Entry& BankLoader::keep(Entry entry) {
    const std::scoped_lock lock(mutex_);
    return *entries_.emplace_back(std::make_unique<Entry>(std::move(entry)));
}

BankLoader::Entry BankLoader::loadNow(const std::string& path) {
    Entry entry = read(nextSerial(), path);
    entry.requested = false;
    keep(entry);
    return entry;
}

void BankLoader::sweep(Serial settled) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(entries_, [&](const std::unique_ptr<Entry>& entry) {
        return (entry->serial <= settled || !entry->requested) && entry->bank.use_count() <= 1;
    });
}

SharedBank BankLoader::find(Serial serial) {
    const std::scoped_lock lock(mutex_);
    for (const auto& entry : entries_) {
        if (entry->serial == serial && entry->bank != nullptr) {
            return entry->bank;
        }
    }
    return nullptr;
}

}  // namespace tutti::plugin
