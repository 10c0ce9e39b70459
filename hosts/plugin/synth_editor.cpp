#include "hosts/plugin/synth_editor.h"

namespace tutti::plugin {

int SynthEditor::synthIdOf(BankId id) const noexcept {
    const auto found = std::ranges::find(placed_, id, &Placed::id);
    return found != placed_.end() ? found->synthId : 0;
}

BankId SynthEditor::idOf(int synthId) const noexcept {
    const auto found = std::ranges::find(placed_, synthId, &Placed::synthId);
    return found != placed_.end() ? found->id : 0;
}

bool SynthEditor::restack(const Layers& layers) noexcept {
    const auto front = synth_.hold();
    std::array<std::optional<std::uint8_t>, kChannels> switches;
    for (int channel = 0; channel < kChannels; ++channel) {
        switches[channel] = stripOf(channel).keyswitch;
    }
    for (auto placed = placed_.begin(); placed != placed_.end();) {
        if (std::ranges::find(layers, placed->id, &Layer::id) != layers.end()) {
            ++placed;
        } else {
            synth_.removeBank(placed->synthId, false);
            placed = placed_.erase(placed);
        }
    }
    bool complete = true;
    boost::container::static_vector<int, kMostBanks> order;
    for (const Layer& layer : layers) {
        int synthId = synthIdOf(layer.id);
        const auto loaded = std::ranges::find(front->banks(), synthId, &midi::LoadedBank::id);
        if (synthId == 0) {
            synthId = synth_.addBank(layer.bank, layer.offset, false);
            complete &= synthId != 0;
            if (synthId != 0) {
                placed_.push_back({layer.id, synthId});
            }
        } else if (loaded != front->banks().end() && loaded->bank != layer.bank) {
            complete &= synth_.replaceBank(synthId, layer.bank);
        }
        order.push_back(synthId);
    }
    synth_.arrangeBanks({order.data(), order.size()});
    // An SFZ that was missing, or has been read again, goes on with the keyswitch that it had.
    for (int channel = 0; channel < kChannels; ++channel) {
        const banks::PresetDetail* detail = front->channel(channel).detail();
        if (switches[channel] && detail != nullptr && detail->switchKeys[*switches[channel]]) {
            synth_.setKeyswitch(channel, *switches[channel]);
        }
    }
    return complete;
}

Strip SynthEditor::stripOf(int channel) noexcept {
    const auto front = synth_.hold();
    const midi::Channel& state = front->channel(channel);
    return {idOf(state.program.pinnedBankId), front->isMute(channel), front->isSolo(channel),
            state.history.preset == state.detail() ? state.history.lastSwitch : std::nullopt};
}

void SynthEditor::capture(Setup& setup) noexcept {
    synth_.capturePort(setup.port);
    for (int channel = 0; channel < kChannels; ++channel) {
        setup.strips[channel] = stripOf(channel);
    }
}

void SynthEditor::apply(const Setup& setup) noexcept {
    synth_.applyPort(setup.port);
    for (int channel = 0; channel < kChannels; ++channel) {
        synth_.preferBank(channel, synthIdOf(setup.strips[channel].from));
    }
    synth_.arrangeBanks({});
    for (int channel = 0; channel < kChannels; ++channel) {
        const Strip& strip = setup.strips[channel];
        synth_.setMute(kNow, channel, strip.mute);
        synth_.setSolo(kNow, channel, strip.solo);
        if (strip.keyswitch) {
            synth_.setKeyswitch(channel, *strip.keyswitch);
        }
    }
}

void SynthEditor::edit(const Edit& edit) noexcept {
    const auto front = synth_.hold();
    switch (edit.kind) {
    case Edit::Kind::Note:
        synth_.send(kNow, midi::Event::of(midi::Kind::NoteOn, edit.channel, edit.number, edit.value));
        return;
    case Edit::Kind::Silence:
        synth_.releaseAll();
        return synth_.silence();
    case Edit::Kind::Mpe:
        synth_.setRegistered(kChannels - 1, midi::kZoneRpn, 0, midi::Origin::Call);
        return synth_.setRegistered(0, midi::kZoneRpn, edit.value != 0 ? (kChannels - 1) << 7 : 0,
                                    midi::Origin::Call);
    default:
        editOne(edit.channel, edit);
    }
    // A manager's brightness already adds to that of each note.
    const bool adds = edit.kind == Edit::Kind::Controller && edit.number == midi::cc::kBrightness;
    for (int member = 0; member < kChannels && !adds; ++member) {
        if (front->channel(member).manager == &front->channel(edit.channel)) {
            editOne(member, edit);
        }
    }
}

void SynthEditor::editOne(int channel, const Edit& edit) noexcept {
    switch (edit.kind) {
    case Edit::Kind::Preset:
        synth_.selectPreset(channel, synthIdOf(edit.from), edit.number, edit.value);
        return;
    case Edit::Kind::Controller:
        synth_.send(kNow, midi::Event::of(midi::Kind::Controller, channel, edit.number, edit.value,
                                          midi::Origin::Setup));
        return;
    case Edit::Kind::Registered:
        return synth_.setRegistered(channel, edit.number, edit.value, midi::Origin::Setup);
    case Edit::Kind::Mute:
        return synth_.setMute(kNow, channel, edit.value != 0);
    case Edit::Kind::Solo:
        return synth_.setSolo(kNow, channel, edit.value != 0);
    default:
        return synth_.setKeyswitch(channel, edit.number);
    }
}

void SynthEditor::describe(ChannelViews& views) noexcept {
    const auto front = synth_.hold();
    for (int number = 0; number < kChannels; ++number) {
        const midi::Channel& channel = front->channel(number);
        const midi::ProgramChoice& choice = channel.program.choice;
        const banks::PresetDetail* detail = channel.detail();
        const Strip strip = stripOf(number);
        ChannelView& view = views[number];
        view = {.bank = choice.bank,
                .program = choice.program,
                .registered = channel.registered,
                .mute = strip.mute,
                .solo = strip.solo,
                .keyswitch = strip.keyswitch || detail == nullptr ? strip.keyswitch : detail->firstSwitch};
        if (choice.preset != nullptr) {
            view.from = idOf(choice.bankId);
            view.preset = choice.preset - channel.program.bank->presets().data();
        }
        for (std::size_t controller = 0; controller < view.controllers.size(); ++controller) {
            const bool isOwn =
                detail != nullptr && (detail->usedControllers[controller] ||
                                      detail->controllerLabels.contains(static_cast<int>(controller)));
            const auto& values =
                isOwn && !channel.sent[controller] ? detail->controllers : channel.controllers;
            view.controllers[controller] = static_cast<std::uint8_t>(values[controller]);
        }
        if (channel.manager != nullptr) {
            view.manager = channel.manager - &front->channel(0);
        }
    }
}

State stateOf(const Setup& setup, std::span<const BankList::Entry> entries) {
    State state{setup};
    std::ranges::transform(entries, std::back_inserter(state.banks), &BankList::Entry::file);
    for (Strip& strip : state.setup.strips) {
        const auto found = std::ranges::find(entries, strip.from, &BankList::Entry::id);
        strip.from = found != entries.end() ? static_cast<BankId>(found - entries.begin()) + 1 : 0;
    }
    return state;
}

void restoreBanks(State& state, BankList& list) {
    const std::vector<BankId> ids =
        list.restore(state.banks.empty() ? std::vector<BankFile>(1) : state.banks);
    for (Strip& strip : state.setup.strips) {
        strip.from = strip.from >= 1 && strip.from <= std::ssize(ids) ? ids[strip.from - 1] : 0;
    }
}

}  // namespace tutti::plugin
