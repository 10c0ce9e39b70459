// All that the window knows of a synthesizer, be it a plug-in's or the program's.
#pragma once

#include "hosts/plugin/bank_list.h"

namespace tutti::plugin {

/// What the user does to a channel. If that manages an MPE zone, it is done to the whole zone.
struct Edit {
    enum class Kind : std::uint8_t {
        /// `number` is the bank's, `value` the program, and `from` its file.
        Preset,
        Controller,
        /// `number` is a midi::Rpn, and `value` has 14 bits.
        Registered,
        Mute,
        Solo,
        Keyswitch,
        /// `value` is the velocity, or 0 to let go.
        Note,
        // These two are for all channels.
        Mpe,
        Silence,
    };

    Kind kind = Kind::Silence;
    int channel = 0;
    int number = 0;
    int value = 0;
    BankId from = 0;
};

struct ChannelView {
    /// What was asked for.
    int bank = 0;
    int program = 0;
    /// What plays, by its place in that bank's presets. 0 if nothing does.
    BankId from = 0;
    std::size_t preset = 0;
    /// Those that have not been sent stand where the preset has them.
    std::array<std::uint8_t, 128> controllers{};
    std::array<std::uint16_t, midi::kRpnCount> registered{};
    bool mute = false;
    bool solo = false;
    std::optional<std::uint8_t> keyswitch;
    /// For a member of an MPE zone.
    std::optional<std::uint8_t> manager;
};

using ChannelViews = std::array<ChannelView, kChannels>;

/// A copy, which the window may keep and change.
struct View {
    ChannelViews channels;
    ControlValues controls = kInitialControls;
    BankList::Listing banks;
    Snapshot sound;
};

/// Where the program's sound goes and its MIDI comes from.
class Devices {
public:
    enum class Kind { Sound, Midi };

    struct Choice {
        /// As the settings name them. An empty name leaves the choice to the system.
        std::string system;
        std::string name;
        std::string label;
        bool chosen = false;
    };

    virtual ~Devices() = default;
    /// It asks the sound servers, which takes a moment.
    virtual std::vector<Choice> list(Kind kind) = 0;
    /// If that fails, the one before stays and there is a notice.
    virtual void choose(Kind kind, const Choice& choice) = 0;
    /// A line on what is in use.
    virtual std::string summary() = 0;
};

/// The window's thread alone calls it. No call holds up the audio thread.
class Model {
public:
    virtual ~Model() = default;

    /// Snapshots are taken only while some window watches.
    virtual void watch(bool on) = 0;
    /// Brings `view` up to date. Its channels are left alone while edits are still on their way.
    virtual void look(View& view) = 0;
    virtual void send(const Edit& edit) = 0;
    virtual void setControl(std::size_t index, float value) = 0;
    virtual BankList& banks() = 0;
    /// Null in a plug-in.
    virtual Devices* devices() { return nullptr; }

    /// These stand alone, so any order will do. The second is set by the window when there is something new
    /// to save, and cleared by whoever tells the host.
    std::atomic<WindowSize> windowSize{};
    std::atomic<bool> changed{false};
};

}  // namespace tutti::plugin
