#include <atomic>
#include <chrono>
#include <thread>

#include "hosts/devices/output.h"
#include "hosts/devices/period_buffer.h"
#include "hosts/devices/recording.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

using engine::Param;

class NullOutput final : public Output {
public:
    NullOutput(const engine::Settings& settings, const Reporter& reporter)
        : period_(settings.as<int>(Param::PeriodSize)),
          channels_(2 * settings.as<int>(Param::AudioChannels)),
          buffered_(period_ * periodsFor(settings)),
          sampleRate_(settings.number(Param::SampleRate)),
          priority_(availablePriority(settings.as<int>(Param::AudioPriority))),
          recording_(settings, reporter) {}

    ~NullOutput() override {
        stopping_.store(true, std::memory_order_relaxed);
        if (thread_.joinable()) {
            thread_.join();
        }
    }

    void start(engine::LiveSource& live) override {
        recording_.begin();
        thread_ = std::thread([this, &live] { run(live); });
    }

    std::string name() const override { return "no device"; }
    OutputFormat format() const override { return {sampleRate_, period_, buffered_, 0}; }
    int priority() const override { return priority_; }

private:
    void run(engine::LiveSource& live) {
        using Clock = std::chrono::steady_clock;
        const auto timeOf = [this](Frame frames) {
            return std::chrono::round<Clock::duration>(
                std::chrono::duration<double>(static_cast<double>(frames) / sampleRate_));
        };
        const PeriodBuffer sound(channels_, period_);
        const std::span<float* const> channels = sound.channels();

        setPriority(kThisThread, priority_);
        Clock::time_point origin = Clock::now();
        for (Frame done = period_; !stopping_.load(std::memory_order_relaxed); done += period_) {
            live.render(channels, period_);
            recording_.write(channels[0], channels[1], period_);
            // Like a device, it makes up for a delay that its buffer would have bridged, and no more.
            if (Clock::now() > origin + timeOf(done + buffered_)) {
                live.countXrun();
                origin = Clock::now() - timeOf(done - period_);
            }
            std::this_thread::sleep_until(origin + timeOf(done));
        }
    }

    const int period_;
    const int channels_;
    const int buffered_;
    const double sampleRate_;
    const int priority_;
    Recording recording_;
    std::atomic<bool> stopping_{false};
    std::thread thread_;
};

}  // namespace

std::unique_ptr<Output> openNullOutput(const engine::Settings& settings, const Reporter& reporter) {
    return std::make_unique<NullOutput>(settings, reporter);
}

}  // namespace tutti::devices
