#include "audio/effects/reverb.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/within.h"

namespace tutti::audio {
namespace {

constexpr std::array<double, kDiffusers> kDiffuserMs{2.3, 3.7, 5.9, 9.1};
/// Spread over a ratio of three and shuffled, so that the matrix's signs make no pattern in time.
/// The shortest, with the block by which the send is late, is the pre-delay.
constexpr std::array<double, kReverbLines> kLineMs{24.1, 33.4, 44.3, 55.9, 28.6, 51.2, 18.3, 38.9,
                                                   47.5, 21.9, 36.1, 26.3, 59.3, 30.7, 20.2, 41.6};
constexpr std::array<double, kSweptLines> kSweepHz{0.83, 0.59, 0.71, 0.47};
/// Detunes one pass through a line by at most four cents.
constexpr double kSweepReachMs = 0.35;

/// Tap spacings at kSpacingRate. A filter with wide spacing damps lower frequencies but lets some
/// high ones through; the matrix averages the lines, and their ripples with them.
constexpr std::array<double, kReverbLines> kTapSpacing{0, 0, 0, 0, 1, 3, 2, 1, 5, 2, 1, 2, 7, 1, 2, 3};
constexpr double kSpacingRate = 44100;

constexpr float kLongestPreDelayMs = 128;
/// A quarter of a second.
constexpr float kSmallestRoom = -0.42F;
constexpr float kHighestLevel = 20;
/// A line that stays quiet for this long leaves an output under about -130 dB.
constexpr double kQuietSeconds = 0.1;

bool isPrime(int n) {
    for (int divisor = 2; divisor * divisor <= n; ++divisor) {
        if (n % divisor == 0) {
            return false;
        }
    }
    return true;
}

/// Lengths without a common factor keep echoes from piling up on the same frames.
int primeFrom(double frames) {
    auto n = static_cast<int>(frames);
    while (!isPrime(n)) {
        ++n;
    }
    return n;
}

/// A low-pass filter with a gain of 1: the start of a one-pole filter's impulse response. The widely
/// spaced filters come in last as damping rises, which moves the corner down.
std::array<double, kDampingTaps> dampingFilter(double damping, double spacing, double rounding) {
    const double pole = std::pow(damping, 1.1 + 3.2 * std::log(spacing)) * rounding * rounding;
    std::array<double, kDampingTaps> taps{1};
    for (int tap = 1; tap < kDampingTaps; ++tap) {
        taps[tap] = taps[tap - 1] * std::min(pole, 1.0);
    }
    const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
    for (double& tap : taps) {
        tap /= sum;
    }
    return taps;
}

}  // namespace

Reverb::Layout::Layout(double sampleRate) {
    const double framesPerMs = sampleRate / 1000;
    const auto place = [&](int length, int extra) {
        frames += (length + extra + 2 * kBlockFrames - 1) / kBlockFrames * kBlockFrames;
        return Delay{frames, length};
    };
    int shortest = kBlockFrames;
    for (int i = 0; i < kDiffusers; ++i) {
        diffusers[i] = place(primeFrom(std::max<double>(kDiffuserMs[i] * framesPerMs, shortest)), 0);
        shortest = diffusers[i].length * 5 / 4;
    }
    for (int i = 0; i < kReverbLines; ++i) {
        const int length = primeFrom(std::max(kLineMs[i] * framesPerMs, 2.0 * kBlockFrames));
        if (i < kSweptLines) {
            const auto reach = static_cast<float>(kSweepReachMs * framesPerMs);
            sweeps[i] = {Sweep::phaseOf(kSweepHz[i] / sampleRate), Sweep::phaseOf(1.0 * i / kSweptLines),
                         static_cast<float>(length), reach};
            lines[i] = place(length, static_cast<int>(reach) + 1 + kOldestTap);
        } else {
            tapSpacing[i] = std::max<int>(1, std::lround(kTapSpacing[i] * sampleRate / kSpacingRate));
            lines[i] = place(length, (kDampingTaps - 1) * tapSpacing[i]);
        }
    }
}

Reverb::Reverb(const EffectContext& context)
    : sampleRate_(context.sampleRate),
      kernel_(reverbKernelFor(context.target)),
      layout_(sampleRate_),
      memory_(layout_.frames, kBlockFrames + kDampingTaps * std::ranges::max(layout_.tapSpacing)),
      buses_(busKernelsFor(context.target)),
      preDelay_(static_cast<int>(kLongestPreDelayMs * sampleRate_ / 1000), context.pace),
      crossfade_(sampleRate_) {
    block_.tapSpacing = layout_.tapSpacing;
}

void Reverb::set(const EffectSettings& settings) noexcept {
    if (const auto* own = std::get_if<ReverbSettings>(&settings)) {
        crossfade_.set(gainsFor(*own));
    }
}

void Reverb::clear() noexcept {
    crossfade_.reset();
    delayedFrames_ = 0;
    sleep();
}

ReverbGains Reverb::gainsFor(const ReverbSettings& settings) const noexcept {
    const double decay = ReverbSettings::secondsOf(within(settings.roomSize, kSmallestRoom, 1));
    const double damping = within(settings.damping, 0, 1);
    ReverbGains gains;
    gains.damped = damping > 0;
    gains.preDelay =
        static_cast<int>(within(settings.preDelayMs, 0, kLongestPreDelayMs) * sampleRate_ / 1000);
    double keptPerPass = 0;
    for (int i = 0; i < kReverbLines; ++i) {
        const double kept = std::pow(1e-3, layout_.lines[i].length / (decay * sampleRate_));
        keptPerPass += kept * kept / kReverbLines;
        // A quarter makes the matrix lossless. Turning half of the lines over leaves no resonance at 0 Hz.
        const double gain = kept * (i < kReverbLines / 2 ? 0.25 : -0.25);
        std::array<double, kDampingTaps> filter{1};
        if (i >= kSweptLines) {
            const double exactSpacing = kTapSpacing[i] * sampleRate_ / kSpacingRate;
            filter = dampingFilter(damping, kTapSpacing[i], exactSpacing / layout_.tapSpacing[i]);
        }
        std::ranges::transform(filter, gains.taps[i].begin(), [&](double tap) { return gain * tap; });
    }
    if (settings.active) {
        const double networkPower = keptPerPass / (1 - keptPerPass);
        const double width = within(settings.width, 0, 100);
        const double level =
            within(settings.level, 0, kHighestLevel) * std::sqrt(ReverbSettings::power(decay) / networkPower);
        gains.input = 1;
        gains.mid = static_cast<float>(level / (1 + width / 5));
        gains.side = static_cast<float>(gains.mid * width);
    }
    return gains;
}

bool Reverb::process(Frame blockStart, const Stereo* input, Stereo& output) noexcept {
    crossfade_.advance();
    if (crossfade_.from().input == 0 && crossfade_.to().input == 0) {
        delayedFrames_ = 0;
        sleep();
        return false;
    }
    Row delayed;
    const Row* send = preDelay(input, delayed);
    const bool silent = send == nullptr;
    if (silent && idle_) {
        return false;
    }
    idle_ = false;
    block_.from = &crossfade_.from();
    block_.to = &crossfade_.to();
    block_.fade = crossfade_.between(0, 1);
    locateDelays(blockStart);
    kernel_(block_, (silent ? kSilentRows[0] : *send).data(), output[kLeft].data(), output[kRight].data());
    for (const Delay& diffuser : layout_.diffusers) {
        memory_.mirror(diffuser.head);
    }
    for (const Delay& line : layout_.lines) {
        memory_.mirror(line.head);
    }
    memory_.advance();
    watchTail(silent);
    return true;
}

const Row* Reverb::preDelay(const Stereo* input, Row& delayed) noexcept {
    const int from = crossfade_.from().preDelay;
    const int to = crossfade_.to().preDelay;
    if (delayedFrames_ <= 0) {
        preDelay_.clear();
    }
    delayedFrames_ = input != nullptr ? preDelay_.longestDelay() + kBlockFrames
                                      : std::max(delayedFrames_ - kBlockFrames, 0);
    if (delayedFrames_ == 0) {
        return nullptr;
    }
    // It is written even without a delay, for one that is about to fade in.
    preDelay_.write((input != nullptr ? *input : kSilentRows)[kLeft]);
    const Row* send = input != nullptr ? &(*input)[kLeft] : nullptr;
    if (from != 0 || to != 0) {
        preDelay_.read(to, delayed);
        if (from != to) {
            Row old;
            preDelay_.read(from, old);
            buses_.blend(delayed, crossfade_.between(0, 1), old, crossfade_.between(1, 0));
        }
        send = isSilent(delayed) ? nullptr : &delayed;
    }
    preDelay_.advance();
    return send;
}

void Reverb::locateDelays(Frame blockStart) noexcept {
    const auto ends = [&](const Delay& delay, int age) {
        return DelayEnds{memory_.at(delay.head - age), memory_.at(delay.head)};
    };
    for (int i = 0; i < kDiffusers; ++i) {
        block_.diffusers[i] = ends(layout_.diffusers[i], layout_.diffusers[i].length);
    }
    for (int i = 0; i < kSweptLines; ++i) {
        // A sweep moves so little in a block that the same four taps serve throughout.
        const Ramp delay = layout_.sweeps[i].delayIn(blockStart);
        const auto whole = static_cast<int>(delay.at(kBlockFrames / 2));
        block_.fractions[i] = {delay.start - static_cast<float>(whole), delay.step};
        block_.lines[i] = ends(layout_.lines[i], whole + kOldestTap);
    }
    for (int i = kSweptLines; i < kReverbLines; ++i) {
        const Delay& line = layout_.lines[i];
        block_.lines[i] = ends(line, line.length + (kDampingTaps - 1) * layout_.tapSpacing[i]);
    }
}

/// Looks at one line, which is a mix of all, and not at the output, whose level may be turned up later.
void Reverb::watchTail(bool silentSend) noexcept {
    const float* fed = block_.lines[0].head;

    quietFrames_ = silentSend && isQuiet({fed, kBlockFrames}) ? quietFrames_ + kBlockFrames : 0;
    // What is not a number would circulate for ever.
    if (quietFrames_ > kQuietSeconds * sampleRate_ || !std::isfinite(fed[0])) {
        sleep();
    }
}

void Reverb::sleep() noexcept {
    if (!idle_) {
        memory_.clear();
        quietFrames_ = 0;
        idle_ = true;
    }
}

}  // namespace tutti::audio
