#pragma once

#include <bitset>

#include "hosts/plugin/window/session.h"

namespace tutti::window {

/// All 128 keys, with the chosen preset's range and keyswitches and the notes that sound. The pointer plays
/// it, and so do two rows of the computer's keyboard.
class Piano {
public:
    static constexpr const char* kName = "Keyboard";
    static constexpr float kHeight = 78;

    /// It takes the letters that are left, so it comes after all that may be typed in.
    void show(Ui& ui, Session& session, const Rect& rect);

    static Rect placeOf(const Rect& piano, int key) noexcept;

private:
    void followLetters(Ui& ui, Session& session);

    /// The key that the A plays.
    int lowestLetter_ = 60;
};

}  // namespace tutti::window
