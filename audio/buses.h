#pragma once

#include <array>

#include "base/units.h"

namespace tutti::audio {

/// One block of one signal.
struct alignas(64) Row : std::array<float, kBlockFrames> {};

enum Bus { kLeft, kRight, kReverbSend, kChorusSend, kBusCount };

/// What the voices of one output add up to in one block.
using BlockBuses = std::array<Row, kBusCount>;

inline constexpr int kSpanBlocks = kSpanFrames / kBlockFrames;

}  // namespace tutti::audio
