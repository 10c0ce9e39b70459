#pragma once

#include <doctest/doctest.h>

#include "tests/engine/offline.h"
#include "tests/support/near.h"
#include "tests/support/noise.h"
#include "tests/support/sound_file.h"

namespace tutti::test {

/// With `a.wav`, three seconds of 441 Hz, and `n.wav`, as much noise.
class SfzFolder : public TempFolder {
public:
    SfzFolder() {
        writeSoundFile(*this / "a.wav", {{.left = sineFrames(441, 3 * 44100)}});
        writeSoundFile(*this / "n.wav", {{.left = noise(3 * 44100, 0.1F)}});
    }

    std::shared_ptr<const banks::Bank> open(const std::string& text) const {
        return banks::Bank::open(write("a.sfz", text));
    }

    /// The regions play `a.wav` on key 69 unless they say otherwise. It must open without a warning.
    engine::RenderJob job(const std::string& text, const SongBuilder& song) const {
        engine::RenderJob made = jobFor(song);
        made.banks = {{open("sample=a.wav pitch_keycenter=69 " + text)}};
        made.excerpt.duration = 2;
        for (const std::string& warning : made.banks[0].bank->warnings()) {
            FAIL_CHECK(warning);
        }
        return made;
    }

    Sound play(const std::string& text, const SongBuilder& song = SongBuilder().note(69, 1)) const {
        return render(job(text, song));
    }
};

/// Above 441 Hz, or -9999 for silence.
inline double centsIn(const Sound& sound, double from = 0.1, double to = 0.4) {
    return sound.level(from, to) < -100 ? -9999 : centsBetween(441, sound.pitch(from, to));
}

}  // namespace tutti::test
