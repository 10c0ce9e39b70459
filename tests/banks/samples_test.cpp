// Sample headers and data, plain and compressed.
#include <sndfile.h>

#include <cmath>
#include <limits>

#include "banks/decoding.h"
#include "banks/peaks.h"
#include "tests/banks/inspect.h"
#include "tests/support/near.h"
#include "tests/support/sound.h"

namespace tutti::test {
namespace {

/// An instrument with one looping zone on each sample.
BankSpec playing(const std::vector<SampleSpec>& samples) {
    BankSpec spec{.instruments = {{.zones = {}}}, .samples = samples};
    for (int i = 0; i < std::ssize(samples); ++i) {
        spec.instruments[0].zones.push_back({.generators = {kLooping}, .target = i});
    }
    return spec;
}

/// As a voice hears it, with the headroom made up.
std::vector<float> heard(const banks::SampleData& data) {
    std::vector<float> frames(data.frames, data.frames + data.length);
    for (float& frame : frames) {
        frame *= std::pow(10.0F, data.headroom / 200) / 32768;
    }
    return frames;
}

}  // namespace

TEST_CASE("a sample's header is read") {
    const auto bank = loaded(
        playing({{}, {.loopStart = 100, .loopEnd = 300, .rate = 22050, .rootKey = 40, .correction = -12}}));
    const banks::Sample& sample = *region(bank, 1).sample;
    CHECK(sample.rate == 22050);
    CHECK(sample.rootKey == 40);
    CHECK(sample.correction == -12);
    CHECK(dataOf(bank, 1).loopStart == 100);
    CHECK(dataOf(bank, 1).loopEnd == 300);
    CHECK(dataOf(bank, 1).frames[25] == 16384);
    CHECK(dataOf(bank, 1).lowBytes == nullptr);
    CHECK(region(loaded(playing({{.rootKey = 255}}))).sample->rootKey == 60);
}

TEST_CASE("a table of peaks holds the greatest magnitude from each of its frames on") {
    std::vector<std::int16_t> frames(3 * kPeakFrames + 1);
    frames[5] = -32768;
    frames[3 * kPeakFrames - 1] = 300;
    frames.back() = -7;
    CHECK(banks::peaksOnward(frames) == std::vector<std::uint16_t>{32768, 300, 300, 7});
}

TEST_CASE("low bytes of the wrong size leave 16 bits") {
    Bytes bytes = BankSpec{.bits = 24}.bytes();
    poke(bytes, offsetOf(bytes, "sm24") + 4, 100);
    const auto bank = open(bytes);
    bank->loadAll(1);
    CHECK(dataOf(bank).lowBytes == nullptr);
    CHECK(warnsOnce(bank, "16 of 24 bits"));
}

TEST_CASE("both halves of a stereo pair play, whatever their links say") {
    for (const int link : {1, 0, 999}) {
        const auto bank =
            loaded(playing({{.type = SampleSpec::kLeft, .link = link}, {.type = SampleSpec::kRight}}));
        CHECK(region(bank, 1).sample->data() != region(bank, 0).sample->data());
        CHECK(bank->warnings().empty());
    }
}

TEST_CASE("a bad sample is disabled or repaired, and spares the rest") {
    const auto withSecond = [](SampleSpec sample, std::string_view warning) {
        sample.name = "Bad";
        auto bank = loaded(playing({{}, sample}));
        CHECK(dataOf(bank).length == 4400);
        CHECK(warnsOnce(bank, warning));
        CHECK(warnsOnce(bank, "\"Bad\""));
        return bank;
    };
    const auto loopOf = [&](int start, int end) {
        const auto bank = withSecond({.loopStart = start, .loopEnd = end}, "loops");
        return std::vector{dataOf(bank, 1).loopStart, dataOf(bank, 1).loopEnd};
    };
    CHECK(regionsOf(withSecond({.type = SampleSpec::kRom}, "ROM")).size() == 1);
    CHECK(regionsOf(withSecond({.frames = {}}, "no data")).size() == 1);
    CHECK(region(withSecond({.rate = 0}, "44100 Hz"), 1).sample->rate == 44100);
    CHECK(dataOf(withSecond({.endError = 100000}, "shortened"), 1).length == 4446);
    CHECK(loopOf(4000, 1000) == std::vector{1000, 4000});
    CHECK(loopOf(9000, 100000000) == std::vector{0, 4400});
    CHECK(loopOf(1000, 9000) == std::vector{1000, 9000});
}

TEST_CASE("many faults of one kind make one warning with a few names") {
    std::vector<SampleSpec> samples;
    for (const char* name : {"a", "b", "c", "d", "e"}) {
        samples.push_back({.name = name, .frames = {}});
    }
    CHECK(loaded(playing(samples))->warnings() ==
          std::vector<std::string>{
              R"(test.sf2: disabled samples that have no data: "a", "b", "c" and 2 more)"});
}

TEST_CASE("faults that cannot be heard raise no warning") {
    CHECK(loaded({.samples = {{}, {.type = SampleSpec::kRom}}})->warnings().empty());
    CHECK(loaded(oneZoneBank({{Gen::SampleModes, 0}}, {}, {.loopEnd = 9000}))->warnings().empty());
}

TEST_CASE("a loop given only by offsets counts from the sample or from the start of all data") {
    constexpr int kSecondStart = 4446;
    for (const int base : {0, kSecondStart}) {
        const ZoneSpec looped{
            .generators = {kLooping, {Gen::LoopStartOffset, base + 1000}, {Gen::LoopEndOffset, base + 4000}},
            .target = 1};
        const auto bank = loaded({.instruments = {{.zones = {looped}}},
                                  .samples = {{}, {.loopStart = -kSecondStart, .loopEnd = -kSecondStart}}});
        CHECK(dataOf(bank, 1).loopStart + zone(bank).generators[Gen::LoopStartOffset] == 1000);
        CHECK(dataOf(bank, 1).loopEnd + zone(bank).generators[Gen::LoopEndOffset] == 4000);
        CHECK(bank->warnings().empty());
    }
}

TEST_CASE("samples that share bytes share memory") {
    for (const bool compressed : {false, true}) {
        const auto bank =
            loaded(playing({{.compressed = compressed},
                            {.loopStart = 7, .compressed = compressed, .sameDataAs = 0, .endError = -1}}));
        CHECK(dataOf(bank, 0).frames == dataOf(bank, 1).frames);
        CHECK(dataOf(bank, 1).loopStart == 7);
    }
}

TEST_CASE("compressed and plain samples play side by side") {
    BankSpec spec =
        playing({{}, {.compressed = true}, {.loopStart = 100, .loopEnd = 4300, .compressed = true}, {}});
    spec.padded = false;
    const auto bank = loaded(spec);
    for (std::size_t i = 0; i < 4; ++i) {
        CHECK(dataOf(bank, i).length == 4400);
        CHECK(Sound{.left = heard(dataOf(bank, i))}.tone(441, 0, 0.099) == Near{-6.02, 0.2});
    }
    CHECK(dataOf(bank, 2).loopStart == 100);
    CHECK(dataOf(bank, 2).loopEnd == 4300);
}

TEST_CASE("a compressed sample that overshoots keeps its shape and its level") {
    std::vector<float> square = sineFrames();
    for (float& frame : square) {
        frame = std::copysign(1.0F, frame);
    }
    const auto bank = loaded(playing({{.frames = square, .compressed = true}}));
    CHECK(dataOf(bank).headroom > 3);
    const std::vector<float> frames = heard(dataOf(bank));
    CHECK(Sound{.left = frames}.level(0, 0.099) == Near{0, 0.2});
    CHECK(
        std::ranges::equal(frames, square, [](float one, float other) { return std::abs(one - other) < 1; }));
}

TEST_CASE("a stream that cannot be decoded is disabled and reported once") {
    Bytes bytes =
        playing({{.compressed = true}, {.name = "Bad", .compressed = true, .endError = -2000}}).bytes();
    const auto bank = open(bytes);
    CHECK(bank->loadAll(2) ==
          std::vector<std::string>{"test.sf2: disabled samples that cannot be decoded: \"Bad\""});
    CHECK(bank->loadAll(2).empty());
    CHECK(dataOf(bank).length == 4400);
    CHECK(bank->samples()[1].data() == nullptr);
}

TEST_CASE("a stream with two channels is mixed down") {
    const TempFolder folder;
    SF_INFO info{.samplerate = 44100, .channels = 2, .format = SF_FORMAT_OGG | SF_FORMAT_VORBIS};
    SNDFILE* file = sf_open((folder / "left.ogg").c_str(), SFM_WRITE, &info);
    REQUIRE(file != nullptr);
    for (const float left : sineFrames()) {
        sf_writef_float(file, std::vector{left, 0.0F}.data(), 1);
    }
    sf_close(file);
    banks::Decoded decoded;
    CHECK(banks::decodeSample(readFile(folder / "left.ogg"), 4400, decoded));
    Sound sound;
    sound.left = decoded.frames;
    CHECK(sound.tone(441, 0, 0.099) == Near{-12.04, 0.3});
}

TEST_CASE("decoding stops at its limit") {
    const Bytes bytes = playing({{.compressed = true}}).bytes();
    const std::size_t start = offsetOf(bytes, "smpl") + 8;
    const std::string_view stream(reinterpret_cast<const char*>(&bytes[start]),
                                  offsetOf(bytes, "LIST") - start);
    banks::Decoded decoded;
    CHECK(banks::decodeSample(stream, 4400, decoded));
    CHECK_FALSE(banks::decodeSample(stream, 4399, decoded));
}

TEST_CASE("rounding scales a peak to fit, and silences what is no sound") {
    const std::vector<float> frames{2, -2, 0.5F, 1e30F, std::numeric_limits<float>::quiet_NaN()};
    std::vector<std::int16_t> rounded(frames.size());
    CHECK(banks::quantize(frames, rounded.data()) == Near{60.2, 0.1});
    CHECK(rounded == std::vector<std::int16_t>{32767, -32767, 8192, 0, 0});
}

}  // namespace tutti::test
