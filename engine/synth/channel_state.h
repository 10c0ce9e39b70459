// What events have set on a channel, in a form that can be saved, or given to another synthesizer.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "midi/front/front_half.h"

namespace tutti::engine {

/// [real-time safe] Gives a registered parameter its 14 bits, and leaves none selected.
void sendRegistered(midi::FrontHalf& front, int channel, int rpn, int value, midi::Origin origin) noexcept;

/// What is empty is as after a reset.
struct ChannelState {
    static constexpr int kHighestRegistered = 16383;

    enum class Scope {
        /// What a project keeps: the choice of sound and the mix.
        Setup,
        /// Also the pedals and the Performance, so that another synthesizer with the same banks sounds the
        /// same.
        Whole,
    };

    struct Performance {
        /// The place in the stack, from 1, of the bank that plays it.
        int bankPlace = 0;
        float bend = 0;
        banks::PerGenerator<float> generatorOffsets;

        bool operator==(const Performance&) const = default;
    };

    /// Never one that acts once.
    static bool keeps(int controller, Scope scope = Scope::Setup) noexcept;
    /// The choice of a tuning is kept with the tuning.
    static bool keepsRegistered(int rpn) noexcept {
        return rpn >= 0 && rpn < midi::kRpnCount && rpn != midi::kTuningProgram && rpn != midi::kTuningBank;
    }

    // Both are real-time safe. All values must be in range.
    static ChannelState capture(midi::FrontHalf& front, int number, Scope scope) noexcept;
    void apply(midi::FrontHalf& front, int channel) const noexcept;

    int bank = 0;
    int program = 0;
    /// Plays drums unless a bank number says otherwise.
    bool rhythmPart = false;
    bool mono = false;
    std::array<std::optional<std::uint8_t>, 128> controllers;
    std::array<std::optional<std::uint16_t>, midi::kRpnCount> registered;
    midi::Part part;
    std::optional<midi::Tuning> tuning;
    std::optional<Performance> performance;

    bool operator==(const ChannelState&) const = default;
};

/// The first port with its second block of parts, and the mix. It is too big for an audio thread's stack.
struct PortState {
    /// As after a reset.
    PortState() noexcept;
    void capture(midi::FrontHalf& front) noexcept;
    /// Resets all channels first.
    void apply(midi::FrontHalf& front) const noexcept;

    /// Of the last reset message.
    midi::BankSelect standard = midi::BankSelect::Gs;
    std::array<ChannelState, midi::kAddressedParts> channels;
    midi::Master master;
    midi::EffectMemory effects;

    bool operator==(const PortState&) const = default;
};

}  // namespace tutti::engine
