#include "engine/settings/configuration.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/os/system.h"

namespace tutti::engine {
namespace {

enum class Scheme { Scalar, Vector, Parallel };

}  // namespace

int threadsFor(const Settings& settings, audio::Pace pace) noexcept {
    if (settings.as<Scheme>(Param::Scheme) != Scheme::Parallel) {
        return 1;
    }
    const int asked = settings.as<int>(Param::CpuCores);
    return asked != 0 ? asked : pace == audio::Pace::Offline ? os::availableCores() : 1;
}

audio::Target targetFor(const Settings& settings) {
    if (settings.as<Scheme>(Param::Scheme) == Scheme::Scalar) {
        return audio::Target::Scalar;
    }
    const std::string asked = settings.text(Param::InstructionSet);
    if (asked == "auto") {
        return audio::bestTarget();
    }
    for (const audio::Target target : audio::supportedTargets()) {
        if (audio::nameOf(target) == asked) {
            return target;
        }
    }
    throw SettingError(fmt::format("synth.instruction-set cannot be '{}': this processor goes up to {}",
                                   asked, audio::nameOf(audio::bestTarget())));
}

MixSettings mixFor(const Settings& settings) noexcept {
    const auto real = [&](Param id) { return static_cast<float>(settings.number(id)); };
    return {.gain = real(Param::Gain),
            .reverb = {.active = settings.as<bool>(Param::ReverbActive),
                       .roomSize = real(Param::ReverbRoomSize),
                       .damping = real(Param::ReverbDamp),
                       .width = real(Param::ReverbWidth),
                       .level = real(Param::ReverbLevel)},
            .chorus = {.active = settings.as<bool>(Param::ChorusActive),
                       .voices = settings.as<int>(Param::ChorusVoices),
                       .level = real(Param::ChorusLevel),
                       .speedHz = real(Param::ChorusSpeed),
                       .depthMs = real(Param::ChorusDepth)}};
}

midi::FrontHalfOptions frontOptionsFor(const Settings& settings) noexcept {
    return {.sampleRate = settings.number(Param::SampleRate),
            .polyphony = settings.as<int>(Param::Polyphony),
            .minNoteMs = settings.as<int>(Param::MinNoteLength),
            .bankSelect = settings.as<midi::BankSelect>(Param::BankSelect),
            .interpolation = settings.as<Interpolation>(Param::Interpolation),
            .mix = mixFor(settings)};
}

audio::AudioOptions audioOptionsFor(const Settings& settings, audio::Pace pace,
                                    std::span<const int> ownOutputs) {
    audio::AudioOptions options{.sampleRate = settings.number(Param::SampleRate),
                                .target = targetFor(settings),
                                .threads = threadsFor(settings, pace),
                                .pace = pace,
                                .outputs = static_cast<int>(ownOutputs.size()),
                                .mix = mixFor(settings)};
    for (int output = 0; output < options.outputs; ++output) {
        options.outputOfChannel.at(ownOutputs[output]) = static_cast<std::uint8_t>(output);
    }
    if (ownOutputs.empty()) {
        options.outputs = settings.as<int>(Param::AudioChannels);
        for (int channel = 0; channel < kMaxChannels; ++channel) {
            options.outputOfChannel[channel] = static_cast<std::uint8_t>(channel % options.outputs);
        }
    }
    return options;
}

}  // namespace tutti::engine
