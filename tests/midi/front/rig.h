#pragma once

#include <doctest/doctest.h>

#include <initializer_list>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "midi/front/front_half.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/resident_bank.h"

namespace tutti::test {

using banks::Gen;
using Numbers = std::vector<int>;

/// All that the commands so far say about one voice: its start, with what came later written over it.
struct Played : StartVoice {
    Frame start = 0;
    Frame updated = 0;
    Frame release = midi::kNever;
    Frame fade = midi::kNever;
    Timecents fadeTime = 0;
    bool retriggered = false;
};

struct RigOptions {
    int polyphony = 256;
    std::size_t ringSize = 0;
    /// With this off, the commands stay in the ring for an audio half or for collect().
    bool collects = true;
};

/// Presets of the default instrument under these banks and programs.
BankSpec bankWith(std::initializer_list<std::pair<int, int>> presets);

/// A front half with a bank, played by messages and read through its commands. Every message goes to
/// `channel` at `now`, which then moves on by `step`.
class FrontRig {
public:
    explicit FrontRig(const BankSpec& bank = {}, const RigOptions& options = {});

    void send(midi::Kind kind, int number = 0, double value = 0);
    void on(int key = 69, int velocity = 127) { send(midi::Kind::NoteOn, key, velocity); }
    void off(int key = 69) { send(midi::Kind::NoteOff, key); }
    void cc(int number, int value = 0) { send(midi::Kind::Controller, number, value); }
    /// -8192 to 8191.
    void bend(int value) { send(midi::Kind::PitchBend, 0, value + 8192); }
    void program(int number) { send(midi::Kind::Program, number); }
    void program(int msb, int lsb, int number);
    void rpn(int number, int msb, std::optional<int> lsb = {});
    void nrpn(int group, int number, int value);
    /// To the port of `channel`.
    void sysex(const Numbers& bytes);
    /// An address and its values.
    void gs(const Numbers& bytes, int device = 0x10);
    void xg(const Numbers& bytes);

    /// Plays a note, and returns its last voice as it started.
    VoiceParams strike(int key = 69, int velocity = 127);
    /// Carries out the commands that wait.
    void collect();
    /// The keys of the voices that have been neither released nor faded, oldest first.
    Numbers sounding() const;
    /// The bank and program of the preset that `channel` plays.
    Numbers preset() const;
    const Played& last() const { return voices.at(voices.size() - 1); }

    Link link;
    midi::FrontHalf front;
    int channel = 0;
    Frame now = 0;
    Frame step = 1000;
    bool collects;

    std::vector<Played> voices;
    float gain = 1;
    float rightGain = 1;
    std::vector<std::pair<Frame, EffectSettings>> effects;
    Frame effectsCleared = midi::kNever;

private:
    void deliver(const midi::Event& event);
    Played& voiceOf(VoiceHandle handle);

    /// For each slot, an index into `voices`.
    std::vector<std::size_t> occupants_;
};

}  // namespace tutti::test
