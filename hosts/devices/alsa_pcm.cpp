#include "hosts/devices/alsa_pcm.h"

#include <fmt/format.h>

#include <algorithm>

namespace tutti::devices {

namespace {

using engine::Param;

/// The best first.
constexpr snd_pcm_format_t kSampleFormats[] = {
    SND_PCM_FORMAT_FLOAT_LE, SND_PCM_FORMAT_FLOAT_BE, SND_PCM_FORMAT_S32_LE,  SND_PCM_FORMAT_S32_BE,
    SND_PCM_FORMAT_S24_LE,   SND_PCM_FORMAT_S24_BE,   SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S24_3BE,
    SND_PCM_FORMAT_S16_LE,   SND_PCM_FORMAT_S16_BE,   SND_PCM_FORMAT_S8,      SND_PCM_FORMAT_U8};
/// Of the rates that a device has, the nearest to this is taken for its own.
constexpr unsigned kUsualRate = 48000;

}  // namespace

AlsaPcm::AlsaPcm(std::string name, const engine::Settings& settings) : name_(std::move(name)) {
    snd_pcm_t* pcm = nullptr;
    require(snd_pcm_open(&pcm, name_.c_str(), SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK), "cannot be opened");
    pcm_.reset(pcm);

    snd_pcm_hw_params_t* choices = nullptr;
    snd_pcm_hw_params_alloca(&choices);
    require(snd_pcm_hw_params_any(pcm, choices), "offers no way to play");
    chooseLayout(choices, 2 * settings.as<int>(Param::AudioChannels));
    chooseTiming(choices, settings);
    startWhenFull();
}

void AlsaPcm::chooseLayout(snd_pcm_hw_params_t* choices, int channels) {
    layout_.interleaved = snd_pcm_hw_params_set_access(get(), choices, SND_PCM_ACCESS_RW_INTERLEAVED) == 0;
    if (!layout_.interleaved) {
        require(snd_pcm_hw_params_set_access(get(), choices, SND_PCM_ACCESS_RW_NONINTERLEAVED),
                "cannot be written to");
    }

    // The channels come first, since a card may have its finest format only with more of them.
    auto count = static_cast<unsigned>(channels);
    if (snd_pcm_hw_params_set_channels_min(get(), choices, &count) == 0) {
        require(snd_pcm_hw_params_set_channels_first(get(), choices, &count), "has no channels");
    } else {
        count = 1;
        require(channels == 2 ? snd_pcm_hw_params_set_channels(get(), choices, count) : -EINVAL,
                fmt::format("does not have {} channels", channels));
    }
    layout_.channels = static_cast<int>(count);

    const auto* format = std::ranges::find_if(kSampleFormats, [&](snd_pcm_format_t each) {
        return snd_pcm_hw_params_set_format(get(), choices, each) == 0;
    });
    require(format != std::end(kSampleFormats) ? 0 : -EINVAL, "has no sample format that Tutti writes");
    layout_.bits = snd_pcm_format_float(*format) == 1 ? 0 : snd_pcm_format_width(*format);
    layout_.bytes = snd_pcm_format_physical_width(*format) / 8;
    layout_.isSigned = snd_pcm_format_unsigned(*format) != 1;
    layout_.order = snd_pcm_format_big_endian(*format) == 1 ? std::endian::big : std::endian::little;
}

void AlsaPcm::chooseTiming(snd_pcm_hw_params_t* choices, const engine::Settings& settings) {
    const bool ownRate = !settings.given(Param::SampleRate);
    unsigned rate = ownRate ? kUsualRate : settings.as<unsigned>(Param::SampleRate);
    snd_pcm_hw_params_set_rate_resample(get(), choices, ownRate ? 0 : 1);
    require(snd_pcm_hw_params_set_rate_near(get(), choices, &rate, nullptr), "has no sample rate");

    auto period = settings.as<snd_pcm_uframes_t>(Param::PeriodSize);
    require(snd_pcm_hw_params_set_period_size_near(get(), choices, &period, nullptr), "has no period");
    snd_pcm_uframes_t buffer = period * periodsFor(settings);
    require(snd_pcm_hw_params_set_buffer_size_near(get(), choices, &buffer), "has no buffer");
    require(snd_pcm_hw_params(get(), choices), "refuses to be set up");

    // A period is rendered when there is room for it, so all but one are ahead of it.
    format_ = {static_cast<double>(rate), static_cast<int>(period), static_cast<int>(buffer),
               static_cast<int>(buffer - period)};
}

void AlsaPcm::startWhenFull() {
    snd_pcm_sw_params_t* parameters = nullptr;
    snd_pcm_sw_params_alloca(&parameters);
    require(snd_pcm_sw_params_current(get(), parameters), "refuses to be set up");
    snd_pcm_sw_params_set_start_threshold(get(), parameters, format_.burst - format_.burst % format_.period);
    snd_pcm_sw_params_set_avail_min(get(), parameters, format_.period);
    require(snd_pcm_sw_params(get(), parameters), "refuses to be set up");
}

void AlsaPcm::require(int result, std::string_view step) const {
    if (result < 0) {
        throw DeviceError(fmt::format("{} {} ({})", name_, step, snd_strerror(result)));
    }
}

}  // namespace tutti::devices
