// For hosts that receive MIDI as bytes, which midi::StreamParser turns into the messages of Synth::send().
#pragma once

#include "midi/playback/stream_parser.h"
