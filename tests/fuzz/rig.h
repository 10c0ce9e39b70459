#pragma once

#include <bitset>
#include <optional>

#include "engine/synth/synth.h"
#include "hosts/osc/control/surface.h"
#include "tests/fuzz/fixtures.h"
#include "tests/fuzz/promises.h"

namespace tutti::test::fuzz {

inline std::string_view textOf(Input input) {
    return test::textOf(std::as_bytes(input));
}

/// Whether this is among about one input in `count`. Choices that go by it leave every byte to the format,
/// and a finding still repeats. Always true if `thorough` is set.
bool isOneIn(std::size_t count, Input input);

/// Few voices at a low rate.
engine::Settings smallSettings();

/// A synthesizer with sharedBank(), whose output is checked. To build one takes as long as a hundred inputs,
/// so it is kept, and put back as it was between them.
class Rig final : private engine::Listener {
public:
    /// As new. The input picks the instruction set and the interpolation.
    static Rig& forSound(Input input);
    /// As new, with shortSong() waiting in the player.
    static Rig& forCommands();

    explicit Rig(audio::Target target);
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;
    ~Rig() override;

    engine::Synth& synth() { return *synth_; }
    osc::ControlSurface& surface();

    void send(midi::Kind kind, int channel, int number, int value, Frame delay = 0);
    void render(int frames);
    /// Silences the synthesizer and requires that both halves get all their voices back.
    Noise finish();

private:
    void onEvent(Frame frame, const midi::Event& event) noexcept override;
    void onParameter(engine::Param id, double before, double after) noexcept override;

    void build();
    void putBack();

    engine::Settings settings_ = smallSettings();
    std::optional<engine::Synth> synth_;
    std::optional<osc::ControlSurface> surface_;

    // What the last input has touched. To put back all would take longer than the input.
    std::bitset<kMaxChannels / midi::kPortChannels> ports_;
    std::bitset<engine::kParamCount> changed_;
    bool tookCommands_ = false;
    Noise noise_ = 0;
};

}  // namespace tutti::test::fuzz
