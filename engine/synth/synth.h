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
#include "engine/synth/listener.h"
#include "midi/guarded_front_half.h"
#include "queues/link.h"

namespace tutti::engine {

struct SynthOptions {
    audio::Pace pace = audio::Pace::Live;
    /// How far synth.polyphony can be raised later, if it starts lower.
    int polyphonyCeiling = 1024;
    /// Channels that get an output of their own. If empty, synth.audio-channels decides.
    std::vector<int> ownOutputs;
    /// Of both rings; 0 suits the polyphony.
    std::size_t ringSize = 0;
};

struct BankLoad {
    int id = 0;
    std::vector<std::string> warnings;
};

/// Joins the two halves.
///
/// One thread at a time calls render(). Any thread may call the rest, which takes the front half's
/// mutex. In single-caller mode (synth.threadsafe-api off) there is no mutex, calls other than render()
/// may not overlap, and those marked [event] are real-time safe.
class Synth {
public:
    /// Throws SettingError.
    explicit Synth(const Settings& settings = {}, const SynthOptions& options = {});

    /// [audio thread] Renders the next frames into the left and right channel of each output.
    void render(std::span<float* const> channels, int frames) TUTTI_NONBLOCKING {
        audio_.render(channels, frames);
    }

    /// [real-time safe] The earliest frame for which an event is not late.
    Frame now() const noexcept { return link_.clock.load(std::memory_order_relaxed); }
    double sampleRate() const noexcept { return sampleRate_.load(std::memory_order_relaxed); }
    int outputs() const noexcept { return audio_.outputs(); }

    /// [event] The front half and the player, locked for as long as the result lives. Call no other
    /// member of the Synth that takes the mutex meanwhile.
    midi::GuardedFrontHalf::Access front() { return front_.access(); }
    /// [event]
    void send(Frame frame, const midi::Message& message) { front()->send(frame, message); }

    /// Moves within the current song. The mutex is let go at every step, so a keyboard is not held up. It
    /// takes time in proportion to the events before the target.
    void seek(double seconds, midi::Player::HeldKeys keys = midi::Player::HeldKeys::Skip);

    /// [event, while nothing renders] Cuts all sound and returns the clock to frame 0, so that what follows
    /// sounds as on a new synthesizer with these channels. The player must never have played.
    void rewind();
    /// [while nothing renders] Goes on at another rate, with its banks, channels, notes and songs.
    void setSampleRate(double sampleRate);

    /// [event] Clamps the value. False, changing nothing, for a parameter that is not live. The first
    /// choice of sinc interpolation is not real-time safe unless prepareSinc() came before.
    bool set(Param id, double value, Frame frame = kNow);
    /// Parses the value. Throws SettingError, also for one that cannot be had while running.
    void set(Param id, std::string_view text);
    /// [event]
    double get(Param id);
    Settings settings();
    void prepareSinc() { audio_.voices.prepareSinc(); }

    /// Reads a bank and all its samples outside the mutex, then puts it on top of the stack. With
    /// `reselect` every channel looks its program up again. Throws ReadError.
    BankLoad loadBank(const std::filesystem::path& path, int offset = 0, bool reselect = true);
    /// Puts a bank on the stack as it is: samples that are not resident stay silent. Returns its id.
    /// Throws ReadError if the stack is full.
    int addBank(const std::shared_ptr<const banks::Bank>& bank, int offset = 0, bool reselect = true);
    /// Its notes ring out. False for an unknown id.
    bool unloadBank(int id, bool reselect = true);
    /// Reads its file again. Throws ReadError and keeps the old one if that fails.
    BankLoad reloadBank(int id);
    /// Frees unloaded banks that no voice plays any more. Loading and unloading do so too.
    void freeUnusedBanks();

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
    std::atomic<double> sampleRate_;
    const int polyphonyCeiling_;
    // These two are guarded by the front half's mutex.
    Settings settings_;
    Listeners listeners_;
    std::unique_ptr<Listener> verboseLog_;
    Link link_;
    // The front half owns the banks, so it must outlive the audio half's workers.
    midi::GuardedFrontHalf front_;
    audio::AudioHalf audio_;
    std::mutex snapshotReader_;
};

}  // namespace tutti::engine
