#include "midi/front/audibility.h"

#include <algorithm>
#include <cmath>

namespace tutti::midi {
namespace {

constexpr Centibels kFullFall = 960;
/// Below any voice that still sounds.
constexpr float kEnded = -10000;
/// A voice is judged by its level this much later, since one that is about to go is no loss.
constexpr float kForesightSeconds = 0.05F;
/// A note that goes before it has been heard is missed whatever its level.
constexpr float kYoungSeconds = 0.05F;
constexpr Centibels kYoungBonus = 300;
/// A held key is what the listener follows.
constexpr Centibels kHeldBonus = 60;

float ratioOf(float cents) {
    return std::exp2(cents / 1200);
}

/// The share of the full fall that the volume envelope has covered. An attack counts as its peak.
float fallAt(const VoiceSlot& voice, Frame frame, float sampleRate) {
    const EnvelopeParams& envelope = voice.params.volumeEnvelope;
    float fall = 0;
    if (envelope.sustainDrop > 0) {
        const float held = static_cast<float>(std::min(frame, voice.release) - voice.attack) / sampleRate;
        const float decaying =
            held - ratioOf(envelope.delay) - ratioOf(envelope.attack) - ratioOf(envelope.hold);
        fall = std::clamp(decaying / ratioOf(envelope.decay), 0.0F, envelope.sustainDrop);
    }
    if (frame > voice.release) {
        fall += static_cast<float>(frame - voice.release) / sampleRate / ratioOf(envelope.release);
    }
    return fall;
}

bool sampleHasEnded(const VoiceSlot& voice, Frame frame, float sampleRate) {
    if (voice.unloopedLength == 0 || frame <= voice.start) {
        return false;
    }
    const float delay = ratioOf(voice.params.volumeEnvelope.delay) * sampleRate;
    const float played = (static_cast<float>(frame - voice.start) - delay) * ratioOf(voice.params.pitch);
    return played > static_cast<float>(voice.unloopedLength);
}

}  // namespace

bool hasEnded(const VoiceSlot& voice, Frame frame, float sampleRate) noexcept {
    return sampleHasEnded(voice, frame, sampleRate) || fallAt(voice, frame, sampleRate) >= 1;
}

bool isEndless(const VoiceSlot& voice) noexcept {
    return voice.unloopedLength == 0 && voice.params.volumeEnvelope.sustainDrop < 1;
}

float audibility(const VoiceSlot& voice, Frame frame, float sampleRate) noexcept {
    const float level = -voice.params.attenuation + (voice.state == VoiceState::Held ? kHeldBonus : 0);
    if (frame <= voice.attack && voice.release == kNever) {
        return level + kYoungBonus;
    }
    if (sampleHasEnded(voice, frame, sampleRate)) {
        return kEnded;
    }
    const bool young = static_cast<float>(frame - voice.attack) < kYoungSeconds * sampleRate;
    const Frame soon = frame + static_cast<Frame>(kForesightSeconds * sampleRate);
    const float fall = young ? fallAt(voice, frame, sampleRate) : fallAt(voice, soon, sampleRate);
    return fall >= 1 ? kEnded : level - kFullFall * fall + (young ? kYoungBonus : 0);
}

}  // namespace tutti::midi
