// PulseAudio, and PipeWire in its place, through RtAudio.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "engine/live/arrival_clock.h"
#include "hosts/devices/midi_source.h"
#include "hosts/devices/period_buffer.h"
#include "hosts/devices/rtaudio_system.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

using engine::Param;
using Device = RtAudioSystem::Device;

/// One failed write is a dropout. This many in a row mean that the device has gone.
constexpr int kFailuresOfALostDevice = 3;

Device chooseDevice(const std::vector<Device>& devices, const std::string& wanted) {
    if (devices.empty()) {
        throw DeviceError("no server with an output is running");
    }
    if (wanted == "default" || wanted.empty()) {
        const auto usual =
            std::ranges::find_if(devices, [](const Device& each) { return each.info.isDefaultOutput; });
        return usual != devices.end() ? *usual : devices.front();
    }

    auto found = std::ranges::find(devices, wanted, [](const Device& each) { return each.info.name; });
    if (found == devices.end()) {
        found = std::ranges::find_if(
            devices, [&](const Device& each) { return nameContains(each.info.name, wanted); });
    }
    if (found == devices.end()) {
        throw DeviceError(fmt::format("no free output is called '{}' (see `tutti devices`)", wanted));
    }
    return *found;
}

class PulseOutput final : public Output {
public:
    explicit PulseOutput(const engine::Settings& settings)
        : priority_(availablePriority(settings.as<int>(Param::AudioPriority))) {
        const Device device = chooseDevice(system_.outputs(), settings.text(Param::PulseDevice));
        name_ = "PulseAudio, " + device.info.name;
        const int channels = 2 * settings.as<int>(Param::AudioChannels);
        layout_.channels = device.info.outputChannels == 1 && channels == 2 ? 1 : channels;

        const bool ownRate = !settings.given(Param::SampleRate) && device.info.preferredSampleRate != 0;
        const auto rate = static_cast<unsigned>(
            engine::parameter(Param::SampleRate)
                .clamp(ownRate ? device.info.preferredSampleRate : settings.number(Param::SampleRate)));
        auto period = settings.as<unsigned>(Param::PeriodSize);
        // Without a count of buffers PulseAudio runs far ahead. RtAudio's own real-time flag is left out:
        // it prints a line and does not tell whether it worked.
        RtAudio::StreamOptions options{.numberOfBuffers = static_cast<unsigned>(periodsFor(settings)),
                                       .streamName = "Tutti"};
        system_.open({.deviceId = device.id, .nChannels = static_cast<unsigned>(layout_.channels)}, rate,
                     period, options, callback, this);

        const auto buffered = static_cast<int>(period * std::max(options.numberOfBuffers, 2U));
        format_ = {static_cast<double>(system_.sampleRate()), static_cast<int>(period), buffered, buffered};
        sound_ = std::make_unique<PeriodBuffer>(channels, format_.period);
    }

    void start(engine::LiveSource& live) override {
        live_ = &live;
        system_.start();
    }

    std::optional<std::string> poll() override {
        return lost_.load(std::memory_order_acquire) ? std::optional(cause_) : std::nullopt;
    }

    std::string name() const override { return name_; }
    OutputFormat format() const override { return format_; }
    int priority() const override { return priority_; }

private:
    static int callback(void* output, void* /*input*/, unsigned frames, double /*time*/,
                        RtAudioStreamStatus /*status*/, void* user) {
        auto& self = *static_cast<PulseOutput*>(user);
        if (self.isWritable()) {
            self.render(static_cast<std::byte*>(output), static_cast<int>(frames));
        } else {
            // Writes to a lost device fail at once, so this thread would take a whole core.
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        return 0;
    }

    bool isWritable() {
        if (rendered_ == 0) {
            setPriority(kThisThread, priority_);
        }
        if (failures_ < kFailuresOfALostDevice) {
            cause_ = RtAudioSystem::takeComplaint();
            failures_ = cause_.empty() ? 0 : failures_ + 1;
            lost_.store(failures_ == kFailuresOfALostDevice,
                        std::memory_order_release);  // publishes the cause
        }
        return failures_ < kFailuresOfALostDevice;
    }

    void render(std::byte* out, int frames) TUTTI_NONBLOCKING {
        // RtAudio reports no underrun on PulseAudio. A pause longer than the buffer is one, unless the device
        // is still starting.
        const double time = engine::ArrivalClock::seconds();
        const bool starved = (time - lastCallback_) * format_.sampleRate > format_.burst + format_.period;
        if (failures_ == 1 || (starved && rendered_ > 2 * format_.burst)) {
            live_->countXrun();
        }
        lastCallback_ = time;
        rendered_ += frames;

        live_->render(sound_->channels(), frames);
        sound_->pack(layout_, frames, out);
    }

    const int priority_;
    std::string name_;
    OutputFormat format_;
    SampleLayout layout_;
    engine::LiveSource* live_ = nullptr;

    // The audio thread's.
    std::unique_ptr<PeriodBuffer> sound_;
    Frame rendered_ = 0;
    double lastCallback_ = 0;
    int failures_ = 0;
    std::string cause_;
    std::atomic<bool> lost_{false};

    /// Last, so that the callbacks end first. It closes the stream without stopping it, which can hang.
    RtAudioSystem system_;
};

}  // namespace

std::unique_ptr<Output> openPulseOutput(const engine::Settings& settings) {
    return std::make_unique<PulseOutput>(settings);
}

}  // namespace tutti::devices
