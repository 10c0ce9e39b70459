// What a VST3 module exports.
#include <travesty/factory.h>

#include "hosts/plugin/vst3/plugin.h"

namespace tutti::vst3 {
namespace {

using plugin::copyText;
using plugin::kVariants;

/// In the order of kVariants. Saved projects know them.
constexpr v3_tuid kClassIds[] = {V3_ID(0x7E41C0D2, 0x5B9A4F36, 0xA1D47C58, 0x54757431),
                                 V3_ID(0x7E41C0D2, 0x5B9A4F36, 0xA1D47C58, 0x5475744D)};

/// For any of the three forms of a class's description.
template <class Info>
v3_result describeClass(void* /*self*/, std::int32_t index, Info* info) noexcept {
    constexpr std::int32_t kManyInstances = 0x7FFFFFFF;
    if (index < 0 || index >= std::ssize(kVariants)) {
        return V3_INVALID_ARG;
    }
    *info = {.cardinality = kManyInstances};
    std::ranges::copy(kClassIds[index], info->class_id);
    copyText("Audio Module Class", info->category);
    copyText(kVariants[index].name, info->name);
    if constexpr (!std::is_same_v<Info, v3_class_info>) {
        copyText("Instrument|Sampler", info->sub_categories);
        copyText(plugin::kAuthors, info->vendor);
        copyText(TUTTI_VERSION, info->version);
        copyText("VST 3.7.0", info->sdk_version);
    }
    return V3_OK;
}

v3_result createPlugin(const plugin::Variant& variant, const std::uint8_t* id, void** result) {
    Facet* made = (new Plugin(variant))->facets.data();
    const v3_result outcome = kUnknown<Plugin>.query_interface(made, id, result);
    kUnknown<Plugin>.unref(made);
    return outcome;
}

v3_result createInstance(void* /*self*/, const std::uint8_t* classId, const std::uint8_t* id,
                         void** result) noexcept {
    *result = nullptr;
    const auto* found =
        std::ranges::find_if(kClassIds, [&](const v3_tuid& known) { return v3_tuid_match(known, classId); });
    const auto create = [&] { return createPlugin(kVariants[found - kClassIds], id, result); };
    return found != std::end(kClassIds) ? plugin::guarded<v3_result>(create, V3_INTERNAL_ERR)
                                        : V3_NO_INTERFACE;
}

struct Factory {
    Factory() noexcept;

    std::array<Facet, 3> facets;
    std::atomic<std::uint32_t> references{1};
};

constexpr v3_plugin_factory_cpp kFactoryTable{
    kUnknown<Factory>,
    {.get_factory_info = [](void*, v3_factory_info* info) -> v3_result {
         constexpr std::int32_t kUnicode = 0x10;
         *info = {.flags = kUnicode};
         copyText(plugin::kAuthors, info->vendor);
         return V3_OK;
     },
     .num_classes = kAlways<int{kVariants.size()}>,
     .get_class_info = describeClass<v3_class_info>,
     .create_instance = createInstance},
    {describeClass<v3_class_info_2>},
    {describeClass<v3_class_info_3>, kAlways<V3_OK>}};

Factory::Factory() noexcept
    : facets{{{&kFactoryTable, this, v3_plugin_factory_iid},
              {&kFactoryTable, this, v3_plugin_factory_2_iid},
              {&kFactoryTable, this, v3_plugin_factory_3_iid}}} {}

}  // namespace
}  // namespace tutti::vst3

extern "C" {

[[gnu::visibility("default")]] void* GetPluginFactory() {
    return tutti::plugin::guarded<void*>([] { return (new tutti::vst3::Factory)->facets.data(); }, nullptr);
}

// Hosts insist on these two. The module has nothing to set up.
[[gnu::visibility("default")]] bool ModuleEntry(void* /*library*/) {
    return true;
}

[[gnu::visibility("default")]] bool ModuleExit() {
    return true;
}
}
