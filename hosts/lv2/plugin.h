#pragma once

#include <lv2/atom/atom.h>

#include <atomic>

#include "hosts/lv2/bank_choice.h"
#include "hosts/lv2/messages.h"
#include "hosts/lv2/midnam.h"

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

/// One instance. The brackets name LV2's threading classes: [instantiation] overlaps with nothing, and
/// [audio] only with the worker and with [save].
class Plugin {
public:
    Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log);

    /// [audio]
    void connect(std::uint32_t port, void* data) noexcept;
    /// [instantiation] Forgets all that was played but what a save would keep.
    void activate();
    /// [audio] Real-time safe, unless the host says that it is freewheeling.
    void run(std::uint32_t frames) noexcept;
    /// [save] As it was at the end of a block.
    Saved save();
    /// [instantiation] Returns once the bank is loaded.
    void restore(const Saved& saved);

    BankChoice& bank() noexcept { return bank_; }
    Log& log() noexcept { return log_; }
    LV2_URID map(const char* uri) const { return host_.map.map(host_.map.handle, uri); }

private:
    void runLive(std::uint32_t frames) TUTTI_NONBLOCKING;
    void runFreewheeling(std::uint32_t frames) noexcept;
    /// Goes on after a failure, which it logs: the block must be filled.
    void attempt(const auto& step) noexcept;
    void process(std::uint32_t frames, const auto& afterRequest) noexcept;
    void tellHost() noexcept;
    void publish() noexcept;

    const HostFeatures host_;
    const int outputs_;
    Log log_;
    Messages messages_;
    // The shelf holds the last reference to each bank, so it outlives the instrument.
    BankShelf shelf_;
    Instrument instrument_;
    BankChoice bank_;

    const LV2_Atom_Sequence* events_ = nullptr;
    LV2_Atom* notify_ = nullptr;
    /// By port.
    std::array<float*, kFirstAudioPort> values_{};
    std::array<float*, 2 * kMostOutputs> audio_{};

    /// While freewheeling: what to return to, so that one export does not change the next.
    std::optional<State> beforeExport_;
    bool pathUntold_ = false;

    /// Guards saved_. The audio thread only tries it, and otherwise publishes a block later.
    std::atomic_flag savedBusy_;
    Saved saved_;
    bool savedStale_ = false;
};

}  // namespace tutti::lv2
