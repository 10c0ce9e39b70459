#include "midi/playback/loop_start.h"

#include <utility>

namespace tutti::midi {

void LoopStart::reserve(const Score& score) {
    cursor_.reserve(score);
    if (score.loop) {
        now_.resize(kMaxChannels);
        atStart_.resize(kMaxChannels);
    }
}

void LoopStart::forget() noexcept {
    std::fill_n(now_.begin(), channels_, Values{});
    std::fill_n(atStart_.begin(), std::exchange(channels_, 0), Values{});
    marked_ = false;
}

void LoopStart::follow(const Event& event) noexcept {
    if (event.kind < Kind::Controller || event.kind > Kind::PitchBend) {
        return;
    }
    channels_ = std::max(channels_, event.channel + 1);
    const int control = event.kind == Kind::Controller        ? event.number
                        : event.kind == Kind::Program         ? kProgram
                        : event.kind == Kind::ChannelPressure ? kPressure
                                                              : kBend;
    now_[event.channel][control] =
        static_cast<std::uint16_t>(1 + (control == kProgram ? event.number : static_cast<int>(event.value)));
}

void LoopStart::mark(const Cursor& cursor) noexcept {
    cursor_ = cursor;
    std::copy_n(now_.begin(), channels_, atStart_.begin());
    marked_ = true;
}

std::optional<Event> LoopStart::undoing(int channel, int control) const noexcept {
    const Values& now = now_[channel];
    const Values& start = atStart_[channel];
    const bool newBank = now[cc::kBankMsb] != start[cc::kBankMsb] || now[cc::kBankLsb] != start[cc::kBankLsb];

    if ((control < kProgram && actsOnce(control)) ||
        (now[control] == start[control] && (control != kProgram || !newBank))) {
        return std::nullopt;
    }
    // Of what the song had not sent by then, only a performance is undone. Its mix is often set inside the
    // loop.
    int value = start[control] - 1;
    if (value < 0) {
        const bool rests = control == cc::kModulation || control == kPressure ||
                           (control >= cc::kSustain && control <= cc::kLegato);
        if (!rests && control != cc::kExpression && control != kBend) {
            return std::nullopt;
        }
        value = rests ? 0 : control == kBend ? cc::kWideCentre : kHighestValue;
    }
    return control < kProgram ? Event::of(Kind::Controller, channel, control, value)
           : control == kProgram
               ? Event::of(Kind::Program, channel, value)
               : Event::of(control == kPressure ? Kind::ChannelPressure : Kind::PitchBend, channel, 0, value);
}

}  // namespace tutti::midi
