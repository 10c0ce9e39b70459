#pragma once

#include <array>

#include "queues/voice_params.h"

namespace tutti::audio {

/// One block of one signal.
struct alignas(64) Row : std::array<float, kBlockFrames> {};

/// The bus of a Send is kFirstSend plus its number.
inline constexpr int kLeft = 0, kRight = 1, kFirstSend = 2, kBusCount = kFirstSend + kSendCount;

/// What the voices of one output add up to in one block.
using BlockBuses = std::array<Row, kBusCount>;

inline constexpr int kSpanBlocks = kSpanFrames / kBlockFrames;

}  // namespace tutti::audio
