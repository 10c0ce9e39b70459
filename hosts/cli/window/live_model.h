#pragma once

#include "engine/live/live_synth.h"
#include "hosts/plugin/synth_editor.h"

namespace tutti::cli {

/// The program's synthesizer as the window sees it. The shell, OSC and songs may change it meanwhile, also
/// its stack of banks.
class LiveModel final : public plugin::Model {
public:
    LiveModel(engine::LiveSynth& live, plugin::BankList& banks, plugin::Devices& devices)
        : live_(live), banks_(banks), devices_(devices) {}

    /// Leaves alone what the command line has set: its banks, and the controls among `given`.
    void restore(plugin::State state, const engine::Settings& given);
    /// Only what the window can show, and so undo.
    plugin::State save();

    void watch(bool on) override;
    void look(plugin::View& view) override;
    void send(const plugin::Edit& edit) override;
    void setControl(std::size_t index, float value) override {
        live_.synth().set(plugin::kControls[index].id, value);
    }
    plugin::BankList& banks() override { return banks_; }
    plugin::Devices* devices() override { return &devices_; }

private:
    /// Brings the list and the synthesizer's stack into step, both ways.
    void followBanks();
    plugin::ControlValues controls();

    engine::LiveSynth& live_;
    plugin::BankList& banks_;
    plugin::Devices& devices_;
    plugin::SynthEditor editor_{live_.synth()};
    /// The synthesizer's stack when they were last in step. It also keeps a bank from being freed under the
    /// mutex.
    std::vector<midi::LoadedBank> known_;
    bool watched_ = false;
};

}  // namespace tutti::cli
