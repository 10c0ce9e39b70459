#include "hosts/plugin/lv2/plugin.h"

#include <lv2/atom/util.h>

#include <thread>

namespace tutti::lv2 {

namespace {

/// A host that plays live renders no further ahead than this. One that does is exporting, whatever it says.
constexpr std::chrono::milliseconds kLongestLiveLead{500};

}  // namespace

Plugin::Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log)
    : host_(host),
      outputs_(variant.outputs),
      sampleRate_(sampleRate),
      log_(log),
      messages_(host.map),
      loader_([this](bool isError, const char* text) { isError ? log_.error(text) : log_.warning(text); }),
      core_(sampleRate, variant.outputs),
      bank_(core_, loader_, host.worker) {}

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
    // Not loaded sooner, since a host that opens a project restores another bank.
    if (!hasBank_.exchange(true, std::memory_order_relaxed)) {
        bank_.restore(FixedPath(), ReadyBank(loader_.loadNow({})));
    }
    restart();
}

void Plugin::restart() TUTTI_NONBLOCKING {
    takeRestored();
    if (!std::exchange(exporting_, false)) {
        core_.capture(beforeExport_);
    }
    core_.restart(beforeExport_);
    rolling_ = false;
    publish();
}

void Plugin::lockSaved() noexcept {
    while (savedBusy_.test_and_set(std::memory_order_acquire)) {
        std::this_thread::yield();
    }
}

void Plugin::restore(const Saved& saved) {
    const ReadyBank ready(loader_.loadNow(std::string(saved.bankPath.view())));
    lockSaved();
    saved_ = saved;
    restored_ = ready;
    savedBusy_.clear(std::memory_order_release);
    hasBank_.store(true, std::memory_order_relaxed);
    loader_.sweep(0);  // an earlier restore that no block has taken
}

void Plugin::takeRestored() noexcept {
    if (savedBusy_.test_and_set(std::memory_order_acquire)) {
        return;
    }
    if (restored_) {
        core_.revert(saved_.state);
        bank_.restore(saved_.bankPath, *restored_);
        restored_.reset();
        if (exporting_) {
            beforeExport_ = saved_.state;
        }
    }
    savedBusy_.clear(std::memory_order_release);
}

Saved Plugin::save() {
    lockSaved();
    const Saved copy = saved_;
    savedBusy_.clear(std::memory_order_release);
    return copy;
}

void Plugin::publish() noexcept {
    savedStale_ |= core_.takeStateChange();
    if (savedStale_ && !savedBusy_.test_and_set(std::memory_order_acquire)) {
        if (!restored_) {
            saved_.bankPath = bank_.chosen();
            core_.capture(saved_.state);
        }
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
    core_.setProgramControl(*values_[kProgramPort]);
    for (std::size_t index = 0; index < kControls.size(); ++index) {
        core_.setControl(index, *values_[kFirstControlPort + index]);
    }
    core_.beginBlock(std::span(audio_).first(2 * outputs_), frames);
    LV2_ATOM_SEQUENCE_FOREACH(events_, event) {
        if (const auto bytes = messages_.midiIn(event->body); !bytes.empty()) {
            core_.play(event->time.frames, bytes);
        } else if (const auto path = messages_.bankSetBy(event->body)) {
            bank_.request(*path);
            savedStale_ = true;
            afterRequest();
        } else if (messages_.asksForBank(event->body)) {
            pathUntold_ = true;
        } else if (const std::optional<bool> rolls = messages_.transportRolls(event->body)) {
            // The effects sweep with the clock, and an export runs for a varying time before its song starts.
            if (!std::exchange(rolling_, *rolls) && *rolls) {
                core_.rewindIfSilentAt(event->time.frames);
            }
        }
        if (const std::optional<float> tempo = messages_.beatsPerMinute(event->body); tempo > 0) {
            core_.setBeat(event->time.frames, *tempo, messages_.beatInBar(event->body).value_or(0));
        }
    }
    core_.endBlock();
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

bool Plugin::outrunsLoading(std::uint32_t frames) noexcept {
    using Clock = std::chrono::steady_clock;
    if (bank_.status() != BankStatus::Loading) {
        realTimeEnd_.reset();
        return false;
    }
    const Clock::time_point now = Clock::now();
    const Clock::time_point start = realTimeEnd_.value_or(now);
    realTimeEnd_ =
        start + std::chrono::round<Clock::duration>(std::chrono::duration<double>(frames / sampleRate_));
    return start - now > kLongestLiveLead;
}

void Plugin::run(std::uint32_t frames) noexcept {
    const bool freewheeling = *values_[kFreewheelPort] > 0;
    if (outrunsLoading(frames) || freewheeling) {
        runExporting(frames, freewheeling);
    } else {
        runLive(frames);
    }
}

void Plugin::runLive(std::uint32_t frames) TUTTI_NONBLOCKING {
    takeRestored();
    if (std::exchange(exporting_, false)) {
        core_.revert(beforeExport_);
    }
    process(frames, [] {});
}

void Plugin::runExporting(std::uint32_t frames, bool freewheeling) noexcept {
    takeRestored();
    if (freewheeling && !exporting_) {
        restart();
        exporting_ = true;
    }
    // A host need not run its worker in step with an export, so the bank is not left to it.
    const auto waitForBank = [&] { attempt([&] { bank_.finishRequest(); }); };
    waitForBank();
    process(frames, waitForBank);
}

}  // namespace tutti::lv2
