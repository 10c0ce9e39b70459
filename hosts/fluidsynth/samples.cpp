// A program's own samples.
#include "hosts/fluidsynth/samples.h"

#include <cstdio>
#include <utility>

using namespace tutti;
using namespace tutti::fluid;

namespace {

template <class Value>
const Value* copyGuarded(const auto* from, std::size_t count, std::vector<Value>& to) {
    to.resize(count + 2 * kGuardFrames);
    std::copy_n(from, count, to.begin() + kGuardFrames);
    return &to[kGuardFrames];
}

}  // namespace

FluidSample* new_fluid_sample() {
    return make<FluidSample>();
}

void delete_fluid_sample(FluidSample* sample) {
    if (sample != nullptr) {
        delete sample->frames;
        delete sample;
    }
}

std::size_t fluid_sample_sizeof() {
    return sizeof(FluidSample);
}

int fluid_sample_set_name(FluidSample* sample, const char* name) {
    return result(sample != nullptr && name != nullptr &&
                  std::snprintf(sample->name, sizeof sample->name, "%.20s", name) >= 0);
}

int fluid_sample_set_sound_data(FluidSample* sample, short* words, char* lowBytes, unsigned length,
                                unsigned rate, short /*copy*/) {
    if (sample == nullptr || words == nullptr || length == 0 || length >= 1U << 30 || rate == 0) {
        return kFailed;
    }
    return attempt(kFailed, [&] {
        const auto made = std::make_shared<FluidSample::Frames>();
        made->data = {
            .frames = copyGuarded(words, length, made->words),
            .lowBytes = lowBytes != nullptr ? copyGuarded(lowBytes, length, made->lowBytes) : nullptr,
            .length = static_cast<std::int32_t>(length)};
        delete std::exchange(sample->frames, new std::shared_ptr<const FluidSample::Frames>(made));
        sample->rate = rate;
        return kOk;
    });
}

int fluid_sample_set_loop(FluidSample* sample, unsigned start, unsigned end) {
    if (sample == nullptr) {
        return kFailed;
    }
    sample->loopStart = start;
    sample->loopEnd = end;
    return kOk;
}

int fluid_sample_set_pitch(FluidSample* sample, int rootKey, int cents) {
    if (sample == nullptr || (rootKey & ~127) != 0) {
        return kFailed;
    }
    sample->rootKey = rootKey;
    sample->correction = cents;
    return kOk;
}

// It lets FluidSynth end quiet voices sooner. Tutti goes by the envelope, and needs to know nothing of the
// sample.
int fluid_voice_optimize_sample(FluidSample* sample) {
    return result(sample != nullptr);
}
