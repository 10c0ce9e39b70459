// XG's blocks of effects: where each keeps its parameters, and how they are wired.
#include "midi/effects/standards.h"

namespace tutti::midi::xg {
namespace {

using enum EffectMemory::Page;
using Page = EffectMemory::ConstBytes;

/// An offset of 0 stands for none.
struct Block {
    EffectMemory::Page page;
    int type;
    /// Of parameters 1 to 10 in one byte each, of the same in two bytes each, and of 11 to 16.
    int narrow;
    int wide;
    int rest;
    /// The part that plays through it, and then how far wheel, bend, pressure and two controllers move it.
    int part = 0;
};

constexpr Block kReverbBlock{kXgSystem, 0x00, 0x02, 0, 0x10};
constexpr Block kChorusBlock{kXgSystem, 0x20, 0x22, 0, 0x30};
/// In the order of Unit.
constexpr Block kRacks[] = {{kXgInsertion1, 0, 0x02, 0x30, 0x20, 0x0C},
                            {kXgInsertion2, 0, 0x02, 0x30, 0x20, 0x0C},
                            {kXgSystem, 0x40, 0, 0x42, 0x70, 0x5B}};
constexpr int kFirstTen = 10;
constexpr int kNoPart = 127;

enum SystemOffset {
    kReverbReturn = 0x0C,
    kChorusReturn = 0x2C,
    kChorusToReverb = 0x2E,
    kVariationReturn = 0x56,
    kVariationPan,
    kVariationToReverb,
    kVariationToChorus,
    kConnection
};

struct EqualizerType {
    std::string_view name;
    std::array<std::uint8_t, 5> gains;
    std::array<std::uint8_t, 5> frequencies;
};

constexpr EqualizerType kEqualizers[] = {
    {"5 bands", {64, 64, 64, 64, 64}, {12, 28, 34, 46, 52}},
    {"Jazz", {58, 66, 68, 60, 58}, {8, 16, 33, 44, 50}},
    {"Pops", {68, 60, 67, 60, 70}, {16, 24, 34, 40, 48}},
    {"Rock", {71, 68, 60, 68, 66}, {16, 20, 36, 41, 50}},
    {"Concert", {67, 68, 64, 66, 61}, {12, 24, 34, 50, 52}},
};

const EqualizerType& equalizerIn(Page page) {
    return kEqualizers[page[0] < std::size(kEqualizers) ? page[0] : 0];
}

const Type& typeIn(const EffectMemory& memory, const Block& block) {
    return typeOf(memory[block.page][block.type], memory[block.page][block.type + 1]);
}

Values valuesIn(const EffectMemory& memory, const Block& block) {
    const Page page = memory[block.page];
    Values values{};
    for (int i = 0; i < kFirstTen; ++i) {
        values[i] = block.wide != 0 ? 128 * page[block.wide + 2 * i] + page[block.wide + 2 * i + 1]
                                    : page[block.narrow + i];
    }
    std::copy_n(&page[block.rest], values.size() - kFirstTen, &values[kFirstTen]);
    return values;
}

void store(EffectMemory::Bytes page, const Block& block, int index, int value) {
    if (index >= kFirstTen) {
        page[block.rest + index - kFirstTen] = static_cast<std::uint8_t>(value);
    } else if (block.wide != 0) {
        page[block.wide + 2 * index] = static_cast<std::uint8_t>(value >> 7);
        page[block.wide + 2 * index + 1] = static_cast<std::uint8_t>(value & 127);
    } else {
        page[block.narrow + index] = static_cast<std::uint8_t>(value & 127);
    }
}

void planReverb(const EffectMemory& memory, EffectPlan& plan) {
    const Type& type = typeIn(memory, kReverbBlock);
    const Values v = valuesIn(memory, kReverbBlock);
    plan[Unit::Reverb].name = type.name;
    plan[Unit::Reverb].fit = isReverb(type) || type.number == 0 ? Fit::Own : Fit::Nearest;
    const Values& room = isReverb(type) ? v : typeOf(1, 0).defaults;
    // The darker the low-pass and the sooner the treble dies, the more damping.
    const float damping =
        static_cast<float>(56 - room[4]) / 40 + static_cast<float>(10 - std::clamp(room[13], 1, 10)) / 16;
    plan.reverb = reverbOf(stepped(room[0], 0.3F, {{47, 0.1F}, {57, 0.5F}, {67, 1}, {69, 5}}), damping,
                           levelOf(memory[kXgSystem][kReverbReturn]),
                           1.575F * static_cast<float>(std::min(room[2], 63)));
    plan.reverb->active = type.number != 0;
}

void planChorus(const EffectMemory& memory, EffectPlan& plan) {
    const Type& type = typeIn(memory, kChorusBlock);
    UnitPlan rack;
    if (type.build != nullptr) {
        type.build(valuesIn(memory, kChorusBlock), rack);
    }
    const bool own = rack.stage<FlangerSettings>().blend != Blend{};
    if (!own) {
        typeOf(0x41, 0).build(typeOf(0x41, 0).defaults, rack);
    }
    const auto& sweep = rack.stage<FlangerSettings>();
    plan.chorus = chorusOf(sweep.speedHz, sweep.depthMs, sweep.delayMs, sweep.feedback,
                           levelOf(memory[kXgSystem][kChorusReturn]));
    plan.chorus->active = type.number != 0;
    plan[Unit::Chorus].name = type.name;
    plan[Unit::Chorus].fit = own || type.number == 0 ? type.fit : Fit::Nearest;
    plan[Unit::Chorus].stage<Wiring>().sends[kReverbSend] =
        kFullSend * levelOf(memory[kXgSystem][kChorusToReverb]);
}

void buildRack(const Type& type, const Values& values, UnitPlan& plan) {
    plan.name = type.number == 0 ? "" : type.name;
    plan.fit = isReverb(type) ? Fit::Nearest : type.fit;
    if (type.build != nullptr) {
        type.build(values, plan);
    }
}

void planInsertion(const EffectMemory& memory, const Block& block, const Channel& part, UnitPlan& plan) {
    const Type& type = typeIn(memory, block);
    Values values = valuesIn(memory, block);
    const std::array controls{part.controllers[cc::kModulation], (part.bend - cc::kWideCentre) / 64,
                              part.pressure, part.controllers[part.values[Part::kFirstSource]],
                              part.controllers[part.values[Part::kSecondSource]]};
    float moved = 0;
    for (std::size_t i = 0; i < controls.size(); ++i) {
        moved += controls[i] * signedOf(memory[block.page][block.part + 1 + i]) / 63;
    }
    values[type.controlled] = std::clamp<int>(values[type.controlled] + std::lround(moved), 0, 127);
    // The part's sends are taken after the effect.
    plan.stage<Wiring>().sends = {kFullSend * part.controllers[cc::kReverbDepth] / 127,
                                  kFullSend * part.controllers[cc::kChorusDepth] / 127,
                                  part.controllers[cc::kDelayDepth] / 127};
    buildRack(type, values, plan);
}

void planSystemVariation(const EffectMemory& memory, EffectPlan& plan) {
    constexpr int kDryOrWet = 9;
    const Page page = memory[kXgSystem];
    const Type& type = typeIn(memory, kRacks[2]);
    Values values = valuesIn(memory, kRacks[2]);
    values[kDryOrWet] = 127;
    UnitPlan& unit = plan[Unit::Variation];
    buildRack(type, values, unit);
    const float level = levelOf(page[kVariationReturn]);
    if (unit.stage<Wiring>().sends[kReverbSend] > 0) {
        // A reverb has no sound of its own here, and passes its send on.
        plan[Unit::Reverb].stage<Wiring>().hears[kDelaySend] = kFullSend * level;
    } else if (type.number != 0) {
        setOutput(unit, level, page[kVariationPan]);
        unit.stage<Wiring>() = {.hears = {0, 0, kCentreGain},
                                .sends = {kFullSend * levelOf(page[kVariationToReverb]),
                                          kFullSend * levelOf(page[kVariationToChorus])}};
    }
    plan.delaySend = type.number != 0;
}

void planEqualizer(Page page, UnitPlan& plan) {
    using enum EqualizerSettings::Shape;
    for (int band = 0; band < 5; ++band) {
        const std::uint8_t* gain = &page[1 + 4 * band];
        const bool shelves = (band == 0 || band == 4) && gain[3] == 0;
        equalize(plan, band,
                 {!shelves    ? Peak
                  : band == 0 ? LowShelf
                              : HighShelf,
                  hertzOf(gain[1]), signedOf(gain[0]), shelves ? 0.7F : static_cast<float>(gain[2]) / 10});
    }
    plan.name = plan.stage<EqualizerSettings>().blend != Blend{} ? equalizerIn(page).name : "";
}

}  // namespace

void setDefaults(EffectMemory& memory) noexcept {
    memory.write(kXgSystem, kReverbBlock.type, 0x01);
    memory.write(kXgSystem, kChorusBlock.type, 0x41);
    for (const int offset : {kReverbReturn, kChorusReturn, kVariationReturn, kVariationPan}) {
        memory[kXgSystem][offset] = 64;
    }
    for (const Block& block : kRacks) {
        memory.write(block.page, block.type, block.page == kXgSystem ? 0x05 : 0x49);
        std::ranges::copy(std::array{kNoPart, 64, 64, 64, 64, 64}, &memory[block.page][block.part]);
    }
    memory.write(kXgEqualizer, 0, 0);
}

void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept {
    for (const Block& block : {kReverbBlock, kChorusBlock, kRacks[0], kRacks[1], kRacks[2]}) {
        if (block.page != page) {
            continue;
        }
        if (offset == block.type || offset == block.type + 1) {
            for (int index = 0; const int value : typeIn(memory, block).defaults) {
                store(memory[page], block, index++, value);
            }
        } else if (block.narrow != 0 && offset >= block.narrow && offset < block.narrow + kFirstTen) {
            store(memory[page], block, offset - block.narrow, memory[page][offset]);
        }
    }
    for (int band = 0; page == kXgEqualizer && offset == 0 && band < 5; ++band) {
        const EqualizerType& type = equalizerIn(memory[page]);
        std::ranges::copy(std::array<std::uint8_t, 4>{type.gains[band], type.frequencies[band], 7, 0},
                          &memory[page][1 + 4 * band]);
    }
}

std::optional<int> insertedPart(const EffectMemory& memory, Unit unit) noexcept {
    const Block& block = kRacks[static_cast<int>(unit)];
    const int part = memory[block.page][block.part];
    const bool system = unit == Unit::Variation && memory[kXgSystem][kConnection] != 0;
    return part < kAddressedParts && !system ? std::optional(part) : std::nullopt;
}

void plan(const EffectMemory& memory, std::span<const Channel> parts, EffectPlan& plan) noexcept {
    planReverb(memory, plan);
    planChorus(memory, plan);
    planEqualizer(memory[kXgEqualizer], plan[Unit::Equalizer]);
    for (const Unit unit : {Unit::Insertion1, Unit::Insertion2, Unit::Variation}) {
        if (const std::optional<int> part = insertedPart(memory, unit); part && *part < std::ssize(parts)) {
            planInsertion(memory, kRacks[static_cast<int>(unit)], parts[*part], plan[unit]);
        }
    }
    if (memory[kXgSystem][kConnection] != 0) {
        planSystemVariation(memory, plan);
    }
}

}  // namespace tutti::midi::xg
