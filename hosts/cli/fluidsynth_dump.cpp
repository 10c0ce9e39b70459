#include "hosts/cli/fluidsynth_dump.h"

#include <fmt/format.h>

#include <boost/lockfree/spsc_queue.hpp>
#include <chrono>
#include <thread>

namespace tutti::cli {
namespace {

using midi::Kind;

std::string dumpLine(const midi::Message& message) {
    const auto line = [&](std::string_view name, int first) {
        return fmt::format("event_post_{} {} {}", name, message.channel, first);
    };
    const auto withBoth = [&](std::string_view name) {
        return fmt::format("{} {}", line(name, message.data1), message.data2);
    };
    switch (message.kind) {
    case Kind::NoteOn:
        return withBoth(message.data2 > 0 ? "noteon" : "noteoff");
    case Kind::NoteOff:
        return withBoth("noteoff");
    case Kind::KeyPressure:
        return withBoth("kpress");
    case Kind::Controller:
        return withBoth("cc");
    case Kind::Program:
        return line("prog", message.data1);
    case Kind::ChannelPressure:
        return line("cpress", message.data1);
    default:
        return line("pitch", message.data1 + 128 * message.data2);
    }
}

class EventDump final : public engine::Listener {
public:
    EventDump(audio::Pace pace, std::FILE* out)
        : pace_(pace), out_(out), printer_([this](const std::stop_token& stop) { print(stop); }) {}

    /// The front half's mutex makes its callers one producer.
    void onMessage(Frame /*frame*/, const midi::Message& message) noexcept override {
        while (message.kind < Kind::SysEx && !waiting_.push(message) && pace_ == audio::Pace::Offline) {
            std::this_thread::sleep_for(kDumpInterval);
        }
    }

private:
    static constexpr std::chrono::milliseconds kDumpInterval{5};

    void print(const std::stop_token& stop) {
        for (bool last = false; !last; std::this_thread::sleep_for(kDumpInterval)) {
            last = stop.stop_requested();
            for (midi::Message message; waiting_.pop(message);) {
                std::fputs((dumpLine(message) + '\n').c_str(), out_);
            }
            std::fflush(out_);
        }
    }

    const audio::Pace pace_;
    std::FILE* const out_;
    boost::lockfree::spsc_queue<midi::Message> waiting_{16384};
    std::jthread printer_;
};

}  // namespace

std::unique_ptr<engine::Listener> makeEventDump(audio::Pace pace, std::FILE* out) {
    return std::make_unique<EventDump>(pace, out);
}

}  // namespace tutti::cli
