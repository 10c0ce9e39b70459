#include "tests/fuzz/rig.h"

#include <map>

#include "engine/synth/driver.h"

namespace tutti::test::fuzz {
namespace {

using engine::Param;

constexpr int kSharedBankId = 1;

const std::vector<audio::Target>& instructionSets() {
    static const std::vector<audio::Target> all = audio::supportedTargets();
    return all;
}

Rig& keptRig(audio::Target target) {
    sharedBank();  // made first, so that it is destroyed last
    static std::map<audio::Target, Rig> rigs;
    return rigs.try_emplace(target, target).first->second;
}

}  // namespace

bool isOneIn(std::size_t count, Input input) {
    return thorough || std::hash<std::string_view>{}(textOf(input)) % count == 0;
}

engine::Settings smallSettings() {
    engine::Settings settings;
    settings.setNumber(Param::SampleRate, 8000);
    settings.setNumber(Param::Polyphony, 20);
    settings.setNumber(Param::CpuCores, 1);
    settings.setNumber(Param::ResetBetweenSongs, 0);
    return settings;
}

Rig& Rig::forSound(Input input) {
    // Sinc and the narrow instruction sets are many times slower under the sanitizers, so they get few turns.
    const std::vector<audio::Target>& sets = instructionSets();
    Rig& rig = keptRig(isOneIn(17, input) ? sets[input.size() % sets.size()] : sets.back());
    rig.putBack();
    rig.synth().set(Param::Interpolation, isOneIn(61, input) ? static_cast<double>(Interpolation::Sinc)
                                                             : static_cast<double>(input.size() % 3));
    return rig;
}

Rig& Rig::forCommands() {
    Rig& rig = keptRig(instructionSets().back());
    rig.putBack();
    rig.tookCommands_ = true;
    rig.synth().transport().add(shortSong());
    return rig;
}

Rig::Rig(audio::Target target) {
    settings_.set(target == audio::Target::Scalar ? Param::Scheme : Param::InstructionSet,
                  audio::nameOf(target));
    build();
}

Rig::~Rig() {
    synth().removeListener(*this);
}

void Rig::build() {
    surface_.reset();
    // The rings are small enough for an input to fill.
    synth_.emplace(settings_, engine::SynthOptions{.polyphonyCeiling = 0, .ringSize = 512});
    synth().addBank(sharedBank());
    synth().addListener(*this);
}

osc::ControlSurface& Rig::surface() {
    tookCommands_ = true;
    return surface_ ? *surface_ : surface_.emplace(synth());
}

void Rig::onEvent(Frame /*frame*/, const midi::Event& event) noexcept {
    ports_.set(event.channel / midi::kPortChannels);
}

void Rig::onParameter(Param id, double /*before*/, double /*after*/) noexcept {
    changed_.set(static_cast<std::size_t>(id));
}

void Rig::putBack() {
    if (surface_ && (surface_->steps() != std::pair<std::size_t, std::size_t>() || surface_->awaited() ||
                     !surface_->bindings().empty())) {
        surface_.reset();
    }
    synth().transport().clear();
    for (const midi::LoadedBank& loaded : synth().banks()) {
        if (loaded.id != kSharedBankId) {
            synth().removeBank(loaded.id, false);
        }
    }
    if (synth().hold()->banks().empty()) {
        build();  // an id is never given twice
    }
    engine::Synth& kept = synth();
    for (std::size_t id = 0; id < changed_.size(); ++id) {
        if (changed_[id]) {
            kept.set(static_cast<Param>(id), settings_.number(static_cast<Param>(id)));
        }
    }
    if (tookCommands_) {
        kept.setBankOffset(kSharedBankId, 0);
        kept.editRouter([](midi::Router& router) { router.setDefault(); });
        kept.transport().setLoops(1);
        kept.transport().setSpeed(1);
        kept.monitor().setOn(false);
        for (int channel = 0; channel < midi::kPortChannels; ++channel) {
            kept.setMute(kNow, channel, false);
            kept.setSolo(kNow, channel, false);
            kept.setInterpolation(channel, settings_.as<Interpolation>(Param::Interpolation));
        }
    }
    kept.editModes([](midi::ChannelModes& modes) { modes = {}; });
    if (tookCommands_ || !kept.hold()->tunings().all().empty()) {
        kept.editTunings([](midi::Tunings& tunings) { tunings.clear(); });
    }
    ports_.set(0);
    for (std::size_t port = 0; port < ports_.size(); ++port) {
        if (ports_[port]) {
            send(midi::Kind::Reset, static_cast<int>(port) * midi::kPortChannels, 0, 0);
        }
    }
    kept.rewind();
    kept.freeUnusedBanks();
    ports_.reset();
    changed_.reset();
    tookCommands_ = false;
    noise_ = 0;
}

void Rig::send(midi::Kind kind, int channel, int number, int value, Frame delay) {
    synth().send(synth().now() + delay, midi::Event::of(kind, channel, number, value));
}

void Rig::render(int frames) {
    std::vector<float> both(2 * static_cast<std::size_t>(frames));
    const std::array channels{both.data(), both.data() + frames};
    engine::Driver(synth(), engine::Driver::Mode::Offline).render(channels, frames);
    noise_ += requireFinite(both);
}

Noise Rig::finish() {
    const auto voices = [&] { return synth().activeVoices() + synth().audioHalf().voices.activeVoices(); };
    synth().transport().stop();
    synth().silence(kNow);
    for (int block = 0; block < 100 && voices() > 0; ++block) {
        render(kBlockFrames);
    }
    require(voices() == 0, "no voice outlives a silencing");
    return noise_;
}

}  // namespace tutti::test::fuzz
