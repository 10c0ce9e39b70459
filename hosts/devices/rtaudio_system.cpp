#include "hosts/devices/rtaudio_system.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <string_view>

struct pa_proplist;

/// Stands before libpulse's function of this name. RtAudio takes each device's name from it, and crashes if
/// there is none, as for a PipeWire node that was made without a description.
extern "C" const char* pa_proplist_gets(const pa_proplist* properties, const char* key) {
    static const auto original =
        reinterpret_cast<decltype(&pa_proplist_gets)>(dlsym(RTLD_NEXT, "pa_proplist_gets"));
    const char* value = original(properties, key);
    if (value != nullptr || std::string_view(key) != "device.description") {
        return value;
    }
    const char* node = original(properties, "node.name");
    return node != nullptr ? node : "Unnamed";
}

namespace tutti::devices {
namespace {

// Version 5 tells its error callback nothing of the stream, but calls it on the stream's own thread. An
// array, since a thread_local with a destructor would allocate on first use.
thread_local std::array<char, 200> complaint{};

void keepComplaint(const std::string& text) noexcept {
    std::string_view cause = text;
    if (const std::size_t colon = cause.find(": "); cause.starts_with("RtApi") && colon != cause.npos) {
        cause.remove_prefix(colon + 2);
    }
    cause = cause.substr(0, cause.find_last_not_of(".!\n") + 1);
    complaint[cause.copy(complaint.data(), complaint.size() - 1)] = '\0';
}

/// Runs `call`, whose failure is kept as a complaint in either version.
template <class Call>
void attemptRtAudio(Call call) {
    try {
        call();
    } catch (const std::runtime_error& error) {
        keepComplaint(error.what());
    }
}

}  // namespace

RtAudioSystem::RtAudioSystem() {
    const RtAudio::Api api = RtAudio::LINUX_PULSE;
    std::vector<RtAudio::Api> compiled;
    RtAudio::getCompiledApi(compiled);
    if (std::ranges::find(compiled, api) == compiled.end()) {
        throw DeviceError("RtAudio was built without it");  // and would pick another in silence
    }
#ifdef RTAUDIO_VERSION_MAJOR
    audio_ = std::make_unique<RtAudio>(
        api, [](RtAudioErrorType, const std::string& text) { keepComplaint(text); });
#else
    audio_ = std::make_unique<RtAudio>(api);
    audio_->showWarnings(false);
#endif
}

std::vector<RtAudioSystem::Device> RtAudioSystem::outputs() {
#ifdef RTAUDIO_VERSION_MAJOR
    const std::vector<unsigned> ids = audio_->getDeviceIds();
#else
    std::vector<unsigned> ids(audio_->getDeviceCount());
    std::iota(ids.begin(), ids.end(), 0U);
#endif
    std::vector<Device> devices;
    for (const unsigned id : ids) {
        attemptRtAudio([&] { devices.push_back({id, audio_->getDeviceInfo(id)}); });
    }
    std::erase_if(devices, [](const Device& device) {
        return device.info.outputChannels == 0 || device.info.name.empty();
    });
    return devices;
}

void RtAudioSystem::open(RtAudio::StreamParameters parameters, unsigned rate, unsigned& period,
                         RtAudio::StreamOptions& options, RtAudioCallback callback, void* user) {
    attemptRtAudio([&] {
#ifdef RTAUDIO_VERSION_MAJOR
        audio_->openStream(&parameters, nullptr, RTAUDIO_FLOAT32, rate, &period, callback, user, &options);
#else
        audio_->openStream(&parameters, nullptr, RTAUDIO_FLOAT32, rate, &period, callback, user, &options,
                           [](RtAudioError::Type, const std::string& text) { keepComplaint(text); });
#endif
    });
    if (!audio_->isStreamOpen()) {
        throw DeviceError(takeComplaint());
    }
}

void RtAudioSystem::start() {
    attemptRtAudio([&] { audio_->startStream(); });
    if (!audio_->isStreamRunning()) {
        throw DeviceError(takeComplaint());
    }
}

std::string RtAudioSystem::takeComplaint() noexcept {
    std::string text = complaint.data();
    complaint[0] = '\0';
    return text;
}

}  // namespace tutti::devices
