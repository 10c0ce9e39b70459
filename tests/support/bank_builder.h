// Writes SoundFont files for tests. Every field has a default, so a test states only what it is about:
//
//     BankSpec{}.bytes()                            one preset: a looping sine, 441 Hz on key 69
//     oneZoneBank({{Gen::Pan, -500}}).bytes()       the same, panned left
//     BankSpec{.presets = {{.bank = 128}}}.bytes()  the same as a drum kit
//
// Nothing is checked, so faulty banks can be written too.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "banks/modulator.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {

struct GeneratorSpec {
    banks::Gen gen;
    int amount = 0;
};

constexpr GeneratorSpec keyRange(int low, int high) {
    return {banks::Gen::KeyRange, low | high << 8};
}
constexpr GeneratorSpec velocityRange(int low, int high) {
    return {banks::Gen::VelocityRange, low | high << 8};
}
inline constexpr GeneratorSpec kLooping{banks::Gen::SampleModes, 1};

/// A source as files write it: `sourceBits({.input = Input::Velocity, .reversed = true})`.
std::uint16_t sourceBits(const banks::Source& source);
/// The same for a MIDI controller, linear and rising from 0.
constexpr std::uint16_t controllerBits(int number) {
    return static_cast<std::uint16_t>(0x80 | number);
}

struct ModulatorSpec {
    std::uint16_t source = 0;
    banks::Gen destination = banks::Gen::Attenuation;
    int amount = 0;
    std::uint16_t amountSource = 0;
    /// 2 is the absolute value.
    std::uint16_t transform = 0;
    /// In place of `destination`: the index of the zone's modulator that this one feeds.
    int linkTo = -1;
};

struct ZoneSpec {
    /// Written in this order, followed by `target`.
    std::vector<GeneratorSpec> generators;
    std::vector<ModulatorSpec> modulators;
    /// The index of the sample or instrument; -1 writes none. A global zone ignores it.
    int target = 0;
};

struct InstrumentSpec {
    std::string name = "Instrument";
    std::optional<ZoneSpec> global;
    std::vector<ZoneSpec> zones = {ZoneSpec{.generators = {kLooping}}};
};

struct PresetSpec {
    std::string name = "Preset";
    int bank = 0;
    int program = 0;
    std::optional<ZoneSpec> global;
    std::vector<ZoneSpec> zones = {ZoneSpec{}};
};

/// `length` frames of a sine that starts upward from 0. Full scale is 1.
std::vector<float> sineFrames(double hertz = 441, int length = 4400, double amplitude = 0.5,
                              double rate = 44100);

struct SampleSpec {
    static constexpr int kMono = 1;
    static constexpr int kRight = 2;
    static constexpr int kLeft = 4;
    static constexpr int kRom = 0x8000;

    std::string name = "Sample";
    /// Full scale is 1.
    std::vector<float> frames = sineFrames();
    /// Relative to the first frame, end exclusive. The loop ends with the sample unless stated.
    int loopStart = 0;
    std::optional<int> loopEnd;
    int rate = 44100;
    int rootKey = 69;
    int correction = 0;
    int type = kMono;
    /// The other half of a stereo pair.
    int link = 0;
    /// Stores it as Ogg Vorbis, which makes the bank an SF3.
    bool compressed = false;
    /// With that, libsndfile's format in place of Vorbis, and the rate that the stream names in place of
    /// `rate`.
    int codec = 0;
    int streamRate = 0;
    /// Stores no frames, and points at those of this earlier sample.
    int sameDataAs = -1;
    /// Added to the end in the sample's header.
    int endError = 0;
};

struct ChunkSpec {
    std::string id;
    std::string contents;
};

struct BankSpec {
    std::string title = "Test bank";
    std::vector<PresetSpec> presets = {PresetSpec{}};
    std::vector<InstrumentSpec> instruments = {InstrumentSpec{}};
    std::vector<SampleSpec> samples = {SampleSpec{}};
    /// 16 or 24.
    int bits = 16;
    /// Appended to the INFO list.
    std::vector<ChunkSpec> info;
    /// Whether a chunk of odd size is followed by the byte that RIFF demands.
    bool padded = true;

    Bytes bytes() const;
};

/// One preset with one instrument zone, which loops unless `generators` set SampleModes.
BankSpec oneZoneBank(const std::vector<GeneratorSpec>& generators,
                     const std::vector<ModulatorSpec>& modulators = {}, const SampleSpec& sample = {});

}  // namespace tutti::test
