#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "engine/synth/synth.h"
#include "hosts/fluidsynth/log.h"

/// Programs make these themselves too, in memory that is not cleared. So the mapping counts only with its
/// flag.
struct FluidMod {
    struct Source {
        unsigned char number;
        unsigned char flags;
        bool operator==(const Source&) const = default;
    };

    Source first;
    Source second;
    unsigned char destination;
    unsigned char transform;
    double amount;
    FluidMapping mapping;
    void* data;

    bool operator==(const FluidMod&) const = default;
};

namespace tutti::fluid {

/// What one of FluidSynth's generators acts on here. Its pitch is a second name for the fine tuning.
std::optional<banks::Gen> generatorOf(int number) noexcept;
FluidMod describe(const banks::Modulator& modulator) noexcept;

/// Adds a modulator to a list as `mode` says. False if the list is as long as `most`.
bool addModulator(std::vector<banks::Modulator>& list, const banks::Modulator& modulator, int mode,
                  std::size_t most);

/// Turns a program's modulators into Tutti's, and keeps what voices may point to for as long as it lives.
class ModulatorStore {
public:
    /// Nothing, with a warning, for one that cannot be played.
    std::optional<banks::Modulator> convert(const FluidMod& mod);
    const banks::ModulatorList* keep(std::span<const banks::Modulator> modulators);

private:
    struct Mapping final : banks::CustomCurve {
        explicit Mapping(const FluidMod& from) : mod(from) {}
        float at(float value, int highest, bool isAmountSource) const noexcept override;

        FluidMod mod;
    };
    struct List {
        std::vector<banks::Modulator> modulators;
        banks::ModulatorList list;
    };

    // No two are the same.
    std::deque<Mapping> mappings_;
    std::deque<List> lists_;
};

}  // namespace tutti::fluid
