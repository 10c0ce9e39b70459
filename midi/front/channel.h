#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "midi/front/controllers.h"
#include "midi/front/key_stack.h"
#include "midi/front/program.h"
#include "midi/front/tunings.h"

namespace tutti::midi {

inline constexpr int kPortChannels = 16;
inline constexpr int kKeys = 128;

/// What bank select has asked for.
struct BankRequest {
    int number = 0;
    bool drums = false;
    /// XG's sound effects, which GM and GS banks keep elsewhere.
    bool xgEffects = false;
};

/// A channel's part in bank selection.
struct ProgramState {
    BankSelect style = BankSelect::Gs;
    /// Plays drums unless a bank number says otherwise.
    bool rhythmPart = false;
    bool msbReceived = false;
    /// Waits for the next program change.
    BankRequest next;
    BankRequest current;
    /// The bank of the stack that was asked for by id, or 0.
    int pinnedBankId = 0;
    ProgramChoice choice;
    const banks::Bank* bank = nullptr;
    /// An XG effects kit is played on the GS one, whose keys differ.
    bool translatesKeys = false;
};

/// The registered parameters, by their numbers.
enum Rpn : std::uint8_t {
    kBendRange,
    kFineTuning,
    kCoarseTuning,
    kTuningProgram,
    kTuningBank,
    kModulationRange,
    kRpnCount
};

/// Where data entry goes.
struct DataEntry {
    bool registered = true;
    bool msbReceived = false;
    /// The hundreds of a SoundFont NRPN's generator number, and then the whole of it.
    int generatorBase = 0;
    int generator = 0;
};

/// What the drum NRPNs have done to one key. All zeros leave it as the bank has it.
struct DrumKey {
    /// In steps from the centre.
    std::int8_t cutoff = 0;
    std::int8_t resonance = 0;
    std::int8_t attack = 0;
    std::int8_t decay = 0;
    std::int8_t semitones = 0;
    std::int8_t cents = 0;
    /// In steps down from 127.
    std::int8_t levelCut = 0;
    std::int8_t reverbCut = 0;
    std::int8_t chorusCut = 0;
    /// 1 to 127.
    std::int8_t pan = 0;
};

/// All that MIDI messages have set on one channel.
struct Channel {
    Channel() noexcept;

    bool isDown(int pedal) const noexcept { return controllers[pedal] >= cc::kCentre; }
    /// Without its fraction, for a controller that picks or counts.
    int whole(int controller) const noexcept { return static_cast<int>(controllers[controller]); }
    /// -64 to 63.
    float fromCentre(int controller) const noexcept { return controllers[controller] - cc::kCentre; }
    bool playsDrums() const noexcept { return program.current.drums; }

    Cents bendRange() const noexcept;
    void setBendRange(Cents range) noexcept;
    /// The vibrato of a full modulation wheel, relative to the usual 50 cents.
    float modulationScale() const noexcept;
    /// Channel and master tuning together.
    Cents transposition() const noexcept;
    /// Under the tuning and the scale tuning; 100 * key without them.
    Cents pitchOf(int key) const noexcept;
    double portamentoSeconds() const noexcept;

    /// What Reset All Controllers does to the state.
    void resetControllers() noexcept;

    // As in Event::value.
    std::array<float, 128> controllers{};
    std::array<float, kKeys> keyPressure{};
    float pressure = 0;
    float bend = cc::kWideCentre;

    DataEntry dataEntry;
    /// 14 bits each.
    std::array<std::uint16_t, kRpnCount> registered{2 << 7, cc::kWideCentre, cc::kWideCentre, 0, 0, 64};
    /// From the SoundFont NRPNs.
    banks::PerGenerator<float> generatorOffsets;

    TuningChoice tuning;
    std::array<Cents, 12> scaleTuning{};
    Cents keyShift = 0;
    /// The same on all channels of a port.
    Cents masterFineTuning = 0;
    Cents masterCoarseTuning = 0;

    KeyStack keys;
    std::optional<std::uint8_t> lastKey;
    /// From Portamento Control, for the next note only.
    std::optional<std::uint8_t> glideSource;
    bool portamentoMsbReceived = false;
    bool portamentoLsbReceived = false;
    /// Sostenuto holds the notes numbered below this.
    std::uint64_t sostenutoLimit = 0;

    ProgramState program;
    std::array<DrumKey, kKeys> drumKeys{};
};

using Channels = std::array<Channel, kMaxChannels>;

}  // namespace tutti::midi
