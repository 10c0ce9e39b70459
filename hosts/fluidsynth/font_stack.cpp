#include "hosts/fluidsynth/font_stack.h"

#include <ranges>
#include <utility>

#include "hosts/fluidsynth/synth.h"

namespace tutti::fluid {
namespace {

/// SoundFont's, and the one from velocity to cutoff, which FluidSynth lists and does not play.
std::vector<banks::Modulator> firstDefaults() {
    std::vector all(banks::defaultModulators().begin(), banks::defaultModulators().end());
    all.push_back({.source = {.input = banks::Input::Velocity, .reversed = true},
                   .amountSource = {.input = banks::Input::Velocity, .curve = banks::Curve::Switch},
                   .destination = banks::Gen::Cutoff});
    return all;
}

}  // namespace

/// A font on this stack. The engine's pointer to the bank shares in it, so it lasts while voices play.
struct FontStack::Entry final : banks::HostedPresets {
    Entry(FluidSynth& on, FluidFont& stacked, std::shared_ptr<FontLease> leased)
        : synth(on), font(stacked), lease(std::move(leased)), bank(stacked.bank) {
        if (!bank) {
            const char* name = font.name(&font);
            bank = std::make_shared<banks::Bank>(*this, name != nullptr ? name : "");
        }
    }

    const banks::Preset* find(int number, int program) noexcept override {
        return attempt<const banks::Preset*>(nullptr, [&]() -> const banks::Preset* {
            FluidPreset* found = font.find(&font, number, program);
            if (found == nullptr) {
                return nullptr;
            }
            PresetInUse& used = presets.try_emplace({number, program}, synth, *found).first->second;
            used.preset = found;
            return &used.playable();
        });
    }

    FluidSynth& synth;
    /// It may be gone once the program has taken it back.
    FluidFont& font;
    std::shared_ptr<FontLease> lease;
    std::shared_ptr<const banks::Bank> bank;
    /// Of a program's font, those that channels have asked for.
    std::map<std::pair<int, int>, PresetInUse> presets;
};

FontStack::FontStack(FluidSynth& synth) : synth_(synth), defaults_(firstDefaults()) {}

FontStack::~FontStack() = default;

void FontStack::addLoader(FluidLoader& loader) {
    const engine::Synth::Hold front = synth_.engine.hold();
    loaders_.insert(loaders_.begin(), &loader);
}

FluidFont* FontStack::read(const char* name) {
    const auto loaders = [this] {
        const engine::Synth::Hold front = synth_.engine.hold();
        return loaders_;
    }();
    for (FluidLoader* loader : loaders) {
        if (FluidFont* font = loader->load(loader, name)) {
            return font;
        }
    }
    FluidLoader files;
    return loadFont(&files, name);
}

std::shared_ptr<FontStack::Entry> FontStack::entryOf(FluidFont& font) {
    std::shared_ptr<FontLease> lease = font.lease.lock();
    if (!lease) {
        font.lease = lease = std::make_shared<FontLease>(font);
    }
    return std::make_shared<Entry>(synth_, font, std::move(lease));
}

void FontStack::enter(int id, std::shared_ptr<Entry> entry) {
    entry->font.id = id;
    entry->font.synths.push_back(synth_.weak_from_this());
    entries_[id] = std::move(entry);
    followDefaults();
}

int FontStack::add(FluidFont& font, int offset, bool reselect) {
    synth_.engine.freeUnusedBanks();
    const std::shared_ptr<Entry> entry = entryOf(font);
    const engine::Synth::Hold front = synth_.engine.hold();
    synth_.core.driver.catchUp();
    const int id = synth_.engine.addBank({entry, entry->bank.get()}, offset, reselect);
    if (id == 0) {
        throw ReadError(entry->bank->source() + ": too many banks are loaded");
    }
    enter(id, entry);
    return id;
}

void FontStack::replace(int id, FluidFont& font) {
    const std::shared_ptr<Entry> entry = entryOf(font);
    std::shared_ptr<Entry> old;
    {
        const engine::Synth::Hold front = synth_.engine.hold();
        if (!synth_.engine.replaceBank(id, {entry, entry->bank.get()})) {
            throw ReadError(entry->bank->source() +
                            ": it was unloaded meanwhile, or too many banks still ring out");
        }
        old = entries_[id];
        enter(id, entry);
    }
    synth_.engine.freeUnusedBanks();
}

bool FontStack::remove(int id, bool reselect, bool ends) {
    Entries gone;
    {
        const engine::Synth::Hold front = synth_.engine.hold();
        gone = refresh();
        if (!entries_.contains(id)) {
            return false;
        }
        synth_.core.driver.catchUp();
        synth_.engine.removeBank(id, reselect);
        const Entry& entry =
            *gone.insert_or_assign(id, std::move(entries_.extract(id).mapped())).first->second;
        std::erase_if(entry.font.synths,
                      [this](const auto& each) { return each.expired() || each.lock().get() == &synth_; });
        if (!ends && entry.font.synths.empty()) {
            entry.lease->font = nullptr;
            entry.font.lease.reset();
        }
    }
    synth_.engine.freeUnusedBanks();
    return true;
}

void FontStack::close() {
    for (const midi::LoadedBank& loaded : synth_.engine.banks()) {
        remove(loaded.id, false, true);
    }
    for (FluidLoader* loader : std::exchange(loaders_, {})) {
        loader->end(loader);
    }
}

FontStack::Entries FontStack::refresh() {
    const engine::Synth::Hold front = synth_.engine.hold();
    Entries gone;
    for (auto place = entries_.begin(); place != entries_.end();) {
        const auto loaded = std::ranges::find(front->banks(), place->first, &midi::LoadedBank::id);
        const bool stays = loaded != front->banks().end() && loaded->bank.get() == place->second->bank.get();
        if (stays) {
            ++place;
        } else {
            gone.insert(entries_.extract(place++));
        }
    }
    for (const midi::LoadedBank& loaded : front->banks()) {
        if (!entries_.contains(loaded.id)) {
            enter(loaded.id, entryOf(*fontOf(loaded.bank)));
        }
    }
    return gone;
}

std::vector<FluidFont*> FontStack::all() {
    Entries gone;
    const engine::Synth::Hold front = synth_.engine.hold();
    gone = refresh();
    std::vector<FluidFont*> fonts;
    for (const midi::LoadedBank& loaded : std::views::reverse(front->banks())) {
        fonts.push_back(&entries_.at(loaded.id)->font);
    }
    return fonts;
}

FluidFont* FontStack::withId(int id) {
    Entries gone;
    const engine::Synth::Hold front = synth_.engine.hold();
    gone = refresh();
    const auto found = entries_.find(id);
    return found != entries_.end() ? &found->second->font : nullptr;
}

int FontStack::idOf(const FluidFont& font) {
    const engine::Synth::Hold front = synth_.engine.hold();
    const auto found =
        std::ranges::find(entries_, &font, [](const auto& entry) { return &entry.second->font; });
    return found != entries_.end() ? found->first : 0;
}

FluidPreset* FontStack::presetOf(int channel) {
    const engine::Synth::Hold front = synth_.engine.hold();
    synth_.core.driver.catchUp();
    const midi::ProgramChoice& choice = front->channel(channel).program.choice;
    if (choice.preset == nullptr || choice.preset->host != nullptr) {
        return choice.preset != nullptr ? static_cast<PresetInUse*>(choice.preset->host)->preset : nullptr;
    }
    return fluid_sfont_get_preset(withId(choice.bankId), choice.preset->bank, choice.preset->program);
}

void FontStack::followDefaults() {
    const engine::Synth::Hold front = synth_.engine.hold();
    const bool changed = defaults_ != firstDefaults();
    for (const auto& [id, entry] : entries_) {
        const std::optional<std::vector<FluidMod>>& given = entry->font.defaults;
        std::vector<banks::Modulator> own;
        for (const FluidMod& mod : given.value_or(std::vector<FluidMod>())) {
            if (const std::optional<banks::Modulator> modulator = modulators_.convert(mod)) {
                own.push_back(*modulator);
            }
        }
        const bool asRead = !given && (!changed || entry->bank->ownDefaults());
        synth_.engine.setBankDefaults(
            id, asRead ? nullptr : modulators_.keep(given && !given->empty() ? own : defaults_));
    }
}

}  // namespace tutti::fluid
