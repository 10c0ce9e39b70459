#pragma once

#include <array>

#include "queues/voice_params.h"

namespace tutti::audio {

/// One block of one signal.
struct alignas(64) Row : std::array<float, kBlockFrames> {};

/// The voices' kernel mixes the first two sends, whose buses are kFirstSend plus their numbers.
inline constexpr int kLeft = 0, kRight = 1, kFirstSend = 2, kBusCount = 4;

/// A voice has a gain for each side and each send. The last is that of kDelaySend.
inline constexpr int kDelayGain = kFirstSend + kDelaySend, kGainCount = kFirstSend + kSendCount;

using Stereo = std::array<Row, 2>;

/// What the voices on one Path of one output add up to in one block.
using BlockBuses = std::array<Row, kBusCount>;

/// An output has the buses of Path::Main alone, or while some voice needs more, this many: those of each
/// Path, and last a set whose left row is the third send.
inline constexpr int kAllPaths = static_cast<int>(Path::Unequalized) + 2;

inline constexpr int kSpanBlocks = kSpanFrames / kBlockFrames;

}  // namespace tutti::audio
