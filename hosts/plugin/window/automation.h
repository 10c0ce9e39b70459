#pragma once

#include <functional>

namespace tutti::window {

/// Tells a plug-in's host of the controls that the user moves, which it may record.
struct Automation {
    std::function<void(std::size_t index, bool grabbed)> grab = [](std::size_t, bool) {};
    std::function<void(std::size_t index, float value)> move = [](std::size_t, float) {};
};

}  // namespace tutti::window
