// Polyphony, stealing, full rings, and the promise not to allocate.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <new>
#include <random>

#include "audio/audio_half.h"
#include "tests/midi/front/rig.h"

namespace {
thread_local std::size_t heapCalls = 0;
}

// Not inlined, since g++ would then see a pointer from `new` go to free().
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
    ++heapCalls;
    return std::malloc(std::max<std::size_t>(size, 1));
}

[[gnu::noinline]] void* operator new(std::size_t size) {
    void* memory = operator new(size, std::nothrow);
    return memory != nullptr ? memory : throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
    ++heapCalls;
    std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept {
    operator delete(memory);
}

namespace tutti::test {
namespace {

/// Both halves.
struct SoundingRig : FrontRig {
    SoundingRig(const BankSpec& bank, int polyphony, std::size_t ringSize = 0)
        : FrontRig(bank, {.polyphony = polyphony, .ringSize = ringSize, .collects = false}),
          audio(link, {}) {}

    void render(int frames) {
        for (; frames > 0; frames -= kBlockFrames) {
            audio.render(std::array{left.data(), right.data()}, kBlockFrames);
            front.service();
            finite = finite && std::isfinite(left.back() + right.back());
        }
        now = link.clock;
    }

    audio::AudioHalf audio;
    std::array<float, kBlockFrames> left{};
    std::array<float, kBlockFrames> right{};
    bool finite = true;
};

/// Layers, exclusive classes, one-shot samples and drums.
BankSpec busyBank() {
    BankSpec bank = bankWith({{0, 0}, {0, 1}, {128, 0}});
    bank.instruments[0].zones = {
        {{kLooping}, {{sourceBits({.input = banks::Input::KeyPressure}), Gen::Cutoff, -5000}}},
        {{keyRange(60, 62), kLooping, {Gen::ExclusiveClass, 1}}},
        {{keyRange(62, 64), {Gen::VolEnvRelease, -1200}}}};
    return bank;
}

/// Sends any message, mostly notes and the controllers that act on them.
void sendAny(FrontRig& rig, std::mt19937& random) {
    const auto below = [&](std::size_t limit) { return static_cast<std::uint8_t>(random() % limit); };
    constexpr std::array<int, 20> kControllers{6,  6,  7,  38,  64,  64,  65,  66,  68,  84,
                                               96, 98, 99, 100, 101, 120, 121, 123, 126, 127};
    constexpr std::array<std::array<std::uint8_t, 7>, 5> kHeads{{{0x7F, 0x7F, 8, 2, 0, 3, 60},
                                                                 {0x7F, 0x7F, 8, 8, 3, 127, 127},
                                                                 {0x7E, 0x7F, 9, 1},
                                                                 {0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x15},
                                                                 {0x43, 0x10, 0x4C, 0, 0, 0}}};
    rig.channel = 8 * below(2) + below(2);
    const int choice = below(100);
    if (choice < 60) {
        rig.on(58 + below(8), choice < 35 ? 1 + below(127) : 0);
    } else if (choice < 80) {
        rig.cc(kControllers[below(kControllers.size())], below(2) == 0 ? below(6) : below(128));
    } else if (choice < 97) {
        rig.send(static_cast<midi::Kind>(0xA0 + 16 * below(5)), below(128), below(128));
    } else if (choice < 99) {
        std::array<std::uint8_t, 32> bytes{};
        std::ranges::generate(bytes, [&] { return below(128); });
        std::ranges::copy(kHeads[below(kHeads.size())], bytes.begin());
        rig.front.send(rig.now, {.kind = midi::Kind::SysEx, .sysex = {bytes.data(), below(bytes.size())}});
    } else {
        rig.front.setPolyphony(rig.now, 1 + below(16));
    }
}

}  // namespace

TEST_CASE("at the limit of polyphony a new note steals") {
    FrontRig rig(oneZoneBank({{Gen::VolEnvRelease, 1200}}), {.polyphony = 3});
    rig.step = 10000;
    rig.on(60);
    SUBCASE("the oldest of equals") {
        rig.on(61);
        rig.on(62);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{61, 62, 63});
        CHECK(rig.voices[0].fade == rig.last().start);
        CHECK(rig.voices[0].voice.slot != rig.last().voice.slot);
    }
    SUBCASE("the quietest") {
        rig.on(61, 30);
        rig.on(62);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{60, 62, 63});
    }
    SUBCASE("one that its channel has turned down") {
        rig.channel = 1;
        rig.on(61);
        rig.cc(11, 10);
        rig.channel = 0;
        rig.on(62);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{60, 62, 63});
    }
    SUBCASE("a released note before a held one") {
        rig.on(61);
        rig.strike(62);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{60, 61, 63});
    }
    SUBCASE("a pedalled note before a held one") {
        rig.on(61);
        rig.cc(64, 127);
        rig.strike(62);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{60, 61, 63});
    }
    SUBCASE("not a quieter note that has only just begun") {
        rig.on(61);
        rig.step = 100;
        rig.on(62, 60);
        rig.on(63);
        CHECK(rig.sounding() == Numbers{61, 62, 63});
    }
}

TEST_CASE("a note takes the place of one that has only just begun only if it is louder") {
    FrontRig rig(oneZoneBank({}), {.polyphony = 2});
    rig.step = 100;
    rig.on(60, 100);
    rig.on(61, 80);
    rig.on(62, 80);
    CHECK(rig.sounding() == Numbers{60, 61});
    rig.on(63, 90);
    CHECK(rig.sounding() == Numbers{60, 63});
    rig.step = 500;
    rig.on(64, 1);
    rig.on(65, 2);
    CHECK(rig.sounding() == Numbers{60, 65});
}

TEST_CASE("a note that has decayed or run out is stolen before an older one") {
    for (const GeneratorSpec& end :
         {GeneratorSpec{Gen::VolEnvSustain, 600}, GeneratorSpec{Gen::SampleModes, 0}}) {
        BankSpec bank;
        bank.instruments[0].zones = {{{keyRange(0, 60), kLooping}}, {{keyRange(61, 127), kLooping, end}}};
        FrontRig rig(bank, {.polyphony = 2});
        rig.step = 20000;
        rig.on(60, 50);
        rig.on(70);
        rig.on(50);
        CHECK(rig.sounding() == Numbers{60, 50});
    }
}

TEST_CASE("lowering the polyphony fades the quietest voices") {
    FrontRig rig;
    for (const int key : {30, 90, 60, 120}) {
        rig.on(key, key);
    }
    rig.front.setPolyphony(rig.now + 44100, 2);
    rig.collect();
    CHECK(rig.sounding() == Numbers{90, 120});
}

TEST_CASE("65,535 voices sound at once, and the next steals one") {
    BankSpec bank = bankWith({{0, 0}, {128, 0}});
    bank.instruments[0].zones.resize(3, ZoneSpec{{kLooping}});
    bank.samples[0].frames.resize(100);
    FrontRig rig(bank, {.polyphony = 65535});
    rig.step = 1;
    for (int note = 0; note <= 65535 / 3; ++note) {
        rig.channel = note / 128;
        rig.on(note % 128);
    }
    CHECK(rig.voices.size() == 65538);
    CHECK(rig.sounding().size() == 65535);
    rig.front.releaseAll(rig.now);
    rig.collect();
    CHECK(rig.sounding().empty());
    CHECK(rig.link.refusedNotes == 0);
}

TEST_CASE("a full ring refuses whole notes, and loses no release, change or reset") {
    BankSpec bank;
    bank.instruments[0].zones.resize(2, ZoneSpec{{kLooping}});
    FrontRig rig(bank, {.ringSize = 32, .collects = false});
    for (int key = 0; key < 20; ++key) {
        rig.on(key);
    }
    CHECK(rig.front.congested());
    for (int value = 0; value < 128; ++value) {
        rig.cc(10, value);
    }
    rig.sysex({0x7F, 0x7F, 4, 1, 0, 0});
    for (int key = 0; key < 20; ++key) {
        rig.off(key);
    }
    rig.collect();
    rig.front.service();
    rig.collect();
    CHECK(rig.link.refusedNotes > 0);
    CHECK(rig.link.refusedNotes < 20);
    CHECK(rig.voices.size() == 2 * (20 - rig.link.refusedNotes));
    CHECK(rig.sounding().empty());
    CHECK(std::ranges::all_of(rig.voices, [](const Played& voice) { return voice.params.pan == 1; }));
    CHECK(rig.gain == 0);

    for (int value = 0; value < 128; ++value) {
        rig.cc(10, value);
    }
    rig.front.reset(rig.now);
    rig.collect();
    CHECK(std::ranges::all_of(rig.voices, [&](const Played& voice) { return voice.fade == rig.now; }));
    rig.front.service();
    rig.collect();
    CHECK(rig.effectsCleared != midi::kNever);
    CHECK(rig.gain == 1);
}

TEST_CASE("no command for a voice comes before its start, whatever the order of the calls") {
    FrontRig rig;
    rig.now = 50000;
    rig.on();
    rig.now = 100;
    rig.cc(10, 0);
    rig.off();
    rig.cc(120);
    CHECK(rig.last().updated == 50000);
    CHECK(rig.last().release == 50441);
    CHECK(rig.last().fade == 50000);
}

TEST_CASE("a late report does not end the slot's next voice") {
    FrontRig rig;
    rig.strike();
    const Report finished{.voice = rig.last().voice};
    REQUIRE(rig.link.reports.push(finished));
    rig.front.service();
    CHECK(rig.front.activeVoices() == 0);
    rig.on();
    REQUIRE(rig.last().voice.slot == finished.voice.slot);
    REQUIRE(rig.link.reports.push(finished));
    rig.front.service();
    CHECK(rig.front.activeVoices() == 1);
}

TEST_CASE("a removed bank is handed over only once its last voice has been reported") {
    SoundingRig rig({}, 8);
    rig.on();
    rig.front.removeBank(1, true);
    rig.render(3 * kSpanFrames);
    CHECK(rig.front.takeUnusedBank() == nullptr);
    rig.off();
    rig.render(2 * kSpanFrames);
    CHECK(rig.front.takeUnusedBank() != nullptr);
}

TEST_CASE("any messages in any order allocate nothing, and leave no voice or room behind") {
    for (const std::size_t ringSize : {8, 24, 100, 0}) {
        CAPTURE(ringSize);
        const std::size_t beforeRig = heapCalls;
        SoundingRig rig(busyBank(), 16, ringSize);
        REQUIRE(heapCalls > beforeRig);
        rig.step = 0;
        std::mt19937 random(ringSize);
        int mostVoices = 0;

        const std::size_t before = heapCalls;
        for (int round = 0; round < 400; ++round) {
            for (unsigned left = random() % 200; left > 0; --left) {
                rig.now = rig.link.clock + static_cast<Frame>(random() % 500);
                sendAny(rig, random);
            }
            mostVoices = std::max(mostVoices, rig.front.activeVoices());
            rig.render(static_cast<int>(random() % 1000));
        }
        rig.front.releaseAll(kNow);
        rig.render(5 * 44100);
        rig.front.reset(kNow);
        rig.render(kSpanFrames);
        const std::size_t calls = heapCalls - before;

        CHECK(calls == 0);
        CHECK(mostVoices > 1);
        CHECK(rig.finite);
        CHECK(rig.front.activeVoices() == 0);
        CHECK(rig.audio.silent());
        CHECK(rig.link.commands.room() == rig.link.commands.capacity());
    }
}

TEST_CASE("no note hangs once every key and pedal is up") {
    for (unsigned seed = 0; seed < 20; ++seed) {
        CAPTURE(seed);
        FrontRig rig(busyBank(), {.polyphony = 16});
        std::mt19937 random(seed);
        for (int left = 500; left > 0; --left) {
            sendAny(rig, random);
        }
        rig.now += 5000;  // or a note-off could be taken for that of an earlier note
        for (const int channel : {0, 1, 8, 9}) {
            rig.channel = channel;
            for (int key = 58; key < 66; ++key) {
                rig.off(key);
            }
            rig.cc(64, 0);
            rig.cc(66, 0);
        }
        CHECK(rig.voices.size() > 100);
        // Only an audio half would end the drums that do not loop.
        std::erase_if(rig.voices, [](const Played& voice) { return voice.sample.loop == LoopMode::None; });
        CHECK(rig.sounding().empty());
    }
}

TEST_CASE("a refused note leaves the one before it on its key alone") {
    FrontRig rig({}, {.ringSize = 32, .collects = false});
    rig.on(69);
    for (int key = 0; rig.link.refusedNotes == 0; ++key) {
        rig.on(key);
    }
    rig.on(69);
    rig.collect();
    CHECK(rig.link.refusedNotes == 2);
    CHECK(rig.sounding().at(0) == 69);
}

}  // namespace tutti::test
