#pragma once

#include <array>
#include <vector>

#include "midi/front/parameter_numbers.h"
#include "midi/song/cursor.h"

namespace tutti::midi {

/// A song as it stood at the start of its loop, so that each pass begins as the first did.
class LoopStart {
public:
    /// [allocates] Makes room for a song that has a loop.
    void reserve(const Score& score);
    /// For a song that begins.
    void forget() noexcept;

    /// Takes note of an event of the song. Call mark() before the first of the loop.
    void follow(const Event& event) noexcept;
    bool isMarked() const noexcept { return marked_; }
    void mark(const Cursor& cursor) noexcept;

    /// Calls `send(const Event&)` with what undoes the changes since, and returns where to go on.
    const Cursor& restore(auto send) noexcept {
        for (int channel = 0; channel < channels_; ++channel) {
            for (int control = 0; control < kControls; ++control) {
                if (const std::optional<Event> event = undoing(channel, control)) {
                    send(*event);
                }
            }
            now_[channel] = atStart_[channel];
        }
        return cursor_;
    }

private:
    /// These follow the controllers.
    static constexpr int kProgram = 128, kPressure = 129, kBend = 130, kControls = 131;
    /// 1 more than each value, or 0 for one that has not been sent.
    using Values = std::array<std::uint16_t, kControls>;

    std::optional<Event> undoing(int channel, int control) const noexcept;

    Cursor cursor_;
    std::vector<Values> now_;
    std::vector<Values> atStart_;
    /// Channels from here on have been sent nothing.
    int channels_ = 0;
    bool marked_ = false;
};

}  // namespace tutti::midi
