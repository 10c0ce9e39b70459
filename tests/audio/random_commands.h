#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "tests/audio/voice_rig.h"

namespace tutti::test {

/// Commands that use every feature of the voice, in order of frame.
class RandomCommands {
public:
    RandomCommands(unsigned seed, int voices, int frames) : random_(seed) {
        for (int slot = 0; slot < voices; ++slot) {
            addVoice({static_cast<std::uint32_t>(slot), 1}, frames);
        }
        commands.push_back({frames / 3, SetGain{{0.5F, 0.4F}}});
        // A stable sort. Clang warns of the one in g++ 12's library.
        for (auto next = commands.begin(); next != commands.end(); ++next) {
            std::rotate(std::ranges::upper_bound(commands.begin(), next, next->frame, {}, &Command::frame),
                        next, next + 1);
        }
    }

    std::vector<Command> commands;

private:
    float real(float low, float high) { return std::uniform_real_distribution<float>(low, high)(random_); }
    int whole(int low, int high) { return std::uniform_int_distribution<int>(low, high)(random_); }
    float often(float usual, float low, float high) { return whole(0, 1) == 0 ? usual : real(low, high); }

    EnvelopeParams envelope() {
        return {often(kShortestTime, -12000, -6000),
                real(-12000, -5000),
                often(kShortestTime, -12000, -6000),
                real(-9000, 0),
                real(0, 1.1F),
                real(-9000, -2000)};
    }

    VoiceExtras extras() {
        const auto band = [&] {
            return VoiceExtras::Band{real(100, 8000), real(0.3F, 3), often(0, -12, 12)};
        };
        VoiceExtras made{envelope(),
                         often(0, -600, 600),
                         {real(-12000, -6000), real(-1200, 3000)},
                         often(0, -1200, 1200),
                         often(0, 0, 0.1F),
                         often(0, 0, 0.1F),
                         often(0, 0, 0.1F),
                         {band(), band(), band()},
                         whole(0, 3)};
        made.pitchEnvelope.sustainDrop = std::min(made.pitchEnvelope.sustainDrop, 1.0F);
        return made;
    }

    VoiceParams plainParams() {
        VoiceParams p{often(real(-1200, 1100), -4000, 6000),
                      often(0, -200, 200),
                      often(0, -200, 200),
                      often(0, -600, 600),
                      often(13500, 1500, 13500),
                      often(0, 0, 200),
                      often(0, -2400, 2400),
                      often(0, -2400, 2400),
                      real(0, 200),
                      often(0, -60, 60),
                      real(-1, 1),
                      often(0, -60, 60),
                      often(1, 0, 1),
                      {often(0, 0, 1), often(0, 0, 1), often(0, 0, 1)},
                      envelope(),
                      envelope(),
                      {real(-12000, -6000), real(-1200, 4500)},
                      {real(-12000, -6000), real(-1200, 4500)}};
        p.volumeEnvelope.sustainDrop = std::min(p.volumeEnvelope.sustainDrop, 1.0F);
        p.modEnvelope.sustainDrop = std::min(p.modEnvelope.sustainDrop, 1.0F);
        return p;
    }

    void addVoice(VoiceHandle voice, int frames) {
        SampleWindow region = sample_.window(static_cast<LoopMode>(whole(0, 2)), whole(0, 3) == 0);
        region.start = whole(0, 1) * whole(0, 500);
        region.loopStart = whole(0, 1) * whole(0, 1000);
        region.loopEnd = whole(0, 1) == 0 ? region.loopStart + whole(1, 200) : region.end;
        const auto mode =
            whole(0, 1) == 0 ? Interpolation::FourPoint : static_cast<Interpolation>(whole(0, 3));
        Frame frame = whole(0, frames / 2);
        const Glide glide{often(0, -500, 500), whole(0, 3000)};
        // Every fourth voice is as an SFZ's, so that some groups have such voices and others none.
        const bool extended = voice.slot % 4 == 0 && voice.slot < 40;
        const auto filter = extended ? static_cast<FilterType>(whole(1, 7)) : FilterType::SoundFont;
        const auto params = [&] {
            VoiceParams made = plainParams();
            made.filter = filter;
            made.straightAttack = extended;
            made.volumeEnvelope.start = extended ? often(0, 0, 1) : 0;
            return made;
        };
        commands.push_back({frame, StartVoice{voice, region, params(), glide, mode,
                                              static_cast<std::uint8_t>(whole(0, 3))}});
        for (const Frame at : {frame, frame + whole(1, 300)}) {
            if (extended) {
                commands.push_back({at, ExtendVoice{voice, extras()}});
            }
        }
        for (int i = whole(0, 3); i > 0; --i) {
            frame += whole(0, 1) * whole(0, frames / 8);
            commands.push_back(whole(0, 2) > 0
                                   ? Command{frame, UpdateVoice{voice, params()}}
                                   : Command{frame, LegatoVoice{voice, params(), glide, 60, true}});
        }
        frame += whole(0, 1) == 0 ? whole(0, 100) : whole(0, frames / 4);
        commands.push_back({frame, ReleaseVoice{voice}});
        if (whole(0, 2) == 0) {
            commands.push_back({frame + whole(0, 100), FadeVoice{voice, -8000, extended ? 2.0F : 0}});
        }
    }

    std::mt19937 random_;
    RawSample sample_{6000,
                      [](int i) { return 0.5 * std::sin(i * 0.05) + 0.3 * std::sin(i * (0.4 + i * 1e-4)); }};
};

}  // namespace tutti::test
