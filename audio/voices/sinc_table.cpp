#include "audio/voices/sinc_table.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace tutti::audio {
namespace {

using std::numbers::pi;

constexpr double kSincBeta = 10;  // side lobes at -100 dB
/// The middle of the transition, as a share of the band. The window above ends it at 1.
constexpr double kCutoff = 0.933;
/// The bell's main lobe ends at three quarters of the doubled rate, where the first image begins.
constexpr double kBellBeta = 18;

double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12 * sum; ++k) {
        term *= x * x * (0.25 / (k * k));
        sum += term;
    }
    return sum;
}

/// `edge` runs from -1 to 1.
double kaiser(double beta, double edge) {
    return std::abs(edge) > 1 ? 0 : besselI0(beta * std::sqrt(1 - edge * edge));
}

/// The spectrum of kaiser() over kBellPoints, within its main lobe.
double bellSpectrum(double cyclesPerPoint) {
    const double angle = pi * SincTable::kBellPoints * cyclesPerPoint;
    const double root = std::sqrt(kBellBeta * kBellBeta - angle * angle);
    return SincTable::kBellPoints * std::sinh(root) / root;
}

SincTable::Kernel kernelOf(double stretch) {
    // The response to an impulse is a sum of cosines from all over the band, each lifted against the bell.
    constexpr int kSlices = 256;
    const double slice = kCutoff / 2 / stretch / kSlices;
    std::array<double, kSlices> lifts{};
    for (int i = 0; i < kSlices; ++i) {
        lifts[i] = bellSpectrum(0) / bellSpectrum((i + 0.5) * slice / 2);
    }
    const double reach = SincTable::kBaseTaps * stretch / 2;
    const auto response = [&](double frames) {
        const double angle = 2 * pi * slice * frames;
        const double twice = 2 * std::cos(angle);
        double before = std::cos(angle / 2);
        double cosine = before;
        double sum = 0;
        for (const double lift : lifts) {
            sum += lift * cosine;
            before = std::exchange(cosine, twice * cosine - before);
        }
        return sum * kaiser(kSincBeta, frames / reach);
    };

    std::vector<std::array<double, 2>> taps;
    double total = 0;
    for (int k = 0; k < reach; ++k) {
        taps.push_back({response(k + 0.75), response(k + 0.25)});
        total += taps.back()[0] + taps.back()[1];
    }
    SincTable::Kernel kernel{static_cast<std::int32_t>(stretch * kUnitStep)};
    for (const auto [far, near] : taps) {
        kernel.pairs.push_back(
            {static_cast<float>((far + near) / 2 / total), static_cast<float>((far - near) / 2 / total)});
    }
    return kernel;
}

}  // namespace

const SincTable& SincTable::shared() {
    static const SincTable table;
    return table;
}

SincTable::SincTable() {
    for (std::size_t i = 0; i < kernels_.size(); ++i) {
        kernels_[i] = kernelOf(std::exp2(static_cast<double>(i) / kStretchesPerOctave));
    }
    constexpr double kHalf = kBellPoints / 2.0;
    const auto weightOf = [this](int point, std::size_t phase) {
        const double past = static_cast<double>(phase) / static_cast<double>(bells_.size());
        return kaiser(kBellBeta, (point + 1 - kHalf - past) / kHalf) / bellSpectrum(0);
    };
    for (std::size_t phase = 0; phase < bells_.size(); ++phase) {
        for (int point = 0; point < kBellPoints; ++point) {
            bells_[phase].weights[point] = static_cast<float>(weightOf(point, phase));
            bells_[phase].changes[point] =
                static_cast<float>(weightOf(point, phase + 1) - weightOf(point, phase));
        }
    }
}

const SincTable::Kernel& SincTable::kernelFor(std::int32_t step) const noexcept {
    return *std::partition_point(kernels_.begin(), kernels_.end() - 1,
                                 [step](const Kernel& kernel) { return kernel.highestStep < step; });
}

}  // namespace tutti::audio
