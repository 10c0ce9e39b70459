#include "banks/catalog.h"

#include <algorithm>
#include <map>

#include "banks/bank_limits.h"

namespace tutti::banks {
namespace {

using Generators = PerGenerator<std::int16_t>;

/// An address offset, which takes two generators.
struct Offset {
    static constexpr std::int64_t kCoarseStep = 32768;

    Gen fine;
    Gen coarse;

    std::int64_t in(const Generators& generators) const {
        return generators[fine] + generators[coarse] * kCoarseStep;
    }
    void set(Generators& generators, std::int64_t frames) const {
        generators[fine] = static_cast<std::int16_t>(frames % kCoarseStep);
        generators[coarse] = static_cast<std::int16_t>(frames / kCoarseStep);
    }
};

constexpr Offset kLoopStart{Gen::LoopStartOffset, Gen::LoopStartCoarseOffset};
constexpr Offset kLoopEnd{Gen::LoopEndOffset, Gen::LoopEndCoarseOffset};

/// Where the header has no loop and a zone's offsets are the loop, they count from the sample's first
/// frame or from the start of all sample data. This turns the latter into the former.
void rebaseLoopOffsets(const StoredSample& sample, Generators& generators) {
    const Loop loop{kLoopStart.in(generators)-sample.firstFrame(),
                    kLoopEnd.in(generators)-sample.firstFrame()};
    if (sample.loopUnset && !isFaulty(loop, sample.length())) {
        kLoopStart.set(generators, loop.start);
        kLoopEnd.set(generators, loop.end);
    }
}

/// Resolves only what a preset leads to, so leftovers in a bank cost no time and raise no warning.
class CatalogBuilder {
public:
    CatalogBuilder(const Tables& tables, Catalog& catalog, Faults& faults)
        : tables_(tables),
          catalog_(catalog),
          faults_(faults),
          rules_(catalog.modulators, faults),
          defaults_(rules_.initial(Level::Instrument)),
          noModulators_(rules_.initial(Level::Preset)),
          instrumentUsed_(tables.instruments.headers.size()),
          sampleUsed_(tables.samples.size()) {}

    void addPresets() {
        std::map<std::pair<int, int>, const HeaderRecord*> sorted;
        for (const HeaderRecord& header : tables_.presets.headers) {
            if (!sorted.emplace(std::pair(header.bank, header.program), &header).second) {
                faults_.add(Fault::DuplicatePreset, header.name);
            }
        }
        for (const auto& [number, header] : sorted) {
            catalog_.presets.push_back(resolvePreset(*header));
        }
    }

    void checkUsedSamples() {
        for (std::size_t i = 0; i < sampleUsed_.size(); ++i) {
            const StoredSample& stored = catalog_.stored[i];
            const Sample& sample = catalog_.samples[i];
            if (sampleUsed_[i] && stored.fault) {
                faults_.add(*stored.fault, sample.name);
            }
            if (sampleUsed_[i] && stored.playable()) {
                catalog_.used.push_back(&sample);
            }
            if (stored.loopMatters && !stored.compressed && isFaulty(stored.loop, stored.length())) {
                faults_.add(Fault::SampleLoop, sample.name);
            }
        }
    }

private:
    /// Calls `visit(target, values, modulators)` for each zone but the global one, with that applied.
    template <class Visit>
    void forEachZone(const HeaderRecord& header, Level level, Visit visit) {
        ZoneValues globalValues = ZoneValues::initial(level);
        InheritedModulators globalModulators;
        const InheritedModulators* inherited = level == Level::Instrument ? &defaults_ : &noModulators_;
        for (const ZoneRecord& zone : header.zones) {
            ZoneValues values = globalValues;
            const AppliedGenerators applied = applyGenerators(zone.generators, level, values);
            if (applied.misplacedRange) {
                faults_.add(Fault::MisplacedRange, header.name);
            }
            if (applied.target) {
                visit(*applied.target, values, rules_.forZone(*inherited, zone.modulators, header.name));
            } else if (&zone == header.zones.data()) {
                globalValues = values;
                if (!zone.modulators.empty()) {
                    globalModulators = rules_.forGlobalZone(*inherited, zone.modulators, header.name);
                    inherited = &globalModulators;
                }
            } else if (!zone.generators.empty()) {
                faults_.add(Fault::StrayZone, header.name);
            }
        }
    }

    Preset resolvePreset(const HeaderRecord& header) {
        Preset preset{.name = header.name, .bank = header.bank, .program = header.program};
        preset.zones.reserve(header.zones.size());
        std::size_t layers = 0;
        forEachZone(header, Level::Preset,
                    [&](std::size_t target, const ZoneValues& values, const ModulatorList& list) {
                        if (target >= instrumentUsed_.size()) {
                            faults_.add(Fault::MissingInstrument, header.name);
                            return;
                        }
                        const Instrument& instrument = useInstrument(target);
                        layers += instrument.zones.size();
                        preset.zones.push_back(
                            {values.keys, values.velocities, &instrument, values.generators, list});
                    });
        if (layers > kMaxPresetLayers) {
            faults_.refuse("the zones of preset \"" + header.name + "\" multiply past the limit of " +
                           std::to_string(kMaxPresetLayers));
        }
        return preset;
    }

    const Instrument& useInstrument(std::size_t index) {
        if (!instrumentUsed_[index]) {
            instrumentUsed_[index] = true;
            catalog_.instruments[index] = resolveInstrument(tables_.instruments.headers[index]);
        }
        return catalog_.instruments[index];
    }

    Instrument resolveInstrument(const HeaderRecord& header) {
        Instrument instrument{.name = header.name};
        instrument.zones.reserve(header.zones.size());
        forEachZone(header, Level::Instrument,
                    [&](std::size_t target, ZoneValues& values, const ModulatorList& list) {
                        if (target >= sampleUsed_.size()) {
                            faults_.add(Fault::MissingSample, header.name);
                        } else if (useSample(target, values.generators)) {
                            instrument.zones.push_back({values.keys, values.velocities,
                                                        &catalog_.samples[target], values.generators, list});
                        }
                    });
        return instrument;
    }

    /// Returns whether it can be played.
    bool useSample(std::size_t index, Generators& generators) {
        sampleUsed_[index] = true;
        StoredSample& stored = catalog_.stored[index];
        if (!stored.playable()) {
            return false;
        }
        rebaseLoopOffsets(stored, generators);
        const bool loops = (generators[Gen::SampleModes] & 1) != 0;
        stored.loopMatters |= loops && kLoopStart.in(generators) == 0 && kLoopEnd.in(generators) == 0;
        return true;
    }

    const Tables& tables_;
    Catalog& catalog_;
    Faults& faults_;
    ModulatorRules rules_;
    InheritedModulators defaults_;
    InheritedModulators noModulators_;
    std::vector<bool> instrumentUsed_;
    std::vector<bool> sampleUsed_;
};

}  // namespace

Catalog buildCatalog(const Tables& tables, std::uint64_t dataSize, Faults& faults) {
    Catalog catalog{.instruments = std::vector<Instrument>(tables.instruments.headers.size()),
                    .samples = std::vector<Sample>(tables.samples.size())};
    for (std::size_t i = 0; i < tables.samples.size(); ++i) {
        catalog.stored.push_back(checkSample(tables.samples[i], dataSize, catalog.samples[i]));
    }
    CatalogBuilder builder(tables, catalog, faults);
    builder.addPresets();
    builder.checkUsedSamples();
    return catalog;
}

}  // namespace tutti::banks
