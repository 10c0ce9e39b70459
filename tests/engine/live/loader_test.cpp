// Samples that are read while a live synthesizer plays.
#include <doctest/doctest.h>

#include "base/os/system.h"
#include "engine/live/live_synth.h"
#include "tests/support/bank_builder.h"
#include "tests/support/process.h"
#include "tests/support/sound.h"

namespace tutti::test {
namespace {

/// A bank's bytes, whose samples come one at a time as the test lets them.
class Gate {
public:
    static constexpr int kPresets = 6;

    /// Preset N has sample N, of 4 MiB, which is all that the loader reads in a step.
    std::shared_ptr<const banks::Bank> open() {
        BankSpec spec{.presets = {}, .instruments = {}, .samples = {}};
        for (int number = 0; number < kPresets; ++number) {
            spec.presets.push_back({.program = number, .zones = {{.target = number}}});
            spec.instruments.push_back({.zones = {{.generators = {kLooping}, .target = number}}});
            spec.samples.push_back({.frames = std::vector(kFrames, 0.5F)});
        }
        return std::make_shared<banks::Bank>(std::make_unique<Source>(*this, spec.bytes()), "slow.sf2");
    }

    std::atomic<int> allowed{1000};
    std::atomic<int> asked{0};
    std::atomic<bool> broken{false};

private:
    static constexpr std::size_t kFrames = 1 << 21;

    struct Source final : ByteSource {
        Source(Gate& owner, const Bytes& all) : gate(owner), bytes(all) {}
        std::uint64_t size() const noexcept override { return bytes.size(); }
        void read(std::uint64_t offset, std::span<std::byte> to) const override {
            if (to.size() >= kFrames) {
                const int turn = ++gate.asked;
                waitUntil([&] { return turn <= gate.allowed; });
                gate.broken ? refuse("slow.sf2", "it is gone") : void();
            }
            bytes.read(offset, to);
        }

        Gate& gate;
        MemorySource bytes;
    };
};

class Loading {
public:
    explicit Loading(bool dynamic)
        : live(settingsWith(dynamic), {},
               [this](const std::string& text) { warned = text.find("slow.sf2: it is gone") == 0; }) {}
    Loading(const Loading&) = delete;
    Loading& operator=(const Loading&) = delete;
    ~Loading() { gate.allowed = 1000; }

    void send(midi::Kind kind, int number, int value = 0) {
        live.synth().send(kNow, midi::Event::of(kind, 0, number, value));
    }
    bool isResident(int sample) const { return bank->samples()[sample].data() != nullptr; }
    /// In the next 4,096 frames' last.
    bool sounds() {
        std::vector<float> left(4096);
        std::vector<float> right(4096);
        live.render(std::array{left.data(), right.data()}, 4096);
        return left.back() != 0;
    }

    Gate gate;
    std::atomic<bool> warned{false};
    const std::shared_ptr<const banks::Bank> bank = gate.open();
    engine::LiveSynth live;

private:
    static engine::Settings settingsWith(bool dynamic) {
        engine::Settings settings;
        settings.setNumber(engine::Param::DynamicSampleLoading, dynamic ? 1 : 0);
        return settings;
    }
};

TEST_CASE("a bank plays while it loads: a note waits for its sample, and a new program goes first") {
    Loading rig(false);
    rig.gate.allowed = 0;
    rig.live.synth().addBank(rig.bank);
    REQUIRE(waitUntil([&] { return rig.gate.asked > 0; }));
    CHECK(rig.live.loader().progress().value().source == "slow.sf2");

    // With many cores a step holds several samples.
    rig.send(midi::Kind::Program, Gate::kPresets - 1);
    rig.send(midi::Kind::NoteOn, 69, 127);
    CHECK(!rig.sounds());
    const int step = std::max(os::availableCores() - 1, 1);
    rig.gate.allowed = step + 1;
    CHECK(waitUntil([&] { return rig.sounds(); }));
    CHECK(rig.isResident(0));
    CHECK((step >= Gate::kPresets - 1 || !rig.isResident(Gate::kPresets - 2)));

    rig.gate.allowed = 1000;
    CHECK(waitUntil([&] { return !rig.live.loader().progress(); }));
    CHECK(std::ranges::none_of(rig.bank->samples(), &banks::Sample::isPending));
}

TEST_CASE("a waiting note whose key is up plays only if its sample comes soon, and never hangs") {
    for (const int buffers : {1, 5}) {
        Loading rig(false);
        rig.gate.allowed = 0;
        rig.live.synth().addBank(rig.bank);
        rig.send(midi::Kind::NoteOn, 69, 127);
        for (int buffer = 0; buffer < buffers; ++buffer) {
            rig.sounds();
        }
        rig.send(midi::Kind::NoteOff, 69);
        rig.gate.allowed = 1000;
        rig.live.loader().finish();
        CHECK(rig.live.synth().activeVoices() == (buffers == 1 ? 1 : 0));
        CHECK(waitUntil([&] { return !rig.sounds() && rig.live.synth().activeVoices() == 0; }));
    }
}

TEST_CASE("with dynamic loading, memory holds the selected presets and what still sounds") {
    Loading rig(true);
    rig.live.synth().addBank(rig.bank);
    for (int round = 0; round < 2; ++round) {
        rig.send(midi::Kind::Program, 3);
        REQUIRE(waitUntil([&] { return rig.isResident(3) && !rig.isResident(2); }));
        rig.send(midi::Kind::NoteOn, 69, 127);
        rig.send(midi::Kind::Program, 4);
        REQUIRE(waitUntil([&] { return rig.isResident(4); }));
        rig.send(midi::Kind::Program, 2);
        REQUIRE(waitUntil([&] { return rig.isResident(2) && !rig.isResident(4); }));
        CHECK(rig.isResident(3));
        CHECK(rig.sounds());
        rig.send(midi::Kind::NoteOff, 69);
        CHECK(waitUntil([&] { return !rig.sounds() && !rig.isResident(3); }));
    }
    CHECK(!rig.isResident(1));
}

TEST_CASE("a bank that cannot be read any further is told of, and keeps what it has") {
    Loading rig(true);
    rig.live.synth().addBank(rig.bank);
    REQUIRE(waitUntil([&] { return rig.isResident(0); }));
    rig.gate.broken = true;
    rig.send(midi::Kind::Program, 1);
    CHECK(waitUntil([&] { return rig.warned.load(); }));
    rig.send(midi::Kind::Program, 0);
    rig.send(midi::Kind::NoteOn, 69, 127);
    CHECK(rig.sounds());
}

}  // namespace
}  // namespace tutti::test
