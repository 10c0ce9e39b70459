#include "audio/effects/reverb_kernel.h"

#include "audio/buses.h"
#include "audio/effects/sweep.h"
#include "audio/highway_config.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "audio/effects/reverb_kernel.cpp"
#include <hwy/foreach_target.h>

#include "audio/effects/vector_delay-inl.h"

#if TUTTI_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace tutti::audio::HWY_NAMESPACE {
namespace {

using namespace delay;

/// Each case pays only for what it uses.
enum class Mode { Undamped, Damped, Gliding };

template <Mode kMode>
HWY_INLINE Floats gainAt(float from, float to, Floats fade) {
    return kMode == Mode::Gliding ? hn::MulAdd(all(to - from), fade, all(from)) : all(to);
}

using Lines = std::array<Row, kReverbLines>;

/// A line at a time, so that its gains stay in registers.
template <Mode kMode>
HWY_INLINE void readLines(const ReverbBlock& block, Lines& lines) {
    const Tag tag;
    for (int line = 0; line < kReverbLines; ++line) {
        const auto from = block.from->taps[line];
        const auto to = block.to->taps[line];
        const auto gain = [&](int tap, int frame) HWY_ATTR {
            return gainAt<kMode>(from[tap], to[tap], rampAt(block.fade, framesFrom(frame)));
        };
        const float* tail = block.lines[line].tail;
        if (line < kSweptLines) {
            const Ramp fraction = block.fractions[line];
            for (int frame = 0; frame < kBlockFrames; frame += kLanes) {
                hn::Store(gain(0, frame) * cubicAt(tail + frame, rampAt(fraction, framesFrom(frame))), tag,
                          &lines[line][frame]);
            }
            continue;
        }
        const int spacing = block.tapSpacing[line];
#pragma GCC unroll 8
        for (int frame = 0; frame < kBlockFrames; frame += kLanes) {
            const auto delayed = [&](int tap) HWY_ATTR {
                return hn::LoadU(tag, tail + (kDampingTaps - 1 - tap) * spacing + frame);
            };
            Floats sum = gain(0, frame) * delayed(0);
            for (int tap = 1; kMode != Mode::Undamped && tap < kDampingTaps; ++tap) {
                sum = hn::MulAdd(gain(tap, frame), delayed(tap), sum);
            }
            hn::Store(sum, tag, &lines[line][frame]);
        }
    }
}

/// Mixes `kCount` lines. Depth first, so that few vectors are live at a time.
template <int kFirst, int kCount>
HWY_INLINE void mixLines(const Lines& lines, int frame, Floats input, Floats* rows) {
    if constexpr (kCount == 1) {
        const Floats line = hn::Load(Tag{}, &lines[kFirst][frame]);
        rows[kFirst] = kFirst == 0 ? line + input : line;
    } else {
        constexpr int kHalf = kCount / 2;
        mixLines<kFirst, kHalf>(lines, frame, input, rows);
        mixLines<kFirst + kHalf, kHalf>(lines, frame, input, rows);
#pragma GCC unroll 8
        for (int i = kFirst; i < kFirst + kHalf; ++i) {
            const Floats sum = rows[i] + rows[i + kHalf];
            rows[i + kHalf] = rows[i] - rows[i + kHalf];
            rows[i] = sum;
        }
    }
}

template <Mode kMode>
HWY_INLINE void reverberateAs(const ReverbBlock& block, const float* send, float* left, float* right) {
    const Tag tag;
    const auto gain = [&](float ReverbGains::* which, int frame) HWY_ATTR {
        return gainAt<kMode>(block.from->*which, block.to->*which, rampAt(block.fade, framesFrom(frame)));
    };
    Row inputs;
    for (int frame = 0; frame < kBlockFrames; frame += kLanes) {
        Floats input = gain(&ReverbGains::input, frame) * hn::Load(tag, send + frame);
#pragma GCC unroll 4
        for (const DelayEnds& diffuser : block.diffusers) {
            const Floats delayed = hn::LoadU(tag, diffuser.tail + frame);
            const Floats fed = hn::MulAdd(all(kDiffusion), delayed, input);
            hn::Store(fed, tag, diffuser.head + frame);
            input = hn::NegMulAdd(all(kDiffusion), fed, delayed);
        }
        hn::Store(input, tag, &inputs[frame]);
    }
    Lines lines;
    readLines<kMode>(block, lines);
    for (int frame = 0; frame < kBlockFrames; frame += kLanes) {
        const Floats input = hn::Load(tag, &inputs[frame]);
        Floats rows[kReverbLines];
        mixLines<0, kReverbLines>(lines, frame, input, rows);
#pragma GCC unroll 16
        for (int line = 0; line < kReverbLines; ++line) {
            hn::Store(rows[line], tag, block.lines[line].head + frame);
        }
        const Floats mid = gain(&ReverbGains::mid, frame) * (rows[kMidRow] - input);
        const Floats side = gain(&ReverbGains::side, frame) * (rows[kSideRow] - input);
        hn::Store(mid + side, tag, left + frame);
        hn::Store(mid - side, tag, right + frame);
    }
}

void reverberate(const ReverbBlock& block, const float* send, float* left, float* right) {
    if (block.from != block.to) {
        reverberateAs<Mode::Gliding>(block, send, left, right);
    } else if (block.to->damped) {
        reverberateAs<Mode::Damped>(block, send, left, right);
    } else {
        reverberateAs<Mode::Undamped>(block, send, left, right);
    }
}

}  // namespace
}  // namespace tutti::audio::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace tutti::audio {
namespace {

float blend(float from, float to, float fade) {
    return from + (to - from) * fade;
}

/// A chain of all-pass filters, which smears a click and leaves the spectrum flat.
float diffuse(const ReverbBlock& block, int frame, float input) {
    for (const DelayEnds& diffuser : block.diffusers) {
        diffuser.head[frame] = input + kDiffusion * diffuser.tail[frame];
        input = diffuser.tail[frame] - kDiffusion * diffuser.head[frame];
    }
    return input;
}

float lineOutput(const ReverbBlock& block, int line, int frame) {
    const auto gain = [&](int tap) {
        return blend(block.from->taps[line][tap], block.to->taps[line][tap], block.fade.at(frame));
    };
    const float* tail = block.lines[line].tail + frame;
    if (line < kSweptLines) {
        return gain(0) * delayedBy(tail, block.fractions[line].at(frame));
    }
    float sum = 0;
    for (int tap = 0; tap < kDampingTaps; ++tap) {
        sum += gain(tap) * tail[(kDampingTaps - 1 - tap) * block.tapSpacing[line]];
    }
    return sum;
}

void hadamard(std::array<float, kReverbLines>& rows) {
    for (int half = 1; half < kReverbLines; half *= 2) {
        for (int first = 0; first < kReverbLines; first += 2 * half) {
            for (int i = first; i < first + half; ++i) {
                rows[i + half] = std::exchange(rows[i], rows[i] + rows[i + half]) - rows[i + half];
            }
        }
    }
}

void reverberateScalar(const ReverbBlock& block, const float* send, float* left, float* right) {
    for (int frame = 0; frame < kBlockFrames; ++frame) {
        const float fade = block.fade.at(frame);
        const float input =
            diffuse(block, frame, blend(block.from->input, block.to->input, fade) * send[frame]);
        std::array<float, kReverbLines> rows{};
        for (int line = 0; line < kReverbLines; ++line) {
            rows[line] = lineOutput(block, line, frame);
        }
        // The matrix's first column is all ones: the input reaches every line.
        rows[0] += input;
        hadamard(rows);
        for (int line = 0; line < kReverbLines; ++line) {
            block.lines[line].head[frame] = rows[line];
        }
        // Only what has been through a line is heard.
        const float mid = blend(block.from->mid, block.to->mid, fade) * (rows[kMidRow] - input);
        const float side = blend(block.from->side, block.to->side, fade) * (rows[kSideRow] - input);
        left[frame] = mid + side;
        right[frame] = mid - side;
    }
}

}  // namespace

ReverbKernel reverbKernelFor(Target target) {
    return TUTTI_KERNEL_FOR(target, &reverberateScalar, reverberate);
}

}  // namespace tutti::audio
#endif
