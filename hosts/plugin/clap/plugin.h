#pragma once

#include <clap/ext/audio-ports.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/state.h>

#include "hosts/plugin/clap/gui.h"
#include "hosts/plugin/output_buffers.h"

namespace tutti::clap {

/// An Instance behind CLAP's interface. Its members are CLAP's functions, for the threads that CLAP names.
class Plugin {
public:
    Plugin(const clap_host& host, const plugin::Variant& variant);

    bool activate(double sampleRate, std::uint32_t leastFrames, std::uint32_t mostFrames);
    void deactivate() noexcept { instance_.deactivate(); }
    void reset() { instance_.activate(); }
    clap_process_status process(const clap_process_t* block) noexcept;
    bool setRenderMode(std::int32_t mode) noexcept;

    std::uint32_t audioPortCount(bool isInput) const noexcept { return isInput ? 0 : variant_.outputs; }
    bool describeAudioPort(std::uint32_t index, bool isInput, clap_audio_port_info* info) const;

    bool save(const clap_ostream* stream);
    bool load(const clap_istream* stream);

    Params& params() noexcept { return params_; }
    Gui& gui() noexcept { return gui_; }

    /// What the host holds.
    clap_plugin table{};

private:
    void play(plugin::Core& core, const clap_event_header& header) noexcept;

    const plugin::Variant& variant_;
    plugin::Instance instance_;
    plugin::OutputBuffers outputs_;
    /// It stands alone, so it is relaxed.
    std::atomic<bool> offline_{false};
    Params params_;
    Gui gui_;
};

}  // namespace tutti::clap
