#pragma once

#include <atomic>

#include "hosts/osc/server/frame_clock.h"
#include "hosts/osc/server/job_queue.h"
#include "hosts/osc/server/schedule.h"
#include "hosts/osc/server/watcher.h"

namespace tutti::osc {

struct DispatcherOptions {
    Transmit transmit;
    /// Where the server listens.
    Endpoint local;
    /// Whether other machines may name files.
    bool remoteFiles = false;
    /// Packets that the system has dropped.
    std::function<std::uint64_t()> lost = [] { return 0; };
};

/// All that the server does with a packet, without a socket or a clock. One thread calls it.
class Dispatcher {
public:
    /// A timed message goes to the engine this long before its time, stamped with its frame.
    static constexpr double kLeadSeconds = 0.05;
    static constexpr double kScanSeconds = 0.02;
    static constexpr double kMeterSeconds = 0.05;
    static constexpr std::size_t kMaxPatternLength = 256;
    /// Names that the patterns of one packet may be tried on.
    static constexpr int kMaxPatternSteps = 65536;

    Dispatcher(const Context& context, DispatcherOptions options);
    Dispatcher(const Dispatcher&) = delete;
    Dispatcher& operator=(const Dispatcher&) = delete;
    ~Dispatcher();

    /// Call it before the first packet, and every few milliseconds. `frame` was the audio clock just before
    /// `now`.
    void tick(Frame frame, TimeTag now);
    /// Takes any bytes at all.
    void receive(std::string_view packet, const Endpoint& sender);

private:
    class Conversation;

    void releaseScheduled();
    void sendMeters();
    /// Finds the ports of a message.
    void dispatch(std::string_view bytes, const Endpoint& sender, Frame frame);
    void dispatchPattern(std::string_view bytes, const Endpoint& sender, Frame frame);
    /// Replies with the value, or forwards the message to the thread for slow jobs, or calls write().
    void deliver(const Match& match, std::string_view address, std::string_view bytes, const Endpoint& sender,
                 Frame frame);
    /// [also the thread for slow jobs]
    void write(const Match& match, const Message& message, const Endpoint& sender, Frame frame);
    /// [also the thread for slow jobs]
    void refuse(const Endpoint& sender, std::string_view address, std::string_view cause);
    bool exists(const Match& match) const;
    void count(Counter counter) noexcept;

    const Context context_;
    const DispatcherOptions options_;
    const Catalog& catalog_ = Catalog::get();
    /// By Counter. Each stands alone, so all are relaxed.
    std::array<std::atomic<std::uint64_t>, 4> counts_{};
    Clients clients_;
    Watcher watcher_;
    Schedule schedule_;
    FrameClock clock_;
    TimeTag now_;
    TimeTag lastScan_;
    TimeTag lastMeters_;
    /// The latest that a timed message has been stamped with.
    Frame lastFrame_ = 0;
    int patternSteps_ = 0;
    /// Whether the monitor is on for the meters' sake alone.
    bool ownsMonitor_ = false;
    /// Last, so that its thread ends first.
    JobQueue slowJobs_;
};

}  // namespace tutti::osc
