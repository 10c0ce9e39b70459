// ALSA, without RtAudio, which writes noise to a card with S24_LE and can open only `default` and cards.
#include <fmt/format.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "hosts/devices/alsa_names.h"
#include "hosts/devices/alsa_pcm.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {

namespace {

/// How long the thread waits for the device before it looks whether it should end.
constexpr int kWaitMilliseconds = 100;

AlsaPcm openChosenPcm(const engine::Settings& settings) {
    const std::string wanted = settings.text(engine::Param::AlsaDevice);
    if (settings.given(engine::Param::AlsaDevice) && !wanted.empty()) {
        return {resolveAlsaName(wanted), settings};
    }
    try {
        return {"default", settings};
    } catch (const DeviceError& defaultError) {
        for (const AlsaDevice& card : alsaCards()) {
            try {
                return {card.name, settings};
            } catch (const DeviceError&) {
                continue;
            }
        }
        throw DeviceError(fmt::format("{}, and no sound card is there and free", defaultError.what()));
    }
}

class AlsaOutput final : public Output {
public:
    explicit AlsaOutput(const engine::Settings& settings)
        : pcm_(openChosenPcm(settings)),
          period_(pcm_.format().period),
          priority_(availablePriority(settings.as<int>(engine::Param::AudioPriority))),
          sound_(2 * settings.as<int>(engine::Param::AudioChannels), period_),
          packed_(static_cast<std::size_t>(period_) * pcm_.layout().channels * pcm_.layout().bytes),
          planes_(pcm_.layout().channels) {}

    void start(engine::LiveSource& live) override {
        thread_ = std::jthread([this, &live](const std::stop_token& stop) { run(live, stop); });
    }

    std::optional<std::string> poll() override {
        const int error = error_.load(std::memory_order_relaxed);
        return error == 0
                   ? std::nullopt
                   : std::optional(fmt::format("{} has failed ({})", pcm_.name(), snd_strerror(error)));
    }

    // Otherwise, while the server behind `default` restarts, Tutti would take the card from it.
    void keepDevice(engine::Settings& settings) const override {
        settings.set(engine::Param::AlsaDevice, pcm_.name());
    }

    std::string name() const override { return "ALSA, " + pcm_.name(); }
    OutputFormat format() const override { return pcm_.format(); }
    int priority() const override { return priority_; }

private:
    using Clock = std::chrono::steady_clock;

    void run(engine::LiveSource& live, const std::stop_token& stop) {
        setPriority(kThisThread, priority_);
        int written = period_;
        while (!stop.stop_requested()) {
            snd_pcm_sframes_t result = snd_pcm_avail_update(pcm_.get());
            if (result >= period_) {
                if (written == period_) {
                    keepPace();
                    render(live);
                    written = 0;
                }
                result = write(written);
                written += static_cast<int>(std::max<snd_pcm_sframes_t>(result, 0));
            } else if (result >= 0) {
                result = -EAGAIN;
            }
            if (result == -EAGAIN) {
                result = snd_pcm_wait(pcm_.get(), kWaitMilliseconds);
                framesSinceWait_ = 0;
            }
            if (result == -EPIPE || result == -ESTRPIPE) {  // it has run dry, or the machine has slept
                live.countXrun();
                result = snd_pcm_prepare(pcm_.get());
                framesSinceWait_ = 0;
            }
            if (result < 0 && result != -EINTR) {
                return error_.store(static_cast<int>(result), std::memory_order_relaxed);
            }
        }
    }

    void render(engine::LiveSource& live) TUTTI_NONBLOCKING {
        live.render(sound_.channels(), period_);
        sound_.pack(pcm_.layout(), period_, packed_.data());
    }

    /// The rest of the period. Returns the frames that were taken, or an error.
    snd_pcm_sframes_t write(int from) {
        const SampleLayout& layout = pcm_.layout();
        if (layout.interleaved) {
            return snd_pcm_writei(pcm_.get(), &packed_[packed_.size() / period_ * from], period_ - from);
        }
        for (std::size_t channel = 0; channel < planes_.size(); ++channel) {
            planes_[channel] = &packed_[(channel * period_ + from) * layout.bytes];
        }
        return snd_pcm_writen(pcm_.get(), planes_.data(), period_ - from);
    }

    /// A device without a clock, such as `null` or a file, never makes its writer wait.
    void keepPace() {
        if (framesSinceWait_ == 0) {
            lastWait_ = Clock::now();
        }
        framesSinceWait_ += period_;
        if (const Frame ahead = framesSinceWait_ - Frame{2} * pcm_.format().burst; ahead > 0) {
            std::this_thread::sleep_until(
                lastWait_ +
                std::chrono::duration<double>(static_cast<double>(ahead) / pcm_.format().sampleRate));
        }
    }

    const AlsaPcm pcm_;
    const int period_;
    const int priority_;

    // The audio thread's.
    PeriodBuffer sound_;
    std::vector<std::byte> packed_;
    std::vector<void*> planes_;
    Frame framesSinceWait_ = 0;
    Clock::time_point lastWait_;

    /// What ended the thread. It publishes no other memory.
    std::atomic<int> error_{0};
    /// Last, so that it ends first.
    std::jthread thread_;
};

}  // namespace

std::unique_ptr<Output> openAlsaOutput(const engine::Settings& settings) {
    return std::make_unique<AlsaOutput>(settings);
}

}  // namespace tutti::devices
