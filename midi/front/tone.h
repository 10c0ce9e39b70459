// From a region and a channel's state to what the audio half plays.
#pragma once

#include <bitset>
#include <optional>

#include "banks/hosted.h"
#include "midi/front/modulation.h"
#include "queues/voice_params.h"

namespace tutti::midi {

using InputSet = std::bitset<banks::kInputCount>;

/// Sixteen octaves.
inline constexpr Cents kFarthestPitch = 19200;
/// In frames.
inline constexpr int kShortestLoop = 2;

inline Centibels attenuationOf(float gain) noexcept {
    return gain > 0 ? -200 * std::log10(gain) : kFullAttenuation;
}

/// What a note settles for one voice. The rest follows the channel while it sounds.
struct Tone {
    const banks::Region* region = nullptr;
    const banks::SampleData* data = nullptr;
    /// Null unless a program has changed the voice, or the default modulators of its bank.
    const banks::VoiceEdit* edit = nullptr;
    const banks::ModulatorList* defaults = nullptr;
    /// As played, for key pressure and the drum NRPNs.
    std::uint8_t playedKey = 0;
    /// After transposition, and the region's fixed key and velocity.
    std::uint8_t key = 0;
    float velocity = 0;
    bool breath = false;
    bool soft = false;
    Path path = Path::Main;
    bool delaySend = false;
    /// 1 to 127, for a part or a drum whose pan is random.
    std::uint8_t randomPan = 64;
    /// The key that the tuning is asked for, and its answer when it was struck or last retuned.
    std::uint8_t tunedKey = 0;
    Cents keyPitch = 0;
    /// Channel::coarseTransposition() when it was struck. It counts as part of the key.
    Cents keyShift = 0;
    /// In an MPE zone, once the key is up and the channel free for the next note.
    std::optional<Expression> lastExpression;
    /// The sample's correction, and its rate against the output's.
    Cents samplePitch = 0;
    /// It ignores its note-off.
    bool oneShot = false;
    // These three are for a region with a detail: what its random values come from, how long it waits for the
    // beat, and for a release how long the note was held.
    std::uint32_t seed = 0;
    float waitSeconds = 0;
    float heldSeconds = 0;

    void adopt(const banks::VoiceEdit& changes) noexcept {
        edit = &changes;
        if (changes.region != nullptr) {
            region = changes.region;
            defaults = nullptr;
        }
    }
    /// Takes the key and the velocity, unless the region fixes them.
    void strike(int struckKey, int regionKey, float struckVelocity, const Channel& channel) noexcept;
    /// Whether the bank gives this controller a meaning of its own.
    bool hasModulatorOn(int controller) const noexcept;
    /// All that can change it while it sounds.
    InputSet inputs() const noexcept;
};

/// Generators, modulators, NRPNs and sound controllers added to `values`, and held to the legal ranges.
GeneratorValues generatorsOf(const Tone& tone, const Channel& channel, GeneratorValues values = {}) noexcept;
VoiceParams paramsOf(const Tone& tone, const Channel& channel, const GeneratorValues& values) noexcept;
/// Nothing if the offsets leave nothing to play.
std::optional<SampleWindow> windowOf(const Tone& tone, const GeneratorValues& values) noexcept;

/// For a region of any kind.
VoiceParams paramsOf(const Tone& tone, const Channel& channel) noexcept;

}  // namespace tutti::midi
