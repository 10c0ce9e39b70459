#pragma once

#include <travesty/audio_processor.h>

#include "hosts/plugin/instance.h"

namespace tutti::vst3 {

/// Plays a block's notes and parameter changes in one order. VST3 brings them in separate lists, and so loses
/// the order of the messages of one frame. This takes the one that songs nearly always have.
class BlockEvents {
public:
    explicit BlockEvents(plugin::Instance& instance) : instance_(instance) { changes_.reserve(kMostChanges); }

    /// [real-time safe]
    void play(plugin::Core& core, const v3_process_data& block) noexcept;

private:
    /// In a block. Beyond that, only the last of each parameter is played.
    static constexpr std::size_t kMostChanges = 16384;

    struct Change {
        std::int32_t offset = 0;
        /// How many of the same parameter come before it on its frame.
        std::int32_t repeat = 0;
        std::int32_t rank = 0;
        std::int32_t arrival = 0;
        v3_param_id id = 0;
        double position = 0;

        auto operator<=>(const Change&) const = default;
    };

    void gather(v3_param_changes** parameters) noexcept;
    void playChangesBefore(plugin::Core& core, std::int64_t offset) noexcept;

    plugin::Instance& instance_;
    std::vector<Change> changes_;
    std::size_t played_ = 0;
};

}  // namespace tutti::vst3
