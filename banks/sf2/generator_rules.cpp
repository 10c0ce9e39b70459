#include "banks/sf2/generator_rules.h"

#include <algorithm>
#include <initializer_list>

namespace tutti::banks::sf2 {
namespace {

constexpr std::uint64_t setOf(std::initializer_list<Gen> generators) {
    std::uint64_t set = 0;
    for (const Gen gen : generators) {
        set |= std::uint64_t{1} << static_cast<int>(gen);
    }
    return set;
}

constexpr std::uint64_t kWithoutValue =
    setOf({Gen::Instrument, Gen::SampleId, Gen::KeyRange, Gen::VelocityRange, Gen::Balance}) |
    setOf({Gen{14}, Gen{18}, Gen{19}, Gen{20}, Gen{42}, Gen{49}, Gen{55}});

constexpr std::uint64_t kInstrumentOnly =
    setOf({Gen::StartOffset, Gen::EndOffset, Gen::LoopStartOffset, Gen::LoopEndOffset, Gen::StartCoarseOffset,
           Gen::EndCoarseOffset, Gen::LoopStartCoarseOffset, Gen::LoopEndCoarseOffset, Gen::FixedKey,
           Gen::FixedVelocity, Gen::SampleModes, Gen::ExclusiveClass, Gen::RootKey});

bool is(const GeneratorRecord& record, Gen gen) {
    return record.type == static_cast<std::uint16_t>(gen);
}

bool maySet(Level level, std::uint16_t type) {
    return isValueGenerator(type) && (level == Level::Instrument || (kInstrumentOnly >> type & 1) == 0);
}

Range rangeOf(const GeneratorRecord& record) {
    return {static_cast<std::uint8_t>(record.amount),
            static_cast<std::uint8_t>(std::min(record.amount >> 8, 127))};
}

}  // namespace

bool isValueGenerator(std::uint16_t type) noexcept {
    return type < kGeneratorCount && (kWithoutValue >> type & 1) == 0;
}

ZoneValues ZoneValues::initial(Level level) noexcept {
    ZoneValues values;
    values.generators = level == Level::Preset ? Generators{} : kDefaultGenerators;
    return values;
}

AppliedGenerators applyGenerators(std::span<const GeneratorRecord> records, Level level, ZoneValues& values) {
    if (!records.empty() && is(records.front(), Gen::KeyRange)) {
        values.keys = rangeOf(records.front());
        records = records.subspan(1);
    }
    if (!records.empty() && is(records.front(), Gen::VelocityRange)) {
        values.velocities = rangeOf(records.front());
        records = records.subspan(1);
    }
    AppliedGenerators applied;
    for (const GeneratorRecord& record : records) {
        if (is(record, level == Level::Preset ? Gen::Instrument : Gen::SampleId)) {
            applied.target = record.amount;
            break;
        }
        if (maySet(level, record.type)) {
            values.generators.values[record.type] = static_cast<std::int16_t>(record.amount);
        }
        applied.misplacedRange |= is(record, Gen::KeyRange) || is(record, Gen::VelocityRange);
    }
    return applied;
}

}  // namespace tutti::banks::sf2
