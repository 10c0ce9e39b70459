#pragma once

#include <string_view>

namespace tutti::banks::dls {

/// Whether the list that holds this conditional chunk is meant for a synthesizer of level 2 with no sounds of
/// its own. One that is malformed is false.
bool holds(std::string_view program);

}  // namespace tutti::banks::dls
