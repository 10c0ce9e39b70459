#include <fmt/format.h>

#include <type_traits>

#include "base/printable.h"
#include "base/text_file.h"
#include "base/within.h"
#include "engine/sound_test/sound_test.h"

namespace tutti::engine {
namespace {

/// Throws SettingError with what it accepts.
template <class Number>
Number numberWithin(std::string_view text, Number least, Number most) {
    const std::optional<double> value = parseNumber(text);
    if (!value || !isWithin(*value, least, most) || static_cast<Number>(*value) != *value) {
        throw SettingError(
            fmt::format("a {}number from {} to {}", std::is_integral_v<Number> ? "whole " : "", least, most));
    }
    return static_cast<Number>(*value);
}

template <auto kMember, int kLeast, int kMost>
void parseInteger(SoundTest& test, std::string_view text) {
    test.*kMember = numberWithin(text, kLeast, kMost);
}

template <auto kMember>
void parseFraction(SoundTest& test, std::string_view text) {
    test.*kMember = numberWithin(text, 0.0, 1.0);
}

template <auto kMember>
void parsePath(SoundTest& test, std::string_view text) {
    if (text.empty() || text == "-") {
        throw SettingError("the name of a file");
    }
    test.*kMember = text;
}

void parseDuration(SoundTest& test, std::string_view text) {
    test.duration = numberWithin(text, 0.01, 60.0);
}

void parseProgram(SoundTest& test, std::string_view text) {
    const std::size_t colon = text.find(':');
    test.bank.reset();
    if (colon != std::string_view::npos) {
        test.bank = numberWithin(text.substr(0, colon), 0, midi::kHighestBank);
        text.remove_prefix(colon + 1);
    }
    test.program = numberWithin(text, 0, 127);
}

void parseController(SoundTest& test, std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
        throw SettingError("NUMBER=VALUE");
    }
    const int number = numberWithin(text.substr(0, equals), 0, 127);
    test.controllers.emplace_back(number, numberWithin(text.substr(equals + 1), 0, 127));
}

constexpr SoundTestOption kSoundTestOptions[] = {
    {"note", "KEY", "The first note. Default: 60.", parseInteger<&SoundTest::note, 0, 127>},
    {"channel", "1-16", "Its channel. Default: 1.", parseInteger<&SoundTest::channel, 1, 16>},
    {"velocity", "0-127", "Its velocity. Default: 64.", parseInteger<&SoundTest::velocity, 0, 127>},
    {"duration", "SECONDS", "The length of each repetition. Default: 1.", parseDuration},
    {"hold-fraction", "0-1", "The share of the duration for which the note is held. Default: 0.8.",
     parseFraction<&SoundTest::holdFraction>},
    {"repetitions", "N", "How many notes, each on a fresh synthesizer. Default: 4.",
     parseInteger<&SoundTest::repetitions, 1, 10000>},
    {"scale-step", "SEMITONES", "From each note to the next, turning back at the ends. Default: 4.",
     parseInteger<&SoundTest::scaleStep, -127, 127>},
    {"second-offset", "0-1", "Add the scale's next note at this share of the duration.",
     parseFraction<&SoundTest::secondOffset>},
    {"second-hold", "0-1", "The share for which that note is held. Default: the hold fraction.",
     parseFraction<&SoundTest::secondHold>},
    {"swap-font", "BANK", "Replace the topmost bank with this one during each repetition.",
     parsePath<&SoundTest::swapFont>},
    {"swap-offset", "0-1", "The share of the duration after which it is replaced. Default: 0.5.",
     parseFraction<&SoundTest::swapOffset>},
    {"buffer-size", "FRAMES", "Frames for each render call. Default: audio.period-size.",
     parseInteger<&SoundTest::bufferSize, 1, 65536>},
    {"program", "[BANK:]PROGRAM", "The preset, counted from 0. Default: the channel's.", parseProgram},
    {"cc", "NUMBER=VALUE", "Set a controller first, such as 68=127 for legato. It can be repeated.",
     parseController},
    {"target", "FILE", "Write the sound as raw little-endian float stereo. Default: discard it.",
     parsePath<&SoundTest::target>},
};

}  // namespace

void SoundTestOption::set(SoundTest& test, std::string_view text) const {
    try {
        parse(test, text);
    } catch (const SettingError& accepted) {
        throw SettingError(
            fmt::format("--{} cannot be '{}': it takes {}", name, printable(text), accepted.what()));
    }
}

std::span<const SoundTestOption> soundTestOptions() noexcept {
    return kSoundTestOptions;
}

}  // namespace tutti::engine
