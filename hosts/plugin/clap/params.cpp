#include "hosts/plugin/clap/params.h"

#include "hosts/plugin/c_call.h"
#include "hosts/plugin/control_text.h"

namespace tutti::clap {
namespace {

using plugin::kControls;

double forHost(std::size_t index, double value) noexcept {
    return plugin::stepsOf(index) > 0 ? value : plugin::hostPositionOf(index, value);
}

double fromHost(std::size_t index, double value) noexcept {
    return plugin::stepsOf(index) > 0 ? value : plugin::valueAtHostPosition(index, value);
}

}  // namespace

bool Params::describe(std::uint32_t index, clap_param_info* info) const {
    if (index >= kControls.size()) {
        return false;
    }
    const engine::Parameter& control = kControls[index];
    *info = {.id = index,
             .flags = CLAP_PARAM_IS_AUTOMATABLE |
                      (plugin::stepsOf(index) > 0 ? std::uint32_t{CLAP_PARAM_IS_STEPPED} : 0U),
             .min_value = forHost(index, control.minimum),
             .max_value = forHost(index, control.maximum),
             .default_value = forHost(index, plugin::kInitialControls[index])};
    plugin::copyText(control.shortName, info->name);
    return true;
}

bool Params::value(clap_id id, double* value) const noexcept {
    if (id < kControls.size()) {
        *value = forHost(id, instance_.control(id));
    }
    return id < kControls.size();
}

bool Params::textOf(clap_id id, double value, char* text, std::uint32_t size) const {
    if (id >= kControls.size() || size == 0) {
        return false;
    }
    plugin::copyText(plugin::controlText(id, fromHost(id, value)), std::span(text, size));
    return true;
}

bool Params::valueOf(clap_id id, const char* text, double* value) const {
    const std::optional<double> meant =
        id < kControls.size() ? plugin::controlValueOf(id, text) : std::nullopt;
    if (meant) {
        *value = forHost(id, *meant);
    }
    return meant.has_value();
}

std::optional<Params::Change> Params::changeIn(const clap_event_header& header) noexcept {
    const auto& event = reinterpret_cast<const clap_event_param_value&>(header);
    if (header.space_id != CLAP_CORE_EVENT_SPACE_ID || header.type != CLAP_EVENT_PARAM_VALUE ||
        event.param_id >= kControls.size()) {
        return std::nullopt;
    }
    return Change{event.param_id, fromHost(event.param_id, event.value)};
}

void Params::flush(const clap_input_events* in, const clap_output_events* out) noexcept {
    tellHost(*out);
    for (std::uint32_t index = 0, count = in->size(in); index < count; ++index) {
        if (const std::optional<Change> change = changeIn(*in->get(in, index))) {
            instance_.setControl(change->index, static_cast<float>(change->value));
        }
    }
}

void Params::tellHost(const clap_output_events& out) noexcept {
    for (Gesture gesture; gestures_.pop(gesture);) {
        if (gesture.type == CLAP_EVENT_PARAM_VALUE) {
            const clap_event_param_value event{
                {sizeof event, 0, CLAP_CORE_EVENT_SPACE_ID, gesture.type, CLAP_EVENT_IS_LIVE},
                gesture.id,
                nullptr,
                -1,
                -1,
                -1,
                -1,
                gesture.value};
            out.try_push(&out, &event.header);
        } else {
            const clap_event_param_gesture event{
                {sizeof event, 0, CLAP_CORE_EVENT_SPACE_ID, gesture.type, CLAP_EVENT_IS_LIVE}, gesture.id};
            out.try_push(&out, &event.header);
        }
    }
}

void Params::post(const Gesture& gesture) {
    gestures_.push(gesture);
    if (const auto* params = extensionOf<clap_host_params>(host_, CLAP_EXT_PARAMS)) {
        params->request_flush(&host_);
    }
}

window::Automation Params::automation() {
    return {[this](std::size_t index, bool grabbed) {
                post({grabbed ? std::uint16_t{CLAP_EVENT_PARAM_GESTURE_BEGIN}
                              : std::uint16_t{CLAP_EVENT_PARAM_GESTURE_END},
                      static_cast<clap_id>(index)});
            },
            [this](std::size_t index, float value) {
                post({CLAP_EVENT_PARAM_VALUE, static_cast<clap_id>(index), forHost(index, value)});
            }};
}

void Params::askForRescan() const {
    if (const auto* params = extensionOf<clap_host_params>(host_, CLAP_EXT_PARAMS)) {
        params->rescan(&host_, CLAP_PARAM_RESCAN_VALUES);
    }
}

}  // namespace tutti::clap
