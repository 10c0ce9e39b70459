// The effects of each standard. The addresses, ranges and defaults are those of its manuals: the SC-88Pro's
// for GS and the MU100's for XG.
//
//     setDefaults()   fills the standard's pages
//     follow()        is told of each byte that a message writes, for the types and macros
//     plan()          says what the pages mean
#pragma once

#include "midi/effects/memory.h"
#include "midi/effects/plan.h"
#include "midi/front/channel.h"

namespace tutti::midi {

namespace gm2 {
void setDefaults(EffectMemory& memory) noexcept;
void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept;
void plan(const EffectMemory& memory, EffectPlan& plan) noexcept;
}  // namespace gm2

namespace gs {
void setDefaults(EffectMemory& memory) noexcept;
void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept;
/// `player` is the part whose controllers move the insertion effect.
void plan(const EffectMemory& memory, const Channel& player, EffectPlan& plan) noexcept;

void setInsertionDefaults(EffectMemory::Bytes page) noexcept;
void planInsertion(EffectMemory::ConstBytes page, const Channel& player, UnitPlan& plan) noexcept;
/// Whether any controller moves the insertion effect.
bool isControlled(const EffectMemory& memory) noexcept;
}  // namespace gs

namespace xg {
void setDefaults(EffectMemory& memory) noexcept;
void follow(EffectMemory& memory, EffectMemory::Page page, int offset) noexcept;
/// `parts` are the channels that XG numbers from 0.
void plan(const EffectMemory& memory, std::span<const Channel> parts, EffectPlan& plan) noexcept;
/// The part that plays through one of the first three units, if any does.
std::optional<int> insertedPart(const EffectMemory& memory, Unit unit) noexcept;

/// An effect's sixteen parameters, from 0.
using Values = std::array<int, 16>;

struct Type {
    /// The two bytes that select it.
    int number;
    std::string_view name;
    Fit fit;
    /// Null for a type that passes dry.
    void (*build)(const Values& values, UnitPlan& plan);
    /// The parameter that a controller moves.
    int controlled;
    Values defaults;
};

/// A variant that is not known is played as the basic type.
const Type& typeOf(int msb, int lsb) noexcept;
bool isReverb(const Type& type) noexcept;
float lfoHertz(int value) noexcept;
float offsetMs(int value) noexcept;
float hertzOf(int value) noexcept;
float feedbackOf(int value) noexcept;
}  // namespace xg

}  // namespace tutti::midi
