// What the settings mean to each half.
#pragma once

#include <optional>

#include "audio/audio_options.h"
#include "audio/output/limiter.h"
#include "base/errors.h"
#include "engine/settings/settings.h"
#include "midi/guarded_front_half.h"

namespace tutti::engine {

int threadsFor(const Settings& settings, audio::Pace pace) noexcept;
/// Throws SettingError if the processor lacks the instruction set asked for.
audio::Target targetFor(const Settings& settings);
/// [event] Does what a live setting's row says.
void applySetting(Param id, double number, const midi::GuardedFrontHalf::Access& front, Frame frame,
                  int group = kEveryGroup) noexcept;
/// All live settings and the Scala tuning, for a new front half that nobody else can be waiting for. Throws
/// TuningFileError.
void applySettings(const Settings& settings, const midi::GuardedFrontHalf::Access& front);

/// A faulty Scala file. It is no bank or song, so the library reports it as the fault of its setting.
class TuningFileError : public ReadError {
public:
    using ReadError::ReadError;
};

/// Reads the files that the settings name, if they name any. Throws TuningFileError.
std::optional<midi::Tuning> tuningFor(const Settings& settings);

/// Empty for none. `clips` says whether the output has a full scale.
std::optional<audio::LimiterOptions> limiterFor(const Settings& settings, bool clips) noexcept;

/// With no `ownOutputs`, synth.audio-channels decides. Otherwise each channel listed gets an output,
/// in that order, and all others share the first.
audio::AudioOptions audioOptionsFor(const Settings& settings, audio::Pace pace,
                                    std::span<const int> ownOutputs);

}  // namespace tutti::engine
