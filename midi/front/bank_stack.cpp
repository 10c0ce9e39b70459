#include "midi/front/bank_stack.h"

#include <utility>

namespace tutti::midi {

BankStack::BankStack() {
    stack_.reserve(kCapacity);
    retired_.reserve(2 * kCapacity);
}

int BankStack::add(std::shared_ptr<const banks::Bank> bank, int offset) noexcept {
    if (stack_.size() == kCapacity || !hasRoom()) {
        return 0;
    }
    stack_.push_back({++lastId_, offset, std::move(bank)});
    return lastId_;
}

bool BankStack::remove(int id) noexcept {
    LoadedBank* loaded = withId(id);
    if (loaded == nullptr) {
        return false;
    }
    retire(*loaded);
    stack_.erase(stack_.begin() + (loaded - stack_.data()));
    return true;
}

bool BankStack::replace(int id, std::shared_ptr<const banks::Bank> bank) noexcept {
    LoadedBank* loaded = withId(id);
    if (loaded == nullptr || !hasRoom()) {
        return false;
    }
    retire(*loaded);
    loaded->bank = std::move(bank);
    return true;
}

void BankStack::raise(int id) noexcept {
    if (const auto found = std::ranges::find(stack_, id, &LoadedBank::id); found != stack_.end()) {
        std::rotate(found, found + 1, stack_.end());
    }
}

bool BankStack::setOffset(int id, int offset) noexcept {
    LoadedBank* loaded = withId(id);
    if (loaded != nullptr) {
        loaded->offset = offset;
    }
    return loaded != nullptr;
}

BankStack::Found BankStack::find(int bank, int program, int onlyId) const noexcept {
    for (std::size_t place = stack_.size(); place-- > 0;) {
        const LoadedBank& loaded = stack_[place];
        const std::int64_t own = std::int64_t{bank} - loaded.offset;
        if ((onlyId != 0 && loaded.id != onlyId) || !std::in_range<std::uint16_t>(own)) {
            continue;
        }
        if (const banks::Preset* preset = loaded.bank->find(static_cast<int>(own), program)) {
            return {&loaded, preset};
        }
    }
    return {};
}

BankStack::Found BankStack::findFallback() const noexcept {
    for (std::size_t place = stack_.size(); place-- > 0;) {
        if (const auto presets = stack_[place].bank->presets();
            !presets.empty() && presets[0].detail != nullptr) {
            return {&stack_[place], presets.data()};
        }
    }
    return {};
}

LoadedBank* BankStack::withId(int id) noexcept {
    const auto found = std::ranges::find(stack_, id, &LoadedBank::id);
    return found != stack_.end() ? &*found : nullptr;
}

void BankStack::retire(LoadedBank& loaded) noexcept {
    // One entry serves a bank that comes and goes with each repeat of a playlist.
    std::erase_if(retired_, [&](const Retired& retired) { return retired.bank == loaded.bank; });
    retired_.push_back({std::move(loaded.bank), ++removals_});
}

}  // namespace tutti::midi
