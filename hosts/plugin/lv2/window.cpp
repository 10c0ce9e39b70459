// LV2's C interface to the window, which is a module of its own.
#include <lv2/atom/atom.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>

#include "hosts/plugin/c_call.h"
#include "hosts/plugin/lv2/plugin.h"
#include "hosts/plugin/window/window.h"

namespace tutti::lv2 {
namespace {

using window::Window;

std::optional<float> scaleIn(Features features) {
    const auto* map = findFeature<LV2_URID_Map>(features, LV2_URID__map);
    for (const auto* option = findFeature<const LV2_Options_Option>(features, LV2_OPTIONS__options);
         map != nullptr && option != nullptr && option->key != 0; ++option) {
        if (option->key == map->map(map->handle, LV2_UI__scaleFactor) &&
            option->type == map->map(map->handle, LV2_ATOM__Float)) {
            return *static_cast<const float*>(option->value);
        }
    }
    return std::nullopt;
}

LV2UI_Handle openWindow(const LV2UI_Descriptor* /*descriptor*/, const char* /*pluginUri*/,
                        const char* /*bundle*/, LV2UI_Write_Function write, LV2UI_Controller controller,
                        LV2UI_Widget* widget, Features features) {
    const auto open = [&]() -> LV2UI_Handle {
        auto* plugin = findFeature<Plugin>(features, LV2_INSTANCE_ACCESS_URI);
        if (plugin == nullptr) {
            throw std::runtime_error("the window needs a host with instance-access");
        }
        const auto* touch = findFeature<const LV2UI_Touch>(features, LV2_UI__touch);
        const auto grab = [touch](std::size_t index, bool grabbed) {
            if (touch != nullptr) {
                touch->touch(touch->handle, kFirstControlPort + index, grabbed);
            }
        };
        const auto move = [write, controller](std::size_t index, float value) {
            const float port = std::max(value, portMinimum(kControls[index]));
            write(controller, kFirstControlPort + index, sizeof port, 0, &port);
        };
        std::unique_ptr<Window> made = window::makeWindow(plugin->instance(), {grab, move});
        if (const std::optional<float> scale = scaleIn(features)) {
            made->setScale(*scale);
        }
        const auto parent = reinterpret_cast<std::uintptr_t>(findFeature<void>(features, LV2_UI__parent));
        *widget = std::bit_cast<LV2UI_Widget>(made->open(parent));
        if (const auto* resize = findFeature<const LV2UI_Resize>(features, LV2_UI__resize)) {
            resize->ui_resize(resize->handle, made->size().width, made->size().height);
        }
        return made.release();
    };
    return guarded<LV2UI_Handle>(open, nullptr);
}

// Both return 0 if all is well.
constexpr LV2UI_Idle_Interface kIdleInterface{[](LV2UI_Handle handle) {
    return guarded<int>([&] { return static_cast<Window*>(handle)->idle() ? 0 : 1; }, 1);
}};
constexpr LV2UI_Resize kResizeInterface{
    nullptr, [](LV2UI_Feature_Handle handle, int width, int height) {
        return guarded<int>([&] { return static_cast<Window*>(handle)->resize({width, height}), 0; }, 1);
    }};

/// It needs no port events, since the Instance tells it all.
constexpr LV2UI_Descriptor kWindowDescriptor{
    .URI = kWindowUri,
    .instantiate = openWindow,
    .cleanup = [](LV2UI_Handle handle) { delete static_cast<Window*>(handle); },
    .port_event = [](LV2UI_Handle, std::uint32_t, std::uint32_t, std::uint32_t, const void*) {},
    .extension_data = [](const char* uri) -> const void* {
        if (std::string_view(uri) == LV2_UI__idleInterface) {
            return &kIdleInterface;
        }
        return std::string_view(uri) == LV2_UI__resize ? &kResizeInterface : nullptr;
    },
};

}  // namespace
}  // namespace tutti::lv2

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(std::uint32_t index) {
    return index == 0 ? &tutti::lv2::kWindowDescriptor : nullptr;
}
