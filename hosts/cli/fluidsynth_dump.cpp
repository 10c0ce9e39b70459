#include "hosts/cli/fluidsynth_dump.h"

#include "engine/synth/log_printer.h"
#include "hosts/shell/fluidsynth_terms.h"

namespace tutti::cli {
namespace {

class EventDump final : public engine::Listener {
public:
    EventDump(audio::Pace pace, std::FILE* out)
        : printer_(pace, out, [](const midi::Event& event) { return shell::dumpLine("post", event); }) {}

    void onEvent(Frame /*frame*/, const midi::Event& event) noexcept override {
        if (event.kind < midi::Kind::SysEx) {
            printer_.push(event);
        }
    }

private:
    engine::LogPrinter<midi::Event> printer_;
};

}  // namespace

std::unique_ptr<engine::Listener> makeEventDump(audio::Pace pace, std::FILE* out) {
    return std::make_unique<EventDump>(pace, out);
}

}  // namespace tutti::cli
