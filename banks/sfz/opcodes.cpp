#include "banks/sfz/opcodes.h"

#include <cmath>
#include <unordered_map>

#include "banks/bank_limits.h"
#include "base/printable.h"
#include "base/units.h"

namespace tutti::banks::sfz {
namespace {

using Setter = void (*)(Draft&, Value&);

constexpr int kMostFrames = kMaxSampleFrames;
constexpr int kMostVoices = 65535;

/// The values that opcodes set by name, and that controllers can move.
const std::unordered_map<std::string, int>& targets() {
    static const auto kTargets = [] {
        std::unordered_map<std::string, int> names{{"delay", target::kWait},
                                                   {"offset", target::kOffset},
                                                   {"tune", target::kTune},
                                                   {"pitch", target::kTune},
                                                   {"volume", target::kVolume},
                                                   {"gain", target::kVolume},
                                                   {"amplitude", target::kAmplitude},
                                                   {"pan", target::kPan},
                                                   {"width", target::kWidth},
                                                   {"position", target::kPosition},
                                                   {"ampveltrack", target::kVelocityTracking},
                                                   {"effect1", target::kReverb},
                                                   {"effect2", target::kChorus},
                                                   {"cutoff", target::kCutoff},
                                                   {"resonance", target::kResonance}};
        const auto add = [&](int place, std::initializer_list<std::string> owners,
                             std::initializer_list<const char*> parts) {
            for (const std::string& owner : owners) {
                for (const char* part : parts) {
                    names[owner + part] = place++;
                }
            }
        };
        add(target::kVolumeEnvelope, {"ampeg", "fileg", "pitcheg"},
            {"delay", "start", "attack", "hold", "decay", "sustain", "release", "depth"});
        add(target::kVolumeLfo, {"amplfo", "fillfo", "pitchlfo"}, {"delay", "fade", "freq", "depth"});
        add(target::kEqualizer, {"eq1", "eq2", "eq3"}, {"freq", "bw", "gain"});
        return names;
    }();
    return kTargets;
}

/// Of the name that is left without `ending`.
std::optional<int> targetBefore(const std::string& name, std::string_view ending = {}) {
    const auto found = name.ends_with(ending) ? targets().find(name.substr(0, name.size() - ending.size()))
                                              : targets().end();
    return found != targets().end() ? std::optional(found->second) : std::nullopt;
}

/// The element that `matches`, which is added if need be.
template <class Element>
Element& findOrAdd(std::vector<Element>& list, const Element& fresh, auto matches) {
    const auto found = std::ranges::find_if(list, matches);
    return found != list.end() ? *found : list.emplace_back(fresh);
}

Draft::OpenRoute& routeOf(Draft& draft, Control control, int to, bool byNumber) {
    return findOrAdd(draft.routes, {{control, static_cast<std::uint8_t>(to)}, byNumber},
                     [&](const Draft::OpenRoute& route) {
                         return route.control == control && route.target == to && route.byNumber == byNumber;
                     });
}

void setAmount(Draft::OpenRoute& route, Value& value) {
    route.amount = value.real();
    route.hasAmount = true;
}

void setLimit(std::vector<ControlRange>& ranges, Control control, bool high, Value& value) {
    ControlRange& range =
        findOrAdd(ranges, {control}, [&](const ControlRange& each) { return each.control == control; });
    const bool continuous = control == Control::Chance || control == Control::Tempo;
    (high ? range.beyond : range.low) = value.real() + (high && !continuous ? 1.0F : 0);
}

void setFade(Draft& draft, Control control, bool rises, bool high, float position) {
    const float rest = rises ? 0 : 127;
    Crossfade& fade =
        findOrAdd(draft.detail.crossfades, {control, rises, true, rest, rest},
                  [&](const Crossfade& each) { return each.control == control && each.rises == rises; });
    (high ? fade.high : fade.low) = position;
}

std::array<float, 2>& bendOf(Draft& draft) {
    return draft.detail.bend ? *draft.detail.bend : draft.detail.bend.emplace(std::array{-200.0F, 200.0F});
}

std::array<int, 2>& switchOf(Draft& draft) {
    auto& keys = draft.detail.conditions.lastSwitch;
    return keys ? *keys : keys.emplace(std::array{0, 127});
}

/// One with more poles, or another that Tutti lacks, becomes the nearest.
void setFilterType(Draft& draft, Value& value) {
    const int type = value.choice({"lpf2p", "hpf2p", "bpf2p", "brf2p", "lpf1p", "hpf1p"});
    const std::string family = lowerCase(value.text().substr(0, 3));
    const int nearest = family == "lpf"   ? 0
                        : family == "hpf" ? 1
                        : family == "bpf" ? 2
                        : family == "brf" ? 3
                                          : -1;
    draft.detail.filter = static_cast<RegionDetail::Filter>(1 + (value.failed() ? nearest : type));
}

/// In hertz, or the name of a note.
void setCutoff(Draft& draft, Value& value) {
    draft.hasCutoff = true;
    draft.detail.values[target::kCutoff] =
        value.isNumber() ? 1200 * std::log2(std::max(value.real(), 1.0F) / kZeroCentsHertz)
                         : static_cast<float>(100 * value.key());
}

void ignore(Draft& /*draft*/, Value& /*value*/) {}

// clang-format off
const std::unordered_map<std::string_view, Setter> kSetters{
    {"key", [](Draft& d, Value& v) { d.keys = {v.key(), v.key()}; d.detail.rootKey = static_cast<float>(v.key()); }},
    {"lokey", [](Draft& d, Value& v) { d.keys[0] = v.key(); }},
    {"hikey", [](Draft& d, Value& v) { d.keys[1] = v.key(); }},
    {"lovel", [](Draft& d, Value& v) { d.velocities[0] = v.whole(0, 128); }},
    {"hivel", [](Draft& d, Value& v) { d.velocities[1] = v.whole(0, 127); }},
    {"trigger", [](Draft& d, Value& v) { d.detail.conditions.trigger =
        Conditions::Trigger(v.choice({"attack", "first", "legato", "release", "releasekey"})); }},
    {"rtdead", [](Draft& d, Value& v) { d.detail.conditions.afterSilence = v.isOn(); }},
    {"seqlength", [](Draft& d, Value& v) { d.detail.conditions.turns = v.whole(1, kMostVoices); }},
    {"seqposition", [](Draft& d, Value& v) { d.detail.conditions.turn = v.whole(1, kMostVoices); }},
    {"swlokey", [](Draft& d, Value& v) { d.lowestSwitch = v.key(); }},
    {"swhikey", [](Draft& d, Value& v) { d.highestSwitch = v.key(); }},
    {"swdefault", [](Draft& d, Value& v) { d.firstSwitch = v.key(); }},
    {"swlabel", [](Draft& d, Value& v) { d.switchLabel = printable(v.text().substr(0, kLongestLabel)); }},
    {"swlast", [](Draft& d, Value& v) { switchOf(d) = {v.key(), v.key()}; }},
    {"swlolast", [](Draft& d, Value& v) { switchOf(d)[0] = v.key(); }},
    {"swhilast", [](Draft& d, Value& v) { switchOf(d)[1] = v.key(); }},
    {"swdown", [](Draft& d, Value& v) { d.detail.conditions.keyDown = std::clamp(v.key(), 0, 127); }},
    {"swup", [](Draft& d, Value& v) { d.detail.conditions.keyUp = std::clamp(v.key(), 0, 127); }},
    {"swprevious", [](Draft& d, Value& v) { d.detail.conditions.previousKey = v.key(); }},
    {"swvel", [](Draft& d, Value& v) { d.detail.conditions.previousVelocity = v.choice({"current", "previous"}) == 1; }},

    {"group", [](Draft& d, Value& v) { d.detail.endings.group = std::llround(v.number()); }},
    {"polyphonygroup", [](Draft& d, Value& v) { d.detail.endings.group = std::llround(v.number()); }},
    {"offby", [](Draft& d, Value& v) { d.detail.endings.endedBy = std::llround(v.number()); }},
    {"offmode", [](Draft& d, Value& v) { d.offMode = Draft::OffMode(v.choice({"fast", "normal", "time"})); }},
    {"offtime", [](Draft& d, Value& v) { d.offMode = Draft::OffMode::Time; d.offSeconds = v.real(); }},
    {"offshape", [](Draft& d, Value& v) { d.detail.endings.steepness = std::clamp(-v.real(), 0.5F, 30.0F); }},
    {"polyphony", [](Draft& d, Value& v) { d.detail.endings.polyphony = v.whole(0, kMostVoices);
                                           d.detail.endings.scope = d.header; }},
    {"notepolyphony", [](Draft& d, Value& v) { d.detail.endings.notePolyphony = v.whole(0, kMostVoices); }},
    {"noteselfmask", [](Draft& d, Value& v) { d.detail.endings.sparesLouder = v.isOn(); }},
    {"sustainsw", [](Draft& d, Value& v) { d.detail.endings.sustain = v.isOn(); }},
    {"sostenutosw", [](Draft& d, Value& v) { d.detail.endings.sostenuto = v.isOn(); }},

    {"end", [](Draft& d, Value& v) { d.detail.end = v.whole(-1, kMostFrames) + 1; }},
    {"count", [](Draft& d, Value& v) { d.count = v.whole(0, kMostFrames); }},
    {"loopcount", [](Draft& d, Value& v) { d.detail.repeats = v.whole(0, kMostFrames); }},
    {"loopstart", [](Draft& d, Value& v) { d.loopStart = v.whole(0, kMostFrames); }},
    {"loopend", [](Draft& d, Value& v) { d.loopEnd = v.whole(0, kMostFrames) + 1; }},
    {"loopmode", [](Draft& d, Value& v) { d.loopMode =
        Draft::LoopMode(v.choice({"noloop", "oneshot", "loopcontinuous", "loopsustain"})); }},
    {"syncbeats", [](Draft& d, Value& v) { d.detail.syncBeats = std::clamp(v.real(), 0.0F, 32.0F); }},
    {"syncoffset", [](Draft& d, Value& v) { d.detail.syncOffset = std::clamp(v.real(), 0.0F, 32.0F); }},

    {"transpose", [](Draft& d, Value& v) { d.transposition = v.real(); }},
    {"pitchkeycenter", [](Draft& d, Value& v) { d.rootFromSample = sameWord(v.text(), "sample");
                                                d.detail.rootKey = d.rootFromSample ? 60 : static_cast<float>(v.key()); }},
    {"pitchkeytrack", [](Draft& d, Value& v) { d.detail.centsPerKey = v.real(); }},
    {"benddown", [](Draft& d, Value& v) { bendOf(d)[0] = v.real(); }},
    {"bendup", [](Draft& d, Value& v) { bendOf(d)[1] = v.real(); }},
    {"bendstep", [](Draft& d, Value& v) { d.detail.bendStep = std::max(v.real(), 1.0F); }},

    {"filtype", setFilterType},
    {"cutoff", setCutoff},
    {"ampkeytrack", [](Draft& d, Value& v) { d.tracking[0].perKey = v.real(); }},
    {"ampkeycenter", [](Draft& d, Value& v) { d.tracking[0].centre = v.key(); }},
    {"filkeytrack", [](Draft& d, Value& v) { d.tracking[1].perKey = v.real(); }},
    {"filkeycenter", [](Draft& d, Value& v) { d.tracking[1].centre = v.key(); }},
    {"pankeytrack", [](Draft& d, Value& v) { d.tracking[2].perKey = v.real(); }},
    {"pankeycenter", [](Draft& d, Value& v) { d.tracking[2].centre = v.key(); }},
    {"rtdecay", [](Draft& d, Value& v) { d.detail.releaseDecay = std::clamp(v.real(), 0.0F, 200.0F); }},
    {"ampegdynamic", [](Draft& d, Value& v) { d.detail.dynamicEnvelopes = v.isOn(); }},
    {"xfkeycurve", [](Draft& d, Value& v) { d.fadesByPower[0] = v.choice({"power", "gain"}) == 0; }},
    {"xfvelcurve", [](Draft& d, Value& v) { d.fadesByPower[1] = v.choice({"power", "gain"}) == 0; }},
    {"xfcccurve", [](Draft& d, Value& v) { d.fadesByPower[2] = v.choice({"power", "gain"}) == 0; }},

    // Only editors show these.
    {"globallabel", ignore}, {"masterlabel", ignore}, {"grouplabel", ignore}, {"regionlabel", ignore},
};
// clang-format on

/// Routes with names of their own.
struct NamedRoute {
    std::string_view name;
    Control control;
    int to;
};

constexpr NamedRoute kNamedRoutes[] = {{"pitchveltrack", Control::Velocity, target::kTune},
                                       {"filveltrack", Control::Velocity, target::kCutoff},
                                       {"panveltrack", Control::Velocity, target::kPan},
                                       {"pitchrandom", Control::BipolarRandom, target::kTune},
                                       {"filrandom", Control::Random, target::kCutoff},
                                       {"amprandom", Control::Random, target::kVolume},
                                       {"delayrandom", Control::Random, target::kWait},
                                       {"offsetrandom", Control::Random, target::kOffset}};

/// Each has a `lo` and a `hi` opcode.
constexpr std::pair<std::string_view, Control> kLimited[] = {{"chan", Control::Channel},
                                                             {"prog", Control::Program},
                                                             {"bend", Control::Bend},
                                                             {"chanaft", Control::ChannelPressure},
                                                             {"polyaft", Control::KeyPressure},
                                                             {"rand", Control::Chance},
                                                             {"bpm", Control::Tempo}};

/// One whose name ends in `cc` and a number.
bool applyNumbered(Draft& draft, const std::string& stem, Control control, Value& value) {
    for (const bool high : {false, true}) {
        const std::string limit = high ? "hicc" : "locc";
        if (stem == limit || stem == "on" + limit || stem == "start" + limit) {
            setLimit(stem == limit ? draft.detail.conditions.ranges : draft.detail.conditions.starters,
                     control, high, value);
            return true;
        }
        if (stem == "xfin" + limit || stem == "xfout" + limit) {
            setFade(draft, control, stem == "xfin" + limit, high, value.real());
            return true;
        }
    }
    if (const auto curved = targetBefore(stem, "curvecc")) {
        routeOf(draft, control, *curved, true).curve = value.whole(0, 255);
    } else if (const auto stepped = targetBefore(stem, "stepcc")) {
        routeOf(draft, control, *stepped, true).step = std::abs(value.real());
    } else if (const auto moved =
                   targetBefore(stem, "oncc") ? targetBefore(stem, "oncc") : targetBefore(stem, "cc")) {
        setAmount(routeOf(draft, control, *moved, true), value);
    } else {
        return false;
    }
    return true;
}

bool applyRange(Draft& draft, const std::string& name, Value& value) {
    for (const bool high : {false, true}) {
        const std::string limit = high ? "hi" : "lo";
        for (const auto& [what, control] : kLimited) {
            if (name.starts_with(limit) && std::string_view(name).substr(2) == what) {
                setLimit(draft.detail.conditions.ranges, control, high, value);
                return true;
            }
        }
        for (const bool rises : {false, true}) {
            const std::string fade = (rises ? "xfin" : "xfout") + limit;
            if (const bool byKey = name == fade + "key"; byKey || name == fade + "vel") {
                setFade(draft, byKey ? Control::Key : Control::Velocity, rises, high,
                        byKey ? static_cast<float>(value.key()) : value.real());
                return true;
            }
        }
    }
    return false;
}

bool applyRoute(Draft& draft, std::string name, Value& value) {
    if (const NamedRoute* named = std::ranges::find(kNamedRoutes, name, &NamedRoute::name);
        named != std::end(kNamedRoutes)) {
        setAmount(routeOf(draft, named->control, named->to, false), value);
        return true;
    }
    // ampeg_vel2attack is the attack by velocity.
    if (const std::size_t at = name.find("vel2"); at != std::string::npos) {
        name.erase(at, 4).append("vel2");
    }
    for (const auto& [ending, control] : {std::pair{"vel2", Control::Velocity},
                                          {"chanaft", Control::ChannelPressure},
                                          {"polyaft", Control::KeyPressure}}) {
        if (const std::optional<int> to = targetBefore(name, ending)) {
            setAmount(routeOf(draft, control, *to, false), value);
            return true;
        }
    }
    return false;
}

bool applyToLevel(Draft& draft, std::string_view name, Value& value) {
    for (std::size_t level = 0; const std::string_view owner : {"global", "master", "group"}) {
        const std::string_view what = name.starts_with(owner) ? name.substr(owner.size()) : "";
        if (what == "volume" || what == "amplitude" || what == "tune") {
            (what == "volume" ? draft.volumes
             : what == "tune" ? draft.tunings
                              : draft.amplitudes)[level] = value.real();
            return true;
        }
        ++level;
    }
    return false;
}

}  // namespace

Draft::Draft() {
    TargetValues& values = detail.values;
    for (const int percentage :
         {target::kAmplitude, target::kWidth, target::kVelocityTracking,
          target::kVolumeEnvelope + target::kSustain, target::kCutoffEnvelope + target::kSustain,
          target::kPitchEnvelope + target::kSustain}) {
        values[percentage] = 100;
    }
    for (int band = target::kEqualizer; const float hertz : {50.0F, 500.0F, 5000.0F}) {
        values[band + target::kBandHertz] = hertz;
        values[band + target::kBandWidth] = 1;
        band += target::kBandSize;
    }
    detail.filter = RegionDetail::Filter::LowPass;
}

std::size_t Draft::size() const noexcept {
    return routes.size() + velocityPoints.size() + detail.crossfades.size() +
           detail.conditions.ranges.size() + detail.conditions.starters.size();
}

bool applyOpcode(Draft& draft, const OpcodeName& name, Value& value) {
    if (const auto setter = kSetters.find(name.whole); setter != kSetters.end()) {
        setter->second(draft, value);
    } else if (const std::optional<int> place = targetBefore(name.whole)) {
        draft.detail.values[*place] = value.real();
    } else if (name.stem == "ampvelcurve" && name.number >= 0 && name.number < 128) {
        draft.velocityPoints[name.number] = std::clamp(value.real(), 0.0F, 1.0F);
    } else if (name.number >= 0) {
        return name.number <= static_cast<int>(Control::Alternate) &&
               applyNumbered(draft, name.stem, static_cast<Control>(name.number), value);
    } else {
        return applyRoute(draft, name.whole, value) || applyRange(draft, name.whole, value) ||
               applyToLevel(draft, name.whole, value);
    }
    return true;
}

}  // namespace tutti::banks::sfz
