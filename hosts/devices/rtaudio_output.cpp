// PulseAudio and ALSA, through RtAudio.

#include <alsa/asoundlib.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "hosts/devices/midi_source.h"
#include "hosts/devices/rtaudio_system.h"
#include "hosts/devices/scheduling.h"

namespace tutti::devices {
namespace {

using engine::Param;
using Device = RtAudioSystem::Device;

/// One failed write is a dropout. This many in a row mean that the device has gone.
constexpr int kFailuresOfALostDevice = 3;

/// RtAudio calls a card by its long name. Turns ALSA's hw:CARD[,DEVICE] into that, and leaves the rest.
std::string rtAudioName(const std::string& name) {
    if (!name.starts_with("hw:") && !name.starts_with("plughw:")) {
        return name;
    }
    const auto valueOf = [](const std::string& field) { return field.substr(field.find('=') + 1); };
    const std::string address = name.substr(name.find(':') + 1);
    const std::size_t comma = address.find(',');
    const int card = snd_card_get_index(valueOf(address.substr(0, comma)).c_str());
    char* longName = nullptr;
    if (card < 0 || snd_card_get_name(card, &longName) < 0) {
        return name;
    }
    const std::unique_ptr<char, void (*)(void*)> owner(longName, std::free);
#ifdef RTAUDIO_VERSION_MAJOR
    return longName;
#else
    return fmt::format("hw:{},{}", longName,
                       comma == std::string::npos ? "0" : valueOf(address.substr(comma + 1)));
#endif
}

Device chooseDevice(const std::vector<Device>& devices, const std::string& wanted, SoundSystem system) {
    if (devices.empty()) {
        throw DeviceError(system == SoundSystem::Pulse ? "no server with an output is running"
                                                       : "no sound card is there and free");
    }
    if (wanted == "default" || wanted.empty()) {
        const auto usual =
            std::ranges::find_if(devices, [](const Device& each) { return each.info.isDefaultOutput; });
        return usual != devices.end() ? *usual : devices.front();
    }
    const std::string name = system == SoundSystem::Alsa ? rtAudioName(wanted) : wanted;
    auto found = std::ranges::find(devices, name, [](const Device& each) { return each.info.name; });
    if (found == devices.end()) {
        found = std::ranges::find_if(devices,
                                     [&](const Device& each) { return nameContains(each.info.name, name); });
    }
    if (found == devices.end()) {
        throw DeviceError(fmt::format("no free output is called '{}' (see `tutti devices`)", wanted));
    }
    return *found;
}

class RtAudioOutput final : public Output {
public:
    RtAudioOutput(const engine::Settings& settings, SoundSystem system)
        : priority_(availablePriority(settings.as<int>(Param::AudioPriority))), system_(system) {
        const Device device = chooseDevice(
            system_.outputs(),
            settings.text(system == SoundSystem::Pulse ? Param::PulseDevice : Param::AlsaDevice), system);
        name_ = fmt::format("{}, {}", nameOf(system), device.info.name);
        channels_.resize(2 * settings.as<std::size_t>(Param::AudioChannels));
        mono_ = device.info.outputChannels == 1 && channels_.size() == 2;

        const bool ownRate = !settings.given(Param::SampleRate) && device.info.preferredSampleRate != 0;
        const auto rate = static_cast<unsigned>(
            engine::parameter(Param::SampleRate)
                .clamp(ownRate ? device.info.preferredSampleRate : settings.number(Param::SampleRate)));
        auto period = settings.as<unsigned>(Param::PeriodSize);
        // Without a count of buffers PulseAudio runs far ahead. RtAudio's own real-time flag is left out:
        // it prints a line and does not tell whether it worked.
        RtAudio::StreamOptions options{.numberOfBuffers = static_cast<unsigned>(periodsFor(settings)),
                                       .streamName = "Tutti"};
        system_.open(
            {.deviceId = device.id, .nChannels = mono_ ? 1 : static_cast<unsigned>(channels_.size())}, rate,
            period, options, callback, this);

        const auto buffered = static_cast<int>(period * std::max(options.numberOfBuffers, 2U));
        format_ = {static_cast<double>(system_.sampleRate()), static_cast<int>(period), buffered, buffered};
        samples_.resize(channels_.size() * period);
        for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
            channels_[channel] = &samples_[channel * period];
        }
    }

    void start(engine::LiveSynth& live) override {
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
        auto& self = *static_cast<RtAudioOutput*>(user);
        if (self.isWritable()) {
            self.render(static_cast<float*>(output), static_cast<int>(frames));
        } else {
            // Writes to a lost device fail at once, so this thread would take a whole core.
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        return 0;
    }

    bool isWritable() {
        if (rendered_ == 0) {
            setPriority(pthread_self(), priority_);
        }
        if (failures_ < kFailuresOfALostDevice) {
            cause_ = RtAudioSystem::takeComplaint();
            failures_ = cause_.empty() ? 0 : failures_ + 1;
            lost_.store(failures_ == kFailuresOfALostDevice,
                        std::memory_order_release);  // publishes the cause
        }
        return failures_ < kFailuresOfALostDevice;
    }

    void render(float* interleaved, int frames) TUTTI_NONBLOCKING {
        // RtAudio reports no underrun on PulseAudio, and sets ALSA to play through them. A pause longer than
        // the buffer is one, unless the device is still starting.
        const double time = engine::ArrivalClock::seconds();
        const bool starved = (time - lastCallback_) * format_.sampleRate > format_.burst + format_.period;
        if (failures_ == 1 || (starved && rendered_ > 2 * format_.burst)) {
            live_->synth().monitor().countXrun();
        }
        lastCallback_ = time;
        rendered_ += frames;

        live_->render(channels_, frames);
        for (int frame = 0; frame < frames; ++frame) {
            if (mono_) {
                *interleaved++ = (channels_[0][frame] + channels_[1][frame]) / 2;
                continue;
            }
            for (const float* channel : channels_) {
                *interleaved++ = channel[frame];
            }
        }
    }

    const int priority_;
    std::string name_;
    OutputFormat format_;
    bool mono_ = false;
    engine::LiveSynth* live_ = nullptr;

    // The audio thread's.
    std::vector<float> samples_;
    std::vector<float*> channels_;
    Frame rendered_ = 0;
    double lastCallback_ = 0;
    int failures_ = 0;
    std::string cause_;
    std::atomic<bool> lost_{false};

    /// Last, so that the callbacks end first. It closes the stream without stopping it, which can hang.
    RtAudioSystem system_;
};

}  // namespace

std::unique_ptr<Output> openRtAudioOutput(const engine::Settings& settings, SoundSystem system) {
    return std::make_unique<RtAudioOutput>(settings, system);
}

}  // namespace tutti::devices
