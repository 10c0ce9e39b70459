// How the regions of an SFZ sound.
#include <sndfile.h>

#include "tests/engine/sfz_folder.h"
#include "tests/support/dls_builder.h"

namespace tutti::test {
namespace {

SongBuilder held(int key = 69, int velocity = 127) {
    return SongBuilder().note(key, 1, velocity);
}

SongBuilder heldWith(int controller, int value) {
    return SongBuilder().controller(controller, value).note(69, 1);
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: a plain region is its sample, from its frame, at the channel's volume") {
    const Sound sound =
        play("<region> sample=n.wav pan=-100", SongBuilder().controller(7, 127).atTick(1001).note(69, 1));
    const std::vector<float> frames = noise(3 * 44100, 0.1F);
    CHECK(sound.left[1000] == 0);
    for (const int frame : {0, 1, 63, 20000}) {
        CHECK(sound.left[1001 + frame] == Near{frames[frame], 1e-4});
    }
    CHECK(play("<region> sample=n.wav offset=500 pan=-100",
               SongBuilder().controller(7, 127).atTick(9).note(69, 1))
              .left[9] == Near{frames[500], 1e-4});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: pitch") {
    CHECK(centsIn(play("<region> transpose=2 tune=-50 group_tune=10", held(72))) == Near{460, 0.5});
    CHECK(centsIn(play("<region> pitch_keytrack=-50", held(73))) == Near{-200, 0.5});
    CHECK(centsIn(play("<region> pitch_veltrack=1270", held(69, 50))) == Near{500, 0.5});
    const auto bent = [&](const char* text, int wheel) {
        return centsIn(play(text, SongBuilder().rpn(0, 0, 7).bend(wheel).note(69, 1)));
    };
    CHECK(bent("<region>", 16383) == Near{700, 0.5});
    CHECK(bent("<region> bend_up=-1200", 16383) == Near{-1200, 0.5});
    CHECK(bent("<region> bend_up=-1200", 0) == Near{-200, 0.5});
    CHECK(bent("<region> bend_down=-1000 bend_step=300", 4096) == Near{-300, 0.5});
    CHECK(centsIn(play("<region> sample=*sine pitch_keycenter=60", held(69))) ==
          Near{centsBetween(441, 440), 0.1});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: level") {
    const double full = play("<region>").level(0.1, 0.9);
    const auto gain = [&](const std::string& text, const SongBuilder& song = held()) {
        return play(text, song).level(0.1, 0.9) - full;
    };
    CHECK(gain("<region> volume=12 master_volume=-3 amplitude=50") == Near{2.98, 0.05});
    CHECK(gain("<region>", held(69, 64)) == Near{-11.9, 0.05});
    CHECK(gain("<region> amp_veltrack=0", held(69, 1)) == Near{0, 0.01});
    CHECK(gain("<region> amp_veltrack=-100", held(69, 63)) == Near{-11.9, 0.05});
    CHECK(gain("<region> amp_velcurve_20=0.5 amp_velcurve_40=0.7", held(69, 30)) ==
          Near{decibels(0.6), 0.05});
    CHECK(gain("<region> amp_keytrack=-1 amp_keycenter=63") == Near{-6, 0.05});
    CHECK(gain("<region> xfin_locc1=0 xfin_hicc1=100", heldWith(1, 25)) == Near{-6.02, 0.05});
    CHECK(gain("<region> xfout_lokey=66 xfout_hikey=70 xf_keycurve=gain") == Near{-12.04, 0.05});
    CHECK(gain("<region> xfin_lovel=127 xfin_hivel=127 xfout_locc1=0 xfout_hicc1=0") == Near{0, 0.01});
    // Volume acts once, whether the instrument or the channel sees to it.
    CHECK(gain("<region>", heldWith(7, 50)) == Near{-12.04, 0.05});
    CHECK(gain("<region> amplitude_oncc7=100 amplitude_curvecc7=4", heldWith(7, 50)) == Near{-12.04, 0.05});
}

TEST_CASE_FIXTURE(SfzFolder,
                  "SFZ: controllers start where the file says, and move a note along their curves") {
    const std::string text =
        "<control> set_hdcc20=0.5 set_cc74=127 <region> tune_oncc20=1000 tune_curvecc20=9 tune_oncc74=100 "
        "tune_oncc122=254 "
        "<curve> curve_index=9 v000=1 v063=0.2 v064=0.2 v127=-1";
    CHECK(centsIn(play(text)) == Near{300, 0.5});
    const Sound moved = play(text, held().at(0.5).controller(20, 0).controller(74, 0).controller(122, 50));
    CHECK(centsIn(moved, 0.6, 0.9) == Near{1100, 0.5});
    CHECK(centsIn(play(text, SongBuilder().controller(20, 127).controller(121, 0).note(69, 1))) ==
          Near{300, 0.5});
    for (const std::string undefined : {"8", "200"}) {
        CHECK(centsIn(play(
                  "<region> tune_oncc1=1270 tune_curvecc1=" + undefined + " <curve> curve_index=9 v127=0",
                  heldWith(1, 50))) == Near{500, 0.5});
    }
    CHECK(centsIn(play("<region> pitch_oncc1=1270 pitch_stepcc1=400", heldWith(1, 100))) == Near{800, 0.5});
    CHECK(centsIn(play("<region> pitch_oncc129=127 pitch_oncc130=1270",
                       held().at(0.01).pressure(30).keyPressure(69, 20))) == Near{230, 0.5});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: the sides of a stereo sample follow width, position and pan") {
    writeSoundFile(*this / "s.wav", {{44100, sineFrames(441, 44100), sineFrames(882, 44100)}});
    const double side = play("<region> pan=-100").tone(441, 0.1, 0.5);
    const auto onLeft = [&](const std::string& text, double hertz) {
        return play("<region> sample=s.wav " + text).tone(hertz, 0.1, 0.5) - side;
    };
    CHECK(onLeft("", 441) == Near{0, 0.01});
    CHECK(onLeft("", 882) < -90);
    CHECK(onLeft("width=-100", 882) == Near{0, 0.01});
    CHECK(onLeft("width=0", 882) == Near{-3.01, 0.01});
    CHECK(onLeft("width=0 position=100", 441) < -90);
    CHECK(onLeft("pan=-100", 441) == Near{3.01, 0.01});
    CHECK(onLeft("pan=50", 441) == Near{-5.33, 0.02});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: filters and equalizers") {
    const double full = play("<region>").level(0.3, 0.9);
    const auto gain = [&](const std::string& text, const SongBuilder& song = held()) {
        return play("<region> " + text, song).level(0.3, 0.9) - full;
    };
    // At the cutoff, and two octaves above it.
    for (const auto& [type, at, above] : {std::tuple{"lpf_2p", -3.0, -24.1},
                                          {"hpf_2p", -3.0, 0.0},
                                          {"lpf_1p", -3.0, -12.3},
                                          {"hpf_1p", -3.0, -0.3},
                                          {"bpf_2p", 0.0, -9.0}}) {
        CAPTURE(type);
        CHECK(gain(std::string("cutoff=441 fil_type=") + type) == Near{at, 0.1});
        CHECK(gain(std::string("cutoff=110.25 fil_type=") + type) == Near{above, 0.1});
    }
    CHECK(gain("cutoff=441 fil_type=brf_2p") < -60);
    CHECK(play("<region> cutoff=441 resonance=40").level(1.05, 2) < -100);
    CHECK(gain("cutoff=441 resonance=12") == Near{9, 0.1});
    CHECK(gain("cutoff=110.25 fil_keytrack=100 fil_keycenter=57 fil_veltrack=1200") == Near{-3, 0.1});
    CHECK(gain("eq1_freq=441 eq1_gain=6 eq2_freq=441 eq2_gain=-24 eq3_freq=41 eq3_vel2freq=400 eq3_gain=3") ==
          Near{-15, 0.1});
    CHECK(gain("eq2_freq=882 eq2_bw=2 eq2_gain=12") == Near{6, 0.1});
    CHECK(gain("eq1_freq=441 eq1_gaincc20=-12", held().at(0.2).controller(20, 127)) == Near{-12, 0.1});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: three envelopes and three LFOs work at once") {
    const double full = play("<region>").level(0.1, 0.9);
    const Sound shaped = play(
        "<region> delay=0.05 ampeg_delay=0.05 ampeg_start=50 ampeg_attack=0.2 ampeg_hold=0.1 ampeg_decay=1 "
        "ampeg_sustain=25 ampeg_release=2");
    CHECK(shaped.level(0, 0.099) < -150);
    CHECK(shaped.level(0.19, 0.21) - full == Near{decibels(0.75), 0.1});
    CHECK(shaped.level(0.44, 0.46) - full == Near{-4.8, 0.2});
    CHECK(shaped.level(0.7, 0.9) - full == Near{-12.04, 0.1});
    CHECK(shaped.level(1.24, 1.26) - full == Near{-24.04, 0.2});

    const std::string gliding = " pitcheg_depth=1200 pitcheg_attack=0.4 pitcheg_decay=0.2 pitcheg_sustain=50";
    for (const std::string filter : {"", " cutoff=4000 fileg_depth=1200"}) {
        const Sound sound = play(("<region>" + gliding).append(filter));
        CHECK(centsIn(sound, 0.08, 0.12) == Near{300, 15});
        CHECK(centsIn(sound, 0.48, 0.52) == Near{900, 15});
        CHECK(centsIn(sound, 0.7, 0.9) == Near{600, 0.5});
    }
    CHECK(play("<region> cutoff=110.25 fileg_vel2depth=4800 fileg_sustain=50").level(0.3, 0.9) - full ==
          Near{-3, 0.1});

    // Each is at its top a quarter of a second after its delay.
    const std::string tremolo = "<region> amplfo_freq=1 amplfo_depth=6 ";
    CHECK(play(tremolo).level(0.24, 0.26) - full == Near{6, 0.2});
    CHECK(play(tremolo + "amplfo_delay=0.25 amplfo_fade=0.5").level(0.49, 0.51) - full == Near{3, 0.2});
    CHECK(play(tremolo + "cutoff=110.25 fillfo_freq=1 fillfo_depth=2400").level(0.245, 0.255) - full ==
          Near{3, 0.5});
    CHECK(centsIn(play(tremolo + "pitchlfo_freqcc1=1 pitchlfo_depth=100", heldWith(1, 127)), 0.23, 0.27) ==
          Near{98, 5});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: a sounding envelope follows its controllers only if it is dynamic") {
    const SongBuilder song = held().at(0.5).controller(20, 127);
    CHECK(play("<region> ampeg_release_oncc20=5", song).level(1.2, 1.3) < -150);
    CHECK(play("<region> ampeg_release_oncc20=5 ampeg_dynamic=1", song).level(1.2, 1.3) > -30);
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: loops, counts and ends") {
    writeSoundFile(*this / "l.wav", {.sound = {.left = sineFrames(441, 8820)}, .loop = {{1000, 3000}}});
    const auto lasts = [&](const std::string& text, double note = 1) {
        const Sound sound = play("<region> ampeg_release=100 " + text, SongBuilder().note(69, note));
        return static_cast<double>(sound.left.rend() - std::find_if(sound.left.rbegin(), sound.left.rend(),
                                                                    [](float x) { return x != 0; })) /
               44100;
    };
    CHECK(lasts("sample=l.wav") == 2);
    CHECK(play("<region> sample=l.wav").strongestBesides(441, 0.1, 0.9) < -90);
    CHECK(centsIn(play("<region> sample=l.wav pitch_keycenter=sample")) == Near{1200, 0.5});
    CHECK(lasts("sample=l.wav loop_mode=no_loop") == Near{0.2, 0.001});
    CHECK(lasts("sample=l.wav end=2204") == Near{0.05, 0.001});
    CHECK(lasts("sample=l.wav loop_mode=loop_sustain") == Near{1.155, 0.025});
    CHECK(lasts("sample=l.wav count=3 ampeg_release=0", 0.01) == Near{0.6, 0.001});
    CHECK(lasts("sample=l.wav loop_count=2") == Near{0.2 + 4000 / 44100.0, 0.001});
    CHECK(lasts("end=22049 loop_mode=one_shot ampeg_release=0", 0.01) == Near{0.5, 0.001});
    CHECK(lasts("end=4409 loop_start=100 loop_end=299") == Near{2, 0.001});
    CHECK(play("<region> loop_start=100 loop_end=299").strongestBesides(441, 0.1, 0.9) < -90);
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: samples of every type and depth play alike, and 24 bits are kept") {
    const Sound expected = play("<region>");
    for (const auto& [format, error] : {std::pair{SF_FORMAT_WAV | SF_FORMAT_PCM_U8, 0.005},
                                        {SF_FORMAT_WAVEX | SF_FORMAT_PCM_32, 1e-4},
                                        {SF_FORMAT_WAV | SF_FORMAT_FLOAT, 1e-4},
                                        {SF_FORMAT_FLAC | SF_FORMAT_PCM_24, 1e-4},
                                        {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 1e-4},
                                        {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0.02}}) {
        CAPTURE(format);
        writeSoundFile(*this / "any", {{.left = sineFrames(441, 3 * 44100)}, format});
        CHECK(largestDifference(play("<region> sample=any"), expected) < error);
    }
    writeSoundFile(*this / "faint.flac",
                   {{48000, sineFrames(441, 96000, 1e-5, 48000)}, SF_FORMAT_FLAC | SF_FORMAT_PCM_24});
    CHECK(play("<region> sample=faint.flac").tone(441, 0.1, 0.9) - expected.tone(441, 0.1, 0.9) ==
          Near{decibels(2e-5), 0.1});
}

TEST_CASE_FIXTURE(SfzFolder, "SFZ: FLAC and Ogg files bring their loops") {
    const auto frames = sineFrames(441, 8820);
    for (const int format : {SF_FORMAT_FLAC | SF_FORMAT_PCM_16, SF_FORMAT_OGG | SF_FORMAT_VORBIS}) {
        SF_INFO info{.samplerate = 44100, .channels = 1, .format = format};
        SNDFILE* file = sf_open((*this / "tagged").c_str(), SFM_WRITE, &info);
        sf_set_string(file, SF_STR_COMMENT, "LOOPSTART=1000 LoopLength=2000");
        sf_writef_float(file, frames.data(), std::ssize(frames));
        sf_close(file);
        CHECK(play("<region> sample=tagged").strongestBesides(441, 0.3, 0.9) < -50);
        CHECK(centsIn(play("<region> sample=tagged"), 0.5, 0.9) == Near{0, 0.5});
    }

    writeSoundFile(*this / "kept.flac",
                   {{.left = frames}, SF_FORMAT_FLAC | SF_FORMAT_PCM_16, {{1000, 3000}}});
    CHECK(play("<region> sample=kept.flac").strongestBesides(441, 0.3, 0.9) < -90);
    CHECK(centsIn(play("<region> sample=kept.flac"), 0.5, 0.9) == Near{0, 0.5});
}

}  // namespace
}  // namespace tutti::test
