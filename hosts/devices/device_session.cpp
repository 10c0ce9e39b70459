#include "hosts/devices/device_session.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "hosts/devices/alsa_names.h"
#include "hosts/devices/rtkit.h"
#include "hosts/devices/scheduling.h"
#include "hosts/devices/watcher.h"

namespace tutti::devices {
namespace {

using engine::Param;

/// Looks and not seconds, so that time spent suspended does not count. PulseAudio can take 2 s to start.
constexpr int kLooksUntilStalled = 50;

std::vector<SoundSystem> soundSystemsFor(const engine::Settings& settings) {
    using enum SoundSystem;
    const std::string name = settings.text(Param::AudioDriver);
    const std::string device = settings.text(Param::AlsaDevice);
    if (name == "auto" && device != "default" && isAlsaName(device)) {
        return settings.given(Param::PulseDevice) ? std::vector{Pulse, Alsa} : std::vector{Alsa};
    }
    if (name == "auto") {
        return {Jack, Pulse, Alsa};
    }
    return {name == "jack" ? Jack : name == "alsa" ? Alsa : name == "null" ? Null : Pulse};
}

/// Why Tutti cannot play at that rate, if it cannot.
std::optional<std::string> faultOfRate(double rate) {
    const engine::Parameter& limits = engine::parameter(Param::SampleRate);
    return limits.clamp(rate) == rate
               ? std::nullopt
               : std::optional(fmt::format("runs at {} Hz, and Tutti needs {}", rate, limits.range()));
}

}  // namespace

DeviceSession::DeviceSession(const engine::Settings& settings, const Reporter& reporter,
                             const MakeSource& make, PortNames portNames)
    : settings_(settings), reporter_(reporter.madePrintable()), portNames_(portNames) {
    output_ = openFirstOutput();
    const double rate = output_->format().sampleRate;
    if (settings.given(Param::SampleRate) && rate != settings.number(Param::SampleRate)) {
        reporter_.warn(fmt::format("{} runs at {} Hz, which is used instead of {} Hz", nameOf(system_), rate,
                                   settings.number(Param::SampleRate)));
    }
    settings_.setNumber(Param::SampleRate, rate);
    live_ = make(settings_);
    keepInput();
}

void DeviceSession::keepInput() {
    if (engine::MidiInbox* inbox = live_->midiInbox()) {
        input_.emplace(settings_, portNames_, system_ == SoundSystem::Jack, *inbox, reporter_);
    }
}

DeviceSession::~DeviceSession() {
    if (!watcher_.joinable()) {
        return;
    }
    watcher_.request_stop();
    watcher_.join();
    live_->fadeOut();
    std::this_thread::sleep_for(
        std::chrono::duration<double>(engine::LiveSource::kFadeSeconds +
                                      (reported_.latency + 2 * reported_.period) / reported_.sampleRate));
}

std::unique_ptr<Output> DeviceSession::open(SoundSystem system) const {
    const std::string midi = settings_.text(Param::MidiDriver);
    switch (system) {
    case SoundSystem::Jack:
        return openJackOutput(settings_, midi == "auto" || midi == "jack", reporter_);
    case SoundSystem::Null:
        return openNullOutput(settings_, reporter_);
    case SoundSystem::Pulse:
        return openPulseOutput(settings_);
    default:
        return openAlsaOutput(settings_);
    }
}

std::unique_ptr<Output> DeviceSession::openFirstOutput() {
    std::string causes;
    for (const SoundSystem system : soundSystemsFor(settings_)) {
        std::unique_ptr<Output> output;
        try {
            output = open(system);
        } catch (const DeviceError& error) {
            error.addTo(causes, nameOf(system));
            continue;
        }
        if (const std::optional<std::string> fault = faultOfRate(output->format().sampleRate)) {
            throw DeviceError(fmt::format("{} {}", nameOf(system), *fault));
        }
        output->keepDevice(settings_);
        system_ = system;
        return output;
    }
    throw DeviceError(fmt::format("cannot open a sound output. {}. `--audio null` runs without one", causes));
}

void DeviceSession::start() {
    const bool locked = !settings_.as<bool>(Param::LockMemory) || lockMemory();
    run(std::move(output_));
    if (input_) {
        openInput();
    }
    reportLimits(locked);
    reportOutput();
    watcher_ = watch(reporter_, [this](bool retry) { look(retry); });
}

void DeviceSession::reopenAll() {
    // First the old ones are closed, since the new ones may be the same.
    input_.reset();
    runUnheard();
    outputLost_ = true;
    std::unique_ptr<Output> output = openFirstOutput();
    keepInput();
    run(std::move(output));
    outputLost_ = false;
    if (input_) {
        openInput();
    }
    reportOutput();
}

void DeviceSession::change(const engine::Settings& settings) {
    watcher_ = {};
    const engine::Settings before = std::exchange(settings_, settings);
    const SoundSystem systemBefore = system_;
    std::exception_ptr failure;
    try {
        reopenAll();
    } catch (const DeviceError&) {
        failure = std::current_exception();
        settings_ = before;
        try {
            reopenAll();
        } catch (const DeviceError&) {
            // It has gone meanwhile, so the watcher waits for it.
            system_ = systemBefore;
            keepInput();
            runUnheard();
        }
    }
    watcher_ = watch(reporter_, [this](bool retry) { look(retry); });
    if (failure) {
        std::rethrow_exception(failure);
    }
}

std::string DeviceSession::describeOutput() const {
    const std::scoped_lock lock(descriptionMutex_);
    return description_;
}

void DeviceSession::openInput() {
    const std::string causes = input_->open();
    if (!causes.empty() && settings_.text(Param::MidiDriver) != "auto") {
        reporter_.warn(fmt::format("cannot open MIDI input yet. {}", causes));
    } else if (!causes.empty() && output_->midiPort().empty()) {
        reporter_.note(
            fmt::format("MIDI: none yet. {}. For MIDI, load ALSA's sequencer with `sudo modprobe snd-seq`, "
                        "or under PipeWire start Tutti with `pw-jack tutti ...`",
                        causes));
    }
}

void DeviceSession::run(std::unique_ptr<Output> output) {
    output_.reset();  // only one may render
    output_ = std::move(output);
    looksWithoutProgress_ = 0;
    if (input_) {
        input_->setPriority(std::clamp(output_->priority() - 1, 0, settings_.as<int>(Param::MidiPriority)));
    }
    for (const int worker : live_->workerIds()) {
        setPriority(worker, output_->priority());  // they cannot ask rtkit themselves
    }
    followRate(output_->format().sampleRate);
    live_->setBurst(output_->format().burst);
    output_->start(*live_);
}

void DeviceSession::runUnheard() {
    engine::Settings settings = settings_;
    settings.set(Param::FileName, "");
    run(openNullOutput(settings, reporter_));
}

void DeviceSession::followRate(double rate) {
    if (rate != live_->sampleRate()) {
        live_->setSampleRate(rate);
        settings_.setNumber(Param::SampleRate, rate);
    }
}

void DeviceSession::reportOutput() {
    reported_ = output_->format();
    if (const std::string port = output_->midiPort(); !port.empty()) {
        reporter_.note(fmt::format("MIDI: JACK, as {}", port));
    }
    const std::scoped_lock lock(descriptionMutex_);
    description_ = fmt::format("Sound: {}, {} Hz, periods of {} frames, latency {:.1f} ms", output_->name(),
                               reported_.sampleRate, reported_.period,
                               1000.0 * (reported_.period + reported_.latency) / reported_.sampleRate);
    reporter_.note(description_);
}

void DeviceSession::reportLimits(bool locked) const {
    // A JACK server that was started without real-time priority is the user's own choice.
    const bool ordinary = output_->priority() == 0 && settings_.as<int>(Param::AudioPriority) != 0 &&
                          (system_ != SoundSystem::Jack || availablePriority(1) == 0);
    if (ordinary || !locked) {
        reporter_.note(fmt::format(
            "{} refused, so sound may drop out under load: put '@audio - rtprio 95' and '@audio - memlock "
            "unlimited' in /etc/security/limits.d/audio.conf, join the group audio, and log in again",
            ordinary && !locked ? "Real-time priority and locked memory were"
            : ordinary          ? "Real-time priority was"
                                : "Locked memory was"));
    }
}

void DeviceSession::look(bool retry) {
    if (!outputLost_) {
        watchOutput();
    } else if (retry) {
        reopenOutput();
    }
    if (input_) {
        input_->look(retry, output_->hasWantedSource());
    }
}

void DeviceSession::watchOutput() {
    const Frame clock = live_->now();
    looksWithoutProgress_ = std::exchange(lastClock_, clock) == clock ? looksWithoutProgress_ + 1 : 0;
    std::optional<std::string> cause = output_->poll();
    if (!cause && looksWithoutProgress_ >= kLooksUntilStalled) {
        cause = "it takes no more sound";
    }
    const OutputFormat format = cause ? reported_ : output_->format();
    if (const std::optional<std::string> fault = faultOfRate(format.sampleRate)) {
        cause = "it " + *fault;
    }
    if (rtkit::gaveUp() && !std::exchange(toldOfOverload_, true)) {
        reporter_.warn(
            "real-time priority was given up, since the sound took longer to make than to play: lower "
            "synth.polyphony, and start Tutti again");
    }
    if (cause) {
        reporter_.warn(fmt::format("lost {}: {}; trying to reopen it", nameOf(system_), *cause));
        outputLost_ = true;
        toldOfRate_ = false;
        runUnheard();
    } else if (format.period != reported_.period || format.sampleRate != live_->sampleRate()) {
        followRate(format.sampleRate);
        reportOutput();
    }
}

void DeviceSession::reopenOutput() {
    std::unique_ptr<Output> output;
    try {
        output = open(system_);
    } catch (const DeviceError&) {
        return;  // it is not back yet
    }
    if (const std::optional<std::string> fault = faultOfRate(output->format().sampleRate)) {
        if (!std::exchange(toldOfRate_, true)) {
            reporter_.warn(fmt::format("{} is back, but {}", nameOf(system_), *fault));
        }
        return;
    }
    try {
        run(std::move(output));
        outputLost_ = false;
        reporter_.note(fmt::format("Reopened {}", nameOf(system_)));
        reportOutput();
    } catch (const DeviceError&) {
        runUnheard();
    }
}

}  // namespace tutti::devices
