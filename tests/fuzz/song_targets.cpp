// A song of any format: opened and played, and now and then rendered as `tutti render` does it.
#include "engine/offline/renderer.h"
#include "engine/offline/survey.h"
#include "tests/fuzz/rig.h"
#include "tests/support/dls_builder.h"
#include "tests/support/song_builder.h"

namespace tutti::test::fuzz {
namespace {

struct CheckingSink final : engine::Sink {
    void write(std::span<float* const> channels, int frames) override {
        for (const float* channel : channels) {
            noise += requireFinite({channel, static_cast<std::size_t>(frames)});
        }
    }

    Noise noise = 0;
};

Noise renderExcerpt(Input input, const std::shared_ptr<const midi::Song>& song, double start) {
    constexpr std::size_t kMostStems = 3;
    const std::size_t channels = song->playingChannels().size();
    const engine::Renderer renderer(
        {.settings = smallSettings(),
         .banks = {{sharedBank()}},
         .songs = {song},
         .excerpt = {.loops = 2, .start = start, .duration = 0.1},
         .stems = input.size() % 7 == 0 && channels > 0 && channels <= kMostStems});
    std::ranges::for_each(renderer.warnings(), requirePrintable);
    CheckingSink sink;
    renderer.run(sink, [](double done) { require(done >= 0 && done <= 1, "progress is a share"); });
    return sink.noise;
}

Noise playExcerpt(Input input, const std::shared_ptr<const midi::Song>& song, double start) {
    std::ranges::for_each(song->loadWhole(), requirePrintable);
    Rig& rig = Rig::forSound(input);
    engine::Transport& transport = rig.synth().transport();
    transport.add(song);
    if (start > 0) {
        transport.seek(start, engine::Transport::HeldKeys::Restart);
    }
    transport.play();
    rig.render(3 * kBlockFrames);
    return rig.finish();
}

Noise runSong(Input input) {
    return unlessRefused<midi::SongError>([&] {
        const auto song = midi::Song::fromMemory(std::as_bytes(input), "input");
        require(std::isfinite(song->seconds()) && song->seconds() >= 0, "a song has a length");
        // Starting late chases all the events before, however far apart they are.
        const double start = input.size() % 3 == 0 ? song->seconds() * 0.75 : 0;
        if (!isOneIn(251, input)) {
            return unlessRefused<ReadError>([&] { return playExcerpt(input, song, start); });
        }
        // Each of these two builds a synthesizer.
        require(std::ssize(engine::survey(*song).sounds) <= midi::kAddressedParts * song->notes(),
                "each sound in use has a note");
        return renderExcerpt(input, song, start);
    });
}

SongBuilder plainSong() {
    SongBuilder plain;
    plain.division(480).note(60, 0.05);
    return plain;
}

SongBuilder richSong() {
    SongBuilder rich;
    rich.division(960).runningStatus().name("Lead").tempo(140).sysex({0x7E, 0x7F, 0x09, 0x01});
    rich.gs({0x40, 0x11, 0x15, 0x01}).bank(1).program(1).rpn(0, 0, 12).nrpn(120, 8, 70, 0).note(60, 0.08);
    rich.at(0.01).bend(100).pressure(90).keyPressure(60, 30).controller(64, 127).note(64, 0.01).tempo(90);
    rich.packet(0xF0, {0x43, 0x10, 0x4C}).after(0.005).packet(0xF7, {0x00, 0x00, 0x7E, 0x00, 0xF7});
    rich.newTrack().port(1).channel(9).note(36, 0.01).newTrack().text(0x05, "la").note(72, 0.09).endAt(0.1);
    return rich;
}

Bytes smallDls() {
    return DlsSpec{.waves = {{.frames = sineFrames(441, 200)}}}.bytes();
}

std::vector<Bytes> midiSeeds() {
    SongBuilder timecode;
    timecode.division(0xE728)
        .format(2)
        .noteOn(60)
        .atTick(20)
        .noteOff(60)
        .newTrack()
        .noteOn(62)
        .atTick(90)
        .noteOff(62);

    return {plainSong().bytes(), richSong().bytes(), timecode.withoutEndOfTrack().bytes()};
}

std::vector<Bytes> rmiSeeds() {
    return {richSong().rmi(), plainSong().rmi(oneZoneBank({}, {}, shortSample()).bytes(), 0),
            plainSong().rmi(smallDls())};
}

std::vector<Bytes> xmfSeeds() {
    const Bytes song = plainSong().bytes();
    return {xmfOf({song}), xmfOf({smallDls(), song}), xmfOf({song, smallDls()}, true)};
}

}  // namespace

std::vector<Target> songTargets() {
    return {{"midi", runSong, midiSeeds}, {"rmi", runSong, rmiSeeds}, {"xmf", runSong, xmfSeeds}};
}

}  // namespace tutti::test::fuzz
