#pragma once

#include "hosts/plugin/vst3/plugin.h"

namespace tutti::vst3 {

/// The window behind VST3's interfaces. It keeps `plugin` alive.
v3_plugin_view** makeView(Plugin& plugin);

}  // namespace tutti::vst3
