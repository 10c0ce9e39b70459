#include "banks/sf2/reader.h"

#include <map>

#include "banks/bank_limits.h"
#include "banks/sf2/modulator_rules.h"
#include "banks/sf2/sample_header.h"

namespace tutti::banks::sf2 {
namespace {

/// Where the header has no loop and a zone's offsets are the loop, they count from the sample's first
/// frame or from the start of all sample data. This turns the latter into the former.
void rebaseLoopOffsets(const CheckedSample& sample, Generators& generators) {
    const auto firstFrame = static_cast<std::int64_t>(sample.bytes.offset / 2);
    const Loop loop{kLoopStart.in(generators)-firstFrame, kLoopEnd.in(generators)-firstFrame};
    if (sample.loopUnset && !loop.isFaultyIn(sample.length())) {
        kLoopStart.set(generators, loop.start);
        kLoopEnd.set(generators, loop.end);
    }
}

/// The hardware that banks were made for attenuates this much for each stated decibel.
constexpr float kStatedAttenuationScale = 0.4F;

struct InstrumentZone {
    Range keys;
    Range velocities;
    const Sample* sample = nullptr;
    const Parameters* parameters = nullptr;
};

/// Resolves only what a preset leads to, so leftovers in a bank cost no time and raise no warning.
class Resolver {
public:
    Resolver(const Tables& tables, std::uint64_t dataSize, Contents& contents, Faults& faults)
        : tables_(tables),
          contents_(contents),
          faults_(faults),
          rules_(contents.modulators, faults),
          defaults_(rules_.defaults(tables.defaults)),
          instruments_(tables.instruments.headers.size()) {
        contents.ownDefaults = tables.defaults ? std::optional(defaults_.list.modulators) : std::nullopt;
        for (std::size_t i = 0; i < tables.samples.size(); ++i) {
            samples_.push_back(checkSample(tables.samples[i], dataSize, contents.samples[i]));
        }
    }

    void addPresets() {
        std::map<std::pair<int, int>, const HeaderRecord*> sorted;
        for (const HeaderRecord& header : tables_.presets.headers) {
            if (!sorted.emplace(std::pair(header.bank, header.program), &header).second) {
                faults_.add(kDuplicatePreset, header.name);
            }
        }
        for (const auto& [number, header] : sorted) {
            addPreset(*header);
        }
    }

    void addSamples(const Layout& layout) {
        for (CheckedSample& sample : samples_) {
            const std::string& name = contents_.samples[contents_.stored.size()].name;
            if (sample.used && sample.fault) {
                faults_.add(*sample.fault, name);
            }
            if (sample.loopMatters && sample.decode == nullptr && sample.loop.isFaultyIn(sample.length())) {
                faults_.add(kSampleLoop, name);
            }
            if (layout.lowBytes.size > 0) {
                sample.lowBytesAt = layout.lowBytes.offset + sample.bytes.offset / 2;
            }
            sample.bytes.offset += layout.sampleData.offset;
            contents_.stored.push_back(static_cast<const StoredSample&>(sample));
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
                faults_.add(kMisplacedRange, header.name);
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
                faults_.add(kStrayZone, header.name);
            }
        }
    }

    void addPreset(const HeaderRecord& header) {
        Preset& preset = contents_.presets.emplace_back();
        preset.name = header.name;
        preset.bank = header.bank;
        preset.program = header.program;
        std::size_t pairs = 0;
        forEachZone(
            header, Level::Preset,
            [&](std::size_t target, const ZoneValues& outer, const ModulatorList& list) {
                if (target >= instruments_.size()) {
                    return faults_.add(kMissingInstrument, header.name);
                }
                const std::vector<InstrumentZone>& zones = instrument(target);
                pairs += zones.size();
                pairs_ += zones.size();
                if (pairs > kMaxPresetPairs || pairs_ > kMaxBankPairs || regions_ > kMaxRegions) {
                    faults_.refuse("the zones of preset \"" + header.name + "\" multiply past the limit");
                }
                const Parameters& added =
                    contents_.parameters.emplace_back(Parameters{outer.generators, list});
                for (const InstrumentZone& inner : zones) {
                    Region region{outer.keys & inner.keys,
                                  outer.velocities & inner.velocities,
                                  0,
                                  inner.sample,
                                  inner.parameters,
                                  &added};
                    if (!region.keys.empty() && !region.velocities.empty()) {
                        region.attenuation =
                            kStatedAttenuationScale * static_cast<float>(region.value(Gen::Attenuation));
                        preset.regions.push_back(region);
                        ++regions_;
                    }
                }
            });
    }

    const std::vector<InstrumentZone>& instrument(std::size_t index) {
        if (instruments_[index]) {
            return *instruments_[index];
        }
        const HeaderRecord& header = tables_.instruments.headers[index];
        std::vector<InstrumentZone>& zones = instruments_[index].emplace();
        forEachZone(header, Level::Instrument,
                    [&](std::size_t target, ZoneValues& values, const ModulatorList& list) {
                        if (target >= samples_.size()) {
                            faults_.add(kMissingSample, header.name);
                        } else if (useSample(samples_[target], values.generators)) {
                            zones.push_back(
                                {values.keys, values.velocities, &contents_.samples[target],
                                 &contents_.parameters.emplace_back(Parameters{values.generators, list})});
                        }
                    });
        return zones;
    }

    /// Returns whether it can be played.
    static bool useSample(CheckedSample& sample, Generators& generators) {
        sample.used = true;
        if (sample.bytes.size == 0) {
            return false;
        }
        rebaseLoopOffsets(sample, generators);
        const bool loops = (generators[Gen::SampleModes] & 1) != 0;
        sample.loopMatters |= loops && kLoopStart.in(generators) == 0 && kLoopEnd.in(generators) == 0;
        return true;
    }

    const Tables& tables_;
    Contents& contents_;
    Faults& faults_;
    ModulatorRules rules_;
    InheritedModulators defaults_;
    InheritedModulators noModulators_;
    std::vector<CheckedSample> samples_;
    /// Each once a preset has led to it.
    std::vector<std::optional<std::vector<InstrumentZone>>> instruments_;
    std::size_t pairs_ = 0;
    std::size_t regions_ = 0;
};

}  // namespace

Contents readBank(const ByteSource& source, Faults& faults) {
    const Layout layout = readLayout(source, faults);
    const Tables tables = readTables(source, layout, faults);
    Contents contents{.title = layout.title, .samples = std::vector<Sample>(tables.samples.size())};
    Resolver resolver(tables, layout.sampleData.size, contents, faults);
    resolver.addPresets();
    resolver.addSamples(layout);
    return contents;
}

}  // namespace tutti::banks::sf2
