#include "tests/hosts/plugin/lv2_host.h"

#include <dlfcn.h>
#include <lv2/atom/util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace tutti::test {
namespace {

constexpr const LV2_Feature* kNoFeatures[] = {nullptr};

Lv2Host& instanceAt(void* handle) {
    return *static_cast<Lv2Host*>(handle);
}

int logList(void* handle, LV2_URID /*type*/, const char* format, va_list arguments) {
    char line[8192];
    const int length = std::vsnprintf(line, sizeof line, format, arguments);
    instanceAt(handle).log += line;
    return length;
}

}  // namespace

World::World() {
    map = {this, [](void* self, const char* uri) { return static_cast<World*>(self)->urid(uri); }};
    unmap = {this, [](void* self, LV2_URID id) {
                 const std::scoped_lock lock(static_cast<World*>(self)->mutex_);
                 return static_cast<World*>(self)->uris_.at(id - 1).c_str();
             }};
    LilvNode* bundle = lilv_new_file_uri(lilv, nullptr, TUTTI_LV2_BUNDLE "/");
    lilv_world_load_bundle(lilv, bundle);
    lilv_node_free(bundle);
}

World::~World() {
    lilv_world_free(lilv);
}

World& World::shared() {
    static World world;
    return world;
}

const LilvPlugin* World::plugin(const char* uri) const {
    LilvNode* node = lilv_new_uri(lilv, uri);
    const LilvPlugin* found = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(lilv), node);
    lilv_node_free(node);
    if (found == nullptr) {
        throw std::runtime_error(std::string("the bundle lacks ") + uri);
    }
    return found;
}

LV2_URID World::urid(const char* uri) {
    const std::scoped_lock lock(mutex_);
    if (const auto found = std::ranges::find(uris_, uri); found != uris_.end()) {
        return found - uris_.begin() + 1;
    }
    uris_.emplace_back(uri);
    return uris_.size();
}

Lv2Host::Lv2Host(const Options& options)
    : Host(options), plugin_(world_.plugin(options.multi ? kMultiUri : kStereoUri)) {
    scheduled_.reserve(1 << 16);
    schedule_ = {this, [](void* handle, std::uint32_t size, const void* data) {
                     Packet& packets = instanceAt(handle).scheduled_;
                     if (instanceAt(handle).workerFull) {
                         return LV2_WORKER_ERR_NO_SPACE;
                     }
                     const std::size_t at = packets.size();
                     packets.resize(at + sizeof size + size);
                     std::memcpy(&packets[at], &size, sizeof size);
                     std::memcpy(&packets[at + sizeof size], data, size);
                     return LV2_WORKER_SUCCESS;
                 }};
    logger_ = {.handle = this, .vprintf = logList};
    midnamUpdate_ = {this, [](void* handle) { ++instanceAt(handle).midnamUpdates; }};
    const LV2_Feature features[] = {{LV2_URID__map, &world_.map},
                                    {LV2_WORKER__schedule, &schedule_},
                                    {LV2_LOG__log, &logger_},
                                    {"http://ardour.org/lv2/midnam#update", &midnamUpdate_}};
    const LV2_Feature* list[] = {&features[0], &features[1], &features[2], &features[3], nullptr};
    instance_ = lilv_plugin_instantiate(plugin_, rate_, list);
    if (instance_ == nullptr) {
        throw std::runtime_error(log);
    }
    connectPorts();
    if (options.dry) {
        port("gain") = 1;
        port("reverb") = port("chorus") = 0;
    }
    if (!options.bank.empty()) {
        restore({{kBankKey, options.bank}}, LV2_ATOM__Path);
    }
    lilv_instance_activate(instance_);
}

Lv2Host::~Lv2Host() {
    lilv_instance_deactivate(instance_);
    lilv_instance_free(instance_);
}

void Lv2Host::connectPorts() {
    std::vector<float> defaults(lilv_plugin_get_num_ports(plugin_));
    lilv_plugin_get_port_ranges_float(plugin_, nullptr, nullptr, defaults.data());
    for (std::uint32_t index = 0; index < defaults.size(); ++index) {
        const std::string symbol =
            lilv_node_as_string(lilv_port_get_symbol(plugin_, lilv_plugin_get_port_by_index(plugin_, index)));
        if (symbol == "events" || symbol == "notify") {
            lilv_instance_connect_port(instance_, index,
                                       symbol == "events" ? events_.data() : notify_.data());
        } else if (symbol.starts_with("out")) {
            audioPorts_.push_back(index);
        } else {
            lilv_instance_connect_port(instance_, index, &(values_[symbol] = defaults[index]));
        }
    }
}

void Lv2Host::reactivate() {
    lilv_instance_deactivate(instance_);
    lilv_instance_activate(instance_);
}

void Lv2Host::runBlock(const Block& block) {
    for (std::size_t channel = 0; channel < audioPorts_.size(); ++channel) {
        lilv_instance_connect_port(instance_, audioPorts_[channel], block.channels[channel]);
    }
    for (const ControlEvent& change : block.controls) {
        port(std::string(plugin::kControls[change.index].port)) = static_cast<float>(change.value);
    }
    LV2_Atom_Forge forge;
    LV2_Atom_Forge_Frame sequence;
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_init(&forge, &world_.map);
    lv2_atom_forge_set_buffer(&forge, reinterpret_cast<std::uint8_t*>(events_.data()), 8 * events_.size());
    lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    for (const std::string& path : std::exchange(chosen_, {})) {
        lv2_atom_forge_frame_time(&forge, 0);
        lv2_atom_forge_object(&forge, &object, 0, world_.urid(LV2_PATCH__Set));
        lv2_atom_forge_key(&forge, world_.urid(LV2_PATCH__property));
        lv2_atom_forge_urid(&forge, world_.urid(kBankKey));
        lv2_atom_forge_key(&forge, world_.urid(LV2_PATCH__value));
        lv2_atom_forge_path(&forge, path.c_str(), path.size());
        lv2_atom_forge_pop(&forge, &object);
    }
    if (std::exchange(asking_, false)) {
        lv2_atom_forge_frame_time(&forge, 0);
        lv2_atom_forge_object(&forge, &object, 0, world_.urid(LV2_PATCH__Get));
        lv2_atom_forge_pop(&forge, &object);
    }
    if (rolling_ && rolled_ == 0) {
        lv2_atom_forge_frame_time(&forge, 0);
        lv2_atom_forge_object(&forge, &object, 0, world_.urid(LV2_TIME__Position));
        lv2_atom_forge_key(&forge, world_.urid(LV2_TIME__speed));
        lv2_atom_forge_float(&forge, 1);
        lv2_atom_forge_key(&forge, world_.urid(LV2_TIME__beatsPerMinute));
        lv2_atom_forge_float(&forge, 150);
        lv2_atom_forge_key(&forge, world_.urid(LV2_TIME__barBeat));
        lv2_atom_forge_float(&forge, 0.5F);
        lv2_atom_forge_pop(&forge, &object);
    }
    const LV2_URID midiEvent = world_.urid(LV2_MIDI__MidiEvent);
    for (const MidiEvent& event : block.events) {
        lv2_atom_forge_frame_time(&forge, event.frame - block.start);
        lv2_atom_forge_atom(&forge, event.bytes.size(), midiEvent);
        if (!event.bytes.empty()) {
            lv2_atom_forge_write(&forge, event.bytes.data(), event.bytes.size());
        }
    }
    auto* notify = reinterpret_cast<LV2_Atom_Sequence*>(notify_.data());
    notify->atom = {notifyRoom, forge.Chunk};

    lilv_instance_run(instance_, block.frames);

    if (notify->atom.type != forge.Sequence || notify->atom.size > notifyRoom) {
        throw std::runtime_error("the notify port holds no sequence that fits it");
    }
    LV2_ATOM_SEQUENCE_FOREACH(notify, event) {
        if (reinterpret_cast<const LV2_Atom_Object&>(event->body).body.otype ==
            world_.urid(LV2_STATE__StateChanged)) {
            dirty = true;
            continue;
        }
        const LV2_Atom* value = nullptr;
        lv2_atom_object_get(reinterpret_cast<const LV2_Atom_Object*>(&event->body),
                            world_.urid(LV2_PATCH__value), &value, 0);
        told.emplace_back(value != nullptr && value->type == forge.Path
                              ? reinterpret_cast<const char*>(value + 1)
                              : "not a path");
    }
    const std::scoped_lock lock(mutex_);
    std::uint32_t size = 0;
    for (auto at = scheduled_.begin(); at != scheduled_.end(); at += size) {
        std::memcpy(&size, &*at, sizeof size);
        at += sizeof size;
        orders_.emplace_back(at, at + size);
    }
    scheduled_.clear();
    for (const Packet& response : std::exchange(responses_, {})) {
        extension<LV2_Worker_Interface>(LV2_WORKER__interface)
            .work_response(instance_->lv2_handle, response.size(), response.data());
    }
}

void Lv2Host::work() {
    const auto respond = [](void* handle, std::uint32_t size, const void* data) {
        const std::scoped_lock lock(instanceAt(handle).mutex_);
        const auto* bytes = static_cast<const char*>(data);
        instanceAt(handle).responses_.emplace_back(bytes, bytes + size);
        return LV2_WORKER_SUCCESS;
    };
    std::unique_lock lock(mutex_);
    const std::vector<Packet> orders = std::exchange(orders_, {});
    lock.unlock();
    for (const Packet& order : orders) {
        extension<LV2_Worker_Interface>(LV2_WORKER__interface)
            .work(instance_->lv2_handle, respond, this, order.size(), order.data());
    }
}

void Lv2Host::loadBank(const std::filesystem::path& path) {
    chooseBank(path);
    play({}, 64);
    work();
    play({}, 128, {64});
}

void Lv2Host::saveTo(const std::filesystem::path& folder) {
    const auto get = [](const char* symbol, void* handle, std::uint32_t* size, std::uint32_t* type) {
        *size = sizeof(float);
        *type = World::shared().urid(LV2_ATOM__Float);
        return static_cast<const void*>(&instanceAt(handle).port(symbol));
    };
    std::filesystem::create_directories(folder);
    LilvState* state = lilv_state_new_from_instance(plugin_, instance_, &world_.map, nullptr, folder.c_str(),
                                                    folder.c_str(), folder.c_str(), get, this,
                                                    LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, nullptr);
    const int fault =
        lilv_state_save(world_.lilv, &world_.map, &world_.unmap, state, nullptr, folder.c_str(), "state.ttl");
    lilv_state_free(state);
    if (fault != 0) {
        throw std::runtime_error("lilv could not save the state");
    }
}

void Lv2Host::restoreFrom(const std::filesystem::path& folder) {
    const auto set = [](const char* symbol, void* handle, const void* value, std::uint32_t, std::uint32_t) {
        instanceAt(handle).port(symbol) = *static_cast<const float*>(value);
    };
    LilvState* state =
        lilv_state_new_from_file(world_.lilv, &world_.map, nullptr, (folder / "state.ttl").c_str());
    if (state == nullptr) {
        throw std::runtime_error("lilv could not read the state");
    }
    lilv_state_restore(state, instance_, set, this, 0, nullptr);
    lilv_state_free(state);
}

std::map<std::string, std::string> Lv2Host::save() {
    std::map<std::string, std::string> properties;
    const auto store = [](void* handle, std::uint32_t key, const void* value, std::size_t, std::uint32_t,
                          std::uint32_t) {
        const LV2_URID_Unmap& unmap = World::shared().unmap;
        (*static_cast<decltype(properties)*>(handle))[unmap.unmap(unmap.handle, key)] =
            static_cast<const char*>(value);
        return LV2_STATE_SUCCESS;
    };
    extension<LV2_State_Interface>(LV2_STATE__interface)
        .save(instance_->lv2_handle, store, &properties, LV2_STATE_IS_POD, kNoFeatures);
    return properties;
}

int Lv2Host::restore(const std::map<std::string, std::string>& properties, const char* type) {
    struct Source {
        const std::map<std::string, std::string>& properties;
        LV2_URID type;
    } source{properties, world_.urid(type)};
    const auto retrieve = [](void* handle, std::uint32_t key, std::size_t* size, std::uint32_t* valueType,
                             std::uint32_t* /*flags*/) -> const void* {
        const Source& from = *static_cast<Source*>(handle);
        const LV2_URID_Unmap& unmap = World::shared().unmap;
        const auto found = from.properties.find(unmap.unmap(unmap.handle, key));
        if (found == from.properties.end()) {
            return nullptr;
        }
        *size = found->second.size() + 1;
        *valueType = from.type;
        return found->second.c_str();
    };
    return extension<LV2_State_Interface>(LV2_STATE__interface)
        .restore(instance_->lv2_handle, retrieve, &source, 0, kNoFeatures);
}

std::string Lv2Host::midnam() {
    const auto& names = extension<lv2::MidnamInterface>("http://ardour.org/lv2/midnam#interface");
    return std::unique_ptr<char, void (*)(char*)>(names.document(instance_->lv2_handle), names.release).get();
}

std::string Lv2Host::model() {
    const auto& names = extension<lv2::MidnamInterface>("http://ardour.org/lv2/midnam#interface");
    return std::unique_ptr<char, void (*)(char*)>(names.model(instance_->lv2_handle), names.release).get();
}

window::PixelSize Lv2Host::openWindow(std::uintptr_t parent, float scale) {
    const std::unique_ptr<LilvUIs, void (*)(LilvUIs*)> all(lilv_plugin_get_uis(plugin_), lilv_uis_free);
    const LilvUI* described = lilv_uis_get(all.get(), lilv_uis_begin(all.get()));
    const std::unique_ptr<char, void (*)(void*)> path(
        lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_binary_uri(described)), nullptr), lilv_free);
    // Hosts load it for each window anew.
    windowModule_ = dlopen(path.get(), RTLD_NOW);
    windowCalls_ = reinterpret_cast<LV2UI_DescriptorFunction>(dlsym(windowModule_, "lv2ui_descriptor"))(0);

    window::PixelSize size;
    LV2UI_Resize resize{&size, [](void* handle, int width, int height) {
                            return *static_cast<window::PixelSize*>(handle) = {width, height}, 0;
                        }};
    touch_ = {this, [](void* handle, std::uint32_t, bool grabbed) {
                  instanceAt(handle).gestures += grabbed ? '(' : ')';
              }};
    LV2_Options_Option options[] = {{LV2_OPTIONS_INSTANCE, 0, world_.urid(LV2_UI__scaleFactor), sizeof scale,
                                     world_.urid(LV2_ATOM__Float), &scale},
                                    {}};
    const LV2_Feature features[] = {{LV2_URID__map, &world_.map},
                                    {LV2_INSTANCE_ACCESS_URI, instance_->lv2_handle},
                                    {LV2_UI__parent, std::bit_cast<void*>(parent)},
                                    {LV2_UI__resize, &resize},
                                    {LV2_UI__touch, &touch_},
                                    {LV2_OPTIONS__options, &options[scale != 0 ? 0 : 1]}};
    const LV2_Feature* list[] = {&features[0], &features[1], &features[2], &features[3],
                                 &features[4], &features[5], nullptr};
    const auto write = [](void* handle, std::uint32_t index, std::uint32_t, std::uint32_t,
                          const void* value) {
        Lv2Host& self = instanceAt(handle);
        self.gestures += 'm';
        self.port(lilv_node_as_string(
            lilv_port_get_symbol(self.plugin_, lilv_plugin_get_port_by_index(self.plugin_, index)))) =
            *static_cast<const float*>(value);
    };
    LV2UI_Widget widget = nullptr;
    if (std::string_view(windowCalls_->URI) == lilv_node_as_uri(lilv_ui_get_uri(described))) {
        window_ =
            windowCalls_->instantiate(windowCalls_, kStereoUri, TUTTI_LV2_BUNDLE, write, this, &widget, list);
    }
    if (widget == nullptr) {
        throw std::runtime_error("the window did not open");
    }
    return size;
}

void Lv2Host::resizeWindow(window::PixelSize size) {
    static_cast<const LV2UI_Resize*>(windowCalls_->extension_data(LV2_UI__resize))
        ->ui_resize(window_, size.width, size.height);
}

void Lv2Host::idle() {
    static_cast<const LV2UI_Idle_Interface*>(windowCalls_->extension_data(LV2_UI__idleInterface))
        ->idle(window_);
    work();
}

void Lv2Host::closeWindow() {
    windowCalls_->cleanup(window_);
    dlclose(windowModule_);
}

std::unique_ptr<Host> lv2Host(const Host::Options& options) {
    return std::make_unique<Lv2Host>(options);
}

}  // namespace tutti::test
