#include "tests/hosts/plugin/clap_host.h"

#include <clap/entry.h>
#include <clap/ext/state.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>

#include <cmath>
#include <stdexcept>
#include <variant>

#include "hosts/plugin/clap/render.h"
#include "hosts/plugin/control_text.h"

namespace tutti::test {
namespace {

constexpr std::uint32_t kMostClapFrames = 65536;

using ClapEvent =
    std::variant<clap_event_midi, clap_event_midi_sysex, clap_event_note, clap_event_param_value>;
/// By frame.
using ClapEvents = std::vector<std::pair<int, ClapEvent>>;

ClapHost& clapHostAt(const clap_host* host) {
    return *static_cast<ClapHost*>(host->host_data);
}

template <class Event>
clap_event_header headerOf(std::uint16_t type, int frame) {
    return {sizeof(Event), static_cast<std::uint32_t>(frame), CLAP_CORE_EVENT_SPACE_ID, type, 0};
}

ClapEvent clapEventOf(const std::vector<std::uint8_t>& bytes, int frame, bool asNote) {
    if (bytes[0] == 0xF0) {
        return clap_event_midi_sysex{headerOf<clap_event_midi_sysex>(CLAP_EVENT_MIDI_SYSEX, frame), 0,
                                     bytes.data(), static_cast<std::uint32_t>(bytes.size())};
    }
    if (asNote && bytes[0] < 0xA0) {
        return clap_event_note{
            headerOf<clap_event_note>(bytes[0] >= 0x90 ? CLAP_EVENT_NOTE_ON : CLAP_EVENT_NOTE_OFF, frame),
            -1,
            0,
            static_cast<std::int16_t>(bytes[0] & 15),
            bytes[1],
            bytes[2] / 127.0};
    }
    clap_event_midi event{headerOf<clap_event_midi>(CLAP_EVENT_MIDI, frame)};
    std::ranges::copy(bytes, event.data);
    return event;
}

}  // namespace

const void* ClapHost::hostExtension(const clap_host* /*host*/, const char* name) {
    static constexpr clap_host_timer_support kTimers{
        [](const clap_host* host, std::uint32_t, clap_id* id) {
            return *id = 7, ++clapHostAt(host).timers_ == 1;
        },
        [](const clap_host* host, clap_id id) { return id == 7 && --clapHostAt(host).timers_ == 0; }};
    static constexpr clap_host_state kState{[](const clap_host* host) { clapHostAt(host).dirty = true; }};
    const std::string_view asked = name;
    return asked == CLAP_EXT_TIMER_SUPPORT ? static_cast<const void*>(&kTimers)
           : asked == CLAP_EXT_STATE       ? &kState
                                           : nullptr;
}

ClapHost::ClapHost(const Options& options) : Host(options) {
    host_ = {CLAP_VERSION_INIT, this, "test", "", "", "1", hostExtension};
    const auto* entry = static_cast<const clap_plugin_entry*>(symbolOf(TUTTI_CLAP, "clap_entry"));
    entry->init(TUTTI_CLAP);
    const auto* factory = static_cast<const clap_plugin_factory*>(entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
    plugin = factory->create_plugin(factory, &host_, options.multi ? "tutti.multi" : "tutti.stereo");
    if (!plugin->init(plugin) || !load(stateFor(options)) ||
        !plugin->activate(plugin, rate_, 1, kMostClapFrames)) {
        plugin->destroy(plugin);
        throw std::runtime_error("the plug-in refused");
    }
    plugin->start_processing(plugin);
}

ClapHost::~ClapHost() {
    plugin->stop_processing(plugin);
    plugin->deactivate(plugin);
    plugin->destroy(plugin);
}

void ClapHost::reactivate() {
    plugin->reset(plugin);
}

void ClapHost::setExporting(bool exporting) {
    extension<clap::RenderExtension>("clap.render").setMode(plugin, exporting ? 1 : 0);
}

double ClapHost::control(std::size_t index) {
    double value = NAN;
    extension<clap_plugin_params>(CLAP_EXT_PARAMS).get_value(plugin, index, &value);
    return plugin::stepsOf(index) > 0 ? value : plugin::valueAtHostPosition(index, value);
}

void ClapHost::runBlock(const Block& block) {
    ClapEvents events;
    for (const auto& [frame, index, value] : block.controls) {
        events.emplace_back(frame,
                            clap_event_param_value{
                                headerOf<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE, frame - block.start),
                                static_cast<clap_id>(index), nullptr, -1, -1, -1, -1,
                                plugin::stepsOf(index) > 0 ? value : plugin::hostPositionOf(index, value)});
    }
    for (const MidiEvent& event : block.events) {
        const auto after = std::ranges::upper_bound(events, event.frame, {}, &ClapEvents::value_type::first);
        events.emplace(after, event.frame, clapEventOf(event.bytes, event.frame - block.start, sendsNotes));
    }
    const clap_input_events in{&events,
                               [](const clap_input_events* list) -> std::uint32_t {
                                   return static_cast<ClapEvents*>(list->ctx)->size();
                               },
                               [](const clap_input_events* list, std::uint32_t index) {
                                   return std::visit([](const auto& event) { return &event.header; },
                                                     (*static_cast<ClapEvents*>(list->ctx))[index].second);
                               }};
    const clap_output_events out{
        &gestures, [](const clap_output_events* list, const clap_event_header* event) {
            *static_cast<std::string*>(list->ctx) += event->type == CLAP_EVENT_PARAM_GESTURE_BEGIN ? '('
                                                     : event->type == CLAP_EVENT_PARAM_VALUE       ? 'm'
                                                                                                   : ')';
            return true;
        }};
    const double beats = 8.75 + static_cast<double>(rolled_) / rate_ * 150 / 60;
    const clap_event_transport transport{
        .header = headerOf<clap_event_transport>(CLAP_EVENT_TRANSPORT, 0),
        .flags = CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_TEMPO | CLAP_TRANSPORT_HAS_BEATS_TIMELINE,
        .song_pos_beats = static_cast<clap_beattime>(beats * CLAP_BEATTIME_FACTOR),
        .tempo = 150,
        .bar_start = 33 * CLAP_BEATTIME_FACTOR / 4};
    std::vector<clap_audio_buffer> outputs(outputs_);
    for (std::size_t pair = 0; pair < outputs.size(); ++pair) {
        outputs[pair] = {.data32 = &block.channels[2 * pair], .channel_count = 2};
    }
    const clap_process_t process{-1,
                                 static_cast<std::uint32_t>(block.frames),
                                 rolling_ ? &transport : nullptr,
                                 nullptr,
                                 outputs.data(),
                                 0,
                                 static_cast<std::uint32_t>(outputs.size()),
                                 &in,
                                 &out};
    if (plugin->process(plugin, &process) == CLAP_PROCESS_ERROR) {
        throw std::runtime_error("the plug-in refused a block");
    }
}

// Hosts may move fewer bytes than they are asked to.

SavedState ClapHost::save() {
    std::string text;
    const clap_ostream stream{
        &text, [](const clap_ostream* to, const void* bytes, std::uint64_t size) -> std::int64_t {
            size = std::min<std::uint64_t>(size, 100);
            static_cast<std::string*>(to->ctx)->append(static_cast<const char*>(bytes), size);
            return static_cast<std::int64_t>(size);
        }};
    extension<clap_plugin_state>(CLAP_EXT_STATE).save(plugin, &stream);
    return {{kSetupKey, text}};
}

bool ClapHost::load(const SavedState& state) {
    std::string_view rest = state.at(kSetupKey);
    const clap_istream stream{
        &rest, [](const clap_istream* from, void* bytes, std::uint64_t size) -> std::int64_t {
            auto& text = *static_cast<std::string_view*>(from->ctx);
            size = text.copy(static_cast<char*>(bytes), std::min<std::uint64_t>(size, 100));
            text.remove_prefix(size);
            return static_cast<std::int64_t>(size);
        }};
    return extension<clap_plugin_state>(CLAP_EXT_STATE).load(plugin, &stream);
}

window::PixelSize ClapHost::openWindow(std::uintptr_t parent, float scale) {
    const auto& gui = extension<clap_plugin_gui>(CLAP_EXT_GUI);
    const clap_window inside{.api = CLAP_WINDOW_API_X11, .x11 = parent};
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    if (!gui.create(plugin, CLAP_WINDOW_API_X11, false) || (scale != 0 && !gui.set_scale(plugin, scale)) ||
        !gui.get_size(plugin, &width, &height) || !gui.set_parent(plugin, &inside) || !gui.show(plugin)) {
        throw std::runtime_error("the window did not open");
    }
    return {static_cast<int>(width), static_cast<int>(height)};
}

void ClapHost::resizeWindow(window::PixelSize size) {
    extension<clap_plugin_gui>(CLAP_EXT_GUI).set_size(plugin, size.width, size.height);
}

void ClapHost::idle() {
    if (timers_ == 1) {
        extension<clap_plugin_timer_support>(CLAP_EXT_TIMER_SUPPORT).on_timer(plugin, 7);
    }
}

void ClapHost::closeWindow() {
    extension<clap_plugin_gui>(CLAP_EXT_GUI).destroy(plugin);
    if (timers_ != 0) {
        throw std::runtime_error("the window's timer is left");
    }
}

std::unique_ptr<Host> clapHost(const Host::Options& options) {
    return std::make_unique<ClapHost>(options);
}

}  // namespace tutti::test
