#include "engine/synth/synth.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/os/system.h"
#include "engine/settings/configuration.h"
#include "engine/synth/verbose_log.h"

namespace tutti::engine {
namespace {

std::shared_ptr<const banks::Bank> readWhole(const std::filesystem::path& path,
                                             std::vector<std::string>& warnings) {
    std::shared_ptr<const banks::Bank> bank = banks::Bank::open(path);
    warnings = bank->warnings();
    std::ranges::move(bank->loadAll(os::availableCores()), std::back_inserter(warnings));
    return bank;
}

void apply(Param id, const Settings& settings, const midi::GuardedFrontHalf::Access& front, Frame frame) {
    switch (id) {
    case Param::Polyphony:
        return front->setPolyphony(frame, settings.as<int>(id));
    case Param::Interpolation:
        return front->setInterpolation(settings.as<Interpolation>(id));
    case Param::MinNoteLength:
        return front->setMinNoteMs(settings.as<int>(id));
    case Param::BankSelect:
        return front->setBankSelect(settings.as<midi::BankSelect>(id));
    case Param::ResetBetweenSongs:
        return front.player().setResetChannels(settings.as<bool>(id));
    default:
        return front->setMix(frame, mixFor(settings));
    }
}

}  // namespace

Synth::Synth(const Settings& settings, const SynthOptions& options)
    : sampleRate_(settings.number(Param::SampleRate)),
      polyphonyCeiling_(std::max(options.polyphonyCeiling, settings.as<int>(Param::Polyphony))),
      settings_(settings),
      link_(slotsFor(polyphonyCeiling_), options.ringSize),
      front_(link_, frontOptionsFor(settings), settings.as<bool>(Param::ThreadSafe)),
      audio_(link_, audioOptionsFor(settings, options.pace, options.ownOutputs)) {
    if (settings.as<Interpolation>(Param::Interpolation) == Interpolation::Sinc) {
        prepareSinc();
    }
    apply(Param::ResetBetweenSongs, settings_, front(), kNow);
    if (settings.as<bool>(Param::Verbose)) {
        verboseLog_ = makeVerboseLog(sampleRate(), options.pace);
        addListener(*verboseLog_);
    }
}

void Synth::seek(double seconds, midi::Player::HeldKeys keys) {
    front().player().startSeek(seconds, keys);
    while (front().player().continueSeek()) {
    }
}

void Synth::rewind() {
    const auto access = front();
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

bool Synth::set(Param id, double value, Frame frame) {
    if (!parameter(id).live) {
        return false;
    }
    value = parameter(id).clamp(value);
    if (id == Param::Polyphony) {
        value = std::min<double>(value, polyphonyCeiling_);
    } else if (id == Param::Interpolation && value == static_cast<double>(Interpolation::Sinc)) {
        prepareSinc();
    }
    const auto access = front();
    const double before = settings_.number(id);
    settings_.setNumber(id, value);
    apply(id, settings_, access, frame);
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
    if (id == Param::Polyphony && value > polyphonyCeiling_) {
        throw SettingError(fmt::format("{} can be raised to {} while running; for more, set it at the start",
                                       named.name, polyphonyCeiling_));
    }
    set(id, value);
}

double Synth::get(Param id) {
    const auto access = front();
    return settings_.number(id);
}

Settings Synth::settings() {
    const auto access = front();
    return settings_;
}

BankLoad Synth::loadBank(const std::filesystem::path& path, int offset, bool reselect) {
    BankLoad load;
    load.id = addBank(readWhole(path, load.warnings), offset, reselect);
    return load;
}

int Synth::addBank(const std::shared_ptr<const banks::Bank>& bank, int offset, bool reselect) {
    freeUnusedBanks();
    const int id = front()->addBank(bank, offset, reselect);
    if (id == 0) {
        throw ReadError(fmt::format("{}: too many banks are loaded", bank->source()));
    }
    return id;
}

bool Synth::unloadBank(int id, bool reselect) {
    const bool known = front()->removeBank(id, reselect);
    freeUnusedBanks();
    return known;
}

BankLoad Synth::reloadBank(int id) {
    std::filesystem::path path;
    {
        const auto access = front();
        const auto found = std::ranges::find(access->banks(), id, &midi::LoadedBank::id);
        if (found == access->banks().end()) {
            throw ReadError(fmt::format("no bank has the id {}", id));
        }
        path = found->bank->source();
    }
    BankLoad load{.id = id};
    const std::shared_ptr<const banks::Bank> bank = readWhole(path, load.warnings);
    if (!front()->replaceBank(id, bank)) {
        throw ReadError(
            fmt::format("{}: it was unloaded meanwhile, or too many banks still ring out", path.string()));
    }
    freeUnusedBanks();
    return load;
}

void Synth::freeUnusedBanks() {
    for (bool more = true; more;) {
        const std::shared_ptr<const banks::Bank> unused =
            front()->takeUnusedBank();  // freed after the unlock
        more = unused != nullptr;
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
