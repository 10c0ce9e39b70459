// LV2's C interface to a Plugin. No exception crosses it.
#include <lv2/core/lv2.h>
#include <lv2/state/state.h>

#include <fmt/format.h>

#include <cstdlib>

#include "hosts/plugin/lv2/plugin.h"

namespace tutti::lv2 {
namespace {

Plugin& pluginAt(LV2_Handle handle) {
    return *static_cast<Plugin*>(handle);
}

/// False, with the cause in the log, if `action` throws.
bool succeeds(Log& log, const auto& action) noexcept {
    try {
        action();
        return true;
    } catch (const std::exception& error) {
        log.error(error.what());
        return false;
    }
}

/// Takes a path through one of the two functions of state:mapPath, if the host has that.
std::string mappedPath(Features features, auto LV2_State_Map_Path::* function, const std::string& path) {
    const auto* map = findFeature<LV2_State_Map_Path>(features, LV2_STATE__mapPath);
    char* mapped = map != nullptr ? (map->*function)(map->handle, path.c_str()) : nullptr;
    if (mapped == nullptr) {
        return path;
    }
    std::string result = mapped;
    if (const auto* free = findFeature<LV2_State_Free_Path>(features, LV2_STATE__freePath)) {
        free->free_path(free->handle, mapped);
    } else {
        std::free(mapped);
    }
    return result;
}

/// For the bank at that depth, which is 1 at the top.
std::string bankKey(std::size_t depth) {
    return kBankUri + (depth > 1 ? std::to_string(depth) : "");
}

LV2_State_Status saveState(LV2_Handle instance, LV2_State_Store_Function store, LV2_State_Handle handle,
                           std::uint32_t /*flags*/, Features features) {
    Plugin& plugin = pluginAt(instance);
    LV2_State_Status status = LV2_STATE_SUCCESS;
    const auto put = [&](const char* key, const char* type, const std::string& text, std::uint32_t flags) {
        const auto stored =
            store(handle, plugin.map(key), text.c_str(), text.size() + 1, plugin.map(type), flags);
        status = stored != LV2_STATE_SUCCESS ? stored : status;
    };
    const bool finished = succeeds(plugin.log(), [&] {
        State state = plugin.instance().save();
        state.controls.reset();  // the ports hold them
        for (std::size_t place = 0; place < state.banks.size(); ++place) {
            // Only a path under a key of its own can be mapped, and it may not be called portable.
            if (std::string& path = state.banks[place].path; !path.empty()) {
                put(bankKey(state.banks.size() - place).c_str(), LV2_ATOM__Path,
                    mappedPath(features, &LV2_State_Map_Path::abstract_path, path), LV2_STATE_IS_POD);
                path = std::filesystem::path(path).filename();
            }
        }
        put(kSetupUri, LV2_ATOM__String, encodeState(state), LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
    });
    return finished ? status : LV2_STATE_ERR_UNKNOWN;
}

/// A part that is missing gets its default. So does one that cannot be read, while the other is restored.
LV2_State_Status restoreState(LV2_Handle instance, LV2_State_Retrieve_Function retrieve,
                              LV2_State_Handle handle, std::uint32_t /*flags*/, Features features) {
    Plugin& plugin = pluginAt(instance);
    LV2_State_Status status = LV2_STATE_SUCCESS;
    const auto read = [&](const char* key, const auto& take) {
        std::size_t size = 0;
        std::uint32_t type = 0;
        std::uint32_t flags = 0;
        const void* value = retrieve(handle, plugin.map(key), &size, &type, &flags);
        try {
            if (value == nullptr) {
                return;
            }
            if (type != plugin.map(LV2_ATOM__String) && type != plugin.map(LV2_ATOM__Path)) {
                throw StateError("it is not text");
            }
            take(textIn(value, size));
        } catch (const StateError& error) {
            plugin.instance().banks().tell({fmt::format("cannot restore {}: {}", key, error.what()), true});
            status = LV2_STATE_ERR_BAD_TYPE;
        }
    };
    const bool finished = succeeds(plugin.log(), [&] {
        State state;
        read(kSetupUri, [&](std::string_view text) { state = decodeState(text); });
        state.controls.reset();
        state.banks.resize(std::max<std::size_t>(state.banks.size(), 1));
        for (std::size_t place = 0; place < state.banks.size(); ++place) {
            read(bankKey(state.banks.size() - place).c_str(), [&](std::string_view path) {
                if (!path.empty()) {
                    state.banks[place].path =
                        mappedPath(features, &LV2_State_Map_Path::absolute_path, std::string(path));
                }
            });
        }
        plugin.instance().restore(std::move(state));
    });
    return finished ? status : LV2_STATE_ERR_UNKNOWN;
}

constexpr LV2_State_Interface kStateInterface{.save = saveState, .restore = restoreState};

LV2_Worker_Status doWork(LV2_Handle instance, LV2_Worker_Respond_Function /*respond*/,
                         LV2_Worker_Respond_Handle /*handle*/, std::uint32_t /*size*/, const void* /*data*/) {
    Plugin& plugin = pluginAt(instance);
    const auto work = [&] { plugin.instance().banks().work(); };
    return succeeds(plugin.log(), work) ? LV2_WORKER_SUCCESS : LV2_WORKER_ERR_UNKNOWN;
}

/// The work needs no response, since each block looks for a new stack.
constexpr LV2_Worker_Interface kWorkerInterface{
    .work = doWork,
    .work_response = [](LV2_Handle, std::uint32_t, const void*) { return LV2_WORKER_SUCCESS; }};

/// The host files names under their model, so each instance needs its own.
std::string modelOf(LV2_Handle instance) {
    return fmt::format("Tutti {:x}", reinterpret_cast<std::uintptr_t>(instance));
}

char* copyForHost(LV2_Handle instance, const auto& makeText) {
    char* copy = nullptr;
    succeeds(pluginAt(instance).log(), [&] { copy = strdup(makeText().c_str()); });
    return copy;
}

constexpr MidnamInterface kMidnamInterface{
    .document =
        [](LV2_Handle instance) {
            return copyForHost(instance, [&] {
                return midnamDocument(pluginAt(instance).instance().banks().listing().entries,
                                      modelOf(instance));
            });
        },
    .model = [](LV2_Handle instance) { return copyForHost(instance, [&] { return modelOf(instance); }); },
    .release = [](char* text) { std::free(text); },
};

const void* extensionData(const char* uri) {
    const std::string_view asked = uri;
    if (asked == LV2_STATE__interface) {
        return &kStateInterface;
    }
    if (asked == LV2_WORKER__interface) {
        return &kWorkerInterface;
    }
    return asked == kMidnamInterfaceUri ? &kMidnamInterface : nullptr;
}

template <std::size_t kVariant>
LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double sampleRate, const char* /*bundle*/,
                       Features features) {
    auto* map = findFeature<LV2_URID_Map>(features, LV2_URID__map);
    const auto* worker = findFeature<LV2_Worker_Schedule>(features, LV2_WORKER__schedule);
    if (map == nullptr || worker == nullptr) {
        return nullptr;
    }
    Log log(*map, findFeature<LV2_Log_Log>(features, LV2_LOG__log));
    const HostFeatures host{*map, *worker, findFeature<MidnamUpdate>(features, kMidnamUpdateUri)};
    Plugin* plugin = nullptr;
    succeeds(log, [&] { plugin = new Plugin(kVariants[kVariant], sampleRate, host, log); });
    return plugin;
}

void connectPort(LV2_Handle instance, std::uint32_t port, void* data) TUTTI_NONBLOCKING {
    pluginAt(instance).connect(port, data);
}

void activate(LV2_Handle instance) {
    succeeds(pluginAt(instance).log(), [&] { pluginAt(instance).instance().activate(); });
}

template <std::size_t kVariant>
constexpr LV2_Descriptor kDescriptor{
    .URI = kPluginUris[kVariant],
    .instantiate = instantiate<kVariant>,
    .connect_port = connectPort,
    .activate = activate,
    .run = [](LV2_Handle instance, std::uint32_t frames) { pluginAt(instance).run(frames); },
    .cleanup = [](LV2_Handle instance) { delete &pluginAt(instance); },
    .extension_data = extensionData,
};

}  // namespace
}  // namespace tutti::lv2

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
    using tutti::lv2::kDescriptor;
    const std::array descriptors{&kDescriptor<0>, &kDescriptor<1>};
    return index < descriptors.size() ? descriptors[index] : nullptr;
}
