#pragma once

#include <array>
#include <vector>

#include "base/units.h"
#include "midi/playback/holding.h"

namespace tutti::midi {

/// The keys and pedals that a song holds down. Knowing them, the player can let go of its own and
/// leave a keyboard's alone. Each `send` is called as `send(const Event&)`.
class HeldNotes {
public:
    /// [allocates]
    HeldNotes() : channels_(kMaxChannels) {}

    /// Takes note of a message of the song.
    void follow(const Event& event) noexcept;
    void forgetKeys() noexcept;
    void forgetAll() noexcept;

    /// Sends what releases the keys, and unless they are to stay lifts the pedals.
    template <class Send>
    void letGo(Send send, bool pedalsStay = false) const noexcept {
        forEach([&](Event event, const Held& held) {
            if (pedalsStay && event.kind == Kind::Controller) {
                return;
            }
            event.kind = event.kind == Kind::NoteOn ? Kind::NoteOff : event.kind;
            for (int left = held.presses; left > 0; --left) {
                send(event);
            }
        });
    }

    /// Sends what puts them down again.
    template <class Send>
    void press(Send send) const noexcept {
        forEach([&](Event event, const Held& held) {
            event.value = held.value;
            if (held.value > 0) {
                send(event);
            }
        });
    }

private:
    struct Held {
        /// How many releases it is owed. A key may be struck again before it is released.
        std::uint8_t presses = 0;
        /// Its velocity or position; 0 if it is not to be pressed again.
        float value = 0;
    };
    struct Channel {
        std::array<Held, cc::kPedals.size()> pedals{};
        std::array<Held, 128> keys{};
    };

    template <class Visit>
    void forEach(Visit visit) const noexcept {
        for (int index = 0; index < channelsInUse_; ++index) {
            const Channel& channel = channels_[index];
            const auto visitHeld = [&](Kind kind, std::uint8_t number, const Held& held) {
                if (held.presses > 0) {
                    visit(Event{kind, static_cast<std::uint8_t>(index), number}, held);
                }
            };
            for (std::size_t pedal = 0; pedal < channel.pedals.size(); ++pedal) {
                visitHeld(Kind::Controller, cc::kPedals[pedal], channel.pedals[pedal]);
            }
            for (std::size_t key = 0; key < channel.keys.size(); ++key) {
                visitHeld(Kind::NoteOn, static_cast<std::uint8_t>(key), channel.keys[key]);
            }
        }
    }

    void followController(const Event& event) noexcept;
    void followReset(int firstChannel) noexcept;
    static void withdraw(std::span<Held> controls) noexcept;

    std::vector<Channel> channels_;
    /// Channels from here on hold nothing.
    int channelsInUse_ = 0;
};

}  // namespace tutti::midi
