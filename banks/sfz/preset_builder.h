#pragma once

#include "banks/sfz/opcodes.h"
#include "banks/sfz/samples.h"

namespace tutti::banks::sfz {

/// Makes the one preset of an instrument from its regions, as they end.
class PresetBuilder {
public:
    PresetBuilder(Files& files, Faults& faults);

    /// For what the control and curve headers say.
    PresetDetail& detail() noexcept { return *contents_.presetDetail; }
    void add(const Draft& draft);
    Contents finish();

private:
    void noteSwitches(const Draft& draft);
    void noteUses(const RegionDetail& region);
    const ControlCurve* velocityCurveOf(std::map<int, float> points);
    Parameters commonParameters();

    Faults& faults_;
    SampleList samples_;
    Contents contents_;
    /// For each region. The samples find their places last.
    std::vector<std::size_t> sampleIndices_;
    std::map<std::map<int, float>, const ControlCurve*> velocityCurves_;
    /// The controllers that move or fade a value.
    std::bitset<128> routed_;
    std::bitset<kInputCount> otherInputs_;
};

/// Straight lines between the points, from 0 at the first position and to 1 at the last unless they say
/// otherwise.
ControlCurve curveThrough(std::map<int, float> points);

}  // namespace tutti::banks::sfz
