// For hosts, which show the names of files and what arrives from outside.
#pragma once

#include "soundfont/printable.h"

namespace tutti::engine {

using sf::printable;

}  // namespace tutti::engine
