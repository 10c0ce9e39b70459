// Banks, songs and settings.
#include <pybind11/stl.h>

#include "hosts/python/calls.h"

namespace tutti::python {
namespace {

/// `open` takes the error to fill, and returns a handle or null.
template <class Owner>
Owner opened(const char* ofFile, const auto& open) {
    tutti_error error;
    Owner owner{decltype(Owner::handle)(withoutGil([&] { return open(&error); }))};
    if (owner.get() == nullptr) {
        raise(error, ofFile);
    }
    return owner;
}

Bank openBank(const std::optional<std::string>& path) {
    return opened<Bank>("BankError", [&](tutti_error* error) {
        return path ? tutti_bank_open(path->c_str(), error) : tutti_bank_open_default(nullptr, error);
    });
}

py::list presetsOf(const Bank& bank) {
    py::list presets;
    for (std::size_t index = 0; const tutti_preset* preset = tutti_bank_preset_at(bank.get(), index);
         ++index) {
        presets.append(py::make_tuple(preset->bank, preset->program, preset->name));
    }
    return presets;
}

Song openSong(const std::string& name, const std::optional<std::string_view>& bytes) {
    return opened<Song>("SongError", [&](tutti_error* error) {
        return bytes ? tutti_song_from_memory(bytes->data(), bytes->size(), name.c_str(), error)
                     : tutti_song_open(name.c_str(), error);
    });
}

Settings makeSettings(const std::vector<std::pair<std::string, std::string>>& values) {
    Settings settings{decltype(Settings::handle)(tutti_settings_create())};
    if (settings.get() == nullptr) {
        throw std::bad_alloc();
    }
    for (const auto& [name, text] : values) {
        if (tutti_error error;
            tutti_settings_set_text(settings.get(), name.c_str(), text.c_str(), &error) != TUTTI_OK) {
            raise(error, "SettingError");
        }
    }
    return settings;
}

}  // namespace

void addFiles(py::module_& module) {
    const auto ofBank = [](const Bank& bank) { return tutti_bank_get_info(bank.get()); };
    py::class_<Bank>(module, "Bank")
        .def(py::init(&openBank))
        .def_property_readonly("source", [=](const Bank& bank) { return textOf(ofBank(bank)->source); })
        .def_property_readonly("title", [=](const Bank& bank) { return ofBank(bank)->title; })
        .def_property_readonly("warnings", [=](const Bank& bank) { return linesOf(ofBank(bank)->warnings); })
        .def_property_readonly("presets", presetsOf);

    const auto ofSong = [](const Song& song) { return tutti_song_get_info(song.get()); };
    py::class_<Song>(module, "Song")
        .def(py::init(&openSong))
        .def_property_readonly("seconds", [=](const Song& song) { return ofSong(song)->seconds; })
        .def_property_readonly("has_bank", [=](const Song& song) { return ofSong(song)->has_bank; })
        .def_property_readonly("warnings", [=](const Song& song) { return linesOf(ofSong(song)->warnings); });

    py::class_<Settings>(module, "Settings").def(py::init(&makeSettings));
}

}  // namespace tutti::python
