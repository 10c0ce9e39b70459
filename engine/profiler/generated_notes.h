#pragma once

#include <functional>
#include <string>

#include "engine/synth/synth.h"

namespace tutti::engine {

struct NoteLoad {
    static constexpr int kMostNotes = 65535;

    int notes = 0;
    int bank = 0;
    /// An organ, which does not decay.
    int program = 16;
};

/// Holds notes for the profiler, as a steady load, until it is destroyed.
///
/// They play on the highest of the 256 channels and never on the first sixteen, whose programs and
/// controllers are left alone. Together they are about as loud as one quiet note.
class GeneratedNotes {
public:
    /// Stops short at synth.polyphony. While the ring is full it calls `letRender`, which returns false to
    /// give up. Throws ProfilerError if no bank has the preset.
    GeneratedNotes(Synth& synth, const NoteLoad& load, const std::function<bool()>& letRender);
    GeneratedNotes(const GeneratedNotes&) = delete;
    GeneratedNotes& operator=(const GeneratedNotes&) = delete;
    ~GeneratedNotes();

    int voices() const noexcept { return voices_; }
    /// "Generating 10 notes, generated voices:10"
    std::string describe() const;

private:
    /// Plays some more, and says whether that was all.
    bool playBatch();
    void prepare(midi::FrontHalf& front, int channel);

    Synth& synth_;
    const NoteLoad load_;
    const int polyphony_;
    int played_ = 0;
    int voices_ = 0;
    int lowestChannel_ = kMaxChannels;
};

}  // namespace tutti::engine
