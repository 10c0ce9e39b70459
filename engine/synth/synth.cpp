#include "engine/synth/synth.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "engine/settings/configuration.h"
#include "engine/synth/verbose_log.h"

namespace tutti::engine {
namespace {

[[noreturn]] void refuseAnotherBank(const banks::Bank& bank) {
    refuse(bank.source(), "too many banks are loaded");
}

midi::GuardedFrontHalf::Locking lockingFor(const Settings& settings, const SynthOptions& options) {
    using enum midi::GuardedFrontHalf::Locking;
    return options.sharesMutex ? TriesFirst : settings.as<bool>(Param::ThreadSafe) ? Plain : None;
}

audio::AudioOptions audioOptionsOf(const Settings& settings, const SynthOptions& options) {
    audio::AudioOptions audio = audioOptionsFor(settings, options.pace, options.ownOutputs);
    audio.effectGroups = options.effectGroups;
    return audio;
}

}  // namespace

Synth::Synth(const Settings& settings, const SynthOptions& options)
    : sampleRate_(settings.number(Param::SampleRate)),
      polyphonyCeiling_(std::max(options.polyphonyCeiling, settings.as<int>(Param::Polyphony))),
      settings_(settings),
      groupValues_(options.effectGroups),
      link_(slotsFor(polyphonyCeiling_), options.ringSize),
      front_(link_, settings.number(Param::SampleRate), lockingFor(settings, options), options.effectGroups),
      audio_(link_, audioOptionsOf(settings, options)) {
    if (settings.as<Interpolation>(Param::Interpolation) == Interpolation::Sinc) {
        prepareSinc();
    }
    applySettings(settings_, front());
    if (settings.as<bool>(Param::Verbose)) {
        verboseLog_ = makeVerboseLog(sampleRate(), options.pace);
        addListener(*verboseLog_);
    }
}

bool Synth::send(Frame frame, const midi::Event& event) {
    const auto access = front();
    const std::uint64_t refused = link_.refusedNotes.load(std::memory_order_relaxed);
    access->send(frame, event);
    return link_.refusedNotes.load(std::memory_order_relaxed) == refused;
}

ChannelStatus Synth::channel(int number) {
    const auto access = front();
    const midi::Channel& state = access->channel(number);
    const midi::ProgramChoice& choice = state.program.choice;
    const auto owner = std::ranges::find(access->banks(), choice.bankId, &midi::LoadedBank::id);
    return {.bank = choice.bank,
            .program = choice.program,
            .bankId = choice.bankId,
            .preset = {owner != access->banks().end() ? owner->bank : nullptr, choice.preset},
            .drums = state.playsDrums(),
            .mute = access->isMute(number),
            .solo = access->isSolo(number),
            .bendRange = state.bendRange(),
            .bend = state.bend,
            .controllers = state.controllers};
}

void Synth::selectTuning(int channel, int bank, int program) {
    const auto access = front();
    if (bank >= 0) {
        access->tunings().announce(bank, program);
    }
    access->selectTuning(channel, {bank >= 0 ? &access->tunings() : nullptr, bank, program});
}

void Synth::rewind() {
    const auto access = front();
    access.player().rewind();
    audio_.rewind();
    access->rewind();
}

void Synth::setSampleRate(double sampleRate) {
    audio_.setSampleRate(sampleRate);
    const auto access = front();
    sampleRate_.store(sampleRate, std::memory_order_relaxed);
    settings_.setNumber(Param::SampleRate, sampleRate);
    access->setSampleRate(sampleRate);
    access.player().setSampleRate(sampleRate);
    listeners_.onSampleRate(now(), sampleRate);
}

bool Synth::set(Param id, double value, Frame frame, int group) {
    if (!parameter(id).live) {
        return false;
    }
    value = std::min(parameter(id).clamp(value), highest(id));
    if (id == Param::Interpolation && value == static_cast<double>(Interpolation::Sinc)) {
        prepareSinc();
    }
    const auto access = front();
    if (group != kEveryGroup && effectGroups() > 1) {
        groupValues_[group][static_cast<std::size_t>(id)] = value;
        applySetting(id, value, access, frame, group);
        return true;
    }
    for (auto& values : groupValues_) {
        values[static_cast<std::size_t>(id)].reset();
    }
    const double before = settings_.number(id);
    settings_.setNumber(id, value);
    applySetting(id, value, access, frame);
    if (value != before) {
        listeners_.onParameter(id, before, value);
    }
    return true;
}

void Synth::set(Param id, std::string_view text) {
    const Parameter& named = parameter(id);
    if (!named.live) {
        throw SettingError(fmt::format("{} cannot be changed while running", named.name));
    }
    const double value = parseValue(named, text);
    if (value > highest(id)) {
        throw SettingError(fmt::format("{} can be raised to {} while running; for more, set it at the start",
                                       named.name, highest(id)));
    }
    set(id, value);
}

double Synth::get(Param id, int group) {
    const auto access = front();
    return group == kEveryGroup
               ? settings_.number(id)
               : groupValues_[group][static_cast<std::size_t>(id)].value_or(settings_.number(id));
}

Settings Synth::settings() {
    const auto access = front();
    return settings_;
}

BankLoad Synth::loadBank(const std::filesystem::path& path, int offset, bool reselect) {
    const std::shared_ptr<const banks::Bank> opened = banks::Bank::open(path);
    BankLoad load{.warnings = loadSamples(*opened)};
    freeUnusedBanks();
    load.id = addBank(opened, offset, reselect);
    if (load.id == 0) {
        refuseAnotherBank(*opened);
    }
    return load;
}

void Synth::addBanks(std::span<const StackedBank> banks) {
    for (const StackedBank& stacked : banks) {
        if (addBank(stacked.bank, stacked.offset) == 0) {
            refuseAnotherBank(*stacked.bank);
        }
    }
}

bool Synth::unloadBank(int id, bool reselect) {
    const bool known = removeBank(id, reselect);
    freeUnusedBanks();
    return known;
}

std::vector<midi::LoadedBank> Synth::banks() {
    const auto access = front();
    return {access->banks().begin(), access->banks().end()};
}

midi::LoadedBank Synth::bank(int id) {
    const std::vector<midi::LoadedBank> stack = banks();
    const auto found = std::ranges::find(stack, id, &midi::LoadedBank::id);
    return found != stack.end() ? *found : throw ReadError(fmt::format("no bank has the id {}", id));
}

BankLoad Synth::reloadBank(int id) {
    const std::shared_ptr<const banks::Bank> opened = banks::Bank::open(bank(id).bank->source());
    BankLoad load{id, loadSamples(*opened)};
    if (!replaceBank(id, opened)) {
        refuse(opened->source(), "it was unloaded meanwhile, or too many banks still ring out");
    }
    freeUnusedBanks();
    return load;
}

void Synth::awaitNotes() {
    while (front()->notesWait()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

bool Synth::freeUnusedBanks() {
    for (bool any = false;; any = true) {
        const std::shared_ptr<const banks::Bank> unused =
            front()->takeUnusedBank();  // freed after the unlock
        if (unused == nullptr) {
            return any;
        }
    }
}

void Synth::addListener(Listener& listener) {
    const auto access = front();
    listeners_.add(listener);
    access->setObserver(&listeners_);
}

void Synth::removeListener(Listener& listener) {
    const auto access = front();
    listeners_.remove(listener);
    access->setObserver(listeners_.empty() ? nullptr : &listeners_);
}

Snapshot Synth::snapshot() {
    const std::scoped_lock lock(snapshotReader_);
    return audio_.monitor.newest();
}

}  // namespace tutti::engine
