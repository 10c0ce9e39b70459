#include "hosts/plugin/lv2/midnam.h"

#include <fmt/format.h>

#include <map>

namespace tutti::lv2 {
namespace {

constexpr int kDrumChannel = 10;

/// The reader has already made names valid UTF-8 without control characters.
std::string xmlAttribute(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        const bool special = std::string_view("<>&\"").find(letter) != std::string_view::npos;
        escaped += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
    }
    return escaped;
}

/// By bank and program.
using Names = std::map<std::pair<std::int64_t, int>, std::string_view>;

std::string patchBank(const Names& presets, int bank, int msb) {
    std::string patches;
    for (int program = 0; program < 128; ++program) {
        if (const auto found = presets.find({bank, program}); found != presets.end()) {
            patches += fmt::format("<Patch Number=\"{}\" Name=\"{}\" ProgramChange=\"{}\"/>\n", program + 1,
                                   xmlAttribute(found->second), program);
        }
    }
    if (patches.empty()) {
        return patches;
    }
    return fmt::format(R"(<PatchBank Name="{}">
<MIDICommands><ControlChange Control="0" Value="{}"/><ControlChange Control="32" Value="0"/></MIDICommands>
<PatchNameList>
{}</PatchNameList>
</PatchBank>
)",
                       bank == banks::kDrumBank ? "Drum kits" : fmt::format("Bank {}", bank), msb, patches);
}

const char* nameSetOf(int channel) {
    return channel == kDrumChannel ? "Drums" : "Presets";
}

std::string nameSet(std::string_view name, const std::string& banks) {
    std::string xml = fmt::format("<ChannelNameSet Name=\"{}\">\n<AvailableForChannels>\n", name);
    for (int channel = 1; channel <= 16; ++channel) {
        xml += fmt::format("<AvailableChannel Channel=\"{}\" Available=\"{}\"/>\n", channel,
                           name == nameSetOf(channel));
    }
    return xml + "</AvailableForChannels>\n" + banks + "</ChannelNameSet>\n";
}

}  // namespace

std::string midnamDocument(std::span<const plugin::BankList::Entry> stack, std::string_view model) {
    Names presets;
    for (const plugin::BankList::Entry& entry : stack) {
        for (const banks::Preset& preset : entry.bank->presets()) {
            presets[{std::int64_t{preset.bank} + entry.file.offset, preset.program}] = preset.name;
        }
    }
    std::string assignments;
    for (int channel = 1; channel <= 16; ++channel) {
        assignments += fmt::format("<ChannelNameSetAssign Channel=\"{}\" NameSet=\"{}\"/>\n", channel,
                                   nameSetOf(channel));
    }
    std::string banks;
    for (int number = 0; number < banks::kDrumBank; ++number) {
        // These two hide the banks of their numbers.
        if (number != banks::kGm2DrumsMsb && number != banks::kGm2MelodicMsb) {
            banks += patchBank(presets, number, number);
        }
    }
    banks += patchBank(presets, banks::kDrumBank, banks::kGm2DrumsMsb);
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<MIDINameDocument>
<Author/>
<MasterDeviceNames>
<Manufacturer>Tutti</Manufacturer>
<Model>{}</Model>
<CustomDeviceMode Name="Default">
<ChannelNameSetAssignments>
{}</ChannelNameSetAssignments>
</CustomDeviceMode>
{}{}</MasterDeviceNames>
</MIDINameDocument>
)",
                       xmlAttribute(model), assignments, nameSet(nameSetOf(1), banks),
                       nameSet(nameSetOf(kDrumChannel), patchBank(presets, banks::kDrumBank, 0)));
}

}  // namespace tutti::lv2
