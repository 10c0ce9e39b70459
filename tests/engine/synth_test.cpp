#include "engine/synth/synth.h"

#include <doctest/doctest.h>

#include <cstdlib>

#include "engine/settings/default_bank.h"
#include "tests/engine/offline.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

using engine::Param;
using midi::Kind;

Sound pull(engine::Synth& synth, int frames) {
    Sound sound{synth.sampleRate(), std::vector<float>(frames), std::vector<float>(frames)};
    synth.render(std::array{sound.left.data(), sound.right.data()}, frames);
    return sound;
}

TEST_CASE("a getter returns what a setter just set, and the sound follows") {
    const TempFolder folder;
    engine::Synth synth(plainSettings());
    synth.loadBank(folder.write("bank.sf2", BankSpec{}.bytes()));
    synth.send(kNow, {Kind::NoteOn, 0, 69, 127});
    const double before = pull(synth, 8820).level(0.1, 0.2);
    CHECK(synth.set(Param::Gain, 0.5));
    CHECK(synth.get(Param::Gain) == 0.5);
    CHECK(pull(synth, 8820).level(0.1, 0.2) - before == Near{-6.02, 0.01});

    CHECK_FALSE(synth.set(Param::SampleRate, 48000));
    CHECK_THROWS_WITH(synth.set(Param::SampleRate, "48000"), doctest::Contains("while running"));
    CHECK_THROWS_WITH(synth.set(Param::Polyphony, "2000"), doctest::Contains("raised to 1024"));
}

TEST_CASE("listeners hear messages and changed parameters until they are removed") {
    struct Counter : engine::Listener {
        void onEvent(Frame /*frame*/, const midi::Event& /*message*/) noexcept override { ++messages; }
        void onParameter(Param /*id*/, double before, double after) noexcept override {
            change += after - before;
        }
        int messages = 0;
        double change = 0;
    };
    Counter first;
    Counter second;
    engine::Synth synth(plainSettings());
    synth.addListener(first);
    synth.addListener(second);
    synth.send(kNow, {Kind::Controller, 0, 7, 1});
    synth.removeListener(first);
    synth.send(kNow, {Kind::Controller, 0, 7, 2});
    synth.set(Param::Gain, 99);
    CHECK(first.messages == 1);
    CHECK(first.change == 0);
    CHECK(second.messages == 2);
    CHECK(second.change == 9);
}

TEST_CASE("notes of an unloaded bank ring out, and then its memory is freed") {
    engine::Synth synth(plainSettings());
    auto bank = banks::Bank::fromMemory(BankSpec{}.bytes(), "bank.sf2");
    bank->loadAll(1);
    const std::weak_ptr<const banks::Bank> watched = bank;
    const int id = synth.addBank(bank);
    bank.reset();
    synth.send(kNow, {Kind::NoteOn, 0, 69, 127});
    CHECK(synth.unloadBank(id));
    CHECK_FALSE(synth.unloadBank(id));
    CHECK(pull(synth, 8820).level(0.1, 0.2) > -20);
    synth.freeUnusedBanks();
    CHECK_FALSE(watched.expired());

    synth.send(kNow, {Kind::NoteOff, 0, 69, 0});
    pull(synth, 8820);
    synth.freeUnusedBanks();
    CHECK(watched.expired());
}

TEST_CASE("reloading picks up a changed file, and keeps the old bank if it is broken") {
    const TempFolder folder;
    engine::Synth synth(plainSettings());
    const int id = synth.loadBank(folder.write("bank.sf2", BankSpec{}.bytes())).id;
    folder.write("bank.sf2", oneZoneBank({{banks::Gen::CoarseTune, 12}}).bytes());
    CHECK(synth.reloadBank(id).id == id);
    folder.write("bank.sf2", "gone");
    CHECK_THROWS_WITH(synth.reloadBank(id), doctest::Contains("bank.sf2"));
    synth.send(kNow, {Kind::NoteOn, 0, 69, 127});
    CHECK(pull(synth, 8820).pitch(0.05, 0.2) == Near{882, 0.1});
}

TEST_CASE("buffers of any size give the samples of the offline render") {
    SongBuilder song;
    for (int i = 0; i < 30; ++i) {
        song.atTick(701 * i).note(50 + i, 0.11).bend(8192 + 90 * i).controller(91, 4 * i);
    }
    engine::RenderJob job = jobFor(song);
    job.settings.assign("synth.reverb.active=1");
    job.excerpt.duration = 0.5;
    const Sound offline = render(job);
    for (const int size : {50, 441, 22050}) {
        engine::Synth synth(job.settings);
        synth.addBank(job.banks[0].bank);
        synth.transport().add(job.songs[0]);
        synth.transport().play(0);
        std::vector<float> left;
        while (left.size() < offline.left.size()) {
            while (synth.transport().feedStretch(synth.now() + size) < synth.now() + size) {
            }
            std::ranges::copy(pull(synth, size).left, std::back_inserter(left));
        }
        CHECK(left == offline.left);
    }
}

TEST_CASE("without a default bank the error says how to get one") {
    const TempFolder folder;
    setenv("XDG_DATA_HOME", folder.path().c_str(), 1);
    setenv("XDG_DATA_DIRS", (folder / "system").c_str(), 1);
    CHECK_THROWS_WITH(engine::defaultBankPath({}), doctest::Contains("apt install"));
    const auto installed = folder.write("system/soundfonts/default.sf2", "");
    CHECK(engine::defaultBankPath({}) == installed);
    unsetenv("XDG_DATA_HOME");
    unsetenv("XDG_DATA_DIRS");
}

}  // namespace
}  // namespace tutti::test
