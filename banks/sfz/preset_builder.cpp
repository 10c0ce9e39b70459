#include "banks/sfz/preset_builder.h"

#include <cmath>
#include <numeric>

#include "banks/bank_limits.h"
#include "banks/default_modulators.h"

namespace tutti::banks::sfz {
namespace {

constexpr Fault kNoRegions = "it has no region that can play";

Range rangeOf(std::array<int, 2> ends) {
    return ends[0] > 127 || ends[1] < 0 ? Range{1, 0}
                                        : Range{static_cast<std::uint8_t>(std::max(ends[0], 0)),
                                                static_cast<std::uint8_t>(std::min(ends[1], 127))};
}

void setLoop(const Draft& draft, const SoundFileInfo& file, RegionDetail& region) {
    using enum Draft::LoopMode;
    const auto frame = [](std::int64_t place) {
        return static_cast<std::int32_t>(std::min<std::int64_t>(place, kMaxSampleFrames));
    };
    const bool marked = file.loop && file.loop->start < file.loop->end;
    // Converters write 0 for a loop that does not exist.
    const bool written = draft.loopEnd > 1;
    region.loopStart = draft.loopStart.value_or(marked ? frame(file.loop->start) : 0);
    region.loopEnd = written ? *draft.loopEnd : marked ? frame(file.loop->end) : region.end;
    const Draft::LoopMode mode =
        draft.loopMode.value_or((marked || written) && region.loopEnd <= region.end ? Continuous : NoLoop);
    region.looping = mode == Continuous ? RegionDetail::Looping::Continuous
                     : mode == Sustain  ? RegionDetail::Looping::UntilRelease
                                        : RegionDetail::Looping::None;
    region.endings.oneShot = mode == OneShot || draft.count > 0;
    if (draft.count > 0) {
        region.looping = draft.count > 1 ? RegionDetail::Looping::Continuous : RegionDetail::Looping::None;
        region.loopStart = 0;
        region.loopEnd = region.end;
        region.repeats = draft.count - 1;
    }
}

void setValues(const Draft& draft, RegionDetail& region) {
    TargetValues& values = region.values;
    values[target::kTune] +=
        std::accumulate(draft.tunings.begin(), draft.tunings.end(), 100 * draft.transposition);
    values[target::kVolume] += std::accumulate(draft.volumes.begin(), draft.volumes.end(), 0.0F);
    for (const float amplitude : draft.amplitudes) {
        values[target::kAmplitude] *= std::clamp(amplitude / 100, 0.0F, 100.0F);
    }
    for (const Draft::KeyTracking& tracking : draft.tracking) {
        if (tracking.perKey != 0) {
            values[tracking.target] -= tracking.perKey * static_cast<float>(tracking.centre);
            region.routes.push_back(
                {Control::Key, static_cast<std::uint8_t>(tracking.target), {}, 127 * tracking.perKey});
        }
    }
    for (const Draft::OpenRoute& route : draft.routes) {
        if (route.hasAmount && (route.amount != 0 || route.target == target::kAmplitude)) {
            region.routes.push_back(static_cast<const Route&>(route));
        }
    }
    for (std::size_t place = 0; place < values.size(); ++place) {
        region.used[place] = values[place] != 0;
    }
    for (const Route& route : region.routes) {
        region.used.set(route.target);
    }
    for (Crossfade& fade : region.crossfades) {
        fade.power = draft.fadesByPower[fade.control == Control::Key        ? 0
                                        : fade.control == Control::Velocity ? 1
                                                                            : 2];
    }
    region.filter = draft.hasCutoff ? region.filter : RegionDetail::Filter::None;
}

}  // namespace

ControlCurve curveThrough(std::map<int, float> points) {
    points.emplace(0, 0.0F);
    points.emplace(127, 1.0F);
    ControlCurve curve{};
    for (auto from = points.begin(), to = std::next(from); to != points.end(); ++from, ++to) {
        for (int at = from->first; at <= to->first; ++at) {
            curve[at] =
                std::lerp(from->second, to->second,
                          static_cast<float>(at - from->first) / static_cast<float>(to->first - from->first));
        }
    }
    return curve;
}

PresetBuilder::PresetBuilder(Files& files, Faults& faults) : faults_(faults), samples_(files, faults) {
    contents_.title = printable(std::filesystem::path(faults.source()).stem().string());
    contents_.presetDetail = std::make_unique<PresetDetail>();
    contents_.presets.emplace_back().name = contents_.title;
    contents_.presets[0].detail = &detail();

    // The controllers begin as those of a channel, apart from the sound controllers.
    detail().controllers[7] = 100;
    detail().controllers[8] = detail().controllers[10] = 64;
    detail().controllers[11] = 127;
    // The curves that every player has.
    auto& curves = detail().curves;
    curves.assign(8, curveThrough({}));
    curves[1] = curveThrough({{0, -1}, {63, 0}, {64, 0}});
    curves[2] = curveThrough({{0, 1}, {127, 0}});
    curves[3] = curveThrough({{0, 1}, {63, 0}, {64, 0}, {127, -1}});
    for (std::size_t at = 0; at < curves[0].size(); ++at) {
        curves[4][at] = curves[0][at] * curves[0][at];
        curves[5][at] = std::sqrt(curves[0][at]);
        curves[6][at] = std::sqrt(curves[2][at]);
    }
}

void PresetBuilder::add(const Draft& draft) {
    noteSwitches(draft);
    const Range keys = rangeOf(draft.keys);
    const Range velocities = rangeOf(draft.velocities);
    const bool canStart = (!keys.empty() && !velocities.empty()) || !draft.detail.conditions.starters.empty();
    // A region without sound may still end others.
    const bool silent = draft.detail.end == 0 || sameWord(draft.sample, "*silence");
    const SampleList::Entry* sample =
        canStart && !draft.sample.empty() ? samples_.find(silent ? "*silence" : draft.sample) : nullptr;
    if (sample == nullptr) {
        return;
    }
    if (contents_.details.size() == kMaxSfzRegions) {
        faults_.refuse("it has more than " + std::to_string(kMaxSfzRegions) + " regions");
    }
    RegionDetail& region = contents_.details.emplace_back(draft.detail);
    region.preset = &detail();
    region.number = static_cast<std::uint32_t>(contents_.details.size());
    setLoop(draft, *sample, region);
    setValues(draft, region);
    if (silent) {
        region.end = 2;
        region.looping = RegionDetail::Looping::None;
    }
    region.rootKey = draft.rootFromSample ? static_cast<float>(sample->rootKey.value_or(60)) : region.rootKey;
    region.centsPerKey = sample->pitched ? region.centsPerKey : 0;
    region.velocityCurve = draft.velocityPoints.empty() ? nullptr : velocityCurveOf(draft.velocityPoints);
    if (draft.offMode != Draft::OffMode::Fast) {
        region.endings.seconds =
            draft.offMode == Draft::OffMode::Time ? std::optional(draft.offSeconds) : std::nullopt;
    }
    region.endings.steepness = draft.offMode == Draft::OffMode::Time ? region.endings.steepness : 0;
    // Converters write off_by=0 for none.
    region.endings.endedBy = region.endings.endedBy == 0 ? std::nullopt : region.endings.endedBy;
    noteUses(region);

    std::vector<Region>& regions = contents_.presets[0].regions;
    for (std::size_t side = 0; side < (sample->stereo ? 2U : 1U); ++side) {
        if (!region.conditions.starters.empty()) {
            detail().controllerRegions.push_back(static_cast<std::uint32_t>(regions.size()));
        }
        regions.push_back({.keys = keys, .velocities = velocities, .detail = &region});
        sampleIndices_.push_back(sample->index + side);
    }
}

void PresetBuilder::noteSwitches(const Draft& draft) {
    const auto mark = [&](std::array<int, 2> ends) {
        const Range keys = rangeOf(ends);
        for (int key = keys.low; key <= keys.high; ++key) {
            detail().switchKeys.set(key);
        }
    };
    const Conditions& conditions = draft.detail.conditions;
    if (!conditions.lastSwitch && !conditions.keyDown && !conditions.keyUp) {
        return;
    }
    // Some converters give the whole keyboard as the range, which would make every note a switch.
    if (draft.lowestSwitch && draft.highestSwitch &&
        (rangeOf({*draft.lowestSwitch, *draft.highestSwitch}) & rangeOf(draft.keys)).empty()) {
        mark({*draft.lowestSwitch, *draft.highestSwitch});
    }
    if (conditions.lastSwitch) {
        mark(*conditions.lastSwitch);
        if (const Range keys = rangeOf(*conditions.lastSwitch); !keys.empty()) {
            std::string& label = detail().switchLabels[keys.low];
            label = label.empty() ? draft.switchLabel : label;
        }
    }
    if (draft.firstSwitch >= 0 && draft.firstSwitch <= 127) {
        detail().firstSwitch = *draft.firstSwitch;
    }
}

void PresetBuilder::noteUses(const RegionDetail& region) {
    const auto use = [&](Control control, bool routed) {
        if (control < Control::Bend) {
            detail().usedControllers.set(static_cast<int>(control));
            routed_[static_cast<int>(control)] = routed_[static_cast<int>(control)] || routed;
        } else if (routed && (control == Control::ChannelPressure || control == Control::KeyPressure)) {
            otherInputs_.set(static_cast<int>(control == Control::KeyPressure ? Input::KeyPressure
                                                                              : Input::ChannelPressure));
        }
        detail().usesTempo |= control == Control::Tempo;
    };
    std::ranges::for_each(region.routes, [&](const Route& route) { use(route.control, true); });
    std::ranges::for_each(region.crossfades, [&](const Crossfade& fade) { use(fade.control, true); });
    std::ranges::for_each(region.conditions.starters,
                          [&](const ControlRange& range) { use(range.control, false); });
    for (const ControlRange& range : region.conditions.ranges) {
        use(range.control, false);
        for (int program = 0; range.control == Control::Program && program < 128; ++program) {
            detail().programs[program] =
                detail().programs[program] || range.contains(static_cast<float>(program));
        }
    }
    detail().usesTempo |= region.syncBeats > 0;
    detail().hasReleases |= region.conditions.isRelease();
}

const ControlCurve* PresetBuilder::velocityCurveOf(std::map<int, float> points) {
    const auto [place, isNew] = velocityCurves_.try_emplace(std::move(points));
    return place->second = isNew ? &contents_.curves.emplace_back(curveThrough(place->first)) : place->second;
}

/// Volume, pan, expression and the sends act as in any bank, unless the instrument gives them work of its
/// own.
Parameters PresetBuilder::commonParameters() {
    constexpr int kExpression = 11;
    Parameters parameters;
    parameters.generators[Gen::FixedKey] = parameters.generators[Gen::FixedVelocity] = -1;
    std::bitset<kInputCount>& inputs = parameters.modulators.inputs;
    inputs = otherInputs_;
    inputs.set(static_cast<int>(Input::PitchWheel)).set(static_cast<int>(Input::PitchWheelSensitivity));
    for (std::size_t controller = 0; controller < 128; ++controller) {
        inputs[controller] = detail().usedControllers[controller];
    }
    std::vector<Modulator>& modulators = contents_.modulators.emplace_back();
    for (const Modulator& modulator : defaultModulators()) {
        const auto input = static_cast<int>(modulator.source.input);
        if (input < 128 && modulator.destination != Gen::VibLfoToPitch &&
            !(input <= kExpression ? routed_ : detail().usedControllers)[input]) {
            modulators.push_back(modulator);
            inputs.set(input);
        }
    }
    parameters.modulators.modulators = modulators;
    parameters.straightAttack = true;
    return parameters;
}

Contents PresetBuilder::finish() {
    samples_.moveTo(contents_);
    const Parameters* common = &contents_.parameters.emplace_back(commonParameters());
    const Parameters* nothing = &contents_.parameters.emplace_back();
    std::vector<Region>& regions = contents_.presets[0].regions;
    for (std::size_t i = 0; i < regions.size(); ++i) {
        regions[i].sample = &contents_.samples[sampleIndices_[i]];
        regions[i].base = common;
        regions[i].added = nothing;
    }
    if (regions.empty()) {
        faults_.add(kNoRegions, contents_.title);
    }
    return std::move(contents_);
}

}  // namespace tutti::banks::sfz
