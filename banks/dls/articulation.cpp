#include "banks/dls/articulation.h"

#include <cmath>
#include <optional>

#include "banks/default_modulators.h"
#include "base/fields.h"

namespace tutti::banks::dls {
namespace {

enum SourceId {
    kNone,
    kLfo,
    kVelocity,
    kKey,
    kModEnvelope = 5,
    kWheel,
    kKeyPressure,
    kChannelPressure,
    kVibrato,
    kFirstController = 0x80,
    kBendRange = 0x100,
    kFineTuning,
    kCoarseTuning
};
enum DestinationId { kGain = 1, kPitch = 3, kKeyNumber = 5, kShutdownTime = 0x20D, kCutoff = 0x500 };

/// All are in the generator's unit, and where that runs the other way they are reversed.
struct Destination {
    int id;
    Gen gen;
    bool reversed = false;
};

constexpr Destination kDestinations[] = {{kGain, Gen::Attenuation, true},
                                         {kPitch, Gen::FineTune},
                                         {4, Gen::Pan},
                                         {0x80, Gen::ChorusSend},
                                         {0x81, Gen::ReverbSend},
                                         {0x104, Gen::ModLfoFrequency},
                                         {0x105, Gen::ModLfoDelay},
                                         {0x114, Gen::VibLfoFrequency},
                                         {0x115, Gen::VibLfoDelay},
                                         {0x206, Gen::VolEnvAttack},
                                         {0x207, Gen::VolEnvDecay},
                                         {0x209, Gen::VolEnvRelease},
                                         {0x20A, Gen::VolEnvSustain, true},
                                         {0x20B, Gen::VolEnvDelay},
                                         {0x20C, Gen::VolEnvHold},
                                         {0x30A, Gen::ModEnvAttack},
                                         {0x30B, Gen::ModEnvDecay},
                                         {0x30D, Gen::ModEnvRelease},
                                         {0x30E, Gen::ModEnvSustain, true},
                                         {0x30F, Gen::ModEnvDelay},
                                         {0x310, Gen::ModEnvHold},
                                         {kCutoff, Gen::Cutoff},
                                         {0x501, Gen::Resonance}};

/// What an LFO or the envelope does to a destination is a generator of its own.
struct Depth {
    int source;
    int destination;
    Gen gen;
};

constexpr Depth kDepths[] = {
    {kLfo, kPitch, Gen::ModLfoToPitch},         {kLfo, kGain, Gen::ModLfoToVolume},
    {kLfo, kCutoff, Gen::ModLfoToCutoff},       {kVibrato, kPitch, Gen::VibLfoToPitch},
    {kModEnvelope, kPitch, Gen::ModEnvToPitch}, {kModEnvelope, kCutoff, Gen::ModEnvToCutoff}};

std::int16_t rounded(float value) {
    return static_cast<std::int16_t>(std::lround(std::clamp(value, -32768.0F, 32767.0F)));
}

/// `transform` has the curve in four bits, then whether it is bipolar, then whether it is reversed.
std::optional<Source> sourceOf(int id, int transform) {
    constexpr std::pair<int, Input> kInputs[] = {{kNone, Input::None},
                                                 {kVelocity, Input::Velocity},
                                                 {kKey, Input::Key},
                                                 {kWheel, Input::PitchWheel},
                                                 {kKeyPressure, Input::KeyPressure},
                                                 {kChannelPressure, Input::ChannelPressure},
                                                 {kBendRange, Input::PitchWheelSensitivity}};
    const auto* known = std::ranges::find(kInputs, id, &std::pair<int, Input>::first);
    const bool isController = id > kFirstController && id < kFirstController + 120;
    if ((known == std::end(kInputs) && !isController) || (transform & 15) > static_cast<int>(Curve::Switch)) {
        return std::nullopt;
    }
    return id == kNone
               ? Source{}
               : Source{isController ? static_cast<Input>(id - kFirstController) : known->second,
                        static_cast<Curve>(transform & 15), (transform & 16) != 0, (transform & 32) != 0};
}

bool isVibrato(Gen gen) {
    return gen == Gen::VibLfoToPitch || gen == Gen::ModLfoToPitch;
}

}  // namespace

struct Articulation::Block {
    int source;
    int control;
    int destination;
    int sourceTransform;
    int controlTransform;
    float scale;
};

Articulation::Articulation()
    : generators(kDefaultGenerators), modulators(defaultModulators().begin(), defaultModulators().end()) {
    // 5 Hz after 10 ms.
    generators[Gen::ModLfoFrequency] = generators[Gen::VibLfoFrequency] = -851;
    generators[Gen::ModLfoDelay] = generators[Gen::VibLfoDelay] = -7973;
}

bool Articulation::read(std::string_view chunk, bool level2) {
    constexpr int kBipolar = 16;
    constexpr int kReversed = 32;
    Fields fields(chunk);
    const std::uint32_t headSize = fields.u32();
    std::uint32_t count = fields.u32();
    fields.bytes(std::max(headSize, 8U) - 8);
    bool complete = true;
    for (; count > 0 && !fields.atEnd(); --count) {
        Block block{fields.u16(), fields.u16(), fields.u16()};
        const int transform = fields.u16();
        block.sourceTransform = transform >> 10;
        block.controlTransform = transform >> 4 & 63;
        block.scale = static_cast<float>(static_cast<std::int32_t>(fields.u32())) / 65536;
        // Level 1 names only a curve, and its sources have the one direction that makes sense.
        if (const int curve = transform & 15; curve != 0 && (block.sourceTransform & 15) == 0) {
            block.sourceTransform |=
                curve | (transform == curve && block.destination == kGain ? kReversed : 0);
        }
        if (!level2 && (block.source == kWheel || block.source == kFirstController + 10)) {
            block.sourceTransform |= kBipolar;
        }
        complete = (take(block) || block.scale == 0) && complete;
    }
    return complete;
}

bool Articulation::take(const Block& block) {
    for (const Depth& depth : kDepths) {
        if (block.destination == depth.destination && block.source == depth.source) {
            return takeDepth(block, depth.gen);
        }
        if (block.destination == depth.destination && block.control == depth.source) {
            return takeDepth(
                {block.control, block.source, block.destination, 0, block.sourceTransform, block.scale},
                depth.gen);
        }
    }
    // The channel's tuning and the choke's time are the same for all banks.
    if (block.source == kFineTuning || block.source == kCoarseTuning || block.destination == kShutdownTime ||
        (block.source == kKey && block.destination == kKeyNumber)) {
        return true;
    }
    const Destination* to = std::ranges::find(kDestinations, block.destination, &Destination::id);
    const std::optional<Source> source = sourceOf(block.source, block.sourceTransform);
    const std::optional<Source> control = sourceOf(block.control, block.controlTransform);
    if (to == std::end(kDestinations) || !source || !control) {
        return false;
    }
    float amount = to->reversed ? -block.scale : block.scale;
    if (block.source == kNone && block.control == kNone) {
        constexpr float kFullSustain = 1000;
        if (to->gen == Gen::Attenuation) {
            attenuation = amount;
        } else {
            generators[to->gen] = rounded(std::min(to->reversed ? kFullSustain + amount : amount,
                                                   to->gen == Gen::Cutoff ? 13500.0F : 32767));
        }
    } else if (block.source == kKey && block.control == kNone && block.destination == kPitch) {
        generators[Gen::ScaleTuning] = rounded(amount / 128);
    } else {
        // DLS counts a key or a bend range in 128ths, and modulators in 127ths.
        amount *= block.source == kKey || block.control == kBendRange ? 127.0F / 128 : 1;
        add({.source = *source, .amountSource = *control, .amount = rounded(amount), .destination = to->gen});
    }
    return true;
}

bool Articulation::takeDepth(const Block& block, Gen depth) {
    const std::optional<Source> control = sourceOf(block.control, block.controlTransform);
    if (block.control == kNone) {
        generators[depth] = rounded(block.scale);
    } else if (control) {
        add({.source = *control, .amount = rounded(block.scale), .destination = depth});
    }
    return control.has_value();
}

void Articulation::add(const Modulator& modulator) {
    // The default vibrato of the wheel and of pressure gives way to the bank's own on either LFO.
    std::erase_if(modulators, [&](const Modulator& old) {
        return old.source.input == modulator.source.input &&
               old.amountSource.input == modulator.amountSource.input &&
               (old.destination == modulator.destination ||
                (old.isDefault && isVibrato(old.destination) && isVibrato(modulator.destination)));
    });
    if (modulators.size() < kMaxListedModulators) {
        modulators.push_back(modulator);
    }
}

}  // namespace tutti::banks::dls
