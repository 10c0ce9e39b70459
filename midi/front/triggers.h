#pragma once

#include "midi/front/layers.h"

namespace tutti::midi {

/// Keeps a channel's KeyHistory, and plays the regions that no key holds: releases, and those that
/// controllers start. For a preset without a detail it does nothing.
class Triggers {
public:
    Triggers(Channels& channels, Layers& layers, Voices& voices)
        : channels_(channels), layers_(layers), voices_(voices) {}

    void keyDown(int channel, int key) noexcept;
    /// Whether a key other than this one and the switches is down.
    bool isLegato(int channel, int key) const noexcept;
    // Before and after the layers of a note are looked for.
    void beginNote(int channel, int key) noexcept;
    void endNote(int channel, KeyStack::Stroke stroke, bool sounds) noexcept;
    /// Once its voices have been let go.
    void keyUp(Frame frame, int channel, int key) noexcept;
    /// Once a pedal's voices have been let go.
    void pedalUp(Frame frame, int channel) noexcept;
    void controller(Frame frame, int channel, int number) noexcept;

private:
    /// Null for a preset without a detail.
    KeyHistory* historyOf(int channel) noexcept;
    void release(Frame frame, int channel, int key, Strike::Cause cause) noexcept;
    void play(const Strike& strike) noexcept;

    Channels& channels_;
    Layers& layers_;
    Voices& voices_;
};

}  // namespace tutti::midi
