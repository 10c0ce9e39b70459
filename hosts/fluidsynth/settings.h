#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/settings/settings.h"
#include "hosts/fluidsynth/log.h"
#include "hosts/fluidsynth/setting_rows.h"

/// A value for each row. Any thread may call it. A synthesizer or a shell keeps it alive.
struct FluidSettings : std::enable_shared_from_this<FluidSettings> {
    using Row = tutti::engine::Parameter;

    FluidSettings();

    /// For any but a row of text.
    double number(const Row& row);
    int whole(const char* name) { return static_cast<int>(number(*tutti::fluid::findRow(name))); }
    /// For text, or a choice.
    std::string text(const Row& row);
    std::string text(const char* name) { return text(*tutti::fluid::findRow(name)); }
    /// For text. Empty unless the program has set it.
    std::string givenText(const char* name);

    // Both reach the synthesizers if the setting is live, and throw SettingError.
    void setNumber(const Row& row, double value);
    /// Parses the value of any row.
    void setText(const Row& row, const std::string& value);

    /// All that Tutti has a setting for, but the names of the drivers.
    tutti::engine::Settings forEngine();
    /// Logs those that have been changed to no effect.
    void warnOfIgnored();

    void attach(const std::shared_ptr<FluidSynth>& synth);
    /// Those that have been made from it, and still are.
    std::vector<std::shared_ptr<FluidSynth>> synths();

    /// The program's share.
    std::shared_ptr<FluidSettings> self;

private:
    struct Value {
        double number = 0;
        std::string text;
        bool given = false;
    };

    /// The mutex is held.
    Value& valueOf(const Row& row) { return values_[&row - tutti::fluid::settingRows().data()]; }

    /// No other is taken while it is held.
    std::mutex mutex_;
    std::vector<Value> values_;
    std::vector<std::weak_ptr<FluidSynth>> synths_;
};
