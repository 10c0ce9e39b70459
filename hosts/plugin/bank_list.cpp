#include "hosts/plugin/bank_list.h"

#include <utility>

#include <fmt/format.h>

#include "engine/settings/default_bank.h"

namespace tutti::plugin {

BankList::BankList(Samples samples, Log log) : samples_(samples), log_(std::move(log)) {}

BankList::~BankList() {
    ending_ = true;
    wake();
    thread_.join();
}

void BankList::run() {
    for (wakeUp_.wait(); !ending_; wakeUp_.wait()) {
        try {
            work();
        } catch (const std::exception& error) {
            tell({error.what(), true});
        }
    }
}

void BankList::open(const std::string& path, BankId replacing) {
    const std::scoped_lock lock(mutex_);
    takeTopRequest();
    if (replacing == 0 && listing_.entries.size() + requests_.size() >= kMostBanks) {
        return tell({fmt::format("{}: the stack is full, so remove a bank first", printable(path)), true});
    }
    dismiss();
    enqueue(replacing, {path});
    wake();
}

void BankList::expectSystemBank() {
    const std::scoped_lock lock(mutex_);
    Entry& entry = listing_.entries.emplace_back();
    entry.id = ++lastId_;
    entry.bank = placeholderFor({});
    enqueue(lastId_, {});
}

void BankList::enqueue(BankId id, BankFile file) {
    std::erase_if(requests_, [&](const Request& request) { return request.id == id; });
    if (const auto replaced = find(id); replaced != listing_.entries.end()) {
        file.offset = replaced->file.offset;
    }
    requests_.push_back({++serials_, id != 0 ? id : ++lastId_, std::move(file)});
    publish();
}

void BankList::requestTop(std::string_view path, std::uint64_t number) noexcept {
    topRequests_.draft() = {FixedPath(path), number};
    topRequests_.publish();
}

void BankList::takeTopRequest() {
    if (topRequests_.hasNews()) {
        const TopRequest& request = topRequests_.newest();
        topRequestsTaken_ = request.number;
        enqueue(listing_.entries.empty() ? 0 : listing_.entries.back().id,
                {std::string(request.path.view())});
    }
}

void BankList::remove(BankId id) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(requests_, [&](const Request& request) { return request.id == id; });
    std::erase_if(listing_.entries, [&](const Entry& entry) { return entry.id == id; });
    publish();
}

void BankList::move(BankId id, int steps) {
    const std::scoped_lock lock(mutex_);
    std::vector<Entry>& entries = listing_.entries;
    if (const auto found = find(id); found != entries.end()) {
        const auto place =
            std::clamp<std::ptrdiff_t>(found - entries.begin() + steps, 0, std::ssize(entries) - 1);
        Entry entry = std::move(*found);
        entries.erase(found);
        entries.insert(entries.begin() + place, std::move(entry));
        publish();
    }
}

std::vector<BankId> BankList::restore(std::span<const BankFile> files) {
    {
        const std::scoped_lock lock(mutex_);
        takeTopRequest();
        requests_.clear();
    }
    std::vector<Entry> entries;
    for (const BankFile& file : files) {
        entries.push_back(read({.file = file}, true));
    }
    const std::scoped_lock lock(mutex_);
    std::vector<BankId> ids;
    for (Entry& entry : entries) {
        ids.push_back(entry.id = ++lastId_);
        if (!entry.fault.empty()) {
            log_({entry.fault, true});
        }
    }
    std::swap(listing_.entries, entries);
    requests_.clear();
    lastFailed_ = false;
    publish();
    return ids;
}

BankId BankList::adopt(BankId id, const SharedBank& bank, int offset) {
    const std::scoped_lock lock(mutex_);
    auto entry = find(id);
    if (entry == listing_.entries.end()) {
        entry = listing_.entries.emplace(entry);
        entry->id = ++lastId_;
    }
    if (entry->bank != bank) {
        *entry = {entry->id, describedFile(bank->source(), *bank), bank->source(), bank};
    }
    entry->file.offset = offset;
    publish();
    return entry->id;
}

void BankList::tell(const Notice& notice) {
    const std::scoped_lock lock(mutex_);
    listing_.notice = notice;
    log_(notice);
}

void BankList::dismiss() {
    const std::scoped_lock lock(mutex_);
    listing_.notice = {};
}

BankList::Listing BankList::listing() {
    const std::scoped_lock lock(mutex_);
    Listing copy = listing_;
    if (requests_.empty()) {
        copy.progress.reset();
    } else if (!copy.progress) {
        copy.progress = {requests_.front().file.path, 0};
    }
    return copy;
}

std::vector<BankList::Entry> BankList::wanted() {
    const std::scoped_lock lock(mutex_);
    takeTopRequest();
    std::vector<Entry> entries = listing_.entries;
    for (const Request& request : requests_) {
        const auto replaced = std::ranges::find(entries, request.id, &Entry::id);
        (replaced != entries.end() ? *replaced : entries.emplace_back()) = {request.id, request.file};
    }
    return entries;
}

void BankList::work() {
    const std::scoped_lock working(working_);
    std::vector<SharedBank> unused;  // freed once the mutex is free
    std::unique_lock lock(mutex_);
    for (takeTopRequest(); !requests_.empty() && !ending_; takeTopRequest()) {
        const Request request = requests_.front();
        const auto replaced = find(request.id);
        const bool again = replaced != listing_.entries.end() && replaced->file == request.file;
        lock.unlock();
        Entry entry = read(request, again);
        lock.lock();
        listing_.progress.reset();
        if (!requests_.empty() && requests_.front().serial == request.serial) {
            requests_.pop_front();
            settle(std::move(entry));
            publish();
        }
    }
    for (SharedBank& bank : lent_) {
        if (bank.use_count() == 1) {
            unused.push_back(std::move(bank));
        }
    }
    std::erase(lent_, nullptr);
}

BankList::Entry BankList::read(const Request& request, bool search) {
    Entry entry{request.id, request.file, request.file.path};
    const auto goOn = [&](double share) {
        const std::scoped_lock lock(mutex_);
        const bool awaited = !requests_.empty() && requests_.front().serial == request.serial;
        if (awaited) {
            listing_.progress = {entry.source, share};
        }
        return !ending_ && (awaited || request.serial == 0);
    };
    try {
        if (std::error_code ignored; entry.source.empty()) {
            entry.source = engine::defaultBankPath({}).string();
        } else if (search && !std::filesystem::exists(entry.source, ignored)) {
            entry.source = findMoved(request.file).value_or(entry.source).string();
        }
        entry.bank = openShared(entry.source);
        for (const std::string& warning :
             samples_ == Samples::Here ? loadInSteps(*entry.bank, goOn) : entry.bank->warnings()) {
            tell({warning});
        }
    } catch (const std::exception& error) {
        entry.fault = error.what();
        entry.bank = placeholderFor(entry.source);
        return entry;
    }
    if (!request.file.path.empty()) {
        entry.file = describedFile(entry.source, *entry.bank);
        entry.file.offset = request.file.offset;
        if (entry.source != request.file.path) {
            tell({fmt::format("{} has moved, and was found at {}", printable(request.file.path),
                              printable(entry.source))});
        }
    }
    return entry;
}

void BankList::settle(Entry entry) {
    const auto replaced = find(entry.id);
    const bool isNew = replaced == listing_.entries.end();
    lastFailed_ = !entry.fault.empty();
    if (lastFailed_ && !isNew && replaced->file == entry.file && replaced->bank->presets().empty()) {
        if (replaced->fault != entry.fault) {
            log_({entry.fault, true});
        }
        *replaced = std::move(entry);
        lastFailed_ = false;  // the entry itself says so
    } else if (lastFailed_) {
        tell({entry.fault, true});
    } else if (isNew) {
        // A system without a bank of its own needs none any more.
        std::erase_if(listing_.entries,
                      [](const Entry& other) { return other.file.path.empty() && !other.fault.empty(); });
        listing_.newest = listing_.entries.emplace_back(std::move(entry)).id;
    } else if (const Entry before = std::exchange(*replaced, std::move(entry)); !before.fault.empty()) {
        // Banks that went missing together are often found together.
        noteFoundIn(std::filesystem::path(replaced->source).parent_path());
        for (const Entry& other : listing_.entries) {
            if (!other.fault.empty() && std::ranges::count(requests_, other.id, &Request::id) == 0) {
                requests_.push_back({++serials_, other.id, other.file});
            }
        }
    }
}

std::vector<BankList::Entry>::iterator BankList::find(BankId id) {
    return std::ranges::find(listing_.entries, id, &Entry::id);
}

void BankList::publish() {
    Stack& stack = stacks_.draft();
    stack.status = lastFailed_ ? BankStatus::Failed : BankStatus::Ready;
    for (const Entry& entry : listing_.entries) {
        lent_.emplace_back(std::make_shared<SharedBank>(entry.bank), entry.bank.get());
        stack.layers.push_back({entry.id, entry.file.offset, lent_.back()});
        stack.status = entry.fault.empty() ? stack.status : BankStatus::Failed;
    }
    stack.status = requests_.empty() ? stack.status : BankStatus::Loading;
    stack.top = FixedPath(listing_.entries.empty() ? "" : listing_.entries.back().source);
    stack.requests = topRequestsTaken_;
    stacks_.publish();
    stacks_.draft().layers.clear();  // one that was never read
    ++listing_.revision;
}

}  // namespace tutti::plugin
