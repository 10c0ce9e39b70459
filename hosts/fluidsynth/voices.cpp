#include "hosts/fluidsynth/voices.h"

#include <cstring>
#include <utility>

#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;
using banks::Gen;
using midi::VoiceState;

namespace {

const banks::Parameters kNothingAdded;

/// A region has these as whole numbers, and reads no offset to them.
constexpr Gen kSelectors[] = {Gen::FixedKey, Gen::FixedVelocity, Gen::SampleModes, Gen::ExclusiveClass,
                              Gen::RootKey};

FluidVoice::Values valuesOf(const banks::Region& region) {
    FluidVoice::Values values{};
    for (int number = 0; number < kPitch; ++number) {
        values[number] = static_cast<float>(region.value(static_cast<Gen>(number)));
    }
    values[static_cast<int>(Gen::Attenuation)] = region.attenuation;
    return values;
}

/// Without regions, but with their index.
banks::Preset presetHostedBy(banks::HostedNotes& host) {
    banks::Preset preset;
    preset.host = &host;
    std::size_t budget = 0;
    preset.buildIndex(budget);
    return preset;
}

}  // namespace

const midi::VoiceSlot* FluidVoice::inEngine() const noexcept {
    const midi::VoiceSlot* own = slot ? &synth->engine.hold()->voices().slots()[*slot] : nullptr;
    return own != nullptr && own->state != VoiceState::Free && own->tone.edit == this ? own : nullptr;
}

VoiceState FluidVoice::state() const noexcept {
    const midi::VoiceSlot* own = inEngine();
    return starting                                             ? VoiceState::Held
           : own != nullptr && own->state != VoiceState::Fading ? own->state
                                                                : VoiceState::Free;
}

void FluidVoice::detach() {
    const midi::VoiceSlot* own = inEngine();
    if (region != nullptr || own == nullptr) {
        return;
    }
    ownRegion = *own->tone.region;
    parameters = *ownRegion.base;
    if (own->tone.defaults != nullptr) {
        modulators.resize(banks::kMaxListedModulators);
        modulators.resize(
            banks::withOtherDefaults(parameters.modulators, own->tone.defaults->modulators, modulators)
                .size());
    } else {
        modulators.assign(parameters.modulators.modulators.begin(), parameters.modulators.modulators.end());
    }
    ownRegion.base = &parameters;
    region = &ownRegion;
}

void FluidVoice::apply() noexcept {
    offsets = {};
    for (int number = 0; number < kGenerators; ++number) {
        if (const std::optional<Gen> gen = generatorOf(number)) {
            offsets[*gen] += values[number] - given[number];
        }
    }
    if (region != nullptr) {
        for (const Gen gen : kSelectors) {
            const float value = values[static_cast<int>(gen)] - ownRegion.added->generators[gen];
            parameters.generators[gen] =
                static_cast<std::int16_t>(std::clamp<float>(value, INT16_MIN, INT16_MAX));
        }
        parameters.modulators.modulators = modulators;
        for (const banks::Modulator& modulator : modulators) {
            parameters.modulators.listenTo(modulator);
        }
    }
    if (const midi::VoiceSlot* own = inEngine()) {
        synth->engine.editVoice(own->handle, *this);
    }
}

namespace tutti::fluid {

PresetInUse::PresetInUse(FluidSynth& on, FluidPreset& from)
    : synth(on), preset(&from), hosted(presetHostedBy(*this)) {
    const char* name = from.name(&from);
    hosted.name = name != nullptr ? name : "";
    hosted.bank = from.bank(&from);
    hosted.program = from.program(&from);
    synth.voices.prepare();
}

std::span<const banks::VoiceEdit* const> PresetInUse::strike(int channel, int key, float velocity) noexcept {
    return synth.voices.strike(*preset, channel, key, std::max(static_cast<int>(velocity), 1));
}

void VoicePool::prepare() {
    // Enough for every slot, and for a note that is being made.
    while (voices_.size() < static_cast<std::size_t>(synth_.engine.link().slots) + 2 * midi::kMaxNoteVoices) {
        FluidVoice& voice = voices_.emplace_back();
        voice.synth = &synth_;
        voice.modulators.reserve(kMostVoiceModulators);
        struck_.reserve(midi::kMaxNoteVoices);
    }
}

FluidVoice& VoicePool::take() {
    prepare();
    for (;;) {
        FluidVoice& voice = voices_[next_++ % voices_.size()];
        if (voice.starting || voice.inEngine() != nullptr) {
            continue;
        }
        if (const FluidVoiceWatcher watcher = std::exchange(voice.watcher, nullptr);
            watcher != nullptr && voice.slot) {
            watcher(&voice, kVoiceFinished, voice.watcherData);
        }
        static_cast<banks::VoiceEdit&>(voice) = {};
        voice.toldOfRelease = false;
        voice.frames.reset();
        return voice;
    }
}

FluidVoice& VoicePool::allocate(const FluidSample& sample, int channel, int key, int velocity) {
    FluidVoice& voice = take();
    voice.id = givenId_.value_or(static_cast<unsigned>(synth_.engine.hold()->nextNote()));
    voice.channel = channel;
    voice.key = key;
    voice.velocity = velocity;

    voice.frames = *sample.frames;
    voice.data = voice.frames->data;
    voice.data.loopStart = static_cast<std::int32_t>(std::min<unsigned>(sample.loopStart, voice.data.length));
    voice.data.loopEnd = static_cast<std::int32_t>(std::min<unsigned>(sample.loopEnd, voice.data.length));
    voice.sample.name.assign(sample.name, std::min(std::strlen(sample.name), voice.sample.name.capacity()));
    voice.sample.rate = sample.rate;
    voice.sample.rootKey = static_cast<std::uint8_t>(sample.rootKey);
    voice.sample.resident.store(&voice.data, std::memory_order_relaxed);

    voice.parameters = {banks::kDefaultGenerators};
    voice.modulators = synth_.fonts.defaults();
    voice.ownRegion = {.sample = &voice.sample, .base = &voice.parameters, .added = &kNothingAdded};
    voice.region = &voice.ownRegion;
    voice.values = voice.given = valuesOf(voice.ownRegion);
    voice.values[kPitch] = static_cast<float>(100 * key);
    voice.given[kPitch] = voice.values[kPitch] - static_cast<float>(sample.correction);
    return voice;
}

void VoicePool::start(FluidVoice& voice) {
    if (voice.region == nullptr || voice.state() != VoiceState::Free) {
        return;
    }
    voice.apply();
    if (striking_) {
        voice.starting = struck_.size() < midi::kMaxNoteVoices;
        if (voice.starting) {
            struck_.push_back(&voice);
        }
        return;
    }
    struct Alone final : banks::HostedNotes {
        std::span<const banks::VoiceEdit* const> strike(int /*channel*/, int /*key*/,
                                                        float /*velocity*/) noexcept override {
            return {&edit, 1};
        }
        const banks::VoiceEdit* edit = nullptr;
    } alone;
    alone.edit = &voice;
    banks::Preset preset;
    preset.host = &alone;
    synth_.engine.playPreset(
        voice.channel, {static_cast<std::uint8_t>(voice.key), static_cast<float>(voice.velocity)}, 0, preset);
}

std::span<const banks::VoiceEdit* const> VoicePool::strike(FluidPreset& preset, int channel, int key,
                                                           int velocity) noexcept {
    if (std::exchange(striking_, true)) {  // a note from within a note has no room
        return {};
    }
    struck_.clear();
    preset.strike(&preset, &synth_, channel, key, velocity);
    striking_ = false;
    for (const banks::VoiceEdit* edit : struck_) {
        const_cast<FluidVoice*>(static_cast<const FluidVoice*>(edit))->starting = false;
    }
    return struck_;
}

void VoicePool::play(FluidPreset& preset, unsigned id, int channel, midi::KeyStack::Stroke stroke) {
    const engine::Synth::Hold front = synth_.engine.hold();
    const std::optional<PresetInUse> hosted =
        preset.own == nullptr ? std::optional<PresetInUse>(std::in_place, synth_, preset) : std::nullopt;
    const std::uint64_t note = front->nextNote();
    givenId_ = id;
    synth_.engine.playPreset(channel, stroke, synth_.fonts.idOf(*preset.font),
                             hosted ? hosted->playable() : *preset.own);
    givenId_.reset();
    for (const midi::VoiceSlot& slot : front->voices().slots()) {
        if (slot.state < VoiceState::Fading && slot.note == note) {
            voiceIn(slot).id = id;
        }
    }
}

FluidVoice& VoicePool::voiceIn(const midi::VoiceSlot& slot) {
    if (slot.tone.edit != nullptr) {
        return *const_cast<FluidVoice*>(static_cast<const FluidVoice*>(slot.tone.edit));
    }
    FluidVoice& voice = take();
    voice.id = static_cast<unsigned>(slot.note);
    voice.channel = slot.channel;
    voice.key = slot.key;
    voice.velocity = static_cast<int>(slot.velocity);
    voice.given = valuesOf(*slot.tone.region);
    voice.given[kPitch] = slot.tone.keyPitch;
    voice.values = voice.given;
    synth_.engine.editVoice(slot.handle, voice);
    return voice;
}

bool VoicePool::tellWatchers() {
    bool watched = false;
    for (FluidVoice& voice : voices_) {
        if (voice.watcher == nullptr || !voice.slot) {
            watched |= voice.watcher != nullptr;
            continue;
        }
        if (voice.state() == VoiceState::Free) {
            std::exchange(voice.watcher, nullptr)(&voice, kVoiceFinished, voice.watcherData);
            continue;
        }
        if (voice.state() >= VoiceState::Released && !std::exchange(voice.toldOfRelease, true)) {
            voice.watcher(&voice, kVoiceReleased, voice.watcherData);
        }
        watched = true;
    }
    return watched;
}

void VoicePool::watch() {
    if (std::exchange(watching_, true)) {
        return;
    }
    const Frame next = (synth_.engine.hold()->present() / kBlockFrames + 1) * kBlockFrames;
    tutti_schedule_timer(
        &synth_.core, next, tagOf(this),
        [](void* pool, Frame /*frame*/) {
            auto& self = *static_cast<VoicePool*>(pool);
            self.watching_ = false;
            if (self.tellWatchers()) {
                self.watch();
            }
        },
        this);
}

void VoicePool::close() {
    const engine::Synth::Hold front = synth_.engine.hold();
    synth_.engine.silence();
    tellWatchers();
    tutti_cancel(&synth_.core, tagOf(this));
}

}  // namespace tutti::fluid
