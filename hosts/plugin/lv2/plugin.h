#pragma once

#include <lv2/atom/atom.h>

#include <atomic>

#include <chrono>
#include "hosts/plugin/lv2/bank_choice.h"
#include "hosts/plugin/lv2/log.h"
#include "hosts/plugin/lv2/messages.h"
#include "hosts/plugin/lv2/midnam.h"

namespace tutti::lv2 {

/// What the host lends an instance for its lifetime.
struct HostFeatures {
    LV2_URID_Map& map;
    const LV2_Worker_Schedule& worker;
    const MidnamUpdate* midnam = nullptr;
};

/// All that a project keeps besides the values of the ports.
struct Saved {
    /// Empty for the system's default bank.
    FixedPath bankPath;
    State state;
};

/// One instance. The brackets name LV2's threading classes, as hosts really keep them: [audio] calls do not
/// overlap each other, and [state] calls may overlap anything but each other.
class Plugin {
public:
    Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log);

    /// [audio]
    void connect(std::uint32_t port, void* data) noexcept;
    /// [audio] Forgets all that was played but what a save would keep. Real-time safe, except that the first
    /// reads the system's bank if nothing has been restored.
    void activate();
    /// [audio] Real-time safe, unless the host is exporting.
    void run(std::uint32_t frames) noexcept;
    /// [state] As it was at the end of a block, or as restored since.
    Saved save();
    /// [state] Returns once the bank is loaded. The next block plays it.
    void restore(const Saved& saved);

    BankChoice& bank() noexcept { return bank_; }
    Log& log() noexcept { return log_; }
    LV2_URID map(const char* uri) const { return host_.map.map(host_.map.handle, uri); }

private:
    void runLive(std::uint32_t frames) TUTTI_NONBLOCKING;
    void runExporting(std::uint32_t frames, bool freewheeling) noexcept;
    void restart() TUTTI_NONBLOCKING;
    /// Whether the host, during the loading of a bank, has run far ahead of the clock.
    bool outrunsLoading(std::uint32_t frames) noexcept;
    /// Carries out a restore that waits, if `saved_` is free.
    void takeRestored() noexcept;
    void lockSaved() noexcept;
    /// Goes on after a failure, which it logs: the block must be filled.
    void attempt(const auto& step) noexcept;
    void process(std::uint32_t frames, const auto& afterRequest) noexcept;
    void tellHost() noexcept;
    void publish() noexcept;

    const HostFeatures host_;
    const int outputs_;
    const double sampleRate_;
    Log log_;
    Messages messages_;
    // The loader holds the last reference to each bank, so it outlives the core.
    BankLoader loader_;
    Core core_;
    BankChoice bank_;

    const LV2_Atom_Sequence* events_ = nullptr;
    LV2_Atom* notify_ = nullptr;
    /// By port.
    std::array<float*, kFirstAudioPort> values_{};
    std::array<float*, 2 * kMostOutputs> audio_{};

    /// While freewheeling: what to return to, so that one export does not change the next.
    State beforeExport_;
    bool exporting_ = false;
    bool pathUntold_ = false;
    bool rolling_ = false;
    /// While a bank loads: when the blocks since its request would end if they were played in real time.
    std::optional<std::chrono::steady_clock::time_point> realTimeEnd_;
    /// Whether a bank has been restored or read by default. It stands alone, so it is relaxed.
    std::atomic<bool> hasBank_{false};

    /// Guards the next two. The audio thread only tries it, and otherwise comes back a block later.
    std::atomic_flag savedBusy_;
    Saved saved_;
    /// Set while saved_ is a restore that the audio thread has yet to carry out.
    std::optional<ReadyBank> restored_;
    bool savedStale_ = false;
};

}  // namespace tutti::lv2
