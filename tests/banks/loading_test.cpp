// When samples become resident, and what may happen to the file meanwhile.
#include <array>
#include <future>

#include "tests/banks/inspect.h"

namespace tutti::test {
namespace {

void loadOne(const BankPointer& bank, std::size_t sample) {
    bank->load(std::array{&bank->samples()[sample]}, 1);
}

/// With a zone for each sample.
Bytes bankUsing(const std::vector<SampleSpec>& samples) {
    BankSpec spec{.instruments = {{.zones = {}}}, .samples = samples};
    for (int sample = 0; sample < std::ssize(samples); ++sample) {
        spec.instruments[0].zones.push_back({.target = sample});
    }
    return spec.bytes();
}

bool isOpen(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::ranges::any_of(std::filesystem::directory_iterator("/proc/self/fd"),
                               [&](const auto& entry) { return equivalent(entry.path(), path, ignored); });
}

}  // namespace

TEST_CASE("a sample that no preset uses does not keep the source open") {
    const TempFolder folder;
    const auto path = folder.write("bank.sf2", BankSpec{.samples = {{}, {}}}.bytes());
    const auto bank = banks::Bank::open(path);
    CHECK(isOpen(path));
    bank->loadAll(1);
    CHECK_FALSE(isOpen(path));
    CHECK(bank->samples()[1].data() == nullptr);
}

TEST_CASE("only the samples asked for are read") {
    const auto bank = open(bankUsing({{}, {}, {}}));
    CHECK(bank->samples()[0].data() == nullptr);
    loadOne(bank, 2);
    CHECK(bank->samples()[0].data() == nullptr);
    const banks::SampleData* resident = &dataOf(bank, 2);
    loadOne(bank, 0);
    loadOne(bank, 2);
    CHECK(dataOf(bank, 0).length == 4400);
    CHECK(bank->samples()[1].data() == nullptr);
    CHECK(&dataOf(bank, 2) == resident);
}

TEST_CASE("a sample is followed by silence, in memory of every size") {
    for (const int length : {1, 100'001, 1'100'001}) {
        const auto bank = loaded({.samples = {{.frames = std::vector(length, 0.5F)}}});
        const std::int16_t* frames = dataOf(bank).frames;
        CHECK(std::count(frames, frames + length, 16384) == length);
        CHECK(std::count(frames + length, frames + length + kGuardFrames, 0) == kGuardFrames);
    }
}

TEST_CASE("the file may go while the bank is in use") {
    const TempFolder folder;
    const auto path = folder.write("bank.sf2", bankUsing({{}, {}}));
    const auto bank = banks::Bank::open(path);
    loadOne(bank, 0);
    SUBCASE("deleted") {
        std::filesystem::remove(path);
        loadOne(bank, 1);
        CHECK(dataOf(bank, 1).frames[25] == 16384);
    }
    SUBCASE("truncated") {
        std::filesystem::resize_file(path, 100);
        for (int attempt = 0; attempt < 2; ++attempt) {
            CHECK(mentions(errorOf([&] { loadOne(bank, 1); }), "bank.sf2: the file has changed"));
        }
        CHECK(bank->samples()[1].data() == nullptr);
    }
    loadOne(bank, 0);
    CHECK(dataOf(bank).frames[25] == 16384);
}

TEST_CASE("each of several threads finds its samples resident when load returns") {
    std::vector<SampleSpec> samples(8, {.compressed = true});
    samples.resize(12);
    const auto bank = open(bankUsing(samples));
    const auto loadFrom = [&](std::size_t first) {
        std::vector<const banks::Sample*> wanted;
        for (const banks::Sample& sample : bank->samples().subspan(first)) {
            wanted.push_back(&sample);
        }
        bank->load(wanted, 2);
        return std::ranges::all_of(wanted, [](const banks::Sample* sample) {
            return sample->data() != nullptr && sample->data()->frames[1025] > 15000;
        });
    };
    std::vector<std::future<bool>> callers;
    for (const std::size_t first : {6, 3, 0, 0}) {
        callers.push_back(std::async(std::launch::async, loadFrom, first));
    }
    for (auto& caller : callers) {
        CHECK(caller.get());
    }
}

TEST_CASE("Debian's small General MIDI bank opens without a warning") {
    const auto bank = banks::Bank::open("/usr/share/sounds/sf2/TimGM6mb.sf2");
    CHECK(bank->warnings().empty());
    CHECK(bank->loadAll(2).empty());
    CHECK(bank->presets().size() == 136);
    CHECK(bank->find(banks::kDrumBank, 0) != nullptr);
    CHECK(dataOf(bank).length == 9320);
}

}  // namespace tutti::test
