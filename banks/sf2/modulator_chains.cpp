#include "banks/sf2/modulator_chains.h"

#include <algorithm>
#include <optional>

#include "banks/sf2/generator_rules.h"

namespace tutti::banks::sf2 {
namespace {

constexpr std::uint16_t kLinkFlag = 0x8000;
constexpr std::uint16_t kAbsoluteTransform = 2;
/// The specification sends the pitch wheel to "initial pitch" and gives that no number. Banks use this
/// spare one, or fine tuning.
constexpr std::uint16_t kInitialPitch = 59;

/// `linkTarget` is the index in the zone.
std::optional<Modulator> decode(const ModulatorRecord& record) {
    const std::optional<Source> source = Source::decode(record.source);
    const std::optional<Source> amountSource = Source::decode(record.amountSource);
    const bool absolute = record.transform == kAbsoluteTransform;
    if (!source || !amountSource || amountSource->input == Input::Link ||
        (record.transform != 0 && !absolute)) {
        return std::nullopt;
    }
    Modulator modulator{
        .source = *source, .amountSource = *amountSource, .amount = record.amount, .absolute = absolute};
    if ((record.destination & kLinkFlag) != 0) {
        modulator.linkTarget = static_cast<std::int16_t>(record.destination - kLinkFlag);
    } else if (record.destination == kInitialPitch) {
        modulator.destination = Gen::FineTune;
    } else if (isValueGenerator(record.destination)) {
        modulator.destination = static_cast<Gen>(record.destination);
    } else {
        return std::nullopt;
    }
    return modulator;
}

/// The one form of the velocity-to-cutoff default that stays silent in FluidSynth when a bank spells
/// it out. Banks are voiced on that.
bool restatesVelocityToCutoff(const ModulatorRecord& record) {
    return record.source == 0x0102 && record.amountSource == 0x0C02 &&
           record.destination == static_cast<std::uint16_t>(Gen::Cutoff);
}

/// A zone's modulators in their places in the file, which links refer to. Ignored ones leave a gap.
using Slots = std::vector<std::optional<Modulator>>;

/// Moves a modulator and its feeders from `slots` to the end of `chain`, unless it waits for a link
/// and nothing feeds it. Each modulator has one target, so a walk from a generator meets no cycle.
bool moveToChain(Slots& slots, std::size_t index, Chain& chain) {
    std::vector<std::size_t> feeders;
    if (slots[index]->source.input == Input::Link) {
        for (std::size_t i = 0; i < slots.size(); ++i) {
            if (slots[i] && slots[i]->linkTarget == static_cast<int>(index) && moveToChain(slots, i, chain)) {
                feeders.push_back(chain.size() - 1);
            }
        }
        if (feeders.empty()) {
            return false;
        }
    }
    for (const std::size_t feeder : feeders) {
        chain[feeder].linkTarget = static_cast<std::int16_t>(chain.size());
    }
    chain.push_back(*slots[index]);
    slots[index].reset();
    return true;
}

Slots decodeAll(std::span<const ModulatorRecord> records, const std::string& owner, Faults& faults) {
    Slots slots;
    for (const ModulatorRecord& record : records) {
        const std::optional<Modulator> modulator = decode(record);
        if (!modulator && record.amount != 0) {
            faults.add(kIllegalModulator, owner);
        }
        for (std::optional<Modulator>& earlier : slots) {
            if (modulator && earlier && earlier->hasRouteOf(*modulator)) {
                earlier.reset();
            }
        }
        slots.push_back(restatesVelocityToCutoff(record) ? std::nullopt : modulator);
    }
    return slots;
}

}  // namespace

bool identical(const Chain& one, const Chain& other) noexcept {
    return one.back().hasRouteOf(other.back());
}

std::vector<Chain> decodeChains(std::span<const ModulatorRecord> records, const std::string& owner,
                                Faults& faults) {
    if (records.size() > kMaxListedModulators) {
        faults.add(kTooManyModulators, owner);
        records = records.first(kMaxListedModulators);
    }
    Slots slots = decodeAll(records, owner, faults);
    std::vector<Chain> chains;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        if (Chain chain; slots[i] && slots[i]->linkTarget < 0 && moveToChain(slots, i, chain)) {
            chains.push_back(std::move(chain));
        }
    }
    if (std::ranges::any_of(slots, [](const auto& slot) { return slot.has_value(); })) {
        faults.add(kBrokenLink, owner);
    }
    return chains;
}

}  // namespace tutti::banks::sf2
