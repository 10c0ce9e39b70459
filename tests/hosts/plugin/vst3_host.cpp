#include "tests/hosts/plugin/vst3_host.h"

#include <travesty/factory.h>
#include <travesty/unit.h>

#include <deque>

#include "hosts/plugin/control_text.h"

namespace tutti::test {
namespace {

using vst3::Facet;
using vst3::Held;
using vst3::kAlways;

template <class Object>
Object& objectAt(void* facet) {
    return *static_cast<Object*>(vst3::Format::objectOf(facet));
}

template <class Interface>
Interface** interfaceOf(Facet& facet) {
    return reinterpret_cast<Interface**>(&facet);
}

void require(v3_result result) {
    if (result != V3_OK) {
        throw std::runtime_error("the plug-in refused");
    }
}

/// For what lives only as long as a call.
constexpr v3_funknown kUncounted{kAlways<V3_NO_INTERFACE>, kAlways<1U, std::uint32_t>,
                                 kAlways<1U, std::uint32_t>};

struct Stream {
    std::string bytes;
    std::size_t at = 0;
};

constexpr struct : v3_funknown {
    v3_bstream stream;
} kStreamTable{
    kUncounted,
    {.read = [](void* self, void* bytes, std::int32_t size, std::int32_t* count) -> v3_result {
         auto& stream = objectAt<Stream>(self);
         *count = static_cast<std::int32_t>(stream.bytes.copy(static_cast<char*>(bytes), size, stream.at));
         stream.at += *count;
         return *count == size ? V3_OK : V3_FALSE;
     },
     .write = [](void* self, void* bytes, std::int32_t size, std::int32_t* count) -> v3_result {
         objectAt<Stream>(self).bytes.append(static_cast<char*>(bytes), *count = size);
         return V3_OK;
     }}};

struct Queue {
    v3_param_id id = 0;
    std::vector<std::pair<int, double>> points;
    Facet facet;
};

constexpr v3_param_value_queue_cpp kQueueTable{
    kUncounted,
    {[](void* self) { return objectAt<Queue>(self).id; },
     [](void* self) { return static_cast<std::int32_t>(objectAt<Queue>(self).points.size()); },
     [](void* self, std::int32_t index, std::int32_t* offset, double* value) -> v3_result {
         std::tie(*offset, *value) = objectAt<Queue>(self).points.at(index);
         return V3_OK;
     }}};

using Queues = std::deque<Queue>;

constexpr v3_param_changes_cpp kChangesTable{
    kUncounted,
    {[](void* self) { return static_cast<std::int32_t>(objectAt<Queues>(self).size()); },
     [](void* self, std::int32_t index) {
         return interfaceOf<v3_param_value_queue>(objectAt<Queues>(self).at(index).facet);
     }}};

using Vst3Events = std::vector<v3_event>;

constexpr v3_event_list_cpp kEventsTable{
    kUncounted,
    {[](void* self) { return static_cast<std::uint32_t>(objectAt<Vst3Events>(self).size()); },
     [](void* self, std::int32_t index, v3_event* event) -> v3_result {
         return *event = objectAt<Vst3Events>(self).at(index), V3_OK;
     }}};

template <char kSign>
constexpr auto kGesture =
    [](void* self, auto...) -> v3_result { return objectAt<Vst3Host>(self).gestures += kSign, V3_OK; };

constexpr struct : v3_funknown {
    v3_component_handler handler;
} kHandlerTable{vst3::kUnknown<Vst3Host>, {kGesture<'('>, kGesture<'m'>, kGesture<')'>, kAlways<V3_OK>}};

constexpr struct : v3_funknown {
    v3_component_handler2 handler;
} kDirtTable{vst3::kUnknown<Vst3Host>, {[](void* self, v3_bool dirty) -> v3_result {
                 return objectAt<Vst3Host>(self).dirty = dirty != 0, V3_OK;
             }}};

constexpr v3_plugin_frame_cpp kFrameTable{vst3::kUnknown<Vst3Host>, {kAlways<V3_OK>}};

constexpr v3_run_loop_cpp kLoopTable{
    vst3::kUnknown<Vst3Host>,
    {.register_timer = [](void* self, v3_timer_handler** timer, std::uint64_t) -> v3_result {
         return objectAt<Vst3Host>(self).timer = Held(timer), V3_OK;
     },
     .unregister_timer = [](void* self, v3_timer_handler**) -> v3_result {
         return objectAt<Vst3Host>(self).timer = {}, V3_OK;
     }}};

/// Takes over a reference that a function has returned.
template <class Interface>
void adopt(Held<Interface>& holder, void* object) {
    holder = Held(static_cast<Interface**>(object));
    v3_cpp_obj_unref(holder.get());
}

v3_event vst3EventOf(const std::vector<std::uint8_t>& bytes, int frame) {
    v3_event event{.sample_offset = frame};
    const auto channel = static_cast<std::int16_t>(bytes[0] & 15);
    const float share = static_cast<float>(bytes[2]) / 127;
    if (bytes[0] == 0xF0) {
        event.type = V3_EVENT_DATA;
        event.data = {static_cast<std::uint32_t>(bytes.size()), 0, bytes.data()};
    } else if (bytes[0] >= 0xA0) {
        event.type = V3_EVENT_POLY_PRESSURE;
        event.poly_pressure = {channel, bytes[1], share, -1};
    } else if (bytes[0] >= 0x90) {
        event.note_on = {channel, bytes[1], 0, share, 0, -1};
    } else {
        event.type = V3_EVENT_NOTE_OFF;
        event.note_off = {channel, bytes[1], share, -1};
    }
    return event;
}

}  // namespace

Vst3Host::Vst3Host(const Options& options)
    : Host(options),
      connected(outputs_),
      facets{{{&kHandlerTable, this, v3_component_handler_iid},
              {&kDirtTable, this, v3_component_handler2_iid},
              {&kFrameTable, this, v3_plugin_frame_iid},
              {&kLoopTable, this, v3_run_loop_iid}}} {
    Held<v3_plugin_factory> factory;
    adopt(factory, reinterpret_cast<void* (*)()>(symbolOf(TUTTI_VST3, "GetPluginFactory"))());
    v3_class_info info{};
    void* made = nullptr;
    require(factory->get_class_info(factory.self(), options.multi ? 1 : 0, &info));
    require(factory->create_instance(factory.self(), info.class_id, v3_component_iid, &made));
    adopt(component, made);
    require(v3_cpp_obj_initialize(component.get(), nullptr));
    controller = {component.get(), v3_edit_controller_iid};
    processor_ = {component.get(), v3_audio_processor_iid};
    require(
        controller->set_component_handler(controller.self(), interfaceOf<v3_component_handler>(facets[0])));

    const Held<v3_unit_information> units(controller.get(), v3_unit_information_iid);
    for (int place = 0; place < controller->get_parameter_count(controller.self()); ++place) {
        v3_param_info parameter{};
        require(controller->get_parameter_info(controller.self(), place, &parameter));
        for (int channel = 0, unit = 0; channel < 16 && (parameter.flags & V3_PARAM_PROGRAM_CHANGE) != 0;
             ++channel) {
            require(units->get_unit_by_bus(units.self(), V3_EVENT, V3_INPUT, 0, channel, &unit));
            programs_[channel] = unit == parameter.unit_id ? parameter.param_id : programs_[channel];
        }
    }
    v3_process_setup setup{V3_REALTIME, V3_SAMPLE_32, 8192, rate_};
    require(load(stateFor(options)) ? processor_->setup_processing(processor_.self(), &setup) : V3_FALSE);
    require(component->set_active(component.self(), 1));
}

Vst3Host::~Vst3Host() {
    component->set_active(component.self(), 0);
    v3_cpp_obj_terminate(component.get());
}

void Vst3Host::reactivate() {
    require(component->set_active(component.self(), 0));
    require(component->set_active(component.self(), 1));
}

double Vst3Host::control(std::size_t index) {
    return controller->normalised_parameter_to_plain(
        controller.self(), index, controller->get_parameter_normalised(controller.self(), index));
}

v3_param_id Vst3Host::parameterFor(const std::vector<std::uint8_t>& bytes) const {
    const Held<v3_midi_mapping> mapping(controller.get(), v3_midi_mapping_iid);
    const int kind = bytes[0] & 0xF0;
    v3_param_id id = programs_[bytes[0] & 15];
    if (kind != 0xC0) {
        const int number = kind == 0xB0 ? bytes[1] : kind == 0xD0 ? 128 : 129;
        require(mapping->get_midi_controller_assignment(mapping.self(), 0, bytes[0] & 15, number, &id));
    }
    return id;
}

void Vst3Host::runBlock(const Block& block) {
    Queues queues;
    const auto change = [&](v3_param_id id, int frame, double position) {
        auto queue = std::ranges::find(queues, id, &Queue::id);
        if (queue == queues.end()) {
            // VST3 promises no order, so this is the worst.
            queues.push_front({id});
            queue = queues.begin();
            queue->facet = {&kQueueTable, &*queue};
        }
        queue->points.emplace_back(frame - block.start, position);
    };
    for (const auto& [frame, index, value] : block.controls) {
        const double position = controller->plain_parameter_to_normalised(controller.self(), index, value);
        require(controller->set_parameter_normalised(controller.self(), index, position));
        change(index, frame, position);
    }
    Vst3Events events;
    for (const auto& [frame, bytes] : block.events) {
        if (bytes[0] < 0xB0 || bytes[0] == 0xF0) {
            events.push_back(vst3EventOf(bytes, frame - block.start));
        } else {
            // As floats, which hosts most often have.
            change(parameterFor(bytes), frame,
                   bytes[0] >= 0xE0 ? static_cast<float>(bytes[1] + 128 * bytes[2]) / 16383
                                    : static_cast<float>(bytes.back()) / 127);
        }
    }
    std::vector<v3_audio_bus_buffers> outputs(outputs_);
    for (int pair = 0; pair < connected; ++pair) {
        outputs[pair] = {.num_channels = 2, .channel_buffers_32 = &block.channels[2 * pair]};
    }
    v3_process_context context{
        .state = V3_PROCESS_CTX_PLAYING | V3_PROCESS_CTX_TEMPO_VALID | V3_PROCESS_CTX_PROJECT_TIME_VALID |
                 V3_PROCESS_CTX_BAR_POSITION_VALID,
        .project_time_quarters = 8.75 + static_cast<double>(rolled_) / rate_ * 150 / 60,
        .bar_position_quarters = 8.25,
        .bpm = 150};
    Facet changes{&kChangesTable, &queues};
    Facet list{&kEventsTable, &events};
    v3_process_data data{.process_mode = exporting_ ? V3_OFFLINE : V3_REALTIME,
                         .symbolic_sample_size = V3_SAMPLE_32,
                         .nframes = block.frames,
                         .num_output_buses = outputs_,
                         .outputs = outputs.data(),
                         .input_params = interfaceOf<v3_param_changes>(changes),
                         .input_events = interfaceOf<v3_event_list>(list),
                         .ctx = rolling_ ? &context : nullptr};
    require(processor_->process(processor_.self(), &data));
}

SavedState Vst3Host::save() {
    Stream stream;
    Facet facet{&kStreamTable, &stream};
    require(component->get_state(component.self(), interfaceOf<v3_bstream>(facet)));
    return {{kSetupKey, stream.bytes}};
}

bool Vst3Host::load(const SavedState& state) {
    Stream stream{state.at(kSetupKey)};
    Facet facet{&kStreamTable, &stream};
    return component->set_state(component.self(), interfaceOf<v3_bstream>(facet)) == V3_OK;
}

window::PixelSize Vst3Host::openWindow(std::uintptr_t parent, float scale) {
    adopt(view_, static_cast<void*>(controller->create_view(controller.self(), "editor")));
    require(view_->set_frame(view_.self(), interfaceOf<v3_plugin_frame>(facets[2])));
    if (const Held<v3_plugin_view_content_scale> scaling(view_.get(), v3_plugin_view_content_scale_iid);
        scale != 0) {
        require(scaling->set_content_scale_factor(scaling.self(), scale));
    }
    v3_view_rect rect{};
    require(view_->get_size(view_.self(), &rect));
    require(view_->attached(view_.self(), std::bit_cast<void*>(parent), V3_VIEW_PLATFORM_TYPE_X11));
    return {rect.right, rect.bottom};
}

void Vst3Host::resizeWindow(window::PixelSize size) {
    v3_view_rect rect{0, 0, size.width, size.height};
    require(view_->on_size(view_.self(), &rect));
}

void Vst3Host::idle() {
    timer->on_timer(timer.self());
}

void Vst3Host::closeWindow() {
    require(view_->removed(view_.self()));
    view_ = {};
    // The test's own reference, and the plug-in's to the handler.
    require(!timer && references == 2 ? V3_OK : V3_FALSE);
}

std::unique_ptr<Host> vst3Host(const Host::Options& options) {
    return std::make_unique<Vst3Host>(options);
}

}  // namespace tutti::test
