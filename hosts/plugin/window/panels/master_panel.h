#pragma once

#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// The controls that a host can automate, and MPE.
void showMaster(Ui& ui, Session& session, const Rect& rect);

}  // namespace tutti::window
