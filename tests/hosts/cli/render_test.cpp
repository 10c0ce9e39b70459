#include <sndfile.h>

#include "tests/hosts/cli/workspace.h"
#include "tests/support/dls_builder.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

using banks::Gen;
using doctest::Contains;

/// Three channels, one of them on a second port, with both effects.
Bytes trio() {
    SongBuilder song;
    song.controller(91, 127).note(57, 0.3).channel(2).controller(93, 127).at(0.1).note(69, 0.3);
    return song.newTrack().port(1).at(0.2).note(81, 0.3).bytes();
}

Sound sumOf(const Workspace& here, std::initializer_list<const char*> files) {
    Sound sum;
    for (const char* file : files) {
        const Sound part = here.sound(file);
        sum.left.resize(part.left.size());
        sum.right.resize(part.left.size());
        for (std::size_t i = 0; i < part.left.size(); ++i) {
            sum.left[i] += part.left[i];
            sum.right[i] += part.right[i];
        }
    }
    return sum;
}

double peakLevel(const Sound& sound) {
    const std::vector<float> silence(sound.left.size());
    return decibels(largestDifference(sound, {sound.rate, silence, silence}));
}

TEST_CASE_FIXTURE(Workspace, "a song alone becomes a 16-bit WAV file with the system's bank, and one line") {
    const Finished finished = expect("tutti render song.mid", 0);
    CHECK(finished.output.empty());
    CHECK(finished.errors.starts_with("song.wav: 0:01.0, peak -"));
    CHECK(finished.errors.c_str() == Contains("dBFS, 1 voice at most, "));
    CHECK(finished.errors.find('\n') == finished.errors.size() - 1);
    const SoundFile file = readSoundFile(*this / "song.wav");
    CHECK(file.format == (int{SF_FORMAT_WAV} | SF_FORMAT_PCM_16));
    CHECK(file.sound.pitch(0.05, 0.45) == Near{441, 0.1});

    CHECK(expect("tutti render song.mid -q -o again.wav -j 3", 0).errors.empty());
    CHECK(contents("again.wav") == contents("song.wav"));
}

TEST_CASE_FIXTURE(Workspace, "without any bank the error says how to get one") {
    write("songs/a.mid", contents("song.mid"));
    expect("XDG_DATA_HOME=$PWD XDG_DATA_DIRS=$PWD tutti render song.mid", 1, "timgm6mb-soundfont");
    expect("XDG_DATA_HOME=$PWD XDG_DATA_DIRS=$PWD tutti render songs -o out", 1, "timgm6mb-soundfont");
    write("own.rmi", SongBuilder().note(69, 0.1).rmi(BankSpec{}.bytes()));
    expect("XDG_DATA_HOME=$PWD XDG_DATA_DIRS=$PWD tutti render own.rmi", 0);
}

TEST_CASE_FIXTURE(Workspace, "the type follows the extension or --type, and the samples --format") {
    struct Row {
        const char* file;
        const char* options;
        int type;
        int samples;
        int rate;
    };
    for (const Row& row : {Row{"a.flac", "--format s24 -r 192000", SF_FORMAT_FLAC, SF_FORMAT_PCM_24, 192000},
                           {"a.AIFF", "--format s32 -r 8000", SF_FORMAT_AIFF, SF_FORMAT_PCM_32, 8000},
                           {"a.ogg", "", SF_FORMAT_OGG, SF_FORMAT_VORBIS, 44100},
                           {"a.opus", "", SF_FORMAT_OGG, SF_FORMAT_OPUS, 48000},
                           {"a.mp3", "", SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III, 44100},
                           {"a.ogg", "--type wav --format float", SF_FORMAT_WAV, SF_FORMAT_FLOAT, 44100}}) {
        INFO(std::string(row.file));
        expect(std::string("tutti render song.mid -o ") + row.file + " " + row.options, 0);
        const SoundFile file = readSoundFile(*this / row.file);
        CHECK(file.format == (row.type | row.samples));
        CHECK(file.sound.rate == row.rate);
        CHECK(file.sound.pitch(0.05, 0.45) == Near{441, 0.5});
    }
}

TEST_CASE_FIXTURE(Workspace,
                  "a higher quality makes a larger lossy file, and leaves the lossless ones alone") {
    const auto sizeOf = [&](const std::string& type, const std::string& options) {
        return expect("tutti render song.mid -o - -t " + type + " " + options, 0).output.size();
    };
    for (const std::string type : {"ogg", "opus", "mp3"}) {
        CAPTURE(type);
        CHECK(sizeOf(type, "--quality 0") < sizeOf(type, "--quality 0.5"));
        CHECK(sizeOf(type, "--quality 0.5") < sizeOf(type, "--quality 1"));
    }
    CHECK(sizeOf("ogg", "") == sizeOf("ogg", "--quality 0.6"));
    CHECK(sizeOf("mp3", "") == sizeOf("mp3", "--quality 0.8"));
    CHECK(sizeOf("flac", "") == sizeOf("flac", "--quality 1"));
    expect("tutti render song.mid -o a.ogg --quality 5", 2, "audio.file.quality");
}

TEST_CASE_FIXTURE(Workspace,
                  "standard output gets the same sound as a file, and a song may come from a pipe") {
    expect("tutti render song.mid && tutti render song.mid -o song.flac", 0);
    const std::string raw = expect("tutti render song.mid -o - -t raw", 0, "standard output: ").output;
    CHECK(raw.size() == 4 * sound("song.wav").left.size());
    CHECK(contents("song.wav").ends_with(raw));
    CHECK(expect("tutti render song.mid -o - -t flac", 0).output == contents("song.flac"));
    expect("tutti render song.mid -o - >redirected.wav && tutti render <(cat song.mid) -o - | cat >piped.wav",
           0);
    CHECK(contents("redirected.wav") == contents("song.wav"));
    CHECK(largestDifference(sound("piped.wav"), sound("song.wav")) == 0);
}

TEST_CASE_FIXTURE(Workspace, "a command line that makes no sense exits with 2 and writes nothing") {
    for (const auto& [arguments, message] : std::initializer_list<std::pair<std::string, const char*>>{
             {"", "name a song"},
             {"song.mid --loud", "--loud"},
             {"song.mid -o a.xyz", "a.xyz: its extension is no known type"},
             {"song.mid -o a.opus -r 44100", "opus files cannot have a sample rate of 44100"},
             {"song.mid -r 7999", "synth.sample-rate"},
             {"song.mid -g nan", "synth.gain"},
             {"song.mid --set synth.colour=red", "synth.colour"},
             {"song.mid --start=-1", "--start cannot be"},
             {"song.mid --duration inf", "--duration cannot be"},
             {"song.mid --loops 0", "--loops cannot be"},
             {"song.mid --shard 3/2", "--shard cannot be"},
             {"song.mid --stems -o -", "cannot write to standard output"},
             {"song.mid --shard 1/2 -o -", "needs an output folder"},
             {". -o all.wav", "needs an output folder"}}) {
        expect("tutti render " + arguments, 2, message);
    }
    CHECK(filesIn(".") == "bank.sf2 song.mid");
}

TEST_CASE_FIXTURE(Workspace, "banks stack, and an offset moves one aside") {
    write("high.sf2", oneZoneBank({{Gen::CoarseTune, 12}}).bytes());
    CHECK(rendered("song.mid -f bank.sf2 -f high.sf2").pitch(0.05, 0.45) == Near{882, 0.1});
    CHECK(rendered("song.mid -f bank.sf2 -f high.sf2:5").pitch(0.05, 0.45) == Near{441, 0.1});
    CHECK(rendered("high.sf2 song.mid").pitch(0.05, 0.45) == Near{882, 0.1});
}

TEST_CASE_FIXTURE(Workspace, "options choose the part of the song") {
    write("two.mid", SongBuilder().controller(91, 127).note(69, 0.5).at(0.5).note(81, 0.5).bytes());
    CHECK(rendered("two.mid").seconds() == Near{1.6, 0.4});
    CHECK(rendered("two.mid --no-tail").left.size() == 44100);
    CHECK(rendered("two.mid song.mid --no-tail").left.size() == 2 * 44100);
    CHECK(rendered("two.mid --duration 0").left.empty());

    const Sound middle = rendered("two.mid --start 0.25 --duration 0.5 --set synth.reverb.active=0");
    CHECK(middle.left.size() == 22050);
    CHECK(middle.pitch(0.02, 0.24) == Near{441, 0.1});
    CHECK(middle.pitch(0.28, 0.5) == Near{882, 0.1});

    const Sound looped = rendered("two.mid --loops 3 --fade 1 --set synth.reverb.active=0");
    CHECK(looped.left.size() == 3 * 44100);
    CHECK(looped.level(2.74, 2.76) - looped.level(1.74, 1.76) == Near{-24, 0.3});
    expect("tutti render two.mid --start 5", 1, "two.mid: it ends at 1.0 s");
}

TEST_CASE_FIXTURE(Workspace, "--normalize brings the peak to -1 dBFS from either side, and leaves silence") {
    CHECK(peakLevel(rendered("song.mid --normalize -g 0.01")) == Near{-1, 0.02});
    CHECK(peakLevel(rendered("song.mid --normalize -g 10")) == Near{-1, 0.02});
    CHECK(peakLevel(rendered("song.mid -g 10")) > 3);
    CHECK(peakLevel(rendered("song.mid --normalize -g 0")) == -200);
}

TEST_CASE_FIXTURE(Workspace, "stems are a file for each channel that plays, and add up to the mix") {
    write("trio.mid", trio());
    for (const std::string options : {"", "--normalize"}) {
        INFO(options);
        const Sound mix = rendered("trio.mid --duration 1 " + options);
        expect("tutti render trio.mid -o out/ --stems --format float --duration 1 " + options, 0,
               "and 2 more");
        CHECK(filesIn("out") == "trio-ch01.wav trio-ch03.wav trio-ch17.wav");
        CHECK(sound("out/trio-ch03.wav").level(0, 0.1) == -200);
        CHECK(sound("out/trio-ch17.wav").pitch(0.25, 0.45) == Near{882, 1});
        CHECK(largestDifference(sumOf(*this, {"out/trio-ch01.wav", "out/trio-ch03.wav", "out/trio-ch17.wav"}),
                                mix) < 1e-5);
    }
    expect("tutti render trio.mid -o out/ --stems --skip-existing", 0, "1 skipped");
    expect("rm out/trio-ch03.wav; tutti render trio.mid -o out/ --stems --skip-existing", 0, "1 rendered");
}

TEST_CASE_FIXTURE(Workspace, "a batch repeats the tree, carries on past a bad file and lists it") {
    for (const char* name : {"in/a.mid", "in/a.kar", "in/deep/er/b", "in/.hidden.mid"}) {
        write(name, contents("song.mid"));
    }
    write("in/notes.txt", "no song");
    write("in/bad.mid", "no song");
    const Finished finished = expect("tutti render in -o out -j 2", 1, "in/bad.mid: ");
    CHECK(finished.errors.c_str() == Contains("3 rendered"));
    CHECK(finished.errors.ends_with("0 skipped, 1 failed:\n  in/bad.mid\n"));
    CHECK(filesIn("out") == "a (2).wav a.wav deep/er/b.wav");
    expect("tutti render song.mid", 0);
    CHECK(contents("out/deep/er/b.wav") == contents("song.wav"));

    write("out/a.wav", "kept");
    expect("rm in/bad.mid out/deep/er/b.wav; tutti render in -o out --skip-existing", 0,
           "2 skipped, 0 failed");
    CHECK(contents("out/a.wav") == "kept");
    CHECK(contents("out/deep/er/b.wav") == contents("song.wav"));
    expect("mkdir none; tutti render none -o out", 1, "none: there is no MIDI file in it");
}

TEST_CASE_FIXTURE(Workspace, "shards take every song once") {
    for (const std::string name : {"a", "b", "c", "d/e", "f"}) {
        write("in/" + name + ".mid", contents("song.mid"));
    }
    expect("for i in 1 2 3; do tutti render in -o out/$i -t flac --shard $i/3 || exit; done", 0);
    CHECK(filesIn("out") == "1/a.flac 1/d/e.flac 2/b.flac 2/f.flac 3/c.flac");
    expect("tutti render in -o out --shard 9/9", 0, "0 rendered");
}

TEST_CASE_FIXTURE(Workspace, "FluidSynth's flags render the same, in any order and bundled") {
    write("trio.mid", trio());
    expect("tutti render trio.mid -o want.flac --format s24 -r 48000 -g 0.5 --set synth.reverb.active=0", 0);
    for (const std::string flags : {
             "-n -i -q -F got -T flac -O s24 -r 48000 -g 0.5 -R 0 -C 1 -z 512 bank.sf2 trio.mid",
             "trio.mid -niqFgot bank.sf2 -Tflac -Os24 -r48000 -o synth.gain=0.5 -R no -z 64",
             "--quiet --fast-render=got --audio-file-type flac -o audio.file.format=s24 --sample-rate=48000 "
             "--gain=0.5 --reverb=0 -- trio.mid",
         }) {
        CHECK(expect("rm -f got; tutti " + flags, 0).errors.empty());
        CHECK(contents("got") == contents("want.flac"));
    }
    expect("tutti -ni bank.sf2 song.mid -F", 2, "-F needs a value");
    expect("tutti -ni -F a.wav -T xyz bank.sf2 song.mid", 2, "xyz");
    expect("tutti -ni -F a.wav bank.sf2 missing.mid", 1, "missing.mid: ");
}

TEST_CASE_FIXTURE(Workspace, "info describes banks and songs, and goes on past a bad file") {
    write("named.mid", SongBuilder().name("Flute").bank(1).program(73).note(69, 1).endAt(61.5).bytes());
    const std::string output = expect("tutti info bank.sf2 missing.mid named.mid", 1, "missing.mid: ").output;
    for (const char* line :
         {"Name:     Test bank\n", "  000-000 Preset\n", "Length:   1:01.5 (61.500 s)\n", "1 notes  Flute\n",
          "channel  1: Flute (73, bank 1)\n", "Standard: none named\n"}) {
        CHECK(output.c_str() == Contains(line));
    }
    write("cut.mid", SongBuilder().note(69, 1).withoutEndOfTrack().bytes());
    CHECK(expect("tutti info cut.mid", 0).output.c_str() == Contains("Repaired:\n"));
    expect("tutti render cut.mid -q", 0, "warning: cut.mid: ");
}

TEST_CASE_FIXTURE(Workspace,
                  "info names a song's standard, loop, drums and effects, and those that Tutti lacks") {
    SongBuilder song =
        SongBuilder().gs({0x40, 0, 0x7F, 0}).gs({0x40, 0x11, 0x15, 2}).program(25).gs({0x40, 0x41, 0x22, 1});
    song.gs({0x40, 3, 0, 1, 0x60}).note(40, 1).at(1).controller(111, 0).gs({0x40, 3, 0, 1, 0x40}).note(40, 1);
    write("gs.mid", song.at(2).gs({0x40, 3, 0, 1, 0x10}).note(40, 1).bytes());
    const std::string output = expect("tutti info gs.mid", 0).output;
    for (const char* line : {"Standard: Roland GS\n", "Loop:     1.000 s to 3.000 s\n",
                             "channel  1: Analog Kit (25)\n", "reverb: Hall 2\n", "insertion: Overdrive\n",
                             "insertion: 2 Pitch Shifter (Tutti lacks it; passes dry)\n",
                             "insertion: Hexa Chorus (played by the nearest effect that Tutti has)\n"}) {
        CHECK(output.c_str() == Contains(line));
    }
}

TEST_CASE_FIXTURE(Workspace, "DLS and SFZ banks render, and info shows an SFZ's switches and controllers") {
    for (const std::string& bank : writeOtherFormats(*this)) {
        CHECK(rendered("song.mid -f bank.sf2 -f " + bank).pitch(0.1, 0.4) == Near{882, 0.1});
        expect("tutti -ni -F flags.wav song.mid " + bank, 0);
        CHECK(sound("flags.wav").pitch(0.1, 0.4) == Near{882, 0.1});
    }
    write("a.sfz",
          "<control> label_cc20=Close mic set_cc20=99 <group> sample=*sine sw_default=c#1 <region> "
          "sw_last=c1 sw_label=Long notes <region> sw_last=c#1");
    CHECK(expect("tutti info a.sfz", 0)
              .output.ends_with("Keyswitches:\n   24 C1 Long notes\n   25 C#1 (at first)\nControllers:\n   "
                                "20 Close mic (at first 99)\n"));
}

TEST_CASE_FIXTURE(Workspace, "loop points, Scala files and the limiter are reached from the command line") {
    const auto rendered = [&](const std::string& options) {
        expect("tutti render -q -f bank.sf2 loop.mid -o out.wav --no-tail " + options, 0);
        return readSoundFile(*this / "out.wav").sound;
    };
    write("loop.mid", SongBuilder().note(69, 1).at(0.75).controller(111, 0).bytes());
    CHECK(rendered("--loops 3").seconds() == 1.5);
    CHECK(rendered("--loops 3 --no-loop-points").seconds() == 3);

    expect("printf 'Quarter tones\\n1\\n50.0\\n' > quarter.scl", 0);
    CHECK(rendered("--scale quarter.scl").pitch(0.1, 0.7) == Near{441 * std::exp2(-4.5 / 12), 0.5});
    expect("tutti render loop.mid --scale loop.mid", 1, "loop.mid: it is not a text file");

    const auto peak = [&](const std::string& options) {
        return std::ranges::max(rendered("-g 10 " + options).left);
    };
    CHECK(peak("--format float") > 2);
    CHECK(peak("--format float --set synth.limiter.active=1 --set synth.limiter.output-limit=0.5") ==
          Near{0.49, 0.01});
    CHECK(rendered("-g 10").strongestBesides(441, 0.1, 0.7) < -70);
    CHECK(rendered("-g 10 --set synth.limiter.active=0").strongestBesides(441, 0.1, 0.7) > -20);
}

}  // namespace
}  // namespace tutti::test
