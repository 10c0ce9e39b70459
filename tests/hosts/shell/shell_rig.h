#pragma once

#include <array>
#include <string>
#include <utility>

#include "engine/synth/driver.h"
#include "hosts/shell/shell.h"
#include "tests/support/bank_builder.h"
#include "tests/support/sound.h"

namespace tutti::test {

/// A shell on a synthesizer without effects, whose one preset plays 441 Hz on key 69. Its time passes only in
/// listen() and while a command waits.
class ShellRig : public shell::Session {
public:
    ShellRig() {
        synth.set(engine::Param::ReverbActive, 0);
        synth.set(engine::Param::ChorusActive, 0);
        synth.loadBank(folder.write("bank.sf2", BankSpec{}.bytes()));
    }

    /// Runs each line, and returns the replies.
    std::string run(std::string_view lines) {
        const TextFile file(lines, "lines");
        for (std::size_t index = 0; index < file.lineCount(); ++index) {
            const std::string line(file.line(index));
            shell.execute(*this, line);
        }
        return std::exchange(output, {});
    }

    Sound listen(double seconds = 0.3) {
        const auto frames = static_cast<int>(seconds * synth.sampleRate());
        Sound sound{synth.sampleRate(), std::vector<float>(frames), std::vector<float>(frames)};
        engine::Driver(synth, engine::Driver::Mode::Offline)
            .render(std::array{sound.left.data(), sound.right.data()}, frames);
        return sound;
    }
    double pitch() { return listen().pitch(0.1, 0.3); }
    double level() { return listen().level(0.1, 0.3); }

    bool mayNameFiles() const override { return local; }

    TempFolder folder;
    engine::Synth synth;
    shell::Shell shell{synth};
    std::string output;
    std::string errors;
    bool local = true;

private:
    void deliver(shell::Stream stream, std::string_view text) override {
        (stream == shell::Stream::Output ? output : errors) += text;
    }
    bool await(Until /*event*/, shell::Milliseconds time) override {
        if (time.count() > 0) {
            listen(std::min(static_cast<double>(time.count()) / 1000, 0.1));
        }
        return false;
    }
};

}  // namespace tutti::test
