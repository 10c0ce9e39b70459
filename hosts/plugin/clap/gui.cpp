#include "hosts/plugin/clap/gui.h"

#include <clap/ext/state.h>

namespace tutti::clap {
namespace {

window::PixelSize sizeOf(std::uint32_t width, std::uint32_t height) noexcept {
    constexpr std::uint32_t kLargest = plugin::WindowSize::kLargest;
    return {static_cast<int>(std::min(width, kLargest)), static_cast<int>(std::min(height, kLargest))};
}

}  // namespace

bool Gui::supports(const char* api, bool floating) const noexcept {
    return std::string_view(api) == CLAP_WINDOW_API_X11 && !floating;
}

bool Gui::create(const char* api, bool floating) {
    destroy();
    if (!supports(api, floating)) {
        return false;
    }
    auto made = window::makeWindow(instance_, params_.automation());
    timers_ = extensionOf<clap_host_timer_support>(host_, CLAP_EXT_TIMER_SUPPORT);
    if (timers_ == nullptr || !timers_->register_timer(&host_, window::Window::kIdleMilliseconds, &timer_)) {
        throw std::runtime_error("cannot open the window: the host has no timer for it");
    }
    window_ = std::move(made);
    return true;
}

void Gui::destroy() noexcept {
    if (window_ != nullptr) {
        timers_->unregister_timer(&host_, timer_);
        window_.reset();
    }
}

bool Gui::setScale(double scale) {
    if (window_ != nullptr) {
        window_->setScale(scale);
    }
    return window_ != nullptr;
}

bool Gui::size(std::uint32_t* width, std::uint32_t* height) const {
    if (window_ != nullptr) {
        *width = window_->size().width;
        *height = window_->size().height;
    }
    return window_ != nullptr;
}

bool Gui::fit(std::uint32_t* width, std::uint32_t* height) const {
    if (window_ != nullptr) {
        const window::PixelSize fitted = window_->fitted(sizeOf(*width, *height));
        *width = fitted.width;
        *height = fitted.height;
    }
    return window_ != nullptr;
}

bool Gui::resize(std::uint32_t width, std::uint32_t height) {
    if (window_ != nullptr) {
        window_->resize(sizeOf(width, height));
    }
    return window_ != nullptr;
}

bool Gui::setParent(const clap_window* parent) {
    return window_ != nullptr && window_->open(parent->x11) != 0;
}

bool Gui::setVisible(bool visible) {
    if (window_ != nullptr) {
        window_->setVisible(visible);
    }
    return window_ != nullptr;
}

void Gui::onTimer(clap_id /*timer*/) {
    if (window_ != nullptr) {
        window_->idle();
    }
    if (const auto* state = instance_.changed.exchange(false)
                                ? extensionOf<clap_host_state>(host_, CLAP_EXT_STATE)
                                : nullptr) {
        state->mark_dirty(&host_);
    }
}

}  // namespace tutti::clap
