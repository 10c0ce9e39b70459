// What `tutti live --window` loads.
#include "hosts/plugin/window/window.h"

extern "C" [[gnu::visibility("default")]] const auto tutti_window_maker = &tutti::window::makeWindow;
