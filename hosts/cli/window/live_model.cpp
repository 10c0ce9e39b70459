#include "hosts/cli/window/live_model.h"

#include <utility>

#include "engine/files/file_kind.h"

namespace tutti::cli {

using plugin::kControls;
using Placed = plugin::SynthEditor::Placed;

void LiveModel::followBanks() {
    engine::Synth& synth = live_.synth();
    std::vector<midi::LoadedBank> before;
    plugin::Layers used;
    {
        const auto front = synth.hold();
        for (const Placed& placed : editor_.placed()) {
            if (std::ranges::count(front->banks(), placed.synthId, &midi::LoadedBank::id) == 0) {
                banks_.remove(placed.id);
            }
        }
        for (const midi::LoadedBank& loaded : front->banks()) {
            const auto known = std::ranges::find(known_, loaded.id, &midi::LoadedBank::id);
            if (known == known_.end()) {
                editor_.notePlaced({banks_.adopt(0, loaded.bank, loaded.offset), loaded.id});
            } else if (known->bank != loaded.bank || known->offset != loaded.offset) {
                banks_.adopt(editor_.idOf(loaded.id), loaded.bank, loaded.offset);
            }
        }
        if (banks_.stacks().hasNews()) {
            used.swap(banks_.stacks().newest().layers);
            editor_.restack(used);
        }
        before = std::exchange(known_, synth.banks());
    }
    const bool restacked = !used.empty() || before.size() != known_.size();
    used.clear();
    before.clear();
    if (synth.freeUnusedBanks() || restacked) {
        banks_.wake();
    }
}

plugin::ControlValues LiveModel::controls() {
    plugin::ControlValues values{};
    std::ranges::transform(kControls, values.begin(), [&](const engine::Parameter& control) {
        return static_cast<float>(control.clamp(live_.synth().get(control.id)));
    });
    return values;
}

void LiveModel::restore(plugin::State state, const engine::Settings& given) {
    engine::Synth& synth = live_.synth();
    if (synth.banks().empty()) {
        plugin::restoreBanks(state, banks_);
    } else {
        for (plugin::Strip& strip : state.setup.strips) {
            strip.from = 0;
            strip.keyswitch.reset();
        }
    }
    followBanks();
    state.setup.port.standard = synth.hold()->channel(0).program.style;
    editor_.apply(state.setup);
    for (std::size_t index = 0; state.controls && index < kControls.size(); ++index) {
        if (!given.given(kControls[index].id)) {
            setControl(index, (*state.controls)[index]);
        }
    }
    windowSize = state.window;
}

plugin::State LiveModel::save() {
    followBanks();
    const auto whole = std::make_unique<plugin::Setup>();
    const auto kept = std::make_unique<plugin::Setup>();
    editor_.capture(*whole);
    kept->strips = whole->strips;
    for (int number = 0; number < plugin::kChannels; ++number) {
        const engine::ChannelState& from = whole->port.channels[number];
        engine::ChannelState& to = kept->port.channels[number];
        to = {from.bank, from.program, from.rhythmPart, false, from.controllers, from.registered};
        to.controllers[midi::cc::kExpression].reset();  // which a song may have faded out
        to.part.values[midi::Part::kMpeZone] = from.part.values[midi::Part::kMpeZone];
    }
    std::vector<plugin::BankList::Entry> entries = banks_.wanted();
    std::erase_if(entries, [](const auto& entry) {
        return engine::looksLikeSong(entry.file.path);
    });  // with its own bank
    plugin::State state = plugin::stateOf(*kept, entries);
    state.controls = controls();
    state.window = windowSize;
    return state;
}

void LiveModel::watch(bool on) {
    watched_ = on;
}

void LiveModel::look(plugin::View& view) {
    followBanks();
    if (watched_) {
        live_.synth().monitor().setOn(true);  // each time, since the shell may have turned it off
    }
    editor_.describe(view.channels);
    view.controls = controls();
    view.banks = banks_.listing();
    view.banks.progress = view.banks.progress ? view.banks.progress : live_.loader().progress();
    view.sound = live_.synth().snapshot();
}

void LiveModel::send(const plugin::Edit& edit) {
    followBanks();
    editor_.edit(edit);
}

}  // namespace tutti::cli
