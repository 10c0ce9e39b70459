#include <algorithm>
#include <array>

#include "base/printable.h"
#include "engine/files/scala.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

/// An argument from 0 to below `count`.
int tuningIndex(const Call& call, std::size_t index, std::string_view what, int count = 128) {
    constexpr std::array kOrdinals{"1st", "2nd", "3rd"};
    const int value =
        call.integer(index, fmt::format("{} argument should be a number.", kOrdinals.at(index)));
    if (value < 0 || value >= count) {
        call.fail(fmt::format("invalid {} number.", what));
    }
    return value;
}

/// Makes it if need be.
void editTuning(const Call& call, int bank, int program, const std::function<void(midi::Tuning&)>& edit) {
    call.synth().editTunings([&](midi::Tunings& tunings) {
        midi::Tuning* tuning = tunings.edit(bank, program);
        tuning != nullptr ? edit(*tuning)
                          : call.fail(fmt::format("there are {} tunings already.", midi::Tunings::kCapacity));
    });
}

/// Its bank and program are the arguments from `index`.
void editTuning(const Call& call, std::size_t index, const std::function<void(midi::Tuning&)>& edit) {
    const int bank = tuningIndex(call, index, "bank");
    editTuning(call, bank, tuningIndex(call, index + 1, "program"), edit);
}

std::string tuningTitle(const midi::Tuning& tuning) {
    return fmt::format("{:03}-{:03} {}", tuning.bank, tuning.program, printable(tuning.name()));
}

void createTuning(const Call& call) {
    call.require(3, "too few arguments.");
    editTuning(call, 1, [&](midi::Tuning& tuning) {
        tuning.rename(call.word(0));
        tuning.setOctave({});
    });
}

void tuneKey(const Call& call) {
    call.require(4, "too few arguments.");
    const int key = tuningIndex(call, 2, "key");
    const double pitch = call.number(3);
    if (pitch < 0 || pitch > midi::Tuning::kHighestPitch) {
        call.fail("invalid pitch.");
    }
    editTuning(call, 0, [&](midi::Tuning& tuning) { tuning.pitches.at(key) = static_cast<Cents>(pitch); });
}

void loadScala(const Call& call) {
    call.require(1, "too few arguments.");
    const midi::Tuning read =
        engine::readScalaFiles(call.file(0), call.size() > 1 ? call.file(1) : std::filesystem::path());
    editTuning(call, 0, 0, [&](midi::Tuning& tuning) { tuning = read; });
}

void setTuning(const Call& call) {
    call.require(3, "too few arguments.");
    const int channel = tuningIndex(call, 0, "channel", call.channelCount());
    const int bank = tuningIndex(call, 1, "bank");
    call.synth().selectTuning(channel, bank, tuningIndex(call, 2, "program"));
}

void resetTuning(const Call& call) {
    call.require(1, "too few arguments.");
    const int channel = tuningIndex(call, 0, "channel", call.channelCount());
    call.synth().selectTuning(channel, -1, 0);
}

/// A copy, to be listed without holding the lock.
std::vector<midi::Tuning> tuningsOf(const Call& call) {
    const midi::Tunings copy = call.synth().editTunings([](const midi::Tunings& own) { return own; });
    std::vector<midi::Tuning> tunings;
    for (int number = 0; number < 128 * 128; ++number) {
        if (const std::optional<midi::Tuning> tuning = copy.listed(number / 128, number % 128)) {
            tunings.push_back(*tuning);
        }
    }
    return tunings;
}

void listTunings(const Call& call) {
    std::vector<std::string> titles;
    std::ranges::transform(tuningsOf(call), std::back_inserter(titles), tuningTitle);
    std::ranges::sort(titles);
    for (const std::string& title : titles) {
        call.session.print("{}", title);
    }
    if (titles.empty()) {
        call.session.print("No tunings available");
    }
}

void dumpTuning(const Call& call) {
    call.require(2, "too few arguments.");
    const int bank = tuningIndex(call, 0, "bank");
    const int program = tuningIndex(call, 1, "program");
    for (const midi::Tuning& tuning : tuningsOf(call)) {
        if (tuning.bank == bank && tuning.program == program) {
            call.session.print("{}:", tuningTitle(tuning));
            for (std::size_t key = 0; key < tuning.pitches.size(); ++key) {
                call.session.print("key {:03}, pitch {:5.2f}", key, tuning.pitches[key]);
            }
            return;
        }
    }
    throw CommandError(fmt::format("Tuning {:03}-{:03} does not exist.", bank, program));
}

}  // namespace

void addTuningCommands(Shell& shell) {
    shell.add({"tuning", "tuning", "name bank program", "Make an equal-tempered tuning", createTuning});
    shell.add({"tune", "tuning", "bank program key cents", "Give a key its pitch; 6900 is 440 Hz", tuneKey});
    shell.add({"scala", "tuning", "scale [keymap]",
               "Read Scala files into tuning 0 0, which channels start with", loadScala, completeFile});
    shell.add({"settuning", "tuning", "chan bank program", "Play a channel in a tuning", setTuning});
    shell.add({"resettuning", "tuning", "chan", "Return a channel to equal temperament", resetTuning});
    shell.add({"tunings", "tuning", "", "List the tunings", listTunings});
    shell.add({"dumptuning", "tuning", "bank program", "List a tuning's pitches", dumpTuning});
}

}  // namespace tutti::shell
