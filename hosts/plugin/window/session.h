#pragma once

#include "hosts/plugin/model.h"
#include "hosts/plugin/window/automation.h"
#include "hosts/plugin/window/dials.h"

namespace tutti::window {

using plugin::Edit;
using BankEntry = plugin::BankList::Entry;

/// What the window's panels share: the Model, the View of it, and the chosen channel.
class Session {
public:
    Session(plugin::Model& watched, Automation automation);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    /// Lets go of the notes and the control that the user holds.
    ~Session();

    void look();
    const plugin::View& view() const noexcept { return view_; }
    const plugin::ChannelView& chosen() const noexcept { return view_.channels[channel]; }
    /// Both are null if there is none.
    const BankEntry* entry(plugin::BankId id) const noexcept;
    const banks::Preset* presetOf(int number) const noexcept;

    /// It shows in the View at once.
    void send(const Edit& edit);
    void choosePreset(const BankEntry& entry, const banks::Preset& preset);
    /// Shows a knob or a slider for a controller of a channel, and sends what it is turned to.
    void controllerDial(Ui& ui, Turn (*widget)(Ui&, const Rect&, const Dial&), const Rect& rect, Dial dial,
                        int number, int controller, int initial);
    /// `turn` holds the value itself in place of a position.
    void setControl(std::size_t index, const Turn& turn);
    /// For changes to the stack.
    plugin::BankList& changeBanks();
    void open(const std::string& path, plugin::BankId replacing = 0);

    /// A key of the chosen channel, which `holder` plays until it lets go or plays another.
    void hold(int holder, int key, int velocity);
    void letGo(int holder);
    void letGoAll();

    plugin::Model& model;
    int channel = 0;

private:
    struct Held {
        int holder = 0;
        int channel = 0;
        int key = 0;
    };

    const Automation automation_;
    plugin::View view_;
    std::vector<Held> held_;
    std::optional<std::size_t> grabbed_;
};

/// As the user knows it: without its folder.
std::string nameOf(const BankEntry& entry);
/// Middle C is C4.
std::string keyName(int key);
/// With its sign, unless it is 0.
std::string signedText(int value, std::string_view unit = {});

}  // namespace tutti::window
