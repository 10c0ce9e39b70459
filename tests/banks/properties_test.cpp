#include <rapidcheck.h>

#include <map>

#include "base/printable.h"
#include "tests/banks/inspect.h"
#include "tests/support/property.h"

namespace tutti::test {
namespace {

/// Both ends included.
int pick(int low, int high) {
    return low + anyBelow(high - low + 1);
}

template <class Make>
auto several(int least, int most, Make make) {
    std::vector<decltype(make())> items(pick(least, most));
    std::ranges::generate(items, make);
    return items;
}

void checkList(const banks::ModulatorList& list) {
    const auto modulators = list.modulators;
    RC_ASSERT(modulators.size() <= banks::kMaxListedModulators);
    for (int i = 0; i < std::ssize(modulators); ++i) {
        const banks::Modulator& modulator = modulators[i];
        RC_ASSERT(list.inputs.test(static_cast<std::size_t>(modulator.source.input)));
        RC_ASSERT(list.inputs.test(static_cast<std::size_t>(modulator.amountSource.input)));
        RC_ASSERT(static_cast<std::size_t>(modulator.destination) < banks::kGeneratorCount);
        RC_ASSERT((modulator.linkTarget == -1 ||
                   (modulator.linkTarget > i && modulator.linkTarget < std::ssize(modulators))));
        const bool fed = std::ranges::count(modulators, i, &banks::Modulator::linkTarget) > 0;
        RC_ASSERT(fed == (modulator.source.input == Input::Link));
    }
}

void checkSample(const banks::Sample& sample) {
    RC_ASSERT(sample.rate > 0U);
    RC_ASSERT(sample.rootKey <= 127);
    RC_ASSERT(printable(sample.name) == sample.name);
    if (const banks::SampleData* data = sample.data()) {
        RC_ASSERT((data->length >= 1 && data->length < 1 << 30));
        RC_ASSERT((data->headroom >= 0 && data->headroom < 121));
        // Copied so that a sanitizer sees whether all of it may be read.
        const std::vector frames(data->frames, data->frames + data->length + kGuardFrames);
        RC_ASSERT(std::ranges::equal(frames, std::span(data->frames, frames.size())));
    }
}

void checkInvariants(const banks::Bank& bank) {
    for (const banks::Preset& preset : bank.presets()) {
        RC_ASSERT(bank.find(preset.bank, preset.program) == &preset);
        for (const banks::Region& region : preset.regions) {
            checkList(region.added->modulators);
            checkList(region.base->modulators);
            RC_ASSERT(region.added->generators[Gen::SampleModes] == 0);
            RC_ASSERT(static_cast<std::size_t>(region.sample - bank.samples().data()) <
                      bank.samples().size());
            checkSample(*region.sample);
        }
    }
}

Bytes richBank(bool compressed) {
    const ZoneSpec global{.generators = {keyRange(1, 100), {Gen::Pan, 3}},
                          .modulators = {{kLink, Gen::Pan, 9}, {.source = 2, .amount = 5, .linkTo = 0}}};
    const SampleSpec sample{.frames = sineFrames(441, 50)};
    return BankSpec{.presets = {{.global = global, .zones = {{}, {.target = 1}}}, {.bank = 128}},
                    .instruments = {{}, {.global = global, .zones = {{.target = 1}, {.target = 2}}}},
                    .samples = {sample, {.frames = sample.frames, .compressed = compressed}, sample},
                    .bits = compressed ? 16 : 24}
        .bytes();
}

/// Stands in for evaluation: a number that depends on the whole tree of feeders under a modulator.
/// Unsigned, so that it may wrap.
std::uint64_t outputOf(const std::vector<ModulatorSpec>& zone, int index) {
    std::uint64_t input = zone[index].source == kLink ? 0 : 1;
    for (int i = 0; i < std::ssize(zone) && zone[index].source == kLink; ++i) {
        input += zone[i].linkTo == index ? outputOf(zone, i) : 0;
    }
    return input * zone[index].amount;
}

}  // namespace

TEST_CASE("a key finds each pair of zones that covers it, in the order of the file") {
    checkSeeded(100, [] {
        const auto anyZones = [] {
            int mark = 0;
            return several(1, 8, [&] {
                return ZoneSpec{{keyRange(pick(0, 100), pick(20, 127)), {Gen::FineTune, ++mark}}};
            });
        };
        const BankSpec spec{.presets = {{.zones = anyZones()}}, .instruments = {{.zones = anyZones()}}};
        const auto bank = open(spec.bytes());
        for (int key = 0; key < 128; ++key) {
            const auto covers = [key](const ZoneSpec& zone) {
                return (zone.generators[0].amount & 0xFF) <= key && key <= zone.generators[0].amount >> 8;
            };
            std::vector<int> expected;
            std::vector<int> found;
            for (const ZoneSpec& outer : spec.presets[0].zones) {
                for (const ZoneSpec& inner : spec.instruments[0].zones) {
                    if (covers(outer) && covers(inner)) {
                        expected.push_back(10 * outer.generators[1].amount + inner.generators[1].amount);
                    }
                }
            }
            for (const std::uint32_t place : bank->presets()[0].regionsOn(key)) {
                found.push_back(10 * presetZone(bank, place).generators[Gen::FineTune] +
                                zone(bank, place).generators[Gen::FineTune]);
            }
            RC_ASSERT(found == expected);
        }
    });
}

TEST_CASE("what is written is read back") {
    checkSeeded(100, [] {
        BankSpec spec{.bits = 16 + 8 * pick(0, 1), .padded = pick(0, 1) == 1};
        spec.info = several(0, 3, [] { return ChunkSpec{"ICMT", std::string(pick(0, 9), 'x')}; });
        const int fullScale = 1 << (spec.bits - 1);
        spec.samples = several(1, 4, [&] {
            return SampleSpec{
                .frames = several(
                    1, 20, [&] { return static_cast<float>(pick(-fullScale, fullScale - 1)) / fullScale; }),
                .rate = pick(1, 400000),
                .rootKey = pick(0, 127)};
        });
        std::vector<ZoneSpec>& zones = spec.instruments[0].zones;
        zones = several(1, 6, [&] {
            return ZoneSpec{.generators = {keyRange(pick(0, 127), 127),
                                           {static_cast<Gen>(pick(21, 40)), pick(-32768, 32767)}},
                            .target = pick(0, static_cast<int>(spec.samples.size()) - 1)};
        });
        const auto bank = open(spec.bytes());
        bank->loadAll(1);
        RC_ASSERT(bank->warnings().empty());
        for (std::size_t i = 0; i < zones.size(); ++i) {
            const banks::Region& read = region(bank, i);
            const SampleSpec& sample = spec.samples[zones[i].target];
            RC_ASSERT(read.keys.low == (zones[i].generators[0].amount & 0xFF));
            RC_ASSERT(read.value(zones[i].generators[1].gen) == zones[i].generators[1].amount);
            RC_ASSERT(static_cast<int>(read.sample->rate) == sample.rate);
            RC_ASSERT(read.sample->rootKey == sample.rootKey);
            const banks::SampleData& data = *read.sample->data();
            RC_ASSERT(data.length == std::ssize(sample.frames));
            for (int at = 0; at < data.length; ++at) {
                const int value =
                    spec.bits == 24 ? data.frames[at] * 256 + data.lowBytes[at] : data.frames[at];
                RC_ASSERT(static_cast<float>(value) == sample.frames[at] * fullScale);
            }
        }
    });
}

TEST_CASE("a damaged file is refused by name or keeps every invariant") {
    int accepted = 0;
    checkSeeded(4000, [&] {
        static const std::array originals{richBank(false), richBank(true)};
        Bytes bytes = originals[pick(0, 7) / 7];
        const int size = static_cast<int>(bytes.size());
        const int first = pick(0, 1) * static_cast<int>(offsetOf(bytes, "pdta"));
        for (int damage = pick(1, 8); damage > 0; --damage) {
            poke(bytes, pick(first, size - 4), pick(0, 1) == 0 ? pick(-2, 130) : pick(0, 1 << 30),
                 pick(1, 4));
        }
        bytes.resize(pick(0, 4) == 0 ? pick(first, size) : size);
        const std::string error = errorOf([&] {
            const auto bank = open(bytes);
            bank->loadAll(1);
            checkInvariants(*bank);
        });
        RC_ASSERT((error.empty() || error.starts_with("test.sf2: ")));
        accepted += error.empty() ? 1 : 0;
    });
    CHECK(accepted > 1000);
}

TEST_CASE("of identical modulators the last counts: default, then global zone, then zone") {
    checkSeeded(300, [] {
        const auto modulator = [] {
            return ModulatorSpec{controllerBits(pick(91, 93)), static_cast<Gen>(pick(15, 16)), pick(-2, 2), 0,
                                 static_cast<std::uint16_t>(2 * pick(0, 1))};
        };
        const ZoneSpec global{.modulators = several(0, 6, modulator)};
        const ZoneSpec local{.modulators = several(0, 6, modulator)};
        using Amounts = std::map<std::pair<int, int>, int>;
        Amounts expected{{{91, 16}, 200}, {{93, 15}, 200}};
        for (const ZoneSpec& written : {global, local}) {
            for (const ModulatorSpec& spec : written.modulators) {
                expected[{spec.source & 0x7F, static_cast<int>(spec.destination)}] = spec.amount;
            }
        }
        std::erase_if(expected, [](const auto& entry) { return entry.second == 0; });

        const auto bank = open(BankSpec{.instruments = {{.global = global, .zones = {local}}}}.bytes());
        Amounts found;
        for (const banks::Modulator& read : zone(bank).modulators.modulators) {
            if (read.destination == Gen::ChorusSend || read.destination == Gen::ReverbSend) {
                found[{static_cast<int>(read.source.input), static_cast<int>(read.destination)}] +=
                    read.amount;
            }
        }
        RC_ASSERT(found == expected);
    });
}

TEST_CASE("one pass over the list gives what following the file's links gives") {
    checkSeeded(1000, [] {
        int amountController = 40;  // Differs for each, so that no two are identical.
        const auto written = several(1, 8, [&] {
            return ModulatorSpec{.source = pick(0, 1) == 0 ? kLink : controllerBits(20),
                                 .destination = Gen::Resonance,
                                 .amount = pick(1, 1000),
                                 .amountSource = controllerBits(amountController++),
                                 .linkTo = pick(-2, 5)};
        });
        std::uint64_t expected = 0;
        for (int i = 0; i < std::ssize(written); ++i) {
            expected += written[i].linkTo < 0 ? outputOf(written, i) : 0;
        }

        const auto bank = open(oneZoneBank({}, written, {.frames = {0}}).bytes());
        checkInvariants(*bank);
        const auto list = zone(bank).modulators.modulators;
        std::vector<std::uint64_t> linked(list.size());
        std::uint64_t found = 0;
        for (std::size_t i = 0; i < list.size(); ++i) {
            const std::uint64_t output =
                (list[i].source.input == Input::Link ? linked[i] : 1) * list[i].amount;
            if (!list[i].isDefault) {
                (list[i].linkTarget < 0 ? found : linked[list[i].linkTarget]) += output;
            }
        }
        RC_ASSERT(found == expected);
    });
}

}  // namespace tutti::test
