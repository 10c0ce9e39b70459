#pragma once

#include <memory>
#include <vector>

#include "engine/api/synth_handle.h"
#include "engine/live/render_gate.h"
#include "hosts/fluidsynth/font_stack.h"
#include "hosts/fluidsynth/settings.h"
#include "hosts/fluidsynth/voices.h"

/// A synthesizer of Tutti's at any pace, and what FluidSynth's interface adds to one. Players, sequencers and
/// drivers keep it alive, so all can be deleted in any order.
struct FluidSynth : std::enable_shared_from_this<FluidSynth> {
    /// As the settings of the same names were at its start.
    struct Layout {
        int midiChannels = 16;
        int audioChannels = 1;
        int audioGroups = 1;
        int effectGroups = 1;

        /// Tutti's outputs: one for each pair of an audio group and an effects group that a channel can have.
        int outputs() const noexcept;
    };

    explicit FluidSynth(FluidSettings& from);

    bool has(int channel) const noexcept { return channel >= 0 && channel < layout.midiChannels; }
    /// Clamps the value.
    void set(tutti::engine::Param id, double value, int group = tutti::kEveryGroup);
    /// Rendering is silent meanwhile.
    void setSampleRate(double sampleRate);

    const std::shared_ptr<FluidSettings> settings;
    const Layout layout;
    /// For the C interface, and for what that does not have.
    tutti_synth core;
    tutti::engine::Synth& engine = core.synth;

    // These are guarded by the engine's mutex, which rendering only tries.
    tutti::fluid::FontStack fonts{*this};
    tutti::fluid::VoicePool voices{*this};
    /// The one whose songs are in the playlist.
    FluidPlayer* player = nullptr;
    /// Where the walk over the tunings goes on: 128 * bank + program.
    int nextTuning = 0;

    tutti::engine::RenderGate gate;
    /// The rendering thread's: a piece of each output's dry sound, reverb and chorus.
    std::vector<float> scratch;
    std::vector<float*> scratchChannels;

    /// The program's share.
    std::shared_ptr<FluidSynth> self;
};

namespace tutti::fluid {

/// The frames that FluidSynth::scratch holds.
inline constexpr int kPieceFrames = 1024;

inline bool hasChannel(const FluidSynth* synth, int channel) noexcept {
    return synth != nullptr && synth->has(channel);
}

/// For tutti_cancel(): each object that has timers tags them with its address.
inline std::uint64_t tagOf(const void* owner) noexcept {
    return reinterpret_cast<std::uintptr_t>(owner);
}

inline std::vector<std::shared_ptr<FluidSynth>> stillAlive(
    std::span<const std::weak_ptr<FluidSynth>> synths) {
    std::vector<std::shared_ptr<FluidSynth>> alive;
    for (const std::weak_ptr<FluidSynth>& each : synths) {
        if (std::shared_ptr<FluidSynth> synth = each.lock()) {
            alive.push_back(std::move(synth));
        }
    }
    return alive;
}

/// [real-time safe] Adds each audio channel to a pair of these, and each group's effects to the pair of its
/// number.
void addOutputs(FluidSynth& synth, std::span<float* const> channels, int frames) noexcept;
/// Sends an event for a channel that the synthesizer has, and returns whether anything could answer it.
int sendToChannel(FluidSynth* synth, const tutti_event& event) noexcept;

}  // namespace tutti::fluid
