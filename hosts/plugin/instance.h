#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <chrono>
#include <utility>

#include "hosts/plugin/core.h"

namespace tutti::plugin {

/// For a format whose hosts name the sample rate only later.
inline constexpr double kAssumedRate = 48000;

/// One plug-in, in any format: a Core, and the ways to it from the other threads, none of which the audio
/// thread ever waits for.
///
/// [audio] calls do not overlap each other. [state] calls may overlap anything but each other.
class Instance final : public Model {
public:
    /// Throws engine::SettingError.
    Instance(const Variant& variant, double sampleRate, const BankList::Log& log);

    /// [audio] Forgets all that was played but what a save would keep. Real-time safe, except that the first
    /// reads the system's bank if nothing has been restored.
    void activate();
    /// [audio] Until activate(), the host runs no block, so the other threads see to their own changes.
    void deactivate() noexcept { owner_.store(Owner::Nobody, std::memory_order_release); }
    /// [audio, while not active] Throws engine::SettingError.
    void setSampleRate(double sampleRate);

    /// [audio] Fills the left and right of each output. `feed` gets the Core, to play the block's events.
    /// Real-time safe, unless the host is exporting.
    void process(std::span<float* const> channels, int frames, bool freewheeling, const auto& feed) noexcept {
        mayWait_ = outrunsLoading(frames) || freewheeling;
        if (mayWait_) {
            prepareExport(freewheeling);
            play(channels, frames, feed);
        } else {
            playLive(channels, frames, feed);
        }
    }
    // [within a feed]
    void automate(Frame offset, std::size_t index, double value) noexcept;
    /// As BankList::open() in place of the top bank. An export waits for it.
    void requestTopBank(std::string_view path) noexcept;

    // [audio, after a block]
    /// Whether someone has to call BankList::work() or wake().
    bool takeWorkDue() noexcept { return std::exchange(workDue_, false); }
    /// Whether the banks have changed, or a request has failed, since the last call.
    bool takeBankNews() noexcept { return std::exchange(bankNews_, false); }
    BankStatus bankStatus() const noexcept { return answered_ < requests_ ? BankStatus::Loading : status_; }
    std::string_view topBank() const noexcept { return top_.view(); }

    /// [state] As it was at the end of a block, or as restored since.
    State save();
    /// [state] Returns once the banks are loaded. The next block plays them.
    void restore(State state);

    /// [any thread, real-time safe]
    float control(std::size_t index) const noexcept {
        return controls_[index].load(std::memory_order_relaxed);
    }
    void setControl(std::size_t index, float value) noexcept override;

    void watch(bool on) override;
    void look(View& view) override;
    void send(const Edit& edit) override;
    BankList& banks() override { return banks_; }

private:
    /// Who may call the Core.
    enum class Owner { Host, Nobody, Borrower };

    struct NumberedSetup {
        Setup setup;
        /// How many restores it takes into account.
        std::uint64_t restores = 0;
    };
    struct NumberedViews {
        ChannelViews channels;
        /// How many edits it takes into account.
        std::uint64_t edits = 0;
    };

    void playLive(std::span<float* const> channels, int frames, const auto& feed) TUTTI_NONBLOCKING {
        if (std::exchange(exporting_, false)) {
            core_.revert(beforeExport_);
        }
        play(channels, frames, feed);
    }
    void play(std::span<float* const> channels, int frames, const auto& feed) noexcept {
        takeChanges();
        core_.beginBlock(channels, frames);
        feed(core_);
        core_.endBlock();
        publish();
    }

    /// Whether the host, during the loading of a bank, has run far ahead of the clock.
    bool outrunsLoading(int frames) noexcept;
    void prepareExport(bool freewheeling) noexcept;
    void waitForBanks() noexcept;
    void restart() TUTTI_NONBLOCKING;
    /// Takes the Core for `owner`, once no other thread has borrowed it.
    void claim(Owner owner) noexcept;
    void takeChanges() noexcept;
    void takeStack() noexcept;
    void publish() noexcept;
    /// [any other thread] Does what a block would with the changes that wait, unless the host is active.
    void serveIfIdle();

    // The list holds the last reference to each bank, so it outlives the core.
    BankList banks_;
    Core core_;
    std::atomic<Owner> owner_{Owner::Host};
    /// Whether banks have been restored or read by default. It stands alone, so it is relaxed.
    std::atomic<bool> hasBanks_{false};

    // To the audio thread. Each control stands alone, so they are relaxed.
    std::array<std::atomic<float>, kControls.size()> controls_;
    TripleBuffer<NumberedSetup> restores_;
    boost::lockfree::spsc_queue<Edit, boost::lockfree::capacity<1024>> edits_;
    // From it.
    TripleBuffer<NumberedSetup> setups_;
    TripleBuffer<NumberedViews> views_;

    // The audio thread's.
    /// While freewheeling: what to return to, so that one export does not change the next.
    Setup beforeExport_;
    bool exporting_ = false;
    bool mayWait_ = false;
    /// While a bank loads: when the blocks since its request would end if they were played in real time.
    std::optional<std::chrono::steady_clock::time_point> realTimeEnd_;
    BankStatus status_ = BankStatus::Ready;
    FixedPath top_;
    bool stackUnfinished_ = false;
    bool workDue_ = false;
    bool bankNews_ = false;
    std::uint64_t requests_ = 0;
    std::uint64_t answered_ = 0;
    std::uint64_t restoresTaken_ = 0;
    std::uint64_t editsTaken_ = 0;

    /// Guards the last restore, and the reading of `setups_`.
    std::mutex stateMutex_;
    NumberedSetup restored_;

    // The window's.
    std::uint64_t editsSent_ = 0;
    int watchers_ = 0;
};

}  // namespace tutti::plugin
