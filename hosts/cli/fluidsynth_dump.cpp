#include "hosts/cli/fluidsynth_dump.h"

#include <fmt/format.h>

#include <boost/lockfree/spsc_queue.hpp>
#include <chrono>
#include <thread>

#include "hosts/shell/fluidsynth_terms.h"

namespace tutti::cli {
namespace {

using midi::Kind;

class EventDump final : public engine::Listener {
public:
    EventDump(audio::Pace pace, std::FILE* out)
        : pace_(pace), out_(out), printer_([this](const std::stop_token& stop) { print(stop); }) {}

    /// The front half's mutex makes its callers one producer.
    void onEvent(Frame /*frame*/, const midi::Event& event) noexcept override {
        while (event.kind < Kind::SysEx && !waiting_.push(event) && pace_ == audio::Pace::Offline) {
            std::this_thread::sleep_for(kDumpInterval);
        }
    }

private:
    static constexpr std::chrono::milliseconds kDumpInterval{5};

    void print(const std::stop_token& stop) {
        for (bool last = false; !last; std::this_thread::sleep_for(kDumpInterval)) {
            last = stop.stop_requested();
            for (midi::Event event; waiting_.pop(event);) {
                std::fputs((shell::dumpLine("post", event) + '\n').c_str(), out_);
            }
            std::fflush(out_);
        }
    }

    const audio::Pace pace_;
    std::FILE* const out_;
    boost::lockfree::spsc_queue<midi::Event> waiting_{16384};
    std::jthread printer_;
};

}  // namespace

std::unique_ptr<engine::Listener> makeEventDump(audio::Pace pace, std::FILE* out) {
    return std::make_unique<EventDump>(pace, out);
}

}  // namespace tutti::cli
