#include "audio/voices/sinc_table.h"

#include <cmath>
#include <numbers>

#include "audio/voices/lanes.h"

namespace tutti::audio {
namespace {

constexpr double kKaiserBeta = 10;  // side lobes at -100 dB
/// The middle of the transition, as a share of the band. The window above ends it at 1.
constexpr double kCutoff = 0.933;
constexpr double kBasePhases = 256;

double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 22; ++k) {
        term *= x * x * (0.25 / (k * k));
        sum += term;
    }
    return sum;
}

double windowedSinc(double frames) {
    const double edge = frames / (SincTable::kBaseTaps / 2.0);
    if (std::abs(edge) >= 1) {
        return 0;
    }
    const double angle = std::numbers::pi * kCutoff * frames;
    const double window = besselI0(kKaiserBeta * std::sqrt(1 - edge * edge)) / besselI0(kKaiserBeta);
    return kCutoff * window * (angle == 0 ? 1 : std::sin(angle) / angle);
}

double stretchOf(std::size_t index, int perOctave) {
    return std::exp2(static_cast<double>(index) / perOctave);
}

}  // namespace

const SincTable& SincTable::shared() {
    static const SincTable table;
    return table;
}

SincTable::SincTable() {
    std::size_t total = 0;
    for (std::size_t i = 0; i < kernels_.size(); ++i) {
        const double stretch = stretchOf(i, kStretchesPerOctave);
        Kernel& kernel = kernels_[i];
        kernel.highestStep = static_cast<std::int32_t>(stretch * kUnitStep);
        kernel.taps = 16 * static_cast<int>(std::ceil(kBaseTaps * stretch / 16));
        kernel.phases = static_cast<int>(std::ceil(kBasePhases / stretch));
        total += static_cast<std::size_t>(kernel.taps) * (kernel.phases + 1);
    }
    weights_.resize(total / 16);
    auto* weight = reinterpret_cast<float*>(weights_.data());
    for (std::size_t i = 0; i < kernels_.size(); ++i) {
        const double stretch = stretchOf(i, kStretchesPerOctave);
        Kernel& kernel = kernels_[i];
        kernel.rows = weight;
        for (int phase = 0; phase <= kernel.phases; ++phase) {
            const double centre = kernel.taps / 2.0 - 1 + static_cast<double>(phase) / kernel.phases;
            for (int tap = 0; tap < kernel.taps; ++tap) {
                *weight++ = static_cast<float>(windowedSinc((tap - centre) / stretch) / stretch);
            }
        }
    }
}

const SincTable::Kernel& SincTable::kernelFor(std::int32_t step) const noexcept {
    return *std::partition_point(kernels_.begin(), kernels_.end() - 1,
                                 [step](const Kernel& kernel) { return kernel.highestStep < step; });
}

}  // namespace tutti::audio
