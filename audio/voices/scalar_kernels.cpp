// The definition of the voice: one voice and one frame at a time.
#include <cmath>

#include "audio/voices/kernels.h"
#include "audio/voices/tap_weights.h"

namespace tutti::audio {
namespace {

float rampAt(float from, float to, int frame) {
    return from + (to - from) * static_cast<float>(frame) / kBlockFrames;
}

float advance(EnvelopeLanes& envelope, int lane) {
    envelope.framesLeft[lane] = std::max(envelope.framesLeft[lane] - kBlockFrames, 0);
    return envelope.level[lane] = envelope.level[lane] * envelope.factor[lane] + envelope.change[lane];
}

float advance(LfoLanes& lfo, int lane) {
    const float phase = lfo.phase[lane] + lfo.cyclesPerBlock[lane];
    return triangle(lfo.phase[lane] = phase - std::floor(std::max(phase, 0.0F)));
}

void copyControls(const Controls& from, Controls& to, int lane) {
    to.step[lane] = from.step[lane];
    to.gain[lane] = from.gain[lane];
    to.loss[lane] = from.loss[lane];
    to.drive[lane] = from.drive[lane];
    to.feed[lane] = from.feed[lane];
}

void controlLane(VoiceLanes& v, int lane, const CutoffRange& cutoffs, Ramps& ramps) {
    const float volumeFrom = v.volume.level[lane];
    const float volumeTo = advance(v.volume, lane);
    const float modLevel = advance(v.mod, lane);
    const float modEnv = v.modAttacks[lane] != 0 ? convexAttack(modLevel) : modLevel;
    const float modLfo = advance(v.modLfo, lane);
    const float vibLfo = advance(v.vibLfo, lane);
    v.glide[lane] -= std::clamp(v.glide[lane], -v.glidePerBlock[lane], v.glidePerBlock[lane]);

    const float pitch = (v.pitch[lane] + v.glide[lane]) + modLfo * v.modLfoToPitch[lane] +
                        vibLfo * v.vibLfoToPitch[lane] + modEnv * v.modEnvToPitch[lane];
    const float cutoff = v.cutoff[lane] + modLfo * v.modLfoToCutoff[lane] + modEnv * v.modEnvToCutoff[lane];
    const float g = std::tan(std::exp2(std::clamp(cutoff, cutoffs.lowest, cutoffs.highest)));
    const float a = 2 / (1 + g * (g + v.damping[lane]));

    Controls& to = ramps.to;
    const float ratio = exp2Everywhere(std::clamp(pitch, kLowestPitch, kHighestPitch));
    to.step[lane] = static_cast<std::int32_t>(std::lrint(ratio * kUnitStep));
    to.gain[lane] = v.gain[lane] * std::exp2(modLfo * v.modLfoToGain[lane]);
    to.loss[lane] = a * g * (g + v.damping[lane]);
    to.drive[lane] = a * g;
    to.feed[lane] = a * g * g;

    copyControls(v.fresh[lane] != 0 ? to : v.reached, ramps.from, lane);
    copyControls(to, v.reached, lane);
    v.fresh[lane] = 0;
    ramps.from.gain[lane] *= volumeFrom;
    ramps.to.gain[lane] *= volumeTo;
}

LaneMask control(VoiceLanes& lanes, LaneMask mask, const CutoffRange& cutoffs, Ramps& ramps) noexcept {
    LaneMask due = 0;
    for (const int lane : EachLane{mask}) {
        controlLane(lanes, lane, cutoffs, ramps);
        if (std::min(lanes.volume.framesLeft[lane], lanes.mod.framesLeft[lane]) <= kBlockFrames) {
            due |= bitOf(lane);
        }
    }
    return due;
}

/// The timeline at `index`, with full scale at 1.
float valueAt(const Timeline& timeline, std::int32_t index) {
    const std::int32_t frame = timeline.frameAt(index);
    if (frame < 0) {
        return 0;
    }
    const int low = timeline.lowBytes != nullptr ? timeline.lowBytes[frame] : 0;
    return static_cast<float>(timeline.frames[frame] * 256 + low) * 0x1p-23F;
}

/// The timeline at twice its rate.
float pointAt(const Timeline& timeline, std::int64_t point, const SincTable::Kernel& kernel) {
    const auto frame = static_cast<std::int32_t>(point >> 1);
    const float sign = point % 2 == 0 ? 1 : -1;
    float sum = 0;
    for (std::int32_t k = 0; const auto [even, odd] : kernel.pairs) {
        const float after = valueAt(timeline, frame + 1 + k);
        const float before = valueAt(timeline, frame - k++);
        sum += (after + before) * even + sign * (after - before) * odd;
    }
    return sum;
}

float sincAt(const Timeline& timeline, Position position, const SincTable& sinc, std::int32_t step) {
    const Position first = position + SincTable::kToFirstPoint;
    const SincTable::Bell& bell = sinc.bellAt(SincTable::phaseOf(static_cast<std::uint32_t>(first)));
    const float past = SincTable::pastPhaseOf(static_cast<std::uint32_t>(first));
    float sum = 0;
    for (int i = 0; i < SincTable::kBellPoints; ++i) {
        sum += (bell.weights[i] + bell.changes[i] * past) *
               pointAt(timeline, (first >> (kFractionBits - 1)) + i, sinc.kernelFor(step));
    }
    return sum;
}

float tapsAt(const Timeline& timeline, Position position) {
    const auto index = static_cast<std::int32_t>(position >> kFractionBits);
    const auto weights =
        tapWeights(timeline.interpolation, static_cast<std::int32_t>(position & (kUnitStep - 1)));
    float sum = 0;
    for (int tap = 0; tap < 4; ++tap) {
        sum += static_cast<float>(weights[tap]) * valueAt(timeline, index - 1 + tap);
    }
    return sum / kFullWeight;
}

LaneMask resample(VoiceLanes& lanes, const Timelines& timelines, const Ramps& ramps, LaneMask mask,
                  const SincTable* sinc, Twins& /*twins*/, Rows& rows) noexcept {
    LaneMask ranOut = 0;
    for (const int lane : EachLane{mask}) {
        resampleLane(timelines[lane], lanes.position(lane), ramps, lane, sinc, rows[lane]);
        if (!timelines[lane].advance(lanes, lane, Stride(ramps, lane))) {
            ranOut |= bitOf(lane);
        }
    }
    return ranOut;
}

/// `output(input, twiceBand, twiceLow)` gives each frame.
void filterRow(const FilterPass& pass, int lane, Row& row, auto output) {
    float& band = pass.bandState[lane];
    float& low = pass.lowState[lane];
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const float loss = rampAt(pass.from.loss[lane], pass.to.loss[lane], frame);
        const float drive = rampAt(pass.from.drive[lane], pass.to.drive[lane], frame);
        const float feed = rampAt(pass.from.feed[lane], pass.to.feed[lane], frame);
        const float error = row[frame] - low;
        const float nextLow = low + drive * band + feed * error;
        const float nextBand = band - loss * band + drive * error;
        row[frame] = output(row[frame], band + nextBand, low + nextLow);
        band = nextBand;
        low = nextLow;
    }
}

void filter(VoiceLanes& lanes, const Ramps& ramps, LaneMask mask, Rows& rows) noexcept {
    for (const int lane : EachLane{mask}) {
        filterRow(filterOf(lanes, ramps), lane, rows[lane], [](float, float, float low) { return low; });
    }
}

void shape(const FilterPass& pass, LaneMask mask, Rows& rows) noexcept {
    for (const int lane : EachLane{mask}) {
        filterRow(pass, lane, rows[lane], [&](float input, float band, float low) {
            return pass.mix.input[lane] * input + pass.mix.band[lane] * band + pass.mix.low[lane] * low;
        });
    }
}

void send(const Lanes<float>& gains, const Lanes<float>& targets, const Rows& rows, LaneMask steady,
          LaneMask ramping, Row& bus) noexcept {
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        float sum = 0;
        for (const int lane : EachLane{steady}) {
            sum += rows[lane][frame] * gains[lane];
        }
        for (const int lane : EachLane{ramping}) {
            sum += rows[lane][frame] * rampAt(gains[lane], targets[lane], frame);
        }
        bus[frame] += sum;
    }
}

void mix(const VoiceLanes& lanes, const Rows& rows, LaneMask steady, LaneMask ramping,
         BlockBuses& buses) noexcept {
    for (int bus = 0; bus < kBusCount; ++bus) {
        send(lanes.busGain[bus], lanes.busTarget[bus], rows, steady, ramping, buses[bus]);
    }
}

}  // namespace

void resampleLane(const Timeline& timeline, Position start, const Ramps& ramps, int lane,
                  const SincTable* sinc, Row& row) noexcept {
    const Stride stride(ramps, lane);
    const std::int32_t fastest = std::max(ramps.from.step[lane], ramps.to.step[lane]);
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const Position position = start + stride.after(frame);
        // Frame for frame there are no images to remove.
        const float value = timeline.interpolation == Interpolation::Sinc && !stride.isFrameForFrame(start)
                                ? sincAt(timeline, position, *sinc, fastest)
                                : tapsAt(timeline, position);
        row[frame] = value * rampAt(ramps.from.gain[lane], ramps.to.gain[lane], frame);
    }
}

VoiceKernels scalarVoiceKernels() noexcept {
    return {control, resample, filter, shape, mix, send};
}

}  // namespace tutti::audio
