// Preset names for the host, through Ardour's midnam extension. LV2's own headers do not declare it.
#pragma once

#include <lv2/core/lv2.h>

#include <string>
#include <string_view>

#include "hosts/plugin/bank_list.h"

namespace tutti::lv2 {

inline constexpr const char* kMidnamInterfaceUri = "http://ardour.org/lv2/midnam#interface";
inline constexpr const char* kMidnamUpdateUri = "http://ardour.org/lv2/midnam#update";

/// The host's feature.
struct MidnamUpdate {
    void* handle;
    /// [run] Has the host fetch the names again.
    void (*update)(void* handle);
};

/// The plug-in's extension data. The strings come from malloc(), since early hosts pass them to free().
struct MidnamInterface {
    char* (*document)(LV2_Handle instance);
    char* (*model)(LV2_Handle instance);
    void (*release)(char* text);
};

/// A MIDI Name Document of the presets that GS bank selection reaches in a stack.
std::string midnamDocument(std::span<const plugin::BankList::Entry> stack, std::string_view model);

}  // namespace tutti::lv2
