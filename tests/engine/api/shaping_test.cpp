// The public calls that schedule, route and reshape events and sound.
#include <fmt/format.h>

#include <utility>

#include "tests/engine/api/library.h"
#include "tests/support/near.h"
#include "tests/support/onsets.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

constexpr tutti_event keyDown(int key, int channel = 0) {
    return {.kind = TUTTI_NOTE_ON, .channel = channel, .number = key, .value = 100};
}
constexpr tutti_event kSilence{.kind = TUTTI_CONTROLLER, .number = 120};

void logEvent(void* lines, const tutti_event* event) {
    *static_cast<std::string*>(lines) +=
        fmt::format("{:x} {} {} {};", event->kind, event->channel, event->number, event->value);
}

TEST_CASE("scheduled events sound on their frames, in any order, unless they are cancelled") {
    for (const tutti_mode mode : {TUTTI_OFFLINE, TUTTI_SINGLE_CALLER, TUTTI_ANY_PACE}) {
        CAPTURE(mode);
        Synth synth = synthWithBank(dry(), mode);
        for (const std::int64_t frame : {30001, 777, 20000, 10003}) {
            CHECK(synth.schedule(frame, keyDown(69), frame == 20000 ? 5 : 6) == TUTTI_OK);
            synth.schedule(frame + 2000, kSilence);
        }
        CHECK(synth.cancel(5) == TUTTI_OK);
        CHECK(synth.cancel(0) == TUTTI_ERROR_ARGUMENT);
        CHECK(synth.schedule(0, keyDown(128)) == TUTTI_ERROR_ARGUMENT);
        // The sine begins with 0.
        CHECK(onsetsOf(hear(synth, 1).left) == std::vector<Frame>{778, 10004, 30002});
    }
}

TEST_CASE("live, the feeding thread sends what is scheduled") {
    Synth synth = synthWithBank(dry(), TUTTI_LIVE);
    synth.schedule(30000, keyDown(69));
    CHECK(hear(synth, 0.6).level(0, 0.6) == -200);
    CHECK(waitUntil([&] { return hear(synth, 0.01).level(0, 0.01) > -40; }));
}

TEST_CASE("what a timer sends takes effect on its frame, and it can set the next") {
    static constexpr tutti_timer kBeat = [](void* synth, std::int64_t frame) {
        auto* own = static_cast<tutti_synth*>(synth);
        tutti_note_on(own, 0, 0, 69, 100);
        tutti_schedule(own, frame + 1000, 0, &kSilence);
        tutti_schedule_timer(own, frame + 5001, 1, kBeat, own);
    };
    Synth synth = synthWithBank(dry());
    tutti_schedule_timer(synth.get(), 99, 1, kBeat, synth.get());
    CHECK(onsetsOf(hear(synth, 0.3).left) == std::vector<Frame>{100, 5101, 10102});
    synth.cancel(1);
    CHECK(hear(synth, 0.3).level(0, 0.3) == -200);
}

TEST_CASE("a receiver gets the song in the synthesizer's place, and passing it on changes nothing") {
    Synth synth = playing(SongBuilder().text(5, "La").note(60, 0.1, 90).bytes());
    std::string lines;
    tutti_player_set_receiver(synth.get(), logEvent, &lines);
    CHECK(hear(synth, 0.2).level(0, 0.2) == -200);
    CHECK(lines.c_str() == doctest::Contains("f4 0 5 0;90 0 60 90;80 0 60"));

    Synth passing = playing(busySong().bytes());
    tutti_player_set_receiver(
        passing.get(),
        [](void* to, const tutti_event* event) {
            tutti_send(static_cast<tutti_synth*>(to), 0, event);
            CHECK(tutti_player_stop(static_cast<tutti_synth*>(to)) == TUTTI_ERROR_UNAVAILABLE);
        },
        passing.get());
    CHECK(sameFor(pull(passing, 44100), renderedFile<float>(busySong())) == kSamplesInSecond);
}

TEST_CASE("a generator moves a channel's voices until a reset") {
    constexpr int kCoarseTune = 51;
    Synth synth = synthWithBank(dry());
    synth.noteOn(2, 69, 100);
    CHECK(synth.setGenerator(2, kCoarseTune, 12) == TUTTI_OK);
    CHECK(synth.setGenerator(2, 58, 1) == TUTTI_ERROR_NOT_FOUND);
    CHECK(synth.setGenerator(2, kCoarseTune, NAN) == TUTTI_ERROR_ARGUMENT);
    CHECK(hear(synth, 0.3).pitch(0.1, 0.3) == Near{882, 0.1});
    for (const float expected : {12.0F, 0.0F}) {
        float offset = -1;
        CHECK(tutti_get_generator(synth.get(), 2, kCoarseTune, &offset) == TUTTI_OK);
        CHECK(offset == expected);
        tutti_reset(synth.get());
    }
}

TEST_CASE("a tuning is stored, read back, selected and left") {
    Synth synth = synthWithBank(dry());
    tutti_tuning tuning{.name = "High A"};
    tuning.cents[69] = 8100;
    tutti_tuning read{};
    CHECK(tutti_get_tuning(synth.get(), 1, 2, &read) == TUTTI_ERROR_NOT_FOUND);
    CHECK(tutti_set_tuning(synth.get(), 1, 128, &tuning, false) == TUTTI_ERROR_ARGUMENT);
    CHECK(tutti_set_tuning(synth.get(), 1, 2, &tuning, false) == TUTTI_OK);
    CHECK(tutti_get_tuning(synth.get(), 1, 2, &read) == TUTTI_OK);
    CHECK(std::string(read.name) == "High A");
    CHECK(std::ranges::equal(read.cents, tuning.cents));
    synth.noteOn(0, 69, 100);
    for (const auto& [bank, retune, hertz] : {std::tuple{1, false, 441.0}, {1, true, 882}, {-1, true, 441}}) {
        CHECK(tutti_select_tuning(synth.get(), 0, bank, 2, retune) == TUTTI_OK);
        CHECK(hear(synth, 0.3).pitch(0.1, 0.3) == Near{hertz, 0.1});
    }
    int stored = 0;
    while (tutti_set_tuning(synth.get(), 2 + stored / 128, stored % 128, &tuning, false) == TUTTI_OK) {
        ++stored;
    }
    CHECK(stored == 255);
}

TEST_CASE("a router moves a key, and releases it there after its rule has gone") {
    std::string lines;
    const std::unique_ptr<tutti_router, void (*)(tutti_router*)> router(
        tutti_router_create(16, logEvent, &lines), tutti_router_destroy);
    const auto route = [&](const tutti_event& event) {
        CHECK(tutti_router_send(router.get(), &event) == TUTTI_OK);
        return std::exchange(lines, "");
    };
    const tutti_rule split{TUTTI_NOTE_ON, {0, 15, 1, 2}, {0, 59, 1, 12}, {0, 127, 0.5F, 0}};
    CHECK(route(keyDown(70)) == "90 0 70 100;");
    CHECK(tutti_router_clear(router.get(), false) == TUTTI_OK);
    CHECK(tutti_router_add(router.get(), &split) == TUTTI_OK);
    CHECK(route(keyDown(40)) == "90 2 52 50;");
    CHECK(route(keyDown(60)).empty());
    CHECK(route(keyDown(40, 14)).empty());
    tutti_router_clear(router.get(), false);
    CHECK(route({.kind = TUTTI_NOTE_OFF, .number = 40}) == "80 2 52 0;");
    int rules = 0;
    while (tutti_router_add(router.get(), &split) == TUTTI_OK) {
        ++rules;
    }
    CHECK(rules == 256);
}

TEST_CASE("the dry sound, the reverb and the chorus add up to the mix") {
    Synth mixed = playing(busySong().bytes());
    Synth apart = playing(busySong().bytes());
    const std::vector<float> mix = pull(mixed, 20000);
    const std::vector<float> parts = pull(apart, 20000, 512, 6);
    std::array<float, 3> peaks{};
    float worst = 0;
    for (std::size_t index = 0; index < mix.size(); ++index) {
        float sum = 0;
        for (std::size_t part = 0; part < 3; ++part) {
            const float sample = parts[index / 2 * 6 + 2 * part + index % 2];
            peaks[part] = std::max(peaks[part], sample);
            sum += sample;
        }
        worst = std::max(worst, std::abs(sum - mix[index]));
    }
    CHECK(std::ranges::min(peaks) > 1e-3);
    CHECK(worst < 1e-6);
}

TEST_CASE("the chorus swings in another shape with the triangle") {
    Synth sine = playing(busySong().bytes());
    Synth triangle = playing(busySong().bytes(), Settings().setText("synth.chorus.waveform", "triangle"));
    const Sound one = hear(sine, 1);
    const Sound other = hear(triangle, 1);
    CHECK(one.left != other.left);
    CHECK(other.level(0, 1) == Near{one.level(0, 1), 0.5});
}

}  // namespace
}  // namespace tutti::test
