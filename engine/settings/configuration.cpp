#include "engine/settings/configuration.h"

#include <fmt/format.h>

#include "base/os/system.h"
#include "engine/files/scala.h"

namespace tutti::engine {
namespace {

enum class Scheme { Scalar, Vector, Parallel };

struct AnyNumber {
    double number;

    template <class Value>
    operator Value() const noexcept {
        return static_cast<Value>(
            static_cast<std::conditional_t<std::is_enum_v<Value>, int, double>>(number));
    }
};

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

void applySetting(Param id, double number, const midi::GuardedFrontHalf::Access& front, Frame frame,
                  int group) noexcept {
    const AnyNumber value{number};
    const AnyNumber usual{parameter(id).initial};
    switch (id) {
#define SETTING(...)
#define LIVE_SETTING(name, apply, ...) \
    case Param::name:                  \
        return apply;
#include "engine/settings/setting_rows.h"
    default:
        return;
    }
}

void applySettings(const Settings& settings, const midi::GuardedFrontHalf::Access& front) {
    for (const Parameter& each : parameters()) {
        applySetting(each.id, settings.number(each.id), front, 0);
    }
    if (const std::optional<midi::Tuning> tuning = tuningFor(settings)) {
        *front->tunings().edit(tuning->bank, tuning->program) = *tuning;
    }
}

std::optional<midi::Tuning> tuningFor(const Settings& settings) {
    const std::string scale = settings.text(Param::ScalaScale);
    const std::string keymap = settings.text(Param::ScalaKeymap);
    try {
        return scale.empty() && keymap.empty() ? std::nullopt : std::optional(readScalaFiles(scale, keymap));
    } catch (const ReadError& error) {
        throw TuningFileError(error.what());
    }
}

std::optional<audio::LimiterOptions> limiterFor(const Settings& settings, bool clips) noexcept {
    if (!(settings.given(Param::LimiterActive) ? settings.as<bool>(Param::LimiterActive) : clips)) {
        return std::nullopt;
    }
    const auto value = [&](Param id) { return static_cast<float>(settings.number(id)); };
    return audio::LimiterOptions{value(Param::LimiterCeiling),
                                 value(Param::LimiterAttack),
                                 value(Param::LimiterHold),
                                 value(Param::LimiterRelease),
                                 settings.as<int>(Param::LimiterStages),
                                 value(Param::LimiterLink)};
}

audio::AudioOptions audioOptionsFor(const Settings& settings, audio::Pace pace,
                                    std::span<const int> ownOutputs) {
    audio::AudioOptions options{.sampleRate = settings.number(Param::SampleRate),
                                .target = targetFor(settings),
                                .threads = threadsFor(settings, pace),
                                .pace = pace,
                                .outputs = static_cast<int>(ownOutputs.size())};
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
