#include "midi/effects/standards.h"

namespace tutti::midi::gm2 {
namespace {

enum Offset {
    kReverbType,
    kReverbTime,
    kChorusType = EffectMemory::kGm2Chorus,
    kRate,
    kDepth,
    kFeedback,
    kToReverb
};

struct ReverbType {
    int number;
    std::string_view name;
    std::uint8_t time;
    float damping;
};

constexpr ReverbType kReverbs[] = {{4, "Large Hall", 64, 0.3F},  {0, "Small Room", 44, 0.4F},
                                   {1, "Medium Room", 50, 0.4F}, {2, "Large Room", 56, 0.4F},
                                   {3, "Medium Hall", 64, 0.4F}, {8, "Plate", 50, 0}};

struct ChorusType {
    std::string_view name;
    /// From kRate on.
    std::array<std::uint8_t, 4> values;
    float delayMs;
};

constexpr ChorusType kChoruses[] = {{"Chorus 1", {3, 5, 0, 0}, 12},    {"Chorus 2", {9, 19, 5, 0}, 9},
                                    {"Chorus 3", {3, 19, 8, 0}, 9},    {"Chorus 4", {9, 16, 16, 0}, 7},
                                    {"FB Chorus", {2, 24, 64, 0}, 12}, {"Flanger", {1, 5, 112, 0}, 0}};

const ReverbType& reverbType(int number) {
    const auto* found = std::ranges::find(kReverbs, number, &ReverbType::number);
    return found != std::end(kReverbs) ? *found : kReverbs[0];
}

const ChorusType& chorusType(std::size_t number) {
    return kChoruses[number < std::size(kChoruses) ? number : 2];
}

}  // namespace

void setDefaults(EffectMemory& memory) noexcept {
    memory.write(EffectMemory::kGm2, kReverbType, 4);
    memory.write(EffectMemory::kGm2, kChorusType, 2);
}

void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept {
    const EffectMemory::Bytes bytes = memory[page];
    if (offset == kReverbType) {
        bytes[kReverbTime] = reverbType(bytes[offset]).time;
    } else if (offset == kChorusType) {
        std::ranges::copy(chorusType(bytes[offset]).values, &bytes[kRate]);
    }
}

void plan(const EffectMemory& memory, EffectPlan& plan) noexcept {
    const auto value = [&](Offset offset) { return static_cast<float>(memory[EffectMemory::kGm2][offset]); };
    const ReverbType& reverb = reverbType(memory[EffectMemory::kGm2][kReverbType]);
    plan[Unit::Reverb].name = reverb.name;
    plan.reverb = reverbOf(std::exp((value(kReverbTime) - 40) * 0.025F), reverb.damping, 1, 0);

    const ChorusType& chorus = chorusType(memory[EffectMemory::kGm2][kChorusType]);
    plan[Unit::Chorus].name = chorus.name;
    plan.chorus = gsChorusOf(value(kRate), value(kDepth), chorus.delayMs, value(kFeedback), 1);
    plan[Unit::Chorus].stage<Wiring>().sends[kReverbSend] = kFullSend * value(kToReverb) / 127;
}

}  // namespace tutti::midi::gm2
