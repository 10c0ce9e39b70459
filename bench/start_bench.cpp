// How long a live synthesizer takes from opening a bank to its first note, and to having read it all.
//
//   bench-start [BANK...]    by default an SF3 of 40 MB, and an SF2 and an SFZ of 2 GB that it writes
#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "engine/live/live_synth.h"
#include "tests/support/dls_builder.h"
#include "tests/support/noise.h"
#include "tests/support/sound_file.h"

namespace tutti::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kSamples = 512;
constexpr std::int64_t kSampleFrames = 1 << 21;

/// One preset, with four layers on each key. The builder writes a frame of each sample, which this stretches.
std::filesystem::path writeSf2(const test::TempFolder& folder) {
    constexpr std::size_t kHeaderBytes = 46;
    test::BankSpec spec{.instruments = {{.zones = {}}},
                        .samples = std::vector<test::SampleSpec>(kSamples, {.frames = {0}})};
    for (int sample = 0; sample < kSamples; ++sample) {
        spec.instruments[0].zones.push_back({{test::keyRange(sample / 4, sample / 4),
                                              test::velocityRange(sample % 4 * 32, sample % 4 * 32 + 31)},
                                             {},
                                             sample});
    }
    const std::string small = test::readFile(folder.write("big.sf2", spec.bytes()));
    std::string tables = small.substr(small.rfind("pdta") - 8);
    for (int sample = 0; sample < kSamples; ++sample) {
        const std::int64_t start = sample * kSampleFrames;
        tables.replace(tables.rfind("shdr") + 28 + sample * kHeaderBytes, 16,
                       test::fieldsOf(4, {start, start + kSampleFrames, start, start}));
    }
    const std::int64_t size = 2 * kSamples * kSampleFrames;
    std::ofstream file(folder / "big.sf2", std::ios::binary);
    file << small.substr(0, small.find("sdta") - 4) << test::fieldsOf(4, {size + 12}) << "sdtasmpl"
         << test::fieldsOf(4, {size});
    const std::string frames(2 * kSampleFrames, '\x20');
    for (int sample = 0; sample < kSamples; ++sample) {
        file << frames;
    }
    file << tables;
    return folder / "big.sf2";
}

std::filesystem::path writeSfz(const test::TempFolder& folder) {
    const std::vector<float> side = test::noise(kSampleFrames / 2, 0.3F);
    std::string text;
    for (int sample = 0; sample < kSamples; ++sample) {
        test::writeSoundFile(folder / fmt::format("{}.wav", sample), {{44100, side, side}});
        text += fmt::format("<region> sample={}.wav key={} lovel={} hivel={}\n", sample, sample / 4,
                            sample % 4 * 32, sample % 4 * 32 + 31);
    }
    return folder.write("big.sfz", text);
}

void measure(const std::filesystem::path& bank) {
    constexpr int kPeriod = 64;
    const Clock::time_point start = Clock::now();
    const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
    engine::LiveSynth live({});
    live.synth().loadBank(bank);
    live.synth().send(kNow, midi::Event::of(midi::Kind::NoteOn, 0, 100, 100));
    std::array<float, kPeriod> left{};
    std::array<float, kPeriod> right{};
    while (left.back() == 0) {
        std::this_thread::sleep_for(std::chrono::duration<double>(kPeriod / live.synth().sampleRate()));
        live.render(std::array{left.data(), right.data()}, kPeriod);
    }
    const double first = seconds();
    while (std::ranges::any_of(live.synth().banks()[0].bank->usedSamples(), &banks::Sample::isPending)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
    fmt::print("| {} | {:.3f} s | {:.1f} s |\n", bank.filename().string(), first, seconds());
}

}  // namespace
}  // namespace tutti::bench

int main(int count, char** words) try {
    using namespace tutti::bench;
    fmt::print("| Bank | First note | All in memory |\n| --- | --- | --- |\n");
    std::for_each(words + 1, words + count, measure);
    if (count == 1) {
        measure("/usr/share/sounds/sf3/MuseScore_General_Lite.sf3");
        measure(writeSf2(tutti::test::TempFolder()));
        measure(writeSfz(tutti::test::TempFolder()));
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
