#pragma once

#include <lv2/worker/worker.h>

#include <atomic>
#include <string_view>

#include "hosts/plugin/bank_loader.h"
#include "hosts/plugin/core.h"
#include "hosts/plugin/lv2/ports.h"

namespace tutti::lv2 {

/// A path that the audio thread can copy.
class FixedPath {
public:
    /// Keeps what fits. That is then too long for any file.
    explicit FixedPath(std::string_view path = {}) noexcept
        : size_(path.copy(bytes_.data(), bytes_.size())) {}

    std::string_view view() const noexcept { return {bytes_.data(), size_}; }

private:
    std::array<char, kPathBytes> bytes_{};
    std::size_t size_;
};

/// A bank that has been read, in a form that the audio thread can take over and drop.
struct ReadyBank {
    ReadyBank() = default;
    explicit ReadyBank(const BankLoader::Entry& entry) noexcept
        : serial(entry.serial), bank(entry.bank), file(entry.path) {}

    BankLoader::Serial serial = 0;
    /// Null if it could not be read. The loader holds it too.
    std::shared_ptr<const banks::Bank> bank;
    FixedPath file;
};

/// Which bank an instance plays, and the way from the user's choice over the host's worker to the
/// core. Unless marked, members are real-time safe and belong to the thread of run(). An empty path
/// is the system's default bank.
class BankChoice {
public:
    BankChoice(Core& core, BankLoader& loader, const LV2_Worker_Schedule& worker)
        : core_(core), loader_(loader), worker_(worker) {}

    /// Has the worker load a bank. Until it has, and if it cannot, the bank before stays.
    void request(std::string_view path) noexcept;
    /// [not real-time safe] Loads what was last requested here and now, unless it has arrived.
    void finishRequest();
    /// Takes the bank that was read for `path`, in place of any request. If it could not be read, there is
    /// silence and the path is kept.
    void restore(const FixedPath& path, const ReadyBank& ready) noexcept;
    /// Has the worker free banks that have rung out. Once for each block.
    void tidy() noexcept;

    /// [worker]
    void work(LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle handle,
              std::span<const char> message);
    void takeResponse(std::span<const char> message) noexcept;

    BankStatus status() const noexcept { return status_; }
    /// The path to save.
    const FixedPath& chosen() const noexcept { return status_ == BankStatus::Loading ? requested_ : chosen_; }
    /// The path to show, which also names the default bank.
    const FixedPath& shown() const noexcept { return shown_; }
    /// Whether a request or a restore has ended since the last call.
    bool takeOutcome() noexcept { return std::exchange(outcome_, false); }
    /// [any other thread] Null for silence.
    std::shared_ptr<const banks::Bank> playing() {
        return loader_.find(playing_.load(std::memory_order_relaxed));
    }

private:
    using Serial = BankLoader::Serial;

    void settle(const ReadyBank& ready, bool evenIfFailed) noexcept;

    Core& core_;
    BankLoader& loader_;
    const LV2_Worker_Schedule& worker_;

    /// Of the newest request.
    Serial serial_ = 0;
    /// The loader's mutex orders what it stands for.
    std::atomic<Serial> playing_{0};
    BankStatus status_ = BankStatus::Ready;
    FixedPath requested_;
    FixedPath chosen_;
    FixedPath shown_;
    bool outcome_ = false;
    bool sweepDue_ = false;
};

}  // namespace tutti::lv2
