// How a zone's modulators replace those it inherits (SoundFont 2.04, section 9.5).
#pragma once

#include "banks/contents.h"
#include "banks/sf2/generator_rules.h"
#include "banks/sf2/modulator_chains.h"

namespace tutti::banks::sf2 {

/// What the defaults hand to a global zone, and a global zone to the others.
struct InheritedModulators {
    std::vector<Chain> chains;
    ModulatorList list;
};

class ModulatorRules {
public:
    ModulatorRules(ModulatorPool& pool, Faults& faults) : pool_(pool), faults_(faults) {}

    /// What instruments start with: the bank's own defaults if it has any, and otherwise the specification's.
    /// Presets start with nothing, since theirs add to the instrument's.
    InheritedModulators defaults(const std::optional<std::vector<ModulatorRecord>>& own);
    /// The list of a zone. It is the inherited one unless the zone changes something. Throws ReadError.
    ModulatorList forZone(const InheritedModulators& inherited, std::span<const ModulatorRecord> records,
                          const std::string& owner);
    InheritedModulators forGlobalZone(const InheritedModulators& inherited,
                                      std::span<const ModulatorRecord> records, const std::string& owner);

private:
    using Selection = std::vector<const Chain*>;

    Selection overlay(const std::vector<Chain>& inherited, const std::vector<Chain>& own,
                      const std::string& owner);
    ModulatorList store(const Selection& chains, const ModulatorList& inherited);

    ModulatorPool& pool_;
    Faults& faults_;
    /// Counts towards kMaxBankModulators.
    std::size_t total_ = 0;
};

}  // namespace tutti::banks::sf2
