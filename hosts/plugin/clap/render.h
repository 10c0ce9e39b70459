// CLAP's render extension, which dpf-source does not declare. By it a host says that it exports.
#pragma once

#include <clap/plugin.h>

#include <cstdint>

namespace tutti::clap {

inline constexpr const char* kRenderExtension = "clap.render";
inline constexpr std::int32_t kRenderOffline = 1;

/// Both are for the main thread.
struct RenderExtension {
    bool (*needsRealTime)(const clap_plugin* plugin);
    bool (*setMode)(const clap_plugin* plugin, std::int32_t mode);
};

}  // namespace tutti::clap
