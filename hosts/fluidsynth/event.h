#pragma once

#include "hosts/fluidsynth/log.h"

/// An event of the sequencer. Several of the interface's getters read one field.
struct FluidEvent {
    /// An EventType.
    int type = -1;
    short source = -1;
    short destination = -1;
    int channel = 0;
    short key = 0;
    short velocity = 0;
    /// Also the bank.
    short control = 0;
    /// Also the program.
    int value = 0;
    int pitch = 0;
    /// Also the font's id.
    unsigned duration = 0;
    double scale = 0;
    void* data = nullptr;
    /// For the note-off that ends a kNote: which one that was on its key, from 1.
    unsigned strike = 0;
};
