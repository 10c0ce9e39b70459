#pragma once

#include <lv2/atom/forge.h>
#include <lv2/urid/urid.h>

#include <optional>
#include <span>
#include <string_view>

namespace tutti::lv2 {

/// Reads and writes the atoms of the two event ports. All but the constructor is real-time safe.
class Messages {
public:
    explicit Messages(LV2_URID_Map& map);

    /// Empty if it is not MIDI.
    std::span<const std::uint8_t> midiIn(const LV2_Atom& atom) const noexcept;
    /// The path, if it is a patch:Set of the bank.
    std::optional<std::string_view> bankSetBy(const LV2_Atom& atom) const noexcept;
    /// Whether it is a patch:Get of the bank or of everything.
    bool asksForBank(const LV2_Atom& atom) const noexcept;

    /// Whether the transport moves, if it is a time:Position that tells.
    std::optional<bool> transportRolls(const LV2_Atom& atom) const noexcept;

    /// What a time:Position tells of the tempo, and of the place in the bar.
    std::optional<float> beatsPerMinute(const LV2_Atom& atom) const noexcept { return floatIn(atom, tempo_); }
    std::optional<float> beatInBar(const LV2_Atom& atom) const noexcept { return floatIn(atom, barBeat_); }

    /// Fills an output port with a sequence that holds a patch:Set of the bank, if a path is given, and a
    /// state:StateChanged if that is so. False if the port had no room for them.
    bool write(LV2_Atom& port, std::optional<std::string_view> bankPath, bool stateChanged) noexcept;

private:
    /// Null unless `atom` is an object of that type.
    const LV2_Atom_Object* objectOf(const LV2_Atom& atom, LV2_URID type) const noexcept;
    /// A finite property of a time:Position.
    std::optional<float> floatIn(const LV2_Atom& atom, LV2_URID key) const noexcept;
    bool namesBank(const LV2_Atom* property) const noexcept;

    LV2_Atom_Forge forge_{};
    const LV2_URID bank_;
    const LV2_URID midiEvent_;
    const LV2_URID get_;
    const LV2_URID set_;
    const LV2_URID property_;
    const LV2_URID value_;
    const LV2_URID position_;
    const LV2_URID speed_;
    const LV2_URID tempo_;
    const LV2_URID barBeat_;
    const LV2_URID stateChanged_;
};

/// The text in an atom's body, which may lack its terminator.
std::string_view textIn(const void* body, std::size_t size) noexcept;

}  // namespace tutti::lv2
