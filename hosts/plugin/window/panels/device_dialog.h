#pragma once

#include "hosts/plugin/window/list.h"
#include "hosts/plugin/window/panels/dialog.h"

namespace tutti::window {

/// Chooses the program's sound output and MIDI source.
class DeviceDialog final : public Dialog {
public:
    DeviceDialog(Ui& ui, plugin::Devices& devices);

    bool show(Ui& ui, Session& session, const Rect& area) override;

private:
    struct Column {
        plugin::Devices::Kind kind;
        const char* title;
        std::vector<plugin::Devices::Choice> choices;
        /// The keys move it without opening each device on the way.
        int cursor = -1;
        List list;
    };

    void refresh();
    void showColumn(Ui& ui, Session& session, Column& column, Rect rect);

    plugin::Devices& devices_;
    /// Until then, a notice is not about a choice.
    bool hasChosen_ = false;
    std::array<Column, 2> columns_{
        {{plugin::Devices::Kind::Sound, "Sound output"}, {plugin::Devices::Kind::Midi, "MIDI input"}}};
};

}  // namespace tutti::window
