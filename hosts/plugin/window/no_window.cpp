// Stands in for the window in a build without it.
#include "hosts/plugin/window/window.h"

namespace tutti::window {

std::unique_ptr<Window> makeWindow(plugin::Model& /*model*/, const Automation& /*automation*/) {
    throw std::runtime_error("the window was left out of this build (-Dwindow=false)");
}

}  // namespace tutti::window
