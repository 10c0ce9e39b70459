#include "engine/sound_test/sound_test.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "engine/files/audio_file_writer.h"
#include "engine/settings/configuration.h"
#include "engine/sound_test/comparison.h"

namespace tutti::engine {
namespace {

/// When things happen in a repetition, counted in buffers.
struct TestSchedule {
    static constexpr int kNotAtAll = -1;

    TestSchedule(const SoundTest& test, const Settings& settings)
        : bufferSize(test.bufferSize.value_or(settings.as<int>(Param::PeriodSize))) {
        const auto buffersIn = [&](double fraction) {
            const double frames = std::round(fraction * test.duration * settings.number(Param::SampleRate));
            return static_cast<int>(std::ceil(frames / bufferSize));
        };
        length = buffersIn(1);
        firstOff = buffersIn(test.holdFraction);
        if (test.secondOffset) {
            secondOn = buffersIn(*test.secondOffset);
            secondOff = secondOn + buffersIn(test.secondHold.value_or(test.holdFraction));
        }
        if (!test.swapFont.empty()) {
            swap = buffersIn(test.swapOffset.value_or(0.5));
        }
    }

    int frames() const noexcept { return length * bufferSize; }

    int bufferSize;
    int length = 0;
    int firstOff = 0;
    int secondOn = kNotAtAll;
    int secondOff = kNotAtAll;
    int swap = kNotAtAll;
};

void sendForTest(Synth& synth, const SoundTest& test, midi::Kind kind, int first, int second = 0) {
    synth.send(kNow, midi::Event::of(kind, test.channel - 1, first, second, midi::Origin::Cable));
}

void prepareTest(Synth& synth, const SoundTest& test, const SoundTestSetup& setup) {
    synth.addBanks(setup.banks);
    if (setup.prepare) {
        setup.prepare(synth);
    }
    if (test.bank) {
        synth.selectBank(test.channel - 1, *test.bank);
    }
    if (test.program) {
        sendForTest(synth, test, midi::Kind::Program, *test.program);
    }
    // A substitute for the preset that was asked for would test another sound.
    const ChannelStatus choice = synth.channel(test.channel - 1);
    const auto hasPreset = [&](const StackedBank& stacked) {
        return stacked.bank->find(choice.bank - stacked.offset, choice.program) != nullptr;
    };
    if (choice.preset == nullptr || (test.program && std::ranges::none_of(setup.banks, hasPreset))) {
        throw ReadError(fmt::format("{}: there is no preset {}:{}", setup.banks.back().bank->source(),
                                    choice.bank, choice.program));
    }
    for (const auto& [number, value] : test.controllers) {
        sendForTest(synth, test, midi::Kind::Controller, number, value);
    }
}

/// All that is timed.
void playRepetition(Synth& synth, const SoundTest& test, const TestSchedule& schedule, int repetition,
                    const std::shared_ptr<const banks::Bank>& swapBank, std::array<float*, 2> sides) {
    const int first = test.keyAt(repetition);
    const int second = test.keyAt(repetition + 1);
    for (int buffer = 0; buffer < schedule.length; ++buffer) {
        if (buffer == schedule.swap) {
            synth.replaceBank(synth.banks().back().id, swapBank);
        }
        const auto sendAt = [&](int due, midi::Kind kind, int key) {
            if (buffer == due) {
                sendForTest(synth, test, kind, key, test.velocity);
            }
        };
        sendAt(0, midi::Kind::NoteOn, first);
        sendAt(schedule.firstOff, midi::Kind::NoteOff, first);
        sendAt(schedule.secondOn, midi::Kind::NoteOn, second);
        sendAt(schedule.secondOff, midi::Kind::NoteOff, second);
        synth.render(sides, schedule.bufferSize);
        for (float*& side : sides) {
            side += schedule.bufferSize;
        }
    }
}

void checkTest(const SoundTest& test, const SoundTestSetup& setup) {
    if (test.secondHold && !test.secondOffset) {
        throw SettingError("--second-hold needs --second-offset");
    }
    if (test.swapOffset && test.swapFont.empty()) {
        throw SettingError("--swap-offset needs --swap-font");
    }
    if (setup.banks.empty()) {
        throw ReadError("no bank is loaded");
    }
}

std::filesystem::path targetPath(std::filesystem::path target) {
    std::error_code ignored;
    if (std::filesystem::is_directory(target, ignored) || !target.has_filename()) {
        throw WriteError(target, "it is a folder");
    }
    const bool deviceOrPipe = std::filesystem::is_other(target, ignored);
    return deviceOrPipe || isRawName(target) ? target : target += ".raw";
}

}  // namespace

int SoundTest::keyAt(int steps) const noexcept {
    constexpr int kThereAndBack = 2 * 127;
    const int place = std::abs(note + steps * scaleStep) % kThereAndBack;
    return std::min(place, kThereAndBack - place);
}

SoundTestSetup setupLike(Synth& synth, int channel) {
    SoundTestSetup setup{synth.settings()};
    for (const midi::LoadedBank& loaded : synth.banks()) {
        loaded.bank->loadWhole();  // a live synthesizer may not have read it all
        setup.banks.push_back({loaded.bank, loaded.offset});
    }
    setup.prepare = [channel, state = synth.captureChannel(channel, ChannelState::Scope::Whole),
                     modes = synth.modes()](Synth& copy) {
        copy.applyChannel(channel, state);
        copy.editModes([&](midi::ChannelModes& own) { own = modes; });
    };
    return setup;
}

void runSoundTest(const SoundTest& test, const SoundTestSetup& setup, const SoundTestHooks& hooks) {
    checkTest(test, setup);
    Settings settings = setup.settings;
    settings.setNumber(Param::AudioChannels, 1);
    const TestSchedule schedule(test, settings);

    std::shared_ptr<const banks::Bank> swapBank;
    if (!test.swapFont.empty()) {
        swapBank = banks::Bank::open(test.swapFont);
        std::ranges::for_each(swapBank->loadWhole(), hooks.warn);
    }
    std::optional<AudioFileWriter> writer;
    if (!test.target.empty()) {
        writer.emplace(targetPath(test.target),
                       FileFormat{FileType::Raw, SampleFormat::Float, Endian::Little,
                                  settings.as<int>(Param::SampleRate)},
                       targetFor(settings));
    }
    std::vector<float> left(schedule.frames());
    std::vector<float> right(schedule.frames());
    hooks.print("TEST::Prepare");

    std::chrono::duration<double, std::nano> runtime{};
    for (int repetition = 0; repetition < test.repetitions; ++repetition) {
        hooks.checkpoint();
        // No reset can forget a piece of state that way, whatever the engine comes to hold.
        Synth synth(settings);
        prepareTest(synth, test, setup);
        if (repetition == 0) {
            hooks.print("TEST::Launch");
        }
        const auto began = std::chrono::steady_clock::now();
        playRepetition(synth, test, schedule, repetition, swapBank, {left.data(), right.data()});
        runtime += std::chrono::steady_clock::now() - began;
        if (writer) {
            writer->write(left.data(), right.data(), schedule.frames());
        }
    }
    if (writer) {
        writer->commit();
    }
    hooks.print(fmt::format("TEST::Complete runtime {:.1f} ns speed {:.1f} ns/Sample", runtime.count(),
                            runtime.count() / schedule.frames() / test.repetitions));
}

}  // namespace tutti::engine
