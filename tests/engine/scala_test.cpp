#include "engine/files/scala.h"

#include <doctest/doctest.h>

#include "engine/settings/configuration.h"
#include "tests/engine/offline.h"
#include "tests/support/near.h"

namespace tutti::test {
namespace {

constexpr const char* kPentatonic =
    "! five.scl\n!\nFive notes\n 5\n!\n9/8\n 386.3137 a third\n3 / 2\n5/3 ! a sixth\n2\n";

midi::Tuning tuningOf(std::string_view scale, std::optional<std::string_view> keymap = {}) {
    const TextFile steps(scale, "a.scl");
    const TextFile map(keymap.value_or(""), "a.kbm");
    return engine::readScala(&steps, keymap ? &map : nullptr);
}

TEST_CASE("a scale starts on key 60 and repeats at its last pitch") {
    const midi::Tuning tuning = tuningOf(kPentatonic);
    CHECK(tuning.name() == "Five notes");
    for (const auto& [key, cents] : {std::pair{60, 6000.0},
                                     {61, 6203.91},
                                     {62, 6386.31},
                                     {63, 6701.96},
                                     {65, 7200},
                                     {59, 5684.36},
                                     {50, 3600}}) {
        CHECK(tuning.pitches[key] == Near{cents, 0.01});
    }
    CHECK(tuning.pitches[20] < 0);
    CHECK(tuningOf("\xEF\xBB\xBF! no description\r\n\r\n1\r\n\r\n\t50.\r\n").pitches[62] == 6100);
}

TEST_CASE("a keymap places the degrees, leaves keys out and sets the pitch") {
    const midi::Tuning tuning =
        tuningOf(kPentatonic, "12\n48\n100\n60\n69\n432.0\n5\n! the map\n0\nx\n1\nX\n2\nx\nx\n3\nx\n4\n");
    CHECK(tuning.pitches[69] == Near{6900 - 31.77, 0.01});
    CHECK(tuning.pitches[72] - tuning.pitches[69] == Near{315.64, 0.01});
    CHECK(tuning.pitches[55] - tuning.pitches[48] == Near{701.96, 0.01});
    CHECK(tuning.pitches[61] < 0);
    CHECK(tuning.pitches[71] < 0);
    CHECK(tuning.pitches[47] == 4700);
}

TEST_CASE("a faulty Scala file is refused with its line and what belongs there") {
    using doctest::Contains;
    CHECK_THROWS_WITH_AS(tuningOf(""), Contains("a.scl:1: the file ends before the number of notes"),
                         ReadError);
    CHECK_THROWS_WITH(tuningOf("x\n2\n100.\n"), Contains("a.scl:3: the file ends before a pitch"));
    for (const std::string pitch : {"701,955", "-3/2", "3/0", "fifth", "3/", "1e999."}) {
        CHECK_THROWS_WITH(tuningOf("x\n1\n" + pitch), Contains("a.scl:3: expected a pitch"));
    }
    CHECK_THROWS_WITH(tuningOf("x\n99999999\n"), Contains("a.scl:2: expected the number of notes"));
    CHECK_THROWS_WITH(tuningOf(kPentatonic, "0\n0\n127\n60\n69\n0\n0\n"),
                      Contains("a.kbm:6: expected the reference frequency"));
    CHECK_THROWS_WITH(tuningOf(kPentatonic, "2\n0\n127\n60\n61\n440\n0\n0\nx\n"),
                      Contains("the reference key"));
}

TEST_CASE("the settings' scale outlives a song's reset, and a key that it leaves out is silent") {
    const TempFolder folder;
    engine::RenderJob job = jobFor(SongBuilder().gs({0x40, 0, 0x7F, 0}).note(62, 0.3).at(0.5).note(61, 0.3));
    job.settings.set(engine::Param::ScalaScale, folder.write("a.scl", kPentatonic).string());
    job.settings.set(engine::Param::ScalaKeymap,
                     folder.write("a.kbm", "3\n0\n127\n60\n60\n440\n5\n0\nx\n3\n").string());
    const Sound sound = render(job);
    CHECK(sound.pitch(0.05, 0.3) == Near{441 * 1.5, 0.5});
    CHECK(sound.level(0.5, 0.8) < -150);
    job.settings.set(engine::Param::ScalaKeymap, "missing.kbm");
    CHECK_THROWS_WITH_AS(render(job), doctest::Contains("missing.kbm: "), engine::TuningFileError);
}

}  // namespace
}  // namespace tutti::test
