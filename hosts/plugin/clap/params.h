#pragma once

#include <clap/ext/params.h>

#include "hosts/plugin/instance.h"
#include "hosts/plugin/window/automation.h"

namespace tutti::clap {

/// Null if the host lacks it. Not before the plug-in's init().
template <class Extension>
const Extension* extensionOf(const clap_host& host, const char* name) {
    return static_cast<const Extension*>(host.get_extension(&host, name));
}

/// The controls as CLAP's parameters, whose ids are their places. One with steps has the setting's own
/// values. The others go from 0 to 1, since CLAP has no logarithmic scale.
class Params {
public:
    struct Change {
        std::size_t index = 0;
        /// In the setting's unit.
        double value = 0;
    };

    Params(const clap_host& host, plugin::Instance& instance) : host_(host), instance_(instance) {}

    // CLAP's functions.
    bool describe(std::uint32_t index, clap_param_info* info) const;
    bool value(clap_id id, double* value) const noexcept;
    bool textOf(clap_id id, double value, char* text, std::uint32_t size) const;
    bool valueOf(clap_id id, const char* text, double* value) const;
    void flush(const clap_input_events* in, const clap_output_events* out) noexcept;

    /// [real-time safe]
    static std::optional<Change> changeIn(const clap_event_header& header) noexcept;
    /// [audio thread] Of what the user has done in the window.
    void tellHost(const clap_output_events& out) noexcept;

    // [main thread]
    window::Automation automation();
    void askForRescan() const;

private:
    struct Gesture {
        std::uint16_t type = 0;
        clap_id id = 0;
        double value = 0;
    };

    void post(const Gesture& gesture);

    const clap_host& host_;
    plugin::Instance& instance_;
    boost::lockfree::spsc_queue<Gesture, boost::lockfree::capacity<1024>> gestures_;
};

}  // namespace tutti::clap
