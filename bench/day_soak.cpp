// Renders a day of sparse music at 96 kHz, which passes 2^32 frames after 12.4 hours, and watches timing,
// voices and memory. It prints a line every four hours, and exits with 1 if any of them drifts.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "audio/output/meter.h"
#include "engine/offline/renderer.h"
#include "tests/support/bank_builder.h"
#include "tests/support/song_builder.h"

namespace tutti::test {
namespace {

constexpr Frame kRate = 96000;
constexpr Frame kHour = 3600 * kRate;
constexpr Frame kLength = 24 * kHour;
/// By the first line the rings have gone round, so all their pages are resident.
constexpr Frame kReportEvery = 4 * kHour;
/// A prime, so that hardly any chord falls on a whole frame.
constexpr std::int64_t kDivision = 997;
constexpr std::int64_t kChordTicks = 20 * kDivision + 1;
constexpr long kAllowedGrowthKiB = 256;

struct Score {
    SongBuilder song;
    /// The frame nearest to each chord, worked out in integers and without the player's tempo map.
    std::vector<Frame> onsets;
};

/// A chord about every ten seconds, each at a new tempo, under the pedal and bent. Every other one
/// is on the SFZ. They pass the reverb, the chorus, the delay and the equalizer of GS, and those on the first
/// channel an insertion effect of changing type.
Score dayOfChords() {
    Score score;
    score.song.division(kDivision).gs({0x40, 0, 0x7F, 0}).gs({0x40, 0x41, 0x22, 1});
    score.song.gs({0x40, 1, 0x50, 0}).gs({0x40, 2, 0, 1, 70, 0, 58});
    // Overdrive, phaser, auto-wah, rotary speaker, compressor, stereo delay.
    constexpr std::array kInsertions{0x10, 0x20, 0x21, 0x22, 0x30, 0x50};
    constexpr std::int64_t kPerSecond = kDivision * 1000;
    std::int64_t elapsed = 0;  // in ticks times microseconds a beat
    for (int chord = 0; score.onsets.empty() || score.onsets.back() < kLength; ++chord) {
        score.onsets.push_back((2 * elapsed * (kRate / 1000) + kPerSecond) / (2 * kPerSecond));
        const int beat = 450'000 + chord * 7919 % 100'000;
        const std::int64_t tick = chord * kChordTicks;
        SongBuilder& song = score.song.atTick(tick).channel(chord % 9);
        song.meta(0x51, {beat >> 16, beat >> 8 & 255, beat & 255});
        song.program(chord % 2)
            .controller(91, 60)
            .controller(93, 60)
            .controller(94, 30)
            .controller(64, 127)
            .bend(8192);
        song.noteOn(57).noteOn(64).noteOn(69);
        song.atTick(tick + 200).noteOff(57).noteOff(64).noteOff(69).bend(9000).noteOn(69);
        song.atTick(tick + 400).noteOff(69).controller(64, 0);
        song.atTick(tick + kChordTicks * 3 / 4)
            .gs({0x40, 3, 0, 1, kInsertions[chord / 9 % kInsertions.size()]});
        elapsed += kChordTicks * beat;
    }
    return score;
}

/// Notes the frames on which sound follows a second or more of pure silence.
struct OnsetFinder final : engine::Sink {
    void write(std::span<float* const> channels, int frames) override {
        if (meter.measure(channels[0], channels[1], frames).peak() != 0) {
            const float* first =
                std::find_if(channels[0], channels[0] + frames, [](float x) { return x != 0; });
            if (position - lastSound >= kRate) {
                // The sample is a sine, whose first frame is 0.
                found.push_back(position + (first - channels[0]) - 1);
            }
            lastSound = position + frames;
        }
        position += frames;
    }

    audio::Meter meter{audio::bestTarget()};
    std::vector<Frame> found;
    Frame position = 0;
    Frame lastSound = -kRate;
};

long residentKiB() {
    long size = 0;
    long pages = 0;
    std::ifstream("/proc/self/statm") >> size >> pages;
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

bool soak() {
    const Score score = dayOfChords();
    engine::Synth* synth = nullptr;
    const Bytes sfz = bytesOf(
        "<group> sample=*sine loprog=1 hiprog=1 cutoff=3000 eq1_gain=3 pitchlfo_depth=9 pitchlfo_freq=5 "
        "ampeg_release=0.3 "
        "<region> <region> trigger=release ampeg_decay=0.2 ampeg_sustain=0");
    engine::RenderJob job{.banks = {{banks::Bank::fromMemory(sfz, "sine.sfz")},
                                    {banks::Bank::fromMemory(BankSpec{}.bytes(), "sine.sf2")}},
                          .songs = {midi::Song::fromMemory(score.song.bytes(), "day.mid")},
                          .excerpt = {.allowLong = true},
                          .prepare = [&](engine::Synth& running) { synth = &running; }};
    job.settings.setNumber(engine::Param::SampleRate, kRate);

    OnsetFinder finder;
    finder.found = score.onsets;  // so that its pages are resident from the start
    finder.found.clear();
    std::size_t next = 1;
    int leftOver = 0;
    std::vector<long> memory;
    const int peakVoices = engine::Renderer(job).run(finder, [&](double) {
        const Frame now = synth->now();
        if (next < score.onsets.size() && now >= score.onsets[next] - kRate) {
            ++next;
            leftOver += synth->activeVoices() + synth->audioHalf().voices.activeVoices();
        }
        if (now >= (std::ssize(memory) + 1) * kReportEvery) {
            memory.push_back(residentKiB());
            fmt::print("hour {:2}  frame {:10}  {} KiB resident\n", now / kHour, now, memory.back());
        }
    });

    const auto exact = std::ranges::count_if(
        score.onsets, [&](Frame onset) { return std::ranges::binary_search(finder.found, onset); });
    const long growth = std::ranges::max(memory) - memory.front();
    fmt::print("{} chords, {} heard, {} on their exact frame\n", score.onsets.size(), finder.found.size(),
               exact);
    fmt::print("{} voices at most, {} left over in the rests\n", peakVoices, leftOver);
    fmt::print("memory grew by {} KiB after the first line\n", growth);
    return finder.found == score.onsets && leftOver == 0 && growth <= kAllowedGrowthKiB;
}

}  // namespace
}  // namespace tutti::test

int main() try { return tutti::test::soak() ? 0 : 1; } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
