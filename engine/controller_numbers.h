// For hosts that name MIDI controllers, as midi::cc does.
#pragma once

#include "midi/front/controllers.h"
