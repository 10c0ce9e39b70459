#include "hosts/fluidsynth/settings.h"

#include <fmt/format.h>

#include "hosts/fluidsynth/synth.h"
#include "hosts/shell/fluidsynth_terms.h"

using namespace tutti;
using namespace tutti::fluid;
using engine::ParamType;

FluidSettings::FluidSettings() {
    for (const Row& row : settingRows()) {
        values_.push_back({row.initial, std::string(row.initialText)});
    }
}

double FluidSettings::number(const Row& row) {
    const std::scoped_lock lock(mutex_);
    return valueOf(row).number;
}

std::string FluidSettings::text(const Row& row) {
    const std::scoped_lock lock(mutex_);
    return row.type == ParamType::Text ? valueOf(row).text : row.format(valueOf(row).number);
}

std::string FluidSettings::givenText(const char* name) {
    const std::scoped_lock lock(mutex_);
    const Value& value = valueOf(*findRow(name));
    return value.given ? value.text : "";
}

void FluidSettings::setNumber(const Row& row, double value) {
    if (row.clamp(value) != value) {
        throw engine::SettingError(fmt::format("{} cannot be {}: it takes {}", row.name, value, row.range()));
    }
    {
        const std::scoped_lock lock(mutex_);
        valueOf(row) = {.number = value, .given = true};
    }
    for (const std::shared_ptr<FluidSynth>& synth : row.live ? synths() : decltype(synths())()) {
        synth->set(engine::parameterNamed(row.name).id, value);
    }
}

void FluidSettings::setText(const Row& row, const std::string& value) {
    if (row.type != ParamType::Text) {
        const bool isGm2 =
            row.name == "synth.midi-bank-select" && value == "gm2";  // whose banks Tutti's gm has
        return setNumber(row, engine::parseValue(row, isGm2 ? "gm" : value));
    }
    const std::scoped_lock lock(mutex_);
    valueOf(row) = {.text = value, .given = true};
}

engine::Settings FluidSettings::forEngine() {
    const std::scoped_lock lock(mutex_);
    engine::Settings settings;
    for (const Row& own : engine::parameters()) {
        const Row& row = *findRow(std::string(own.name).c_str());
        const Value& value = valueOf(row);
        if (own.type == ParamType::Text && (value.given || value.text != own.initialText)) {
            settings.set(own.id, value.text);
        } else if (row.type != ParamType::Text && (value.given || value.number != own.initial)) {
            settings.setNumber(own.id, value.number);
        }
    }
    return settings;
}

void FluidSettings::warnOfIgnored() {
    for (const Row& row : settingRows()) {
        if (isIgnored(row) &&
            (row.type == ParamType::Text ? text(row) != row.initialText : number(row) != row.initial)) {
            log(kWarning, shell::foreignSettingWarning(row.name).value().c_str());
        }
    }
}

void FluidSettings::attach(const std::shared_ptr<FluidSynth>& synth) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(synths_, [](const auto& each) { return each.expired(); });
    synths_.push_back(synth);
}

std::vector<std::shared_ptr<FluidSynth>> FluidSettings::synths() {
    const std::scoped_lock lock(mutex_);
    return stillAlive(synths_);
}
