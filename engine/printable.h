#pragma once

#include "soundfont/printable.h"

namespace tutti::engine {

/// For hosts, which show names that come from files and from users.
using sf::printable;

}  // namespace tutti::engine
