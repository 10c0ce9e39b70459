// Banks whose presets can be told apart by their pitch.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "tests/hosts/plugin/host.h"
#include "tests/support/bank_builder.h"
#include "tests/support/near.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {

/// Above 441 Hz, key 69 sounds `shift` semitones on program 0, 2 more on program 40, 4 more on program 40
/// of bank 8, and 6 more on the drums.
inline BankSpec ladderBank(int shift = 0) {
    const auto preset = [&](const char* name, int bank, int program, int semitones) {
        return PresetSpec{name, bank, program, {}, {ZoneSpec{{{banks::Gen::CoarseTune, shift + semitones}}}}};
    };
    return {.presets = {preset("First", 0, 0, 0), preset("<R&B> \"Lead\"", 0, 40, 2),
                        preset("Variation", 8, 40, 4), preset("Kit", 128, 0, 6)}};
}

/// Runs the test once for each.
inline const Format& eachFormat() {
    const Format* chosen = nullptr;
    for (const Format& format : kFormats) {
        SUBCASE(format.name) {
            chosen = &format;
        }
    }
    return *chosen;
}

struct TwoBanks {
    TempFolder folder;
    std::filesystem::path low = folder.write("low bank #1.sf2", ladderBank().bytes());
    std::filesystem::path high = folder.write("high.sf2", ladderBank(12).bytes());
};

inline double semitonesOf(const Sound& sound) {
    return centsBetween(441, sound.pitch(0.02, 0.1)) / 100;
}

/// Plays key 69 for a moment, and lets it die away.
inline Sound probe(Host& instance, std::uint8_t channel = 0) {
    const auto status = [&](int kind) { return static_cast<std::uint8_t>(kind | channel); };
    return instance.play({{0, {status(0x90), 69, 127}}, {4500, {status(0x80), 69, 0}}}, 6144);
}

inline Near semitones(double count) {
    return {count, 0.05};
}

inline bool sameSamples(const Sound& one, const Sound& other) {
    return one.left == other.left && one.right == other.right;
}

inline double largestStep(const Sound& sound) {
    double largest = 0;
    for (std::size_t frame = 1; frame < sound.left.size(); ++frame) {
        largest = std::max<double>(largest, std::abs(sound.left[frame] - sound.left[frame - 1]));
    }
    return largest;
}

inline bool isSilent(const Sound& sound) {
    const auto isZero = [](float sample) { return sample == 0; };
    return std::ranges::all_of(sound.left, isZero) && std::ranges::all_of(sound.right, isZero);
}

}  // namespace tutti::test
