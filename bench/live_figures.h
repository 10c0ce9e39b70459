// What the benchmarks of live playing share.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <random>
#include <vector>

namespace tutti::bench {

inline constexpr const char* kSmallBank = "/usr/share/sounds/sf2/TimGM6mb.sf2";
/// 148 MB, from Debian's fluid-soundfont-gm.
inline constexpr const char* kLargeBank = "/usr/share/sounds/sf2/FluidR3_GM.sf2";

/// An endless, repeatable stream of MIDI on eight channels of sustained sounds. It keeps 300 keys down. Of
/// ten messages two start a note, two end one, and six move a controller, the bend or the pressure.
class EventStorm {
public:
    using Message = std::array<std::uint8_t, 3>;
    static constexpr int kChannels = 8;
    /// Organs, strings, a choir and pads.
    static constexpr std::array<std::uint8_t, kChannels> kPrograms{16, 19, 48, 49, 50, 52, 89, 91};

    Message next() {
        const auto turn = turn_++ % 10;
        const int channel = below(kChannels);
        if (turn % 5 == 0) {
            held_.push_back(message(0x90 + channel, 36 + below(60), 40 + below(88)));
            return held_.back();
        }
        if (turn % 5 == 1 && held_.size() > 300) {
            const Message oldest = held_.front();
            held_.pop_front();
            return message(oldest[0] - 0x10, oldest[1], 0);
        }
        constexpr std::array kControllers{1, 7, 10, 11};
        return turn == 2   ? message(0xE0 + channel, below(128), below(128))
               : turn == 7 ? message(0xA0 + channel, 36 + below(60), below(128))
                           : message(0xB0 + channel, kControllers[below(4)], 64 + below(64));
    }

    /// The releases of the keys that are down.
    std::vector<Message> finish() {
        std::vector<Message> releases;
        for (; !held_.empty(); held_.pop_front()) {
            releases.push_back(message(held_.front()[0] - 0x10, held_.front()[1], 0));
        }
        return releases;
    }

private:
    static Message message(int status, int first, int second) {
        return {static_cast<std::uint8_t>(status), static_cast<std::uint8_t>(first),
                static_cast<std::uint8_t>(second)};
    }
    int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }

    std::minstd_rand random_;
    std::uint64_t turn_ = 0;
    std::deque<Message> held_;
};

}  // namespace tutti::bench
