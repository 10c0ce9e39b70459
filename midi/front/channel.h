#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>

#include "midi/front/controllers.h"
#include "midi/front/key_stack.h"
#include "midi/front/part.h"
#include "midi/front/program.h"
#include "midi/front/tunings.h"

namespace tutti::midi {

/// Within a port.
inline constexpr int kDrumChannel = 9;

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
    // Of the LoadedBank that plays it.
    const banks::Bank* bank = nullptr;
    const banks::ModulatorList* defaults = nullptr;
    /// It plays nothing until the next program change.
    bool unset = false;
    /// An XG effects kit is played on the GS one, whose keys differ.
    bool translatesKeys = false;

    /// Either may be null.
    void play(const LoadedBank* loaded, const banks::Preset* preset) noexcept {
        choice.bankId = loaded != nullptr ? loaded->id : 0;
        choice.preset = preset;
        bank = loaded != nullptr ? loaded->bank.get() : nullptr;
        defaults = loaded != nullptr ? loaded->defaults : nullptr;
    }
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

/// The one that makes an MPE zone, which is kept in Part.
inline constexpr int kZoneRpn = 6;

/// Where data entry goes.
struct DataEntry {
    bool registered = true;
    bool msbReceived = false;
    /// The hundreds of a SoundFont NRPN's generator number, and then the whole of it.
    int generatorBase = 0;
    int generator = 0;
};

/// How controllers 5 and 37 give a time, as synth.portamento-time describes.
enum class PortamentoTime : std::uint8_t { Auto, Linear, Curved };

/// What MPE gives each note.
struct Expression {
    float bend = 0;
    float pressure = 0;
    float timbre = 0;
};

/// The note-ons of a key that are still owed their note-offs.
struct Strikes {
    /// The low bits of the last one's frame.
    std::uint32_t frame = 0;
    std::uint8_t count = 0;
    /// Whether the one before it came on an earlier frame.
    bool staggered = false;
};

/// What has been played, for regions with conditions. It starts over with each such preset.
struct KeyHistory {
    const banks::PresetDetail* preset = nullptr;
    std::bitset<kKeys> down;
    /// The keys whose release has not been played yet, and those whose note started any voice.
    std::bitset<kKeys> unreleased;
    std::bitset<kKeys> sounded;
    std::array<std::uint8_t, kKeys> velocities{};
    /// How often each key's regions have had their turn, and those that controllers start.
    std::array<std::uint16_t, kKeys> turns{};
    std::uint16_t controllerTurns = 0;
    std::optional<std::uint8_t> lastSwitch;
    std::optional<KeyStack::Stroke> previous;
};

/// All that MIDI messages have set on one channel.
struct Channel : Part {
    Channel() noexcept;

    bool isDown(int pedal) const noexcept { return controllers[pedal] >= cc::kCentre; }
    /// Without its fraction, for a controller that picks or counts.
    int whole(int controller) const noexcept { return static_cast<int>(controllers[controller]); }
    /// -64 to 63.
    float fromCentre(int controller) const noexcept { return controllers[controller] - cc::kCentre; }
    bool playsDrums() const noexcept { return program.current.drums; }

    /// Null unless its preset has one.
    const banks::PresetDetail* detail() const noexcept {
        return program.choice.preset != nullptr ? program.choice.preset->detail : nullptr;
    }

    /// `history`, begun afresh if it was another preset's.
    KeyHistory& currentHistory() noexcept {
        if (history.preset != detail()) {
            history = {detail()};
        }
        return history;
    }

    Cents bendRange() const noexcept;
    void setBendRange(Cents range) noexcept;
    /// The vibrato of a full modulation wheel, relative to the usual 50 cents.
    float modulationScale() const noexcept;
    /// Channel and master tuning together.
    Cents transposition() const noexcept;
    /// The whole semitones of that, which choose the region.
    Cents coarseTransposition() const noexcept;
    /// The key whose regions suit the pitch that this one has.
    int regionKeyOf(int key) const noexcept;
    /// Under the tuning and the scale tuning; 100 * key without them.
    Cents pitchOf(int key) const noexcept;
    /// Null is equal temperament.
    const Tuning* playedTuning() const noexcept {
        return tuning.chosen || !playsDrums() ? tuning.find() : nullptr;
    }
    double portamentoSeconds(PortamentoTime mode) const noexcept;
    Expression expression() const noexcept { return {bend, pressure, controllers[cc::kBrightness]}; }
    /// Ends the counts of `strikes` too.
    void forgetKeys() noexcept;

    /// What Reset All Controllers does to the state.
    void resetControllers() noexcept;

    // As in Event::value.
    std::array<float, 128> controllers{};
    /// Those that have been sent since they were reset. A preset may have first values of its own for the
    /// others.
    std::bitset<128> sent;
    std::array<float, kKeys> keyPressure{};
    float pressure = 0;
    float bend = cc::kWideCentre;

    DataEntry dataEntry;
    /// 14 bits each.
    std::array<std::uint16_t, kRpnCount> registered{2 << 7, cc::kWideCentre, cc::kWideCentre, 0, 0, 64};
    /// From the SoundFont NRPNs.
    banks::PerGenerator<float> generatorOffsets;

    TuningChoice tuning;
    /// The channel that it listens to, whose output it plays on.
    std::uint8_t source = 0;
    /// For a member of an MPE zone.
    const Channel* manager = nullptr;

    KeyStack keys;
    std::array<Strikes, kKeys> strikes{};
    KeyHistory history;
    /// From controller 88, for the next note only.
    float velocityFraction = 0;
    /// How far a sustain pedal that is half down lifts the dampers, 0 to 1.
    float halfPedal = 0;
    /// Counts notes, for all that is random.
    std::uint32_t notes = 0;
    std::optional<std::uint8_t> lastKey;
    /// From Portamento Control, for the next note only.
    std::optional<std::uint8_t> glideSource;
    bool portamentoMsbReceived = false;
    bool portamentoLsbReceived = false;
    /// Sostenuto holds the notes numbered below this.
    std::uint64_t sostenutoLimit = 0;

    ProgramState program;
};

using Channels = std::array<Channel, kMaxChannels>;

}  // namespace tutti::midi
