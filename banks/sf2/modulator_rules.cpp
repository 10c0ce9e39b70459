#include "banks/sf2/modulator_rules.h"

#include <algorithm>

#include "banks/bank_limits.h"
#include "banks/default_modulators.h"

namespace tutti::banks::sf2 {

InheritedModulators ModulatorRules::defaults(const std::optional<std::vector<ModulatorRecord>>& own) {
    std::vector<Chain> usual;
    for (const Modulator& modulator : defaultModulators()) {
        // No file can name the balance, so that one stays.
        if (!own || modulator.destination == Gen::Balance) {
            usual.push_back({modulator});
        }
    }
    std::vector<Chain> added = own ? decodeChains(*own, "DMOD", faults_) : std::vector<Chain>();
    for (Chain& chain : added) {
        chain.back().isDefault = std::ranges::any_of(
            defaultModulators(), [&](const Modulator& each) { return identical({each}, chain); });
        chain.back().isBankDefault = true;
    }
    const Selection chains = overlay(usual, added, "DMOD");
    InheritedModulators result{.list = store(chains, {})};
    for (const Chain* chain : chains) {
        result.chains.push_back(*chain);
    }
    return result;
}

ModulatorList ModulatorRules::forZone(const InheritedModulators& inherited,
                                      std::span<const ModulatorRecord> records, const std::string& owner) {
    if (records.empty()) {
        return inherited.list;
    }
    const std::vector<Chain> own = decodeChains(records, owner, faults_);
    return store(overlay(inherited.chains, own, owner), inherited.list);
}

InheritedModulators ModulatorRules::forGlobalZone(const InheritedModulators& inherited,
                                                  std::span<const ModulatorRecord> records,
                                                  const std::string& owner) {
    const std::vector<Chain> own = decodeChains(records, owner, faults_);
    const Selection chains = overlay(inherited.chains, own, owner);
    InheritedModulators result{.list = store(chains, inherited.list)};
    for (const Chain* chain : chains) {
        result.chains.push_back(*chain);
    }
    return result;
}

ModulatorRules::Selection ModulatorRules::overlay(const std::vector<Chain>& inherited,
                                                  const std::vector<Chain>& own, const std::string& owner) {
    Selection chains;
    std::size_t size = 0;
    for (const Chain& chain : inherited) {
        chains.push_back(&chain);
        size += chain.size();
    }
    for (const Chain& chain : own) {
        const auto old =
            std::ranges::find_if(chains, [&](const Chain* other) { return identical(*other, chain); });
        const std::size_t newSize = size + chain.size() - (old == chains.end() ? 0 : (*old)->size());
        if (newSize > kMaxListedModulators) {
            faults_.add(kTooManyModulators, owner);
            continue;
        }
        size = newSize;
        if (old == chains.end()) {
            chains.push_back(&chain);
        } else {
            *old = &chain;
        }
    }
    total_ += own.empty() ? 0 : size;
    if (total_ > kMaxBankModulators) {
        faults_.refuse("its zones exceed the limit of " + std::to_string(kMaxBankModulators) + " modulators");
    }
    return chains;
}

ModulatorList ModulatorRules::store(const Selection& chains, const ModulatorList& inherited) {
    ModulatorList list;
    std::vector<Modulator> modulators;
    std::vector<Modulator> silenced;
    for (const Chain* chain : chains) {
        const auto base = static_cast<std::int16_t>(modulators.size());
        for (Modulator modulator : *chain) {
            list.listenTo(modulator);
            if (modulator.linkTarget >= 0) {
                modulator.linkTarget += base;
            }
            if (chain->back().amount != 0) {
                modulators.push_back(modulator);
            } else if (modulator.linkTarget < 0 && !modulator.isBankDefault) {
                silenced.push_back(modulator);
            }
        }
    }
    const auto stored = [this](const std::vector<Modulator>& own, std::span<const Modulator> shared) {
        return std::ranges::equal(own, shared) ? shared : pool_.emplace_back(own.begin(), own.end());
    };
    list.modulators = stored(modulators, inherited.modulators);
    list.silenced = stored(silenced, inherited.silenced);
    return list;
}

}  // namespace tutti::banks::sf2
