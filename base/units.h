// Units and sizes that both halves of the engine agree on.
#pragma once

#include <cstdint>

namespace tutti {

/// A position on the audio clock, or a length, in output frames.
using Frame = std::int64_t;
/// Pitch in hundredths of a semitone. As an absolute frequency, 6900 is 440 Hz.
using Cents = float;
/// Attenuation in tenths of a decibel.
using Centibels = float;
/// A time of 2^(x/1200) seconds.
using Timecents = float;

/// The frequency of 0 absolute cents: MIDI key 0.
inline constexpr float kZeroCentsHertz = 8.1757989F;

/// The attenuation at which a voice is silent.
inline constexpr Centibels kFullAttenuation = 1440;

/// In place of an event's frame: the first frame that has not been rendered.
inline constexpr Frame kNow = -1;
/// The audio half computes in blocks of this size, aligned to frame 0.
inline constexpr int kBlockFrames = 64;
/// Finished voices are reported, and the others repacked, at multiples of this frame. Being fixed,
/// it keeps both independent of the host's buffer size.
inline constexpr int kSpanFrames = 2048;
/// Readable frames that follow each sample in memory. The kernels may read them, but never use them.
inline constexpr int kGuardFrames = 128;

/// A sample's table of peaks has an entry for this many frames.
inline constexpr int kPeakFrames = 1024;
/// Sixteen ports of sixteen channels.
inline constexpr int kMaxChannels = 256;

}  // namespace tutti
