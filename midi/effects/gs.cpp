// The system effects and the equalizer of GS.
#include "midi/effects/standards.h"

namespace tutti::midi::gs {
namespace {

using Page = EffectMemory::ConstBytes;

enum SystemOffset {
    kReverbMacro = 0x30,
    kCharacter,
    kReverbLowPass,
    kReverbLevel,
    kReverbTime,
    kReverbFeedback,
    kPreDelay = 0x37,
    kChorusMacro,
    kChorusLowPass,
    kChorusLevel,
    kChorusFeedback,
    kChorusDelay,
    kChorusRate,
    kChorusDepth,
    kChorusToReverb,
    kChorusToDelay,
    kDelayMacro = 0x50,
    kDelayLowPass,
    kDelayTime,
    kLeftRatio,
    kRightRatio,
    kCentreLevel,
    kLeftLevel,
    kRightLevel,
    kDelayLevel,
    kDelayFeedback,
    kDelayToReverb,
};

struct Macro {
    std::string_view name;
    /// For the addresses that follow the macro's own.
    std::array<std::uint8_t, 10> values;
};

constexpr Macro kReverbMacros[] = {
    {"Room 1", {0, 3, 64, 80}},    {"Room 2", {1, 4, 64, 56}},
    {"Room 3", {2, 0, 64, 64}},    {"Hall 1", {3, 4, 64, 72}},
    {"Hall 2", {4, 0, 64, 64}},    {"Plate", {5, 0, 64, 88}},
    {"Delay", {6, 0, 64, 32, 40}}, {"Panning Delay", {7, 0, 64, 64, 32}},
};
constexpr Macro kChorusMacros[] = {
    {"Chorus 1", {0, 64, 0, 112, 3, 5}},          {"Chorus 2", {0, 64, 5, 80, 9, 19}},
    {"Chorus 3", {0, 64, 8, 80, 3, 19}},          {"Chorus 4", {0, 64, 16, 64, 9, 16}},
    {"Feedback Chorus", {0, 64, 64, 127, 2, 24}}, {"Flanger", {0, 64, 112, 127, 1, 5}},
    {"Short Delay", {0, 64, 0, 127, 0, 127}},     {"Short Delay (FB)", {0, 64, 80, 127, 0, 127}},
};
constexpr Macro kDelayMacros[] = {
    {"Delay 1", {0, 97, 1, 1, 127, 0, 0, 64, 80}},
    {"Delay 2", {0, 106, 1, 1, 127, 0, 0, 64, 80}},
    {"Delay 3", {0, 115, 1, 1, 127, 0, 0, 64, 72}},
    {"Delay 4", {0, 83, 1, 1, 127, 0, 0, 64, 72}},
    {"Pan Delay 1", {0, 105, 12, 24, 0, 125, 60, 64, 74}},
    {"Pan Delay 2", {0, 109, 12, 24, 0, 125, 60, 64, 71}},
    {"Pan Delay 3", {0, 115, 12, 24, 0, 120, 64, 64, 73}},
    {"Pan Delay 4", {0, 93, 12, 24, 0, 120, 64, 64, 72}},
    {"Delay to Reverb", {0, 109, 12, 24, 0, 114, 60, 64, 61, 36}},
    {"Pan Repeat", {0, 110, 21, 32, 97, 127, 67, 64, 40}},
};

struct MacroTable {
    int offset;
    int values;
    std::span<const Macro> macros;

    const Macro& at(std::size_t number) const { return macros[std::min(number, macros.size() - 1)]; }
};

constexpr MacroTable kReverbTable{kReverbMacro, 7, kReverbMacros};
constexpr MacroTable kChorusTable{kChorusMacro, 8, kChorusMacros};
constexpr MacroTable kDelayTable{kDelayMacro, 10, kDelayMacros};

void planReverb(Page page, EffectPlan& plan) {
    /// At a time of 64, and without the low-pass.
    struct Character {
        float seconds;
        float damping;
        float level;
    };
    constexpr Character kRooms[] = {{1.0F, 0.3F, 0.9F}, {1.6F, 0.3F, 0.7F}, {1.7F, 0.3F, 0.75F},
                                    {1.9F, 0.3F, 1.3F}, {2.1F, 0.3F, 1},    {0.8F, 0.2F, 0.7F}};
    const std::size_t character = std::min<int>(page[kCharacter], 7);
    const auto time = static_cast<float>(page[kReverbTime]);
    plan[Unit::Reverb].name = kReverbMacros[character].name;
    if (character < std::size(kRooms)) {
        plan.reverb = reverbOf(kRooms[character].seconds * std::exp2((time - 64) / 40),
                               kRooms[character].damping + 0.1F * static_cast<float>(page[kReverbLowPass]),
                               kRooms[character].level * levelOf(page[kReverbLevel]), page[kPreDelay]);
        return;
    }
    // The last two are echoes. GS has no other use for the variation unit.
    plan.reverb = ReverbSettings{};
    const float ms = 3.5F * std::max(time, 1.0F);
    const EchoSettings::Tap feedback{ms, 0.95F * std::pow(shareOf(page[kReverbFeedback]), 0.8F)};
    UnitPlan& unit = plan[Unit::Variation];
    unit.stage<EchoSettings>() =
        character == 6 ? threeTaps({}, {ms, 1}, {}, feedback) : threeTaps({ms / 2, 1}, {}, {ms, 1}, feedback);
    unit.stage<EchoSettings>().blend = blendOf(0, 0.9F * levelOf(page[kReverbLevel]));
    unit.stage<Wiring>().hears[kReverbSend] = kCentreGain / kFullSend;
}

void planChorus(Page page, EffectPlan& plan) {
    const auto value = [&](SystemOffset offset) { return static_cast<float>(page[offset]); };
    plan.chorus = gsChorusOf(value(kChorusRate), value(kChorusDepth), value(kChorusDelay) * 0.2F,
                             value(kChorusFeedback), levelOf(page[kChorusLevel]));
    plan[Unit::Chorus].name = kChorusTable.at(page[kChorusMacro]).name;
    plan[Unit::Chorus].stage<Wiring>().sends = {kFullSend * shareOf(page[kChorusToReverb]), 0,
                                                shareOf(page[kChorusToDelay])};
}

void planDelay(Page page, UnitPlan& unit) {
    const float ms = stepped(
        page[kDelayTime], 0,
        {{20, 0.1F}, {35, 0.2F}, {45, 0.5F}, {55, 1}, {70, 2}, {80, 5}, {90, 10}, {105, 20}, {115, 50}});
    const auto side = [&](int ratio, int level) {
        return EchoSettings::Tap{std::min(ms * static_cast<float>(page[ratio]) / 24, 1000.0F),
                                 shareOf(page[level])};
    };
    auto& echo = unit.stage<EchoSettings>() =
        threeTaps(side(kLeftRatio, kLeftLevel), {ms, shareOf(page[kCentreLevel])},
                  side(kRightRatio, kRightLevel), {ms, signedOf(page[kDelayFeedback]) / 66});
    echo.blend = blendOf(0, levelOf(page[kDelayLevel]));
    echo.dampingHz = page[kDelayLowPass] == 0
                         ? echo.dampingHz
                         : 8000 * std::pow(0.63F, std::min<float>(page[kDelayLowPass], 7));
    unit.name = kDelayTable.at(page[kDelayMacro]).name;
    unit.stage<Wiring>() = {.hears = {0, 0, kCentreGain},
                            .sends = {kFullSend * shareOf(page[kDelayToReverb])}};
}

}  // namespace

void setDefaults(EffectMemory& memory) noexcept {
    constexpr int kInsertionToReverb = 0x17;
    memory.write(EffectMemory::kGsSystem, kReverbMacro, 4);
    memory.write(EffectMemory::kGsSystem, kChorusMacro, 2);
    memory.write(EffectMemory::kGsSystem, kDelayMacro, 0);
    std::ranges::copy(std::array{0, 64, 0, 64}, memory[EffectMemory::kGsEqualizer].begin());
    std::ranges::copy(std::array{40, 0, 0, 0, 0, 64, 0, 64, 1},
                      &memory[EffectMemory::kGsInsertion][kInsertionToReverb]);
    setInsertionDefaults(memory[EffectMemory::kGsInsertion]);
}

void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept {
    if (page == EffectMemory::kGsInsertion && offset <= 1) {
        setInsertionDefaults(memory[page]);
    }
    for (const MacroTable& table : {kReverbTable, kChorusTable, kDelayTable}) {
        if (page == EffectMemory::kGsSystem && offset == table.offset) {
            std::copy_n(table.at(memory[page][offset]).values.begin(), table.values,
                        &memory[page][offset + 1]);
        }
    }
}

void plan(const EffectMemory& memory, const Channel& player, EffectPlan& plan) noexcept {
    using enum EqualizerSettings::Shape;
    planReverb(memory[EffectMemory::kGsSystem], plan);
    planChorus(memory[EffectMemory::kGsSystem], plan);
    planDelay(memory[EffectMemory::kGsSystem], plan[Unit::Delay]);
    plan.delaySend = true;
    planInsertion(memory[EffectMemory::kGsInsertion], player, plan[Unit::Insertion1]);

    const Page bands = memory[EffectMemory::kGsEqualizer];
    equalize(plan[Unit::Equalizer], 0, {LowShelf, bands[0] == 0 ? 200.0F : 400.0F, signedOf(bands[1])});
    equalize(plan[Unit::Equalizer], 1, {HighShelf, bands[2] == 0 ? 3000.0F : 6000.0F, signedOf(bands[3])});
    plan[Unit::Equalizer].name = bands[1] != 64 || bands[3] != 64 ? "2 bands" : "";
}

}  // namespace tutti::midi::gs
