#pragma once

#include <travesty/component.h>

#include "hosts/plugin/output_buffers.h"
#include "hosts/plugin/vst3/block_events.h"
#include "hosts/plugin/vst3/object.h"
#include "hosts/plugin/vst3/parameters.h"
#include "hosts/plugin/window/automation.h"

namespace tutti::vst3 {

/// An Instance behind VST3's interfaces, as one object that is both the processor and its controller. Most of
/// its members are VST3's functions, for the threads that VST3 names.
class Plugin {
public:
    explicit Plugin(const plugin::Variant& variant);

    // The component.
    v3_result terminate() noexcept;
    std::int32_t busCount(std::int32_t media, std::int32_t direction) const noexcept;
    v3_result describeBus(std::int32_t media, std::int32_t direction, std::int32_t index,
                          v3_bus_info* info) const;
    v3_result activateBus(std::int32_t media, std::int32_t direction, std::int32_t index,
                          v3_bool on) const noexcept;
    v3_result setActive(v3_bool active);
    v3_result load(v3_bstream** stream);
    v3_result save(v3_bstream** stream);

    // The processor.
    v3_result setArrangements(v3_speaker_arrangement* inputs, std::int32_t inputCount,
                              v3_speaker_arrangement* outputs, std::int32_t outputCount) const noexcept;
    v3_result arrangement(std::int32_t direction, std::int32_t index,
                          v3_speaker_arrangement* speakers) const noexcept;
    v3_result setUp(v3_process_setup* setup);
    v3_result process(v3_process_data* block) noexcept;

    // The controller.
    double position(v3_param_id id) const noexcept;
    v3_result setPosition(v3_param_id id, double position) noexcept;
    v3_result setHandler(v3_component_handler** handler) noexcept;
    v3_plugin_view** createView(const char* name);

    // For the view.
    plugin::Instance& instance() noexcept { return instance_; }
    window::Automation automation();
    void tellOfChanges();

    std::array<Facet, 7> facets;
    std::atomic<std::uint32_t> references{1};

private:
    const plugin::Variant& variant_;
    plugin::Instance instance_;
    plugin::OutputBuffers outputs_;
    BlockEvents events_{instance_};
    Held<v3_component_handler> handler_;
    /// What the controller has been told, which lags behind automation and so must not reach the sound. Each
    /// stands alone.
    std::array<std::atomic<double>, kParameterCount> positions_;
};

/// Its interfaces, the component first.
std::array<Facet, 7> facetsOf(Plugin& plugin) noexcept;

}  // namespace tutti::vst3
