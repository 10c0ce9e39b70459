// Settings: their values, types, defaults, ranges and options.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>
#include <optional>

#include "hosts/fluidsynth/drivers.h"
#include "hosts/fluidsynth/settings.h"
#include "hosts/shell/fluidsynth_terms.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

using engine::ParamType;
using Row = FluidSettings::Row;

SettingType typeOf(const Row& row) {
    return row.type == ParamType::Float ? kNumber : row.type >= ParamType::Choice ? kString : kInteger;
}

/// Null unless there is one of that type.
const Row* rowOf(FluidSettings* settings, const char* name, SettingType type) {
    const Row* row = settings != nullptr ? findRow(name) : nullptr;
    return row != nullptr && typeOf(*row) == type ? row : nullptr;
}

int setSetting(FluidSettings* settings, const char* name, SettingType type, auto set) {
    return attempt(kFailed, [&] {
        const Row* row = rowOf(settings, name, type);
        if (row == nullptr) {
            return fail(fmt::format("there is no setting '{}' of that type", name != nullptr ? name : ""));
        }
        set(*row);
        return kOk;
    });
}

template <class Number>
int giveRange(const Row* row, Number* minimum, Number* maximum) {
    return row != nullptr && maximum != nullptr && give(minimum, row->minimum) == kOk
               ? give(maximum, row->maximum)
               : kFailed;
}

/// A string's, or "yes" or "no" for a switch.
std::optional<std::string> textOf(FluidSettings* settings, const char* name) {
    const Row* row = settings != nullptr ? findRow(name) : nullptr;
    if (row != nullptr && row->type == ParamType::Bool) {
        return settings->number(*row) != 0 ? "yes" : "no";
    }
    return row != nullptr && typeOf(*row) == kString ? std::optional(settings->text(*row)) : std::nullopt;
}

/// Sorted. Nothing for a setting that is no string.
std::optional<std::vector<std::string_view>> optionsOf(FluidSettings* settings, const char* name) {
    const Row* row = rowOf(settings, name, kString);
    if (row == nullptr) {
        return std::nullopt;
    }
    std::vector options(row->choices.begin(), row->choices.end());
    std::erase_if(options, [&](std::string_view option) {
        return row->name == "audio.driver" && !isRegistered(option);
    });
    std::ranges::sort(options);
    return options;
}

/// The rows' texts end with a null.
const char* terminated(std::string_view text) {
    return text.empty() ? "" : text.data();  // NOLINT(bugprone-suspicious-stringview-data-usage)
}

}  // namespace

FluidSettings* new_fluid_settings() {
    return attempt<FluidSettings*>(nullptr, [] {
        const auto settings = std::make_shared<FluidSettings>();
        settings->self = settings;
        return settings.get();
    });
}

void delete_fluid_settings(FluidSettings* settings) {
    const std::shared_ptr<FluidSettings> last = settings != nullptr ? std::move(settings->self) : nullptr;
}

int fluid_settings_get_type(FluidSettings* settings, const char* name) {
    if (settings == nullptr || name == nullptr) {
        return kNoSetting;
    }
    if (const Row* row = findRow(name)) {
        return typeOf(*row);
    }
    return shell::isSettingNode(settingRows(), name) ? kNode : kNoSetting;
}

int fluid_settings_get_hints(FluidSettings* settings, const char* name, int* hints) {
    constexpr int kHasOptions = 2;
    constexpr int kBounded = 3;
    constexpr int kSwitch = 4;
    const Row* row = settings != nullptr ? findRow(name) : nullptr;
    if (row == nullptr) {
        return kFailed;
    }
    return give(hints, typeOf(*row) == kString ? (row->choices.empty() ? 0 : kHasOptions)
                                               : kBounded | (row->type == ParamType::Bool ? kSwitch : 0));
}

int fluid_settings_is_realtime(FluidSettings* settings, const char* name) {
    const Row* row = settings != nullptr ? findRow(name) : nullptr;
    return attempt(0, [&] { return row != nullptr && row->live && !settings->synths().empty(); });
}

void fluid_settings_foreach(FluidSettings* settings, void* data, FluidSettingVisitor visit) {
    for (const Row& row : settingRows()) {
        if (settings != nullptr && visit != nullptr) {
            visit(data, terminated(row.name), typeOf(row));
        }
    }
}

int fluid_settings_setint(FluidSettings* settings, const char* name, int value) {
    return setSetting(settings, name, kInteger, [&](const Row& row) { settings->setNumber(row, value); });
}

int fluid_settings_getint(FluidSettings* settings, const char* name, int* value) {
    const Row* row = rowOf(settings, name, kInteger);
    return row != nullptr ? give(value, settings->number(*row)) : kFailed;
}

int fluid_settings_getint_default(FluidSettings* settings, const char* name, int* value) {
    const Row* row = rowOf(settings, name, kInteger);
    return row != nullptr ? give(value, row->initial) : kFailed;
}

int fluid_settings_getint_range(FluidSettings* settings, const char* name, int* minimum, int* maximum) {
    return giveRange(rowOf(settings, name, kInteger), minimum, maximum);
}

int fluid_settings_setnum(FluidSettings* settings, const char* name, double value) {
    return setSetting(settings, name, kNumber, [&](const Row& row) { settings->setNumber(row, value); });
}

int fluid_settings_getnum(FluidSettings* settings, const char* name, double* value) {
    const Row* row = rowOf(settings, name, kNumber);
    return row != nullptr ? give(value, settings->number(*row)) : kFailed;
}

int fluid_settings_getnum_default(FluidSettings* settings, const char* name, double* value) {
    const Row* row = rowOf(settings, name, kNumber);
    return row != nullptr ? give(value, row->initial) : kFailed;
}

int fluid_settings_getnum_range(FluidSettings* settings, const char* name, double* minimum, double* maximum) {
    return giveRange(rowOf(settings, name, kNumber), minimum, maximum);
}

int fluid_settings_setstr(FluidSettings* settings, const char* name, const char* text) {
    return setSetting(settings, name, kString,
                      [&](const Row& row) { settings->setText(row, text != nullptr ? text : ""); });
}

int fluid_settings_copystr(FluidSettings* settings, const char* name, char* text, int size) {
    if (text == nullptr || size <= 0) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        const std::optional<std::string> found = textOf(settings, name);
        std::snprintf(text, size, "%s", found.value_or("").c_str());
        return result(found.has_value());
    });
}

int fluid_settings_dupstr(FluidSettings* settings, const char* name, char** text) {
    return attempt(kFailed, [&] {
        const std::optional<std::string> found = textOf(settings, name);
        return result(found && text != nullptr && (*text = strdup(found->c_str())) != nullptr);
    });
}

int fluid_settings_str_equal(FluidSettings* settings, const char* name, const char* text) {
    return attempt(0, [&] { return text != nullptr && textOf(settings, name) == text; });
}

int fluid_settings_getstr_default(FluidSettings* settings, const char* name, const char** text) {
    const Row* row = settings != nullptr ? findRow(name) : nullptr;
    if (row != nullptr && row->type == ParamType::Bool) {
        return give(text, row->initial != 0 ? "yes" : "no");
    }
    if (row == nullptr || typeOf(*row) != kString) {
        give(text, nullptr);
        return kFailed;
    }
    return give(
        text, terminated(row->type == ParamType::Choice ? row->choices[static_cast<std::size_t>(row->initial)]
                                                        : row->initialText));
}

void fluid_settings_foreach_option(FluidSettings* settings, const char* name, void* data,
                                   FluidOptionVisitor visit) {
    attempt(kFailed, [&] {
        const auto options = visit != nullptr ? optionsOf(settings, name) : std::nullopt;
        for (const std::string_view option : options.value_or(std::vector<std::string_view>())) {
            visit(data, name, terminated(option));
        }
        return kOk;
    });
}

int fluid_settings_option_count(FluidSettings* settings, const char* name) {
    return attempt(kFailed, [&] {
        const auto options = optionsOf(settings, name);
        return options ? static_cast<int>(options->size()) : kFailed;
    });
}

char* fluid_settings_option_concat(FluidSettings* settings, const char* name, const char* separator) {
    return attempt<char*>(nullptr, [&] {
        const auto options = optionsOf(settings, name);
        return options
                   ? strdup(fmt::format("{}", fmt::join(*options, separator != nullptr ? separator : ", "))
                                .c_str())
                   : nullptr;
    });
}
