#include "engine/settings/settings.h"

#include <doctest/doctest.h>

#include <cmath>

#include "engine/settings/configuration.h"
#include "tests/support/near.h"
#include "tests/support/temp_folder.h"

namespace tutti::test {
namespace {

using namespace engine;

TEST_CASE("every parameter is described, and its default can be written and read back") {
    Settings settings;
    for (const Parameter& p : parameters()) {
        INFO(std::string(p.name));
        CHECK(findParameter(p.name) == &p);
        CHECK(p.description.ends_with('.'));
        CHECK_FALSE(p.shortName.empty());
        CHECK((p.type == ParamType::Choice) == (p.maximum + 1 == static_cast<double>(p.choices.size())));
        settings.set(p.id, Settings().text(p.id));
        CHECK(settings.number(p.id) == p.initial);
    }
}

TEST_CASE("values are read as people write them") {
    Settings settings;
    for (const char* off : {"0", "no", "OFF", "False"}) {
        settings.setNumber(Param::ReverbActive, 1);
        settings.set(Param::ReverbActive, off);
        CHECK_FALSE(settings.as<bool>(Param::ReverbActive));
    }
    settings.assign("synth.gain=+.5");
    CHECK(settings.number(Param::Gain) == 0.5);
    settings.assign("synth.interpolation=Sinc");
    CHECK(settings.as<Interpolation>(Param::Interpolation) == Interpolation::Sinc);
    CHECK(settings.given(Param::Gain));
    CHECK_FALSE(settings.given(Param::SampleRate));
}

TEST_CASE("a bad setting is refused with what it accepts") {
    Settings settings;
    CHECK_THROWS_WITH(settings.assign("synth.gain=11"), "synth.gain cannot be '11': it takes 0 to 10");
    CHECK_THROWS_WITH(settings.assign("synth.polyphony=1.5"),
                      doctest::Contains("a whole number from 1 to 65535"));
    CHECK_THROWS_WITH(settings.assign("synth.scheme=fast"), doctest::Contains("scalar, vector or parallel"));
    CHECK_THROWS_WITH(settings.assign("synth.gian=1"), doctest::Contains("no setting 'synth.gian'"));
    for (const char* bad :
         {"synth.gain", "synth.gain=", "synth.gain=nan", "synth.gain=0,5", "synth.reverb.active=2"}) {
        CHECK_THROWS_AS(settings.assign(bad), SettingError);
    }
    CHECK(settings.number(Param::Gain) == 0.2);
}

TEST_CASE("a fader spans a parameter by its scale") {
    CHECK(parameter(Param::ReverbLevel).valueAt(0.25) == 0.25);
    CHECK(parameter(Param::ChorusSpeed).valueAt(0.5) == Near{std::sqrt(0.1 * 5), 1e-9});
    CHECK(parameter(Param::Gain).valueAt(0) == 0);
    CHECK(parameter(Param::Gain).valueAt(2.0 / 3) == Near{1, 1e-9});
    CHECK(parameter(Param::Polyphony).valueAt(1) == 65535);
}

TEST_CASE("the reference page is up to date: `tutti -o help > docs/settings.md` renews it") {
    CHECK((readFile(TUTTI_SOURCE_DIR "/docs/settings.md") == parameterReference()));
}

}  // namespace
}  // namespace tutti::test
