// Sound into a program's buffers. All of it is real-time safe.
#include <array>
#include <cmath>

#include "hosts/fluidsynth/synth.h"

using namespace tutti;
using namespace tutti::fluid;

namespace {

/// One side in a program's memory.
template <class Sample>
struct Strided {
    Strided(void* base, int offset, int step)
        : first(base != nullptr ? static_cast<Sample*>(base) + offset : nullptr), stride(step) {}

    Sample* first;
    std::ptrdiff_t stride;
};

/// Renders the stereo mix, interleaved.
template <class Sample>
void renderMix(FluidSynth& synth, Sample* samples, int frames) {
    if (const std::unique_lock lock(synth.gate, std::try_to_lock); !lock) {
        std::fill_n(samples, 2 * static_cast<std::size_t>(frames), 0);
    } else if constexpr (std::is_same_v<Sample, float>) {
        tutti_render(&synth.core, samples, 2, frames);
    } else {
        tutti_render_s16(&synth.core, samples, 2, frames);
    }
}

/// `convert` makes a `Sample` of what is rendered as `Rendered`.
template <class Rendered, class Sample, class Convert = std::identity>
int writeStrided(FluidSynth* synth, int frames, Strided<Sample> left, Strided<Sample> right,
                 Convert convert = {}) TUTTI_NONBLOCKING {
    if (synth == nullptr || frames < 0 || left.first == nullptr || right.first == nullptr) {
        return kFailed;
    }
    if constexpr (std::is_same_v<Rendered, Sample>) {
        if (left.stride == 2 && right.stride == 2 && right.first == left.first + 1) {
            renderMix(*synth, left.first, frames);
            return kOk;
        }
    }
    std::array<Rendered, 2 * kPieceFrames> piece;
    for (std::ptrdiff_t done = 0; done < frames; done += kPieceFrames) {
        const auto count = static_cast<int>(std::min<std::ptrdiff_t>(kPieceFrames, frames - done));
        renderMix(*synth, piece.data(), count);
        for (int frame = 0; frame < count; ++frame) {
            left.first[(done + frame) * left.stride] = convert(piece[2 * frame]);
            right.first[(done + frame) * right.stride] = convert(piece[2 * frame + 1]);
        }
    }
    return kOk;
}

std::int32_t to32Bits(float sample) {
    return static_cast<std::int32_t>(std::llrint(std::clamp(sample * 0x1p31, -0x1p31, 0x1p31 - 1)));
}

/// Adds each audio group's dry sound to `dryBuffer(2 * group + side)`, and each effects group's reverb and
/// chorus to `effectBuffer(4 * group + side)` and two further on. Either may give null.
void addApart(FluidSynth& synth, int frames, auto dryBuffer, auto effectBuffer) TUTTI_NONBLOCKING {
    const std::unique_lock lock(synth.gate, std::try_to_lock);
    const int outputs = synth.engine.outputs();
    for (std::ptrdiff_t done = 0; lock && done < frames; done += kPieceFrames) {
        const std::ptrdiff_t count = std::min<std::ptrdiff_t>(kPieceFrames, frames - done);
        tutti_render_planar(&synth.core, synth.scratchChannels.data(), 6 * outputs, count);
        for (int channel = 0; channel < 6 * outputs; ++channel) {
            const int side = channel % 2;
            const int output = channel / 2 % outputs;
            const int effect = channel / 2 / outputs - 1;
            const int group = output % (effect < 0 ? synth.layout.audioGroups : synth.layout.effectGroups);
            float* buffer = effect >= 0                          ? effectBuffer(4 * group + 2 * effect + side)
                            : group < synth.layout.audioChannels ? dryBuffer(2 * group + side)
                                                                 : nullptr;
            if (buffer != nullptr) {
                std::transform(buffer + done, buffer + done + count, synth.scratchChannels[channel],
                               buffer + done, std::plus());
            }
        }
    }
}

}  // namespace

void tutti::fluid::addOutputs(FluidSynth& synth, std::span<float* const> channels, int frames) noexcept {
    addApart(
        synth, frames, [&](int index) { return channels[index % channels.size()]; },
        [&](int index) { return channels[(index / 4 * 2 + index % 2) % channels.size()]; });
}

int fluid_synth_write_s16(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride) {
    return writeStrided<std::int16_t, std::int16_t>(synth, frames, {left, leftOffset, leftStride},
                                                    {right, rightOffset, rightStride});
}

int fluid_synth_write_s24(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride) {
    return writeStrided<float, std::int32_t>(synth, frames, {left, leftOffset, leftStride},
                                             {right, rightOffset, rightStride},
                                             [](float sample) { return to32Bits(sample) & ~0xFF; });
}

int fluid_synth_write_s32(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                          void* right, int rightOffset, int rightStride) {
    return writeStrided<float, std::int32_t>(synth, frames, {left, leftOffset, leftStride},
                                             {right, rightOffset, rightStride}, to32Bits);
}

int fluid_synth_write_float(FluidSynth* synth, int frames, void* left, int leftOffset, int leftStride,
                            void* right, int rightOffset, int rightStride) {
    return writeStrided<float, float>(synth, frames, {left, leftOffset, leftStride},
                                      {right, rightOffset, rightStride});
}

int fluid_synth_nwrite_float(FluidSynth* synth, int frames, float** left, float** right, float** effectsLeft,
                             float** effectsRight) {
    if (synth == nullptr || frames < 0 || left == nullptr || right == nullptr) {
        return kFailed;
    }
    const auto dry = [&](int index) { return (index % 2 == 0 ? left : right)[index / 2]; };
    const auto effects = [&](int index) {
        float** side = index % 2 == 0 ? effectsLeft : effectsRight;
        return side != nullptr && index < 4 ? side[index / 2] : nullptr;
    };
    const auto clear = [&](float* buffer) { std::fill_n(buffer, buffer != nullptr ? frames : 0, 0.0F); };
    for (int index = 0; index < 2 * synth->layout.audioChannels; ++index) {
        clear(dry(index));
    }
    for (int index = 0; index < 4; ++index) {
        clear(effects(index));
    }
    addApart(*synth, frames, dry, effects);
    return kOk;
}

int fluid_synth_process(FluidSynth* synth, int frames, int effectCount, float** effects, int dryCount,
                        float** dry) {
    const auto isUsable = [](int count, float** buffers, int most) {
        return count >= 0 && count <= most && count % 2 == 0 && (buffers != nullptr || count == 0);
    };
    if (synth == nullptr || frames < 0 || !isUsable(effectCount, effects, 4 * synth->layout.effectGroups) ||
        !isUsable(dryCount, dry, 2 * synth->layout.audioChannels)) {
        return kFailed;
    }
    addApart(
        *synth, frames, [&](int index) { return dryCount > 0 ? dry[index % dryCount] : nullptr; },
        [&](int index) { return effectCount > 0 ? effects[index % effectCount] : nullptr; });
    return kOk;
}
