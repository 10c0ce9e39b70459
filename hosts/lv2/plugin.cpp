#include "hosts/lv2/plugin.h"

#include <lv2/atom/util.h>

#include <thread>

namespace tutti::lv2 {

Plugin::Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log)
    : host_(host),
      outputs_(variant.outputs),
      log_(log),
      messages_(host.map),
      shelf_(log_),
      instrument_(sampleRate, variant.outputs),
      bank_(instrument_, shelf_, host.worker) {}

void Plugin::connect(std::uint32_t port, void* data) noexcept {
    if (port == kEventsPort) {
        events_ = static_cast<const LV2_Atom_Sequence*>(data);
    } else if (port == kNotifyPort) {
        notify_ = static_cast<LV2_Atom*>(data);
    } else if (port < kFirstAudioPort) {
        values_[port] = static_cast<float*>(data);
    } else if (port - kFirstAudioPort < audio_.size()) {
        audio_[port - kFirstAudioPort] = static_cast<float*>(data);
    }
}

void Plugin::activate() {
    instrument_.restart(beforeExport_.value_or(instrument_.state()));
    beforeExport_.reset();
    // Not loaded sooner, since a host that opens a project restores another bank.
    if (!bank_.made()) {
        bank_.restore({});
    }
    bank_.sweepSoon();
    publish();
}

void Plugin::restore(const Saved& saved) {
    instrument_.restart(saved.state);
    beforeExport_.reset();
    bank_.restore(saved.bankPath.view());
    publish();
}

Saved Plugin::save() {
    while (savedBusy_.test_and_set(std::memory_order_acquire)) {
        std::this_thread::yield();
    }
    const Saved copy = saved_;
    savedBusy_.clear(std::memory_order_release);
    return copy;
}

void Plugin::publish() noexcept {
    savedStale_ |= instrument_.takeStateChange();
    if (savedStale_ && !savedBusy_.test_and_set(std::memory_order_acquire)) {
        saved_ = {bank_.chosen(), instrument_.state()};
        savedBusy_.clear(std::memory_order_release);
        savedStale_ = false;
    }
}

void Plugin::attempt(const auto& step) noexcept {
    try {
        step();
    } catch (const std::exception& error) {
        log_.error(error.what());
    }
}

void Plugin::process(std::uint32_t frames, const auto& afterRequest) noexcept {
    instrument_.setProgramControl(*values_[kProgramPort]);
    for (std::size_t index = 0; index < kControls.size(); ++index) {
        instrument_.setControl(index, *values_[kFirstControlPort + index]);
    }
    instrument_.beginBlock(std::span(audio_).first(2 * outputs_), frames);
    LV2_ATOM_SEQUENCE_FOREACH(events_, event) {
        if (const auto bytes = messages_.midiIn(event->body); !bytes.empty()) {
            instrument_.play(event->time.frames, bytes);
        } else if (const auto path = messages_.bankSetBy(event->body)) {
            bank_.request(*path);
            savedStale_ = true;
            afterRequest();
        } else if (messages_.asksForBank(event->body)) {
            pathUntold_ = true;
        }
    }
    instrument_.endBlock();
    bank_.tidy();
    tellHost();
    publish();
}

void Plugin::tellHost() noexcept {
    if (bank_.takeOutcome()) {
        pathUntold_ = savedStale_ = true;
        if (host_.midnam != nullptr) {
            host_.midnam->update(host_.midnam->handle);
        }
    }
    const std::string_view path = bank_.shown().view();
    if (messages_.write(*notify_, pathUntold_ && !path.empty() ? std::optional(path) : std::nullopt)) {
        pathUntold_ = false;
    }
    *values_[kStatusPort] = static_cast<float>(bank_.status());
}

void Plugin::run(std::uint32_t frames) noexcept {
    if (*values_[kFreewheelPort] > 0) {
        runFreewheeling(frames);
    } else {
        runLive(frames);
    }
}

void Plugin::runLive(std::uint32_t frames) TUTTI_NONBLOCKING {
    if (beforeExport_) {
        instrument_.revert(*beforeExport_);
        beforeExport_.reset();
    }
    process(frames, [] {});
}

void Plugin::runFreewheeling(std::uint32_t frames) noexcept {
    if (!beforeExport_) {
        beforeExport_ = instrument_.state();
        attempt([&] { instrument_.restart(*beforeExport_); });
        bank_.sweepSoon();
    }
    // A host need not run its worker in step with an export, so the bank is not left to it.
    const auto waitForBank = [&] { attempt([&] { bank_.finishRequest(); }); };
    waitForBank();
    process(frames, waitForBank);
}

}  // namespace tutti::lv2
