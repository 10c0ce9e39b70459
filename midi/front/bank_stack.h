#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "midi/front/program.h"

namespace tutti::midi {

/// The loaded banks, and the removed ones that voices may still read. It never allocates after its
/// construction, and never drops a bank that it has taken.
class BankStack {
public:
    static constexpr std::size_t kCapacity = 256;

    struct Found {
        const LoadedBank* loaded = nullptr;
        const banks::Preset* preset = nullptr;
    };

    BankStack();

    /// The id, or 0 if there is no room.
    int add(std::shared_ptr<const banks::Bank> bank, int offset) noexcept;
    bool remove(int id) noexcept;
    bool replace(int id, std::shared_ptr<const banks::Bank> bank) noexcept;
    /// To the top, if there is such a bank.
    void raise(int id) noexcept;
    bool setOffset(int id, int offset) noexcept;
    /// Null if there is none.
    LoadedBank* withId(int id) noexcept;
    std::span<const LoadedBank> banks() const noexcept { return stack_; }

    /// From the top down, or only in the bank with the id `onlyId`.
    Found find(int bank, int program, int onlyId = 0) const noexcept;

    /// The topmost preset that plays where no other is found, as an SFZ does.
    Found findFallback() const noexcept;

    /// How many banks have been removed so far. It serves as a clock.
    std::uint64_t removals() const noexcept { return removals_; }

    /// Hands over a removed bank for which `isRead(bank, removals() just after it went)` is false.
    template <class IsRead>
    std::shared_ptr<const banks::Bank> takeUnused(IsRead isRead) noexcept {
        const auto unused = std::ranges::find_if(
            retired_, [&](const Retired& retired) { return !isRead(*retired.bank, retired.removal); });
        if (unused == retired_.end()) {
            return nullptr;
        }
        std::shared_ptr<const banks::Bank> bank = std::move(unused->bank);
        retired_.erase(unused);
        return bank;
    }

private:
    struct Retired {
        std::shared_ptr<const banks::Bank> bank;
        std::uint64_t removal = 0;
    };

    /// Whether one more bank could be retired along with all the others, so that remove() cannot fail.
    bool hasRoom() const noexcept { return stack_.size() + retired_.size() < 2 * kCapacity; }
    void retire(LoadedBank& loaded) noexcept;

    std::vector<LoadedBank> stack_;
    std::vector<Retired> retired_;
    int lastId_ = 0;
    std::uint64_t removals_ = 0;
};

}  // namespace tutti::midi
