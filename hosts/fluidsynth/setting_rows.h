#pragma once

#include <span>
#include <string_view>

#include "engine/settings/parameters.h"

namespace tutti::fluid {

/// Tutti's settings with FluidSynth's defaults, and those that only FluidSynth has, sorted by name. All their
/// texts end with a null. Their ids mean nothing.
std::span<const engine::Parameter> settingRows();
/// Null if there is none, or no name.
const engine::Parameter* findRow(const char* name);
/// Whether one that only FluidSynth has makes no difference.
bool isIgnored(const engine::Parameter& row);

}  // namespace tutti::fluid
