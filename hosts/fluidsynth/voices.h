// Single voices: those that a program starts itself, and those of banks that it has asked for.
#pragma once

#include <array>
#include <deque>

#include "hosts/fluidsynth/fonts.h"
#include "hosts/fluidsynth/samples.h"

namespace tutti::fluid {

/// As in FluidSynth.
inline constexpr std::size_t kMostVoiceModulators = 64;

}  // namespace tutti::fluid

/// Guarded by its synthesizer's mutex.
struct FluidVoice : tutti::banks::VoiceEdit {
    using Values = std::array<float, tutti::fluid::kGenerators>;

    /// Null unless the engine has it.
    const tutti::midi::VoiceSlot* inEngine() const noexcept;
    /// Fading counts as Free.
    tutti::midi::VoiceState state() const noexcept;
    /// Gives a bank's voice a region of its own, so that its modulators can be changed.
    void detach();
    /// Takes the values and the modulators to the voice.
    void apply() noexcept;

    FluidSynth* synth = nullptr;
    unsigned id = 0;
    int channel = 0;
    int key = 0;
    int velocity = 0;
    /// Its preset's callback has started it, and is still running.
    bool starting = false;

    /// As the program sees them, and as the region has them.
    Values values{};
    Values given{};
    tutti::banks::Region ownRegion;
    tutti::banks::Parameters parameters;
    std::vector<tutti::banks::Modulator> modulators;

    // For one that the program starts.
    std::shared_ptr<const FluidSample::Frames> frames;
    tutti::banks::SampleData data;
    tutti::banks::Sample sample;

    FluidVoiceWatcher watcher = nullptr;
    void* watcherData = nullptr;
    bool toldOfRelease = false;
};

namespace tutti::fluid {

/// A program's preset as the engine plays it.
struct PresetInUse final : banks::HostedNotes {
    PresetInUse(FluidSynth& on, FluidPreset& from);

    const banks::Preset& playable() const noexcept { return preset->own != nullptr ? *preset->own : hosted; }
    std::span<const banks::VoiceEdit* const> strike(int channel, int key, float velocity) noexcept override;

    FluidSynth& synth;
    FluidPreset* preset;
    banks::Preset hosted;
};

/// A synthesizer's FluidVoices. The mutex is held for all but close(). Only the first use allocates.
class VoicePool {
public:
    explicit VoicePool(FluidSynth& synth) : synth_(synth) {}

    void prepare();
    FluidVoice& allocate(const FluidSample& sample, int channel, int key, int velocity);
    /// At once, or with the others if a preset's callback is running.
    void start(FluidVoice& voice);
    /// Runs a preset's callback, and returns the voices that it has started.
    std::span<const banks::VoiceEdit* const> strike(FluidPreset& preset, int channel, int key,
                                                    int velocity) noexcept;
    /// A note on any preset, whose voices get this id.
    void play(FluidPreset& preset, unsigned id, int channel, midi::KeyStack::Stroke stroke);
    FluidVoice& voiceIn(const midi::VoiceSlot& slot);

    /// From now on it looks at each block for voices whose watchers must be told.
    void watch();
    /// Ends all sound, and tells the watchers.
    void close();

private:
    FluidVoice& take();
    bool tellWatchers();

    FluidSynth& synth_;
    std::deque<FluidVoice> voices_;
    /// They are used in turn, so one that is in the program's hands is not taken again at once.
    std::size_t next_ = 0;
    /// Of the preset's callback that is running, or that ran last.
    std::vector<const banks::VoiceEdit*> struck_;
    bool striking_ = false;
    std::optional<unsigned> givenId_;
    bool watching_ = false;
};

}  // namespace tutti::fluid
