#pragma once

#include <clap/ext/gui.h>
#include <clap/ext/timer-support.h>

#include "hosts/plugin/clap/params.h"
#include "hosts/plugin/window/window.h"

namespace tutti::clap {

/// The window behind CLAP's gui and timer extensions, inside one of the host's. All is for the main thread.
class Gui {
public:
    Gui(const clap_host& host, plugin::Instance& instance, Params& params)
        : host_(host), instance_(instance), params_(params) {}
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui() { destroy(); }

    bool supports(const char* api, bool floating) const noexcept;
    bool create(const char* api, bool floating);
    void destroy() noexcept;
    bool setScale(double scale);
    bool size(std::uint32_t* width, std::uint32_t* height) const;
    bool fit(std::uint32_t* width, std::uint32_t* height) const;
    bool resize(std::uint32_t width, std::uint32_t height);
    bool setParent(const clap_window* parent);
    bool show() { return setVisible(true); }
    bool hide() { return setVisible(false); }
    void onTimer(clap_id timer);

private:
    bool setVisible(bool visible);

    const clap_host& host_;
    plugin::Instance& instance_;
    Params& params_;
    std::unique_ptr<window::Window> window_;
    const clap_host_timer_support* timers_ = nullptr;
    clap_id timer_ = CLAP_INVALID_ID;
};

}  // namespace tutti::clap
