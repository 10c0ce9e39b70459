#include "hosts/plugin/lv2/messages.h"

#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>

#include "hosts/plugin/lv2/ports.h"

#include <cmath>

namespace tutti::lv2 {

Messages::Messages(LV2_URID_Map& map)
    : bank_(map.map(map.handle, kBankUri)),
      midiEvent_(map.map(map.handle, LV2_MIDI__MidiEvent)),
      get_(map.map(map.handle, LV2_PATCH__Get)),
      set_(map.map(map.handle, LV2_PATCH__Set)),
      property_(map.map(map.handle, LV2_PATCH__property)),
      value_(map.map(map.handle, LV2_PATCH__value)),
      position_(map.map(map.handle, LV2_TIME__Position)),
      speed_(map.map(map.handle, LV2_TIME__speed)),
      tempo_(map.map(map.handle, LV2_TIME__beatsPerMinute)),
      barBeat_(map.map(map.handle, LV2_TIME__barBeat)),
      stateChanged_(map.map(map.handle, LV2_STATE__StateChanged)) {
    lv2_atom_forge_init(&forge_, &map);
}

std::span<const std::uint8_t> Messages::midiIn(const LV2_Atom& atom) const noexcept {
    return {reinterpret_cast<const std::uint8_t*>(&atom + 1), atom.type == midiEvent_ ? atom.size : 0};
}

std::optional<std::string_view> Messages::bankSetBy(const LV2_Atom& atom) const noexcept {
    const LV2_Atom* property = nullptr;
    const LV2_Atom* value = nullptr;
    if (const LV2_Atom_Object* object = objectOf(atom, set_)) {
        lv2_atom_object_get(object, property_, &property, value_, &value, 0);
    }
    if (!namesBank(property) || value == nullptr ||
        (value->type != forge_.Path && value->type != forge_.String)) {
        return std::nullopt;
    }
    return textIn(value + 1, value->size);
}

bool Messages::asksForBank(const LV2_Atom& atom) const noexcept {
    const LV2_Atom_Object* object = objectOf(atom, get_);
    if (object == nullptr) {
        return false;
    }
    const LV2_Atom* property = nullptr;
    lv2_atom_object_get(object, property_, &property, 0);
    return property == nullptr || namesBank(property);
}

std::optional<float> Messages::floatIn(const LV2_Atom& atom, LV2_URID key) const noexcept {
    const LV2_Atom* property = nullptr;
    if (const LV2_Atom_Object* object = objectOf(atom, position_)) {
        lv2_atom_object_get(object, key, &property, 0);
    }
    if (property == nullptr || property->type != forge_.Float || property->size != sizeof(float)) {
        return std::nullopt;
    }
    const float value = reinterpret_cast<const LV2_Atom_Float*>(property)->body;
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<bool> Messages::transportRolls(const LV2_Atom& atom) const noexcept {
    const std::optional<float> speed = floatIn(atom, speed_);
    return speed ? std::optional(*speed != 0) : std::nullopt;
}

bool Messages::write(LV2_Atom& port, std::optional<std::string_view> bankPath, bool stateChanged) noexcept {
    // The size is that of the port's body by the specification, but some hosts count the header too.
    const std::size_t room = port.size;
    if (room < sizeof(LV2_Atom_Sequence_Body)) {
        return false;
    }
    auto& sequence = reinterpret_cast<LV2_Atom_Sequence&>(port);
    sequence = {{sizeof sequence.body, forge_.Sequence}, {0, 0}};
    // The forge would leave half a message behind if it ran out of room.
    constexpr std::size_t kBesidesPath = 128;
    if (room < kBesidesPath + bankPath.value_or("").size()) {
        return !bankPath && !stateChanged;
    }
    lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<std::uint8_t*>(&sequence + 1),
                              room - sizeof sequence);
    LV2_Atom_Forge_Frame object;
    if (bankPath) {
        lv2_atom_forge_frame_time(&forge_, 0);
        lv2_atom_forge_object(&forge_, &object, 0, set_);
        lv2_atom_forge_key(&forge_, property_);
        lv2_atom_forge_urid(&forge_, bank_);
        lv2_atom_forge_key(&forge_, value_);
        lv2_atom_forge_path(&forge_, bankPath->data(), bankPath->size());
        lv2_atom_forge_pop(&forge_, &object);
    }
    if (stateChanged) {
        lv2_atom_forge_frame_time(&forge_, 0);
        lv2_atom_forge_object(&forge_, &object, 0, stateChanged_);
        lv2_atom_forge_pop(&forge_, &object);
    }
    sequence.atom.size += forge_.offset;
    return true;
}

const LV2_Atom_Object* Messages::objectOf(const LV2_Atom& atom, LV2_URID type) const noexcept {
    const auto* object = reinterpret_cast<const LV2_Atom_Object*>(&atom);
    const bool isObject =
        lv2_atom_forge_is_object_type(&forge_, atom.type) && atom.size >= sizeof object->body;
    return isObject && object->body.otype == type ? object : nullptr;
}

bool Messages::namesBank(const LV2_Atom* property) const noexcept {
    return property != nullptr && property->type == forge_.URID && property->size == sizeof(LV2_URID) &&
           reinterpret_cast<const LV2_Atom_URID*>(property)->body == bank_;
}

std::string_view textIn(const void* body, std::size_t size) noexcept {
    const std::string_view bytes(static_cast<const char*>(body), size);
    return bytes.substr(0, bytes.find('\0'));
}

}  // namespace tutti::lv2
