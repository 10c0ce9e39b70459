// CLAP's tables of C functions.
#include <clap/entry.h>
#include <clap/plugin-factory.h>

#include "hosts/plugin/c_call.h"
#include "hosts/plugin/clap/plugin.h"
#include "hosts/plugin/clap/render.h"

namespace tutti::clap {
namespace {

Plugin& pluginAt(const clap_plugin* table) noexcept {
    return *static_cast<Plugin*>(table->plugin_data);
}

/// For the methods of the Plugin, or of the part that `kPartOf` gives.
template <auto kPartOf = nullptr>
struct Format {
    static void* objectOf(const clap_plugin* table) noexcept {
        if constexpr (std::is_null_pointer_v<decltype(kPartOf)>) {
            return &pluginAt(table);
        } else {
            return &std::invoke(kPartOf, pluginAt(table));
        }
    }
    template <class Result>
    static constexpr bool failure() noexcept {
        return false;
    }
};

template <auto kMethod>
constexpr auto kCall = plugin::kCCall<Format<>, kMethod>;
template <auto kMethod>
constexpr auto kParamsCall = plugin::kCCall<Format<&Plugin::params>, kMethod>;
template <auto kMethod>
constexpr auto kGuiCall = plugin::kCCall<Format<&Plugin::gui>, kMethod>;

constexpr clap_plugin_audio_ports kAudioPorts{kCall<&Plugin::audioPortCount>,
                                              kCall<&Plugin::describeAudioPort>};

constexpr clap_plugin_note_ports kNotePorts{
    .count = [](const clap_plugin*, bool isInput) { return isInput ? 1U : 0U; },
    .get =
        [](const clap_plugin*, std::uint32_t index, bool isInput, clap_note_port_info* info) {
            // Without CLAP's own dialect, hosts send MPE, and not expressions of single notes.
            *info = {0, CLAP_NOTE_DIALECT_MIDI | CLAP_NOTE_DIALECT_MIDI_MPE, CLAP_NOTE_DIALECT_MIDI,
                     "MIDI in"};
            return isInput && index == 0;
        },
};

constexpr clap_plugin_params kParams{
    .count = [](const clap_plugin*) { return std::uint32_t{plugin::kControls.size()}; },
    .get_info = kParamsCall<&Params::describe>,
    .get_value = kParamsCall<&Params::value>,
    .value_to_text = kParamsCall<&Params::textOf>,
    .text_to_value = kParamsCall<&Params::valueOf>,
    .flush = kParamsCall<&Params::flush>,
};

constexpr clap_plugin_state kState{kCall<&Plugin::save>, kCall<&Plugin::load>};
constexpr RenderExtension kRender{[](const clap_plugin*) { return false; }, kCall<&Plugin::setRenderMode>};
constexpr clap_plugin_timer_support kTimer{kGuiCall<&Gui::onTimer>};

constexpr clap_plugin_gui kGui{
    .is_api_supported = kGuiCall<&Gui::supports>,
    .get_preferred_api =
        [](const clap_plugin*, const char** api, bool* floating) {
            *api = CLAP_WINDOW_API_X11;
            *floating = false;
            return true;
        },
    .create = kGuiCall<&Gui::create>,
    .destroy = kGuiCall<&Gui::destroy>,
    .set_scale = kGuiCall<&Gui::setScale>,
    .get_size = kGuiCall<&Gui::size>,
    .can_resize = [](const clap_plugin*) { return true; },
    .get_resize_hints =
        [](const clap_plugin*, clap_gui_resize_hints* hints) {
            *hints = {.can_resize_horizontally = true, .can_resize_vertically = true};
            return true;
        },
    .adjust_size = kGuiCall<&Gui::fit>,
    .set_size = kGuiCall<&Gui::resize>,
    .set_parent = kGuiCall<&Gui::setParent>,
    // These two are for floating windows.
    .set_transient = [](const clap_plugin*, const clap_window*) { return false; },
    .suggest_title = [](const clap_plugin*, const char*) {},
    .show = kGuiCall<&Gui::show>,
    .hide = kGuiCall<&Gui::hide>,
};

const void* extension(const clap_plugin* /*table*/, const char* name) {
    const std::pair<std::string_view, const void*> extensions[] = {
        {CLAP_EXT_AUDIO_PORTS, &kAudioPorts},
        {CLAP_EXT_NOTE_PORTS, &kNotePorts},
        {CLAP_EXT_PARAMS, &kParams},
        {CLAP_EXT_STATE, &kState},
        {kRenderExtension, &kRender},
        {CLAP_EXT_TIMER_SUPPORT, &kTimer},
        {CLAP_EXT_GUI, TUTTI_WINDOW != 0 ? &kGui : nullptr}};
    for (const auto& [known, table] : extensions) {
        if (known == name) {
            return table;
        }
    }
    return nullptr;
}

const char* features[] = {CLAP_PLUGIN_FEATURE_INSTRUMENT, CLAP_PLUGIN_FEATURE_SAMPLER,
                          CLAP_PLUGIN_FEATURE_STEREO, nullptr};

constexpr clap_plugin_descriptor describe(const char* id, const plugin::Variant& variant) noexcept {
    return {CLAP_VERSION_INIT,         id,      variant.name, plugin::kAuthors, "", "", "", TUTTI_VERSION,
            "A SoundFont synthesizer", features};
}

/// In the order of kVariants. Saved projects know the ids.
constexpr std::array kDescriptors{describe("tutti.stereo", plugin::kVariants[0]),
                                  describe("tutti.multi", plugin::kVariants[1])};

const clap_plugin* create(const clap_host& host, std::string_view id) {
    const auto* descriptor = std::ranges::find(kDescriptors, id, &clap_plugin_descriptor::id);
    if (descriptor == kDescriptors.end()) {
        return nullptr;
    }
    auto* made = new Plugin(host, plugin::kVariants[descriptor - kDescriptors.begin()]);
    made->table = {.desc = descriptor,
                   .plugin_data = made,
                   .init = [](const clap_plugin*) { return true; },
                   .destroy = [](const clap_plugin* table) { delete &pluginAt(table); },
                   .activate = kCall<&Plugin::activate>,
                   .deactivate = kCall<&Plugin::deactivate>,
                   .start_processing = [](const clap_plugin*) { return true; },
                   .stop_processing = [](const clap_plugin*) {},
                   .reset = kCall<&Plugin::reset>,
                   .process = kCall<&Plugin::process>,
                   .get_extension = extension,
                   .on_main_thread = [](const clap_plugin*) {}};
    return &made->table;
}

constexpr clap_plugin_factory kFactory{
    .get_plugin_count = [](const clap_plugin_factory*) { return std::uint32_t{kDescriptors.size()}; },
    .get_plugin_descriptor =
        [](const clap_plugin_factory*, std::uint32_t index) {
            return index < kDescriptors.size() ? &kDescriptors[index] : nullptr;
        },
    .create_plugin =
        [](const clap_plugin_factory*, const clap_host* host, const char* id) {
            return plugin::guarded<const clap_plugin*>([&] { return create(*host, id); }, nullptr);
        },
};

}  // namespace
}  // namespace tutti::clap

extern "C" const clap_plugin_entry clap_entry{
    .clap_version = CLAP_VERSION_INIT,
    .init = [](const char*) { return true; },
    .deinit = [] {},
    .get_factory = [](const char* id) -> const void* {
        return std::string_view(id) == CLAP_PLUGIN_FACTORY_ID ? &tutti::clap::kFactory : nullptr;
    },
};
