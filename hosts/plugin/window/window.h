#pragma once

#include <cstdint>
#include <memory>

#include "hosts/plugin/model.h"
#include "hosts/plugin/window/automation.h"
#include "hosts/plugin/window/pixel_size.h"

namespace tutti::window {

/// Tutti's window, as a host or the program sees it. It has no thread: one thread calls it, and idle() often.
class Window {
public:
    /// How often idle() should be called. It is also how late a click may be heard.
    static constexpr int kIdleMilliseconds = 16;

    virtual ~Window() = default;

    /// Inside the X window `parent`, or with 0 on its own. Returns its own id. Throws std::runtime_error.
    virtual std::uintptr_t open(std::uintptr_t parent) = 0;
    virtual void setVisible(bool visible) = 0;
    /// Takes the user's input and paints. False once the user has closed it.
    virtual bool idle() = 0;

    /// Returns when there is input, or when idle() is due. For a caller that has no loop of events.
    virtual void awaitInput() = 0;

    /// In place of the desktop's own. Its size follows.
    virtual void setScale(double scale) = 0;
    virtual PixelSize size() const = 0;
    /// The nearest size that it can have.
    virtual PixelSize fitted(PixelSize wanted) const = 0;
    virtual void resize(PixelSize size) = 0;
};

/// Throws std::runtime_error without an X server, or in a build without the window.
std::unique_ptr<Window> makeWindow(plugin::Model& model, const Automation& automation);

/// The program loads the window's module only when it is wanted, and finds a pointer to makeWindow() under
/// this name.
inline constexpr const char* kWindowMaker = "tutti_window_maker";

}  // namespace tutti::window
