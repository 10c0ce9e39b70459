// The tables of a Plugin's interfaces, with the functions that are the same for every one.
#include <fmt/format.h>
#include <travesty/bstream.h>
#include <travesty/unit.h>

#include "hosts/plugin/vst3/plugin.h"

namespace tutti::vst3 {
namespace {

/// For a function that fills in an answer, unless it is asked about something unknown.
v3_result answerIf(bool known, const auto& answer) noexcept {
    return known ? plugin::guarded<v3_result>([&] { return answer(), V3_OK; }, V3_INTERNAL_ERR) : V3_FALSE;
}

constexpr bool isChannel(std::int32_t channel) noexcept {
    return channel >= 0 && channel < plugin::kChannels;
}

constexpr v3_plugin_base kBase{kAlways<V3_OK>, kCall<&Plugin::terminate>};

constexpr v3_component_cpp kComponent{
    kUnknown<Plugin>,
    kBase,
    {.get_controller_class_id = kAlways<V3_NOT_IMPLEMENTED>,  // it is its own
     .set_io_mode = kAlways<V3_NOT_IMPLEMENTED>,
     .get_bus_count = kCall<&Plugin::busCount>,
     .get_bus_info = kCall<&Plugin::describeBus>,
     .get_routing_info = kAlways<V3_NOT_IMPLEMENTED>,
     .activate_bus = kCall<&Plugin::activateBus>,
     .set_active = kCall<&Plugin::setActive>,
     .set_state = kCall<&Plugin::load>,
     .get_state = kCall<&Plugin::save>}};

constexpr std::uint32_t kEndlessTail = 0xFFFFFFFF;

constexpr v3_audio_processor_cpp kProcessor{
    kUnknown<Plugin>,
    {.set_bus_arrangements = kCall<&Plugin::setArrangements>,
     .get_bus_arrangement = kCall<&Plugin::arrangement>,
     .can_process_sample_size = [](void*, std::int32_t size) -> v3_result {
         return size == V3_SAMPLE_32 ? V3_OK : V3_FALSE;
     },
     .get_latency_samples = kAlways<0U, std::uint32_t>,
     .setup_processing = kCall<&Plugin::setUp>,
     .set_processing = kAlways<V3_OK>,
     .process = kCall<&Plugin::process>,
     // So that the host never lets it sleep, since the window may play a note at any time.
     .get_tail_samples = kAlways<kEndlessTail, std::uint32_t>}};

constexpr std::uint32_t kNeeds = V3_PROCESS_CTX_NEED_PROJECT_TIME | V3_PROCESS_CTX_NEED_BAR_POSITION |
                                 V3_PROCESS_CTX_NEED_TEMPO | V3_PROCESS_CTX_NEED_TRANSPORT_STATE;
constexpr v3_process_context_requirements_cpp kRequirements{kUnknown<Plugin>,
                                                            {kAlways<kNeeds, std::uint32_t>}};

v3_result readPosition(void* /*self*/, v3_param_id id, std::int16_t* wide, double* position) noexcept {
    const auto read = [&]() -> v3_result {
        std::string text;
        for (; *wide != 0; ++wide) {
            text += *wide > 0 && *wide < 128 ? static_cast<char>(*wide) : '?';
        }
        const std::optional<double> meant = placeOf(id) ? positionOfText(id, text) : std::nullopt;
        return answerIf(meant.has_value(), [&] { *position = *meant; });
    };
    return plugin::guarded<v3_result>(read, V3_INTERNAL_ERR);
}

constexpr v3_edit_controller_cpp kController{
    kUnknown<Plugin>,
    kBase,
    // The component's state is all there is, and this object has it already.
    {.set_component_state = kAlways<V3_OK>,
     .set_state = kAlways<V3_OK>,
     .get_state = kAlways<V3_OK>,
     .get_parameter_count = kAlways<kParameterCount>,
     .get_parameter_info =
         [](void*, std::int32_t place, v3_param_info* info) {
             return answerIf(place >= 0 && place < kParameterCount,
                             [&] { *info = describeParameter(place); });
         },
     .get_parameter_string_for_value =
         [](void*, v3_param_id id, double position, std::int16_t* text) {
             return answerIf(placeOf(id).has_value(),
                             [&] { plugin::copyText(textAt(id, position), std::span(text, 128)); });
         },
     .get_parameter_value_for_string = readPosition,
     .normalised_parameter_to_plain = [](void*, v3_param_id id,
                                         double position) { return placeOf(id) ? valueAt(id, position) : 0; },
     .plain_parameter_to_normalised = [](void*, v3_param_id id,
                                         double value) { return placeOf(id) ? positionOf(id, value) : 0; },
     .get_parameter_normalised = kCall<&Plugin::position>,
     .set_parameter_normalised = kCall<&Plugin::setPosition>,
     .set_component_handler = kCall<&Plugin::setHandler>,
     .create_view = kCall<&Plugin::createView>}};

constexpr v3_midi_mapping_cpp kMapping{
    kUnknown<Plugin>,
    {[](void*, std::int32_t bus, std::int16_t channel, std::int16_t number, v3_param_id* id) {
        return answerIf(bus == 0 && isChannel(channel) && number >= 0 && number < kMidiNumbers,
                        [&] { *id = MidiParameter{channel, number}.id(); });
    }}};

/// Most hosts send a program change only to a unit with a list of programs. So each channel is a unit, after
/// the root, and its list has the id of its program's parameter.
constexpr std::int32_t listOf(int channel) noexcept {
    return static_cast<std::int32_t>(MidiParameter{channel, kProgram}.id());
}

constexpr v3_unit_information_cpp kUnits{
    kUnknown<Plugin>,
    {.get_unit_count = kAlways<plugin::kChannels + 1>,
     .get_unit_info =
         [](void*, std::int32_t unit, v3_unit_info* info) {
             return answerIf(unit >= 0 && unit <= plugin::kChannels, [&] {
                 *info = {.id = unit,
                          .parent_unit_id = unit == 0 ? -1 : 0,
                          .program_list_id = unit == 0 ? -1 : listOf(unit - 1)};
                 plugin::copyText(unit == 0 ? "Tutti" : fmt::format("Channel {}", unit), info->name);
             });
         },
     .get_program_list_count = kAlways<plugin::kChannels>,
     .get_program_list_info =
         [](void*, std::int32_t channel, v3_program_list_info* info) {
             return answerIf(isChannel(channel), [&] {
                 *info = {.id = listOf(channel), .programCount = midi::kHighestValue + 1};
                 plugin::copyText(fmt::format("Channel {}", channel + 1), info->name);
             });
         },
     .get_program_name =
         [](void*, std::int32_t, std::int32_t program, std::int16_t* name) {
             return answerIf(program >= 0 && program <= midi::kHighestValue, [&] {
                 plugin::copyText(fmt::format("Program {}", program), std::span(name, 128));
             });
         },
     .get_program_info = kAlways<V3_FALSE>,
     .has_program_pitch_names = kAlways<V3_FALSE>,
     .get_program_pitch_name = kAlways<V3_FALSE>,
     .get_selected_unit = kAlways<0>,
     .select_unit = kAlways<V3_OK>,
     .get_unit_by_bus =
         [](void*, std::int32_t media, std::int32_t direction, std::int32_t bus, std::int32_t channel,
            std::int32_t* unit) {
             return answerIf(media == V3_EVENT && direction == V3_INPUT && bus == 0 && isChannel(channel),
                             [&] { *unit = channel + 1; });
         },
     .set_unit_program_data = kAlways<V3_NOT_IMPLEMENTED>}};

}  // namespace

std::array<Facet, 7> facetsOf(Plugin& plugin) noexcept {
    return {{{&kComponent, &plugin, v3_component_iid},
             {&kComponent, &plugin, v3_plugin_base_iid},
             {&kProcessor, &plugin, v3_audio_processor_iid},
             {&kRequirements, &plugin, v3_process_context_requirements_iid},
             {&kController, &plugin, v3_edit_controller_iid},
             {&kMapping, &plugin, v3_midi_mapping_iid},
             {&kUnits, &plugin, v3_unit_information_iid}}};
}

}  // namespace tutti::vst3
