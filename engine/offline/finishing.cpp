#include "engine/offline/finishing.h"

#include <ebur128.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/settings/configuration.h"

namespace tutti::engine {
namespace {

/// -1.01 dBFS: just under where the limiter begins.
constexpr float kNormalPeak = 0.89F;

/// The integrated loudness of EBU R 128.
class Loudness {
public:
    Loudness(int channels, int sampleRate)
        : state_(ebur128_init(channels, sampleRate, EBUR128_MODE_I), destroy) {
        if (state_ == nullptr) {
            throw std::bad_alloc();
        }
    }

    void add(const float* left, const float* right, int frames) {
        const bool mono = state_->channels == 1;
        interleaved_.resize(mono ? 0 : 2 * frames);
        for (int frame = 0; frame < frames && !mono; ++frame) {
            interleaved_[2 * frame] = left[frame];
            interleaved_[2 * frame + 1] = right[frame];
        }
        if (ebur128_add_frames_float(state_.get(), mono ? left : interleaved_.data(), frames) !=
            EBUR128_SUCCESS) {
            throw std::bad_alloc();
        }
    }

    /// Nothing for sound that is shorter than 0.4 s, or never above -70 LUFS.
    std::optional<double> lufs() const {
        double measured = 0;
        ebur128_loudness_global(state_.get(), &measured);
        return std::isfinite(measured) ? std::optional(measured) : std::nullopt;
    }

private:
    static void destroy(ebur128_state* state) { ebur128_destroy(&state); }

    std::unique_ptr<ebur128_state, decltype(&destroy)> state_;
    std::vector<float> interleaved_;
};

bool setsLevel(const RenderJob& job) {
    return job.normalize || job.loudness;
}

}  // namespace

FinishedPass::FinishedPass(const Renderer& renderer, const FileFormat& format,
                           std::vector<SoundWriter*> writers, Progress progress)
    : renderer_(renderer), progress_(std::move(progress)), meter_(targetFor(renderer.job().settings)) {
    if (setsLevel(renderer.job())) {
        setLevel(format);
    }
    writers_ = std::move(writers);
    pass_.emplace(renderer, static_cast<Sink&>(*this));
}

void FinishedPass::setLevel(const FileFormat& format) {
    const RenderJob& job = renderer_.job();
    std::optional<Loudness> loudness;
    if (job.loudness) {
        listener_ = std::bind_front(&Loudness::add, &loudness.emplace(format.channels, format.sampleRate));
    }
    renderer_.run(*this, [&](double share) { progress_(share / 2); });
    listener_ = nullptr;
    const float peak = std::exchange(summary_, {}).peak;
    if (const std::optional<double> lufs = loudness ? loudness->lufs() : std::nullopt) {
        gain_ = static_cast<float>(std::pow(10, (*job.loudness - *lufs) / 20));
    } else if (loudness) {
        summary_.warnings.push_back(
            job.songs.front()->source() +
            ": it is too short or too quiet to have a loudness, so its level is left as it is");
    } else if (peak > 0) {
        gain_ = kNormalPeak * (format.limiter ? format.limiter->ceiling : 1) / peak;
    }
}

void FinishedPass::write(std::span<float* const> channels, int frames) {
    for (std::size_t output = 0; output < channels.size() / 2; ++output) {
        float* left = channels[2 * output];
        float* right = channels[2 * output + 1];
        if (renderer_.job().mono) {
            std::transform(left, left + frames, right, left,
                           [](float one, float other) { return (one + other) / 2; });
            std::copy_n(left, frames, right);
        }
        for (float* side : {left, right}) {
            if (gain_ != 1) {
                std::transform(side, side + frames, side,
                               [gain = gain_](float sample) { return sample * gain; });
            }
        }
        if (!writers_.empty()) {
            writers_[output]->write(left, right, frames);
        }
    }
    for (std::size_t channel = 2; channel < channels.size(); ++channel) {
        float* mix = channels[channel % 2];
        std::transform(mix, mix + frames, channels[channel], mix, std::plus<>());
    }
    if (listener_) {
        listener_(channels[0], channels[1], frames);
    }
    summary_.peak = std::max(summary_.peak, meter_.measure(channels[0], channels[1], frames).peak());
    summary_.frames += frames;
}

bool FinishedPass::advance(Frame frames) {
    const bool goesOn = pass_->advance(
        frames, [&](double share) { progress_(setsLevel(renderer_.job()) ? (1 + share) / 2 : share); });
    if (!goesOn) {
        std::ranges::for_each(writers_, &SoundWriter::finish);
    }
    return goesOn;
}

RenderSummary FinishedPass::summary() const {
    const RenderJob& job = renderer_.job();
    RenderSummary summary = summary_;
    summary.seconds = static_cast<double>(summary.frames) / job.settings.number(Param::SampleRate);
    summary.peakVoices = pass_->peakVoices();
    if (pass_->isOver() && !pass_->playedNotes() && !job.songs.front()->playingChannels().empty() &&
        !job.excerpt.duration && job.excerpt.start == 0) {
        summary.warnings.push_back(job.songs.front()->source() +
                                   ": the banks have no sound for any of its notes");
    }
    return summary;
}

}  // namespace tutti::engine
