#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include <atomic>
#include "audio/audio_half.h"
#include "engine/settings/settings.h"
#include "engine/synth/channel_state.h"
#include "engine/synth/listener.h"
#include "engine/synth/transport.h"
#include "midi/playback/stream_parser.h"

namespace tutti::engine {

struct SynthOptions {
    audio::Pace pace = audio::Pace::Live;
    /// How far synth.polyphony can be raised later, if it starts lower.
    int polyphonyCeiling = 1024;
    /// Channels that get an output of their own. If empty, synth.audio-channels decides.
    std::vector<int> ownOutputs;
    /// Of both rings; 0 suits the polyphony.
    std::size_t ringSize = 0;
    /// See kEveryGroup. 1 to 128.
    int effectGroups = 1;
    /// For Driver::Mode::AnyPace, whose audio thread takes the mutex too. There is one whatever the settings
    /// say.
    bool sharesMutex = false;
};

struct StackedBank {
    std::shared_ptr<const banks::Bank> bank;
    int offset = 0;
};

/// A channel at one moment.
struct ChannelStatus {
    /// What was asked for, and the bank of the stack that plays it, or 0.
    int bank = 0;
    int program = 0;
    int bankId = 0;
    /// Null if no bank has anything for it.
    std::shared_ptr<const banks::Preset> preset;
    bool drums = false;
    bool mute = false;
    bool solo = false;
    Cents bendRange = 0;
    // As in Event::value.
    float bend = 0;
    std::array<float, 128> controllers{};
};

struct BankLoad {
    int id = 0;
    std::vector<std::string> warnings;
};

/// Joins the two halves, and is all that a host sees of them. FrontHalf says more about members of the same
/// name.
///
/// One thread at a time calls render(). Any thread may call the rest, which takes the front half's
/// mutex. In single-caller mode (synth.threadsafe-api off) there is no mutex, calls other than render()
/// may not overlap, and those marked [event] are real-time safe.
class Synth {
public:
    /// Holds the mutex while it lives, which makes several calls one. It can look at the front half.
    class Hold {
    public:
        const midi::FrontHalf* operator->() const noexcept { return &*access_; }

    private:
        friend Synth;
        explicit Hold(midi::GuardedFrontHalf::Access access) noexcept : access_(std::move(access)) {}

        midi::GuardedFrontHalf::Access access_;
    };

    /// Throws SettingError and TuningFileError.
    explicit Synth(const Settings& settings = {}, const SynthOptions& options = {});

    /// [audio thread] Renders the next frames into the left and right channel of each output. It feeds no
    /// song: a Driver does both.
    void render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
        audio_.render(channels, frames);
    }

    /// [real-time safe] The earliest frame for which an event is not late.
    Frame now() const noexcept { return link_.clock.load(std::memory_order_relaxed); }
    double sampleRate() const noexcept { return sampleRate_.load(std::memory_order_relaxed); }
    int outputs() const noexcept { return audio_.outputs(); }

    Transport& transport() noexcept { return transport_; }

    // All from here to rewind() is [event].

    Hold hold() { return Hold(front()); }

    /// False for a note that found no room in the ring.
    bool send(Frame frame, const midi::Event& event);
    /// Through the router, as live MIDI goes.
    void route(Frame frame, const midi::Event& event) { front().router().send(frame, event); }
    /// Calls `edit` with the lock held, and returns its result.
    auto editRouter(const auto& edit) { return edit(front().router()); }

    void releaseAll(Frame frame = kNow) { front()->releaseAll(frame); }
    void silence(Frame frame = kNow) { front()->silence(frame); }
    void reset(Frame frame = kNow) { front()->reset(frame); }
    int activeVoices() { return front()->activeVoices(); }

    ChannelStatus channel(int number);
    bool selectPreset(int channel, int bankId, int bank, int program) {
        return front()->selectProgram(channel, bankId, bank, program);
    }
    void selectBank(int channel, int bank) { front()->selectBank(channel, bank); }
    void preferBank(int channel, int bankId) { front()->preferBank(channel, bankId); }
    void expectDrums(int channel, bool drums) { front()->expectDrums(channel, drums); }
    void unsetProgram(int channel) { front()->unsetProgram(channel); }
    void setKeyswitch(int channel, int key) { front()->setKeyswitch(channel, key); }
    void setRegistered(int channel, int rpn, int value, midi::Origin origin) {
        sendRegistered(*front(), channel, rpn, value, origin);
    }
    void setDrumPorts(int count) { front()->setDrumPorts(count); }
    bool setGeneratorOffset(int channel, banks::Gen generator, float offset) {
        return front()->setGeneratorOffset(kNow, channel, generator, offset);
    }
    void setBendRange(int channel, Cents range) { front()->setPitchBendRange(kNow, channel, range); }
    /// Call prepareSinc() before choosing sinc.
    void setInterpolation(int channel, Interpolation method) { front()->setInterpolation(method, channel); }
    void setMute(Frame frame, int channel, bool on) { front()->setMute(frame, channel, on); }
    void setSolo(Frame frame, int channel, bool on) { front()->setSolo(frame, channel, on); }
    ChannelState captureChannel(int channel, ChannelState::Scope scope) {
        return ChannelState::capture(*front(), channel, scope);
    }
    /// For a channel that has just been reset.
    void applyChannel(int channel, const ChannelState& state) { state.apply(*front(), channel); }
    void capturePort(PortState& state) { state.capture(*front()); }
    void applyPort(const PortState& state) { state.apply(*front()); }

    /// The host's, for regions that follow the tempo while no song plays.
    void setBeat(const midi::Beat& beat) { front()->beat().host = beat; }

    /// These two call `edit` with the lock held, and return its result by value.
    auto editModes(auto edit) { return edit(front()->modes()); }
    auto editTunings(auto edit) { return edit(front()->tunings()); }
    midi::ChannelModes modes() { return front()->modes(); }
    /// For new notes. A bank of -1 is equal temperament.
    void selectTuning(int channel, int bank, int program);
    void startUntuned() { front()->startUntuned(); }
    /// Takes a channel's choice, or a change of a tuning, to the notes that sound.
    void retune(int channel) { front()->retune(kNow, channel); }
    void retune(const midi::Tuning& tuning) { front()->retune(kNow, tuning); }

    void playPreset(int channel, midi::KeyStack::Stroke stroke, int bankId, const banks::Preset& preset) {
        front()->playPreset(channel, stroke, bankId, preset);
    }
    void editVoice(VoiceHandle voice, const banks::VoiceEdit& edit) { front()->editVoice(voice, edit); }
    void letGoVoice(VoiceHandle voice) { front()->letGoVoice(voice); }

    /// [event, while nothing renders] Cuts all sound and returns the clock to frame 0, so that what follows
    /// sounds as on a new synthesizer with these channels. The songs stop.
    void rewind();
    /// [while nothing renders] Goes on at another rate, with its banks, channels, notes and songs.
    void setSampleRate(double sampleRate);

    /// [event] Clamps the value. False, changing nothing, for a parameter that is not live. The first
    /// choice of sinc interpolation is not real-time safe unless prepareSinc() came before. Only a setting of
    /// the reverb or the chorus can be for one group.
    bool set(Param id, double value, Frame frame = kNow, int group = kEveryGroup);
    /// Parses the value. Throws SettingError, also for one that cannot be had while running.
    void set(Param id, std::string_view text);
    /// [event]
    double get(Param id, int group = kEveryGroup);
    int effectGroups() const noexcept { return static_cast<int>(groupValues_.size()); }
    Settings settings();
    /// The most that a setting can be raised to while running.
    double highest(Param id) const noexcept {
        return id == Param::Polyphony ? polyphonyCeiling_ : parameter(id).maximum;
    }
    void prepareSinc() { audio_.voices.prepareSinc(); }

    /// Reads a bank outside the mutex, with all its samples unless a SampleLoader sees to those, then puts it
    /// on top of the stack. With `reselect` every channel looks its program up again. Throws ReadError.
    BankLoad loadBank(const std::filesystem::path& path, int offset = 0, bool reselect = true);
    /// Puts banks on the stack as they are: samples that are not resident stay silent. Throws ReadError if
    /// the stack is full.
    void addBanks(std::span<const StackedBank> banks);
    /// [event] The same for one. Returns its id, or 0 if the stack is full.
    int addBank(const std::shared_ptr<const banks::Bank>& bank, int offset = 0, bool reselect = true) {
        return front()->addBank(bank, offset, reselect);
    }
    /// [event] Its notes ring out. False for an unknown id.
    bool removeBank(int id, bool reselect = true) { return front()->removeBank(id, reselect); }
    bool replaceBank(int id, const std::shared_ptr<const banks::Bank>& bank) {
        return front()->replaceBank(id, bank);
    }
    void arrangeBanks(std::span<const int> ids) { front()->arrangeBanks(ids); }
    bool setBankOffset(int id, int offset) { return front()->setBankOffset(id, offset); }
    void setBankDefaults(int id, const banks::ModulatorList* defaults) {
        front()->setBankDefaults(id, defaults);
    }
    /// removeBank() and freeUnusedBanks().
    bool unloadBank(int id, bool reselect = true);
    /// The top of the stack comes last.
    std::vector<midi::LoadedBank> banks();
    /// Throws ReadError for an unknown id.
    midi::LoadedBank bank(int id);
    /// Reads its file again. Throws ReadError and keeps the old one if that fails.
    BankLoad reloadBank(int id);
    /// Returns once no note waits for a SampleLoader.
    void awaitNotes();
    /// Frees unloaded banks that no voice plays any more. Loading and unloading do so too.
    /// Returns whether there were any. It is [event] if the caller holds them too.
    bool freeUnusedBanks();

    /// It is told of everything until removeListener() returns.
    void addListener(Listener& listener);
    void removeListener(Listener& listener);

    /// Switches monitoring and tells the load, from any thread.
    audio::Monitor& monitor() noexcept { return audio_.monitor; }
    /// A copy of the newest snapshot. It never holds up the audio thread.
    Snapshot snapshot();

    /// The counters that a Profiler reads.
    ProbeBoard& probes() noexcept { return audio_.probes; }

    const Link& link() const noexcept { return link_; }
    /// For the thread that renders.
    audio::AudioHalf& audioHalf() noexcept { return audio_; }

private:
    friend class Driver;
    friend class GeneratedNotes;
    friend class SampleLoader;

    /// The front half and the player, locked for as long as the result lives.
    midi::GuardedFrontHalf::Access front() { return front_.access(); }

    /// Returns its warnings.
    std::vector<std::string> loadSamples(const banks::Bank& bank) const {
        return loadsWholeBanks_ ? bank.loadWhole() : bank.warnings();
    }

    /// Until a SampleLoader takes that over, before any other thread calls.
    bool loadsWholeBanks_ = true;
    std::atomic<double> sampleRate_;
    const int polyphonyCeiling_;
    // These three are guarded by the front half's mutex.
    Settings settings_;
    /// For each group of effects, what it has been given apart from the others.
    std::vector<std::array<std::optional<double>, kParamCount>> groupValues_;
    Listeners listeners_;
    std::unique_ptr<Listener> verboseLog_;
    Link link_;
    // The front half owns the banks, so it must outlive the audio half's workers.
    midi::GuardedFrontHalf front_;
    audio::AudioHalf audio_;
    Transport transport_{front_, link_};
    std::mutex snapshotReader_;
};

}  // namespace tutti::engine
