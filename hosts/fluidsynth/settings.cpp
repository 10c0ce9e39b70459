#include <cstdio>
#include <cstring>
#include <string_view>

#include "hosts/fluidsynth/handles.h"

using namespace tutti::fluid;

namespace {

constexpr const char* kDefaultBankName = "synth.default-soundfont";

/// FluidSynth's settings that have no effect here, with its defaults.
std::map<std::string, Value, std::less<>> inertSettings() {
    return {{"player.timing-source", "sample"},
            {"synth.audio-channels", 1},
            {"synth.audio-groups", 1},
            {"synth.device-id", 0},
            {"synth.effects-channels", 2},
            {"synth.effects-groups", 1},
            {"synth.ladspa.active", 0},
            {"synth.lock-memory", 1},
            {"synth.overflow.age", 1000.0},
            {"synth.overflow.important", 5000.0},
            {"synth.overflow.important-channels", ""},
            {"synth.overflow.percussion", 4000.0},
            {"synth.overflow.released", -2000.0},
            {"synth.overflow.sustained", -1000.0},
            {"synth.overflow.volume", 500.0}};
}

/// There are no drivers, so their settings are only kept, in whatever type they are given.
bool isOfDriver(std::string_view name) {
    return name.starts_with("audio.") || name.starts_with("midi.") || name.starts_with("shell.");
}

Value initialValue(const tutti_parameter& parameter) {
    switch (parameter.type) {
    case TUTTI_FLOAT:
        return parameter.initial;
    case TUTTI_CHOICE:
        return parameter.choices[static_cast<int>(parameter.initial)];
    case TUTTI_TEXT:
        return "";
    default:
        return static_cast<int>(parameter.initial);
    }
}

void activate(FluidSettings& settings, const tutti_parameter& parameter, const Value& value) {
    if (const auto* text = std::get_if<std::string>(&value)) {
        settings.active.setText(parameter.name, *text);
    } else {
        const int* whole = std::get_if<int>(&value);
        settings.active.set(parameter.name, whole != nullptr ? *whole : std::get<double>(value));
    }
    double number = 0;
    if (parameter.live && tutti_settings_get(settings.active.get(), parameter.name, &number) == TUTTI_OK) {
        for (const auto& each : settings.synths) {
            if (const auto shared = each.lock()) {
                shared->synth.set(parameter.name, number);
            }
        }
    }
}

template <class Type, class Given>
int setSetting(FluidSettings* settings, const char* name, Given given) {
    if (settings == nullptr || name == nullptr) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        const Value value = Type(given);
        const std::scoped_lock lock(settings->mutex);
        if (!isOfDriver(name)) {
            const auto known = settings->values.find(name);
            if (known == settings->values.end() || known->second.index() != value.index()) {
                throw std::invalid_argument(std::string("there is no setting '") + name + "' of that type");
            }
            if (!inertSettings().contains(name)) {
                activate(*settings, *tutti_parameter_find(name), value);
            }
        }
        settings->values[name] = value;
        return kOk;
    });
}

template <class Type>
int getSetting(FluidSettings* settings, const char* name, Type* value) {
    if (settings == nullptr || name == nullptr || value == nullptr) {
        return kFailed;
    }
    const std::scoped_lock lock(settings->mutex);
    const auto known = settings->values.find(name);
    const Type* held = known != settings->values.end() ? std::get_if<Type>(&known->second) : nullptr;
    if (held == nullptr) {
        return kFailed;
    }
    *value = *held;
    return kOk;
}

/// Hands `use` a string setting, or a switch as "yes" or "no".
template <class Use>
int withText(FluidSettings* settings, const char* name, Use use) {
    return attempt(kFailed, [&] {
        const tutti_parameter* parameter = tutti_parameter_find(name);
        int on = 0;
        if (parameter != nullptr && parameter->type == TUTTI_BOOL && getSetting(settings, name, &on) == kOk) {
            return use(on != 0 ? "yes" : "no");
        }
        std::string text;
        if (getSetting(settings, name, &text) != kOk) {
            return kFailed;
        }
        if (text.empty() && std::strcmp(name, kDefaultBankName) == 0) {
            const tutti::Bank system(tutti_bank_open_default(nullptr, nullptr));
            text = system.get() != nullptr ? system.info().source : "";
            fluid_settings_setstr(settings, name, text.c_str());
        }
        return use(text.c_str());
    });
}

}  // namespace

FluidSettings* new_fluid_settings() {
    return attempt<FluidSettings*>(nullptr, [] {
        auto settings = std::make_unique<FluidSettings>();
        settings->values = inertSettings();
        settings->values["synth.cpu-cores"] = 1;
        for (std::size_t index = 0; const tutti_parameter* parameter = tutti_parameter_at(index); ++index) {
            if (!isOfDriver(parameter->name)) {
                settings->values.emplace(parameter->name, initialValue(*parameter));
            }
        }
        return settings.release();
    });
}

void delete_fluid_settings(FluidSettings* settings) {
    delete settings;
}

int fluid_settings_setint(FluidSettings* settings, const char* name, int value) {
    return setSetting<int>(settings, name, value);
}

int fluid_settings_setnum(FluidSettings* settings, const char* name, double value) {
    return setSetting<double>(settings, name, value);
}

int fluid_settings_setstr(FluidSettings* settings, const char* name, const char* text) {
    return setSetting<std::string>(settings, name, text != nullptr ? text : "");
}

int fluid_settings_getint(FluidSettings* settings, const char* name, int* value) {
    return getSetting(settings, name, value);
}

int fluid_settings_getnum(FluidSettings* settings, const char* name, double* value) {
    return getSetting(settings, name, value);
}

int fluid_settings_copystr(FluidSettings* settings, const char* name, char* text, int size) {
    if (text == nullptr || size <= 0) {
        return kFailed;
    }
    *text = '\0';
    return withText(settings, name, [&](const char* found) {
        std::snprintf(text, size, "%s", found);
        return kOk;
    });
}

int fluid_settings_dupstr(FluidSettings* settings, const char* name, char** text) {
    if (text == nullptr) {
        return kFailed;
    }
    return withText(settings, name, [&](const char* found) {
        *text = strdup(found);
        return *text != nullptr ? kOk : kFailed;
    });
}
