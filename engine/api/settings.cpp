// Errors, parameters and settings.
#include <fmt/format.h>

#include <array>

#include "engine/api/boundary.h"
#include "engine/offline/renderer.h"
#include "engine/settings/configuration.h"

namespace tutti::api {
namespace {

using engine::ParamType;

static_assert(TUTTI_BOOL == int(ParamType::Bool) && TUTTI_INT == int(ParamType::Int) &&
              TUTTI_FLOAT == int(ParamType::Float) && TUTTI_CHOICE == int(ParamType::Choice) &&
              TUTTI_TEXT == int(ParamType::Text));

/// The table's texts are literals, so they end with a null.
const char* literal(std::string_view text) noexcept {
    return text.empty() ? "" : text.data();  // NOLINT(bugprone-suspicious-stringview-data-usage)
}

struct ParameterTable {
    ParameterTable() {
        for (const engine::Parameter& each : engine::parameters()) {
            const auto index = static_cast<std::size_t>(each.id);
            choices[index].resize(each.choices.size() + 1);
            std::ranges::transform(each.choices, choices[index].begin(), literal);
            rows[index] = {.name = literal(each.name),
                           .label = literal(each.shortName),
                           .description = literal(each.description),
                           .unit = literal(each.unit),
                           .choices = choices[index].data(),
                           .minimum = each.minimum,
                           .maximum = each.maximum,
                           .initial = each.initial,
                           .type = static_cast<std::int32_t>(each.type),
                           .logarithmic = each.scale == engine::Scale::Logarithmic,
                           .live = each.live};
        }
    }

    std::array<std::vector<const char*>, engine::kParamCount> choices;
    std::array<tutti_parameter, engine::kParamCount> rows{};
};

/// Built when the library is loaded, so that no call waits for it. The priority puts that before the
/// constructors of a program that links the library statically.
[[gnu::init_priority(101)]] const ParameterTable kParameterTable;

/// Calls `assign` with the parameter of that name.
template <class Assign>
tutti_status assignSetting(tutti_settings* settings, const char* name, tutti_error* error, Assign assign) {
    return attempt(error, [&]() -> tutti_status {
        require(settings != nullptr && name != nullptr, "the settings or the name is null");
        const engine::Parameter* found = engine::findParameter(name);
        if (found == nullptr) {
            return report(error, TUTTI_ERROR_NOT_FOUND, fmt::format("there is no parameter '{}'", name));
        }
        assign(*found);
        return TUTTI_OK;
    });
}

}  // namespace

tutti_status report(tutti_error* error, tutti_status status, std::string_view message) noexcept {
    if (error != nullptr) {
        // The cause comes last, so a message that is too long loses the start of its path.
        const auto continues = [&] { return !message.empty() && (message.front() & 0xC0) == 0x80; };
        if (message.size() >= sizeof error->message) {
            message.remove_prefix(message.size() - sizeof error->message + 1);
            while (continues()) {
                message.remove_prefix(1);
            }
        }
        error->status = status;
        *std::ranges::copy(message, error->message).out = '\0';
    }
    return status;
}

engine::Settings settingsOrDefaults(const tutti_settings* settings) {
    engine::Settings own = settings != nullptr ? settings->values : engine::Settings();
    own.setNumber(engine::Param::CpuCores, std::max(own.number(engine::Param::CpuCores), 1.0));
    return own;
}

tutti_status reportException(tutti_error* error) noexcept {
    try {
        throw;
    } catch (const engine::SettingError& caught) {
        return report(error, TUTTI_ERROR_SETTING, caught.what());
    } catch (const engine::TuningFileError& caught) {
        return report(error, TUTTI_ERROR_SETTING, caught.what());
    } catch (const ReadError& caught) {
        return report(error, TUTTI_ERROR_FILE, caught.what());
    } catch (const WriteError& caught) {
        return report(error, TUTTI_ERROR_WRITE, caught.what());
    } catch (const Cancelled&) {
        return report(error, TUTTI_ERROR_CANCELLED, tutti_status_text(TUTTI_ERROR_CANCELLED));
    } catch (const engine::SongTooLong& caught) {
        return report(error, TUTTI_ERROR_TOO_LONG, caught.what());
    } catch (const midi::SongError& caught) {
        return report(error, TUTTI_ERROR_FILE, caught.what());
    } catch (const std::invalid_argument& caught) {
        return report(error, TUTTI_ERROR_ARGUMENT, caught.what());
    } catch (const std::runtime_error& caught) {
        return report(error, TUTTI_ERROR_SYSTEM, caught.what());
    } catch (...) {
        return report(error, TUTTI_ERROR_SYSTEM, tutti_status_text(TUTTI_ERROR_SYSTEM));
    }
}

tutti_status findNumber(const char* name, const engine::Parameter*& found) noexcept {
    if (name == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    found = engine::findParameter(name);
    return found == nullptr                 ? TUTTI_ERROR_NOT_FOUND
           : found->type == ParamType::Text ? TUTTI_ERROR_SETTING
                                            : TUTTI_OK;
}

}  // namespace tutti::api

using namespace tutti;

const char* tutti_version() {
    return TUTTI_VERSION;
}

const char* tutti_status_text(tutti_status status) {
    switch (status) {
    case TUTTI_OK:
        return "no error";
    case TUTTI_ERROR_ARGUMENT:
        return "a null pointer, or a number out of range";
    case TUTTI_ERROR_NOT_FOUND:
        return "no such parameter, bank or preset";
    case TUTTI_ERROR_SETTING:
        return "a value that the parameter cannot take now";
    case TUTTI_ERROR_FILE:
        return "a file that cannot be read";
    case TUTTI_ERROR_FULL:
        return "no room for another bank or note";
    case TUTTI_ERROR_UNAVAILABLE:
        return "not possible at this moment, or in this build";
    case TUTTI_ERROR_SYSTEM:
        return "out of memory or threads";
    case TUTTI_ERROR_WRITE:
        return "a file that cannot be written";
    case TUTTI_ERROR_TOO_LONG:
        return "a song that is longer than was wanted";
    case TUTTI_ERROR_CANCELLED:
        return "cancelled by the caller";
    default:
        return "an unknown status";
    }
}

const tutti_parameter* tutti_parameter_at(size_t index) {
    return index < engine::kParamCount ? &api::kParameterTable.rows[index] : nullptr;
}

const tutti_parameter* tutti_parameter_find(const char* name) {
    const engine::Parameter* found = name != nullptr ? engine::findParameter(name) : nullptr;
    return found != nullptr ? tutti_parameter_at(static_cast<size_t>(found->id)) : nullptr;
}

tutti_settings* tutti_settings_create() {
    return api::create(nullptr, [] { return std::make_unique<tutti_settings>(); });
}

void tutti_settings_destroy(tutti_settings* settings) {
    delete settings;
}

tutti_status tutti_settings_set(tutti_settings* settings, const char* name, double value,
                                tutti_error* error) {
    return api::assignSetting(settings, name, error, [&](const engine::Parameter& named) {
        if (named.type == engine::ParamType::Text) {
            throw engine::SettingError(fmt::format("{} takes text, not a number", name));
        }
        if (named.clamp(value) != value) {
            engine::refuseValue(named, fmt::to_string(value));
        }
        settings->values.setNumber(named.id, value);
    });
}

tutti_status tutti_settings_set_text(tutti_settings* settings, const char* name, const char* text,
                                     tutti_error* error) {
    return api::assignSetting(settings, name, error, [&](const engine::Parameter& named) {
        api::require(text != nullptr, "the text is null");
        settings->values.set(named.id, text);
    });
}

tutti_status tutti_settings_get(const tutti_settings* settings, const char* name, double* value) {
    if (settings == nullptr || value == nullptr) {
        return TUTTI_ERROR_ARGUMENT;
    }
    const engine::Parameter* named = nullptr;
    const tutti_status status = api::findNumber(name, named);
    if (status == TUTTI_OK) {
        *value = settings->values.number(named->id);
    }
    return status;
}
