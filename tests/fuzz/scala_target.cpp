// A Scala scale and, after a form feed, its keymap.
#include "engine/files/scala.h"
#include "tests/fuzz/rig.h"

namespace tutti::test::fuzz {
namespace {

Noise runScala(Input input) {
    return unlessRefused<ReadError>([&] {
        const std::string_view text = textOf(input);
        const std::size_t feed = text.find('\f');
        const bool mapped = feed != std::string_view::npos;
        const TextFile scale(text.substr(0, feed), "input.scl");
        const TextFile keymap(mapped ? text.substr(feed + 1) : "", "input.kbm");
        const midi::Tuning tuning =
            engine::readScala(feed != 0 ? &scale : nullptr, mapped ? &keymap : nullptr);
        requirePrintable(tuning.name());
        require(std::ranges::all_of(tuning.pitches, [](Cents pitch) { return std::isfinite(pitch); }),
                "pitches are finite");

        Rig& rig = Rig::forSound(input);
        rig.synth().editTunings([&](midi::Tunings& tunings) { *tunings.edit(0, 0) = tuning; });
        rig.synth().selectTuning(0, 0, 0);
        for (const int key : {0, 60, 127}) {
            rig.send(midi::Kind::NoteOn, 0, key, 100);
        }
        rig.render(kBlockFrames);
        return rig.finish();
    });
}

std::vector<Bytes> scalaSeeds() {
    const std::string scale = "! three.scl\nThree steps\n 3\n!\n386.3 cents\n3/2\n2\n";
    const std::string keymap = "\f! map\n4\n0\n127\n60\n60\n261.6\n3\n0\nx\n1\n2\n";
    return {bytesOf(scale), bytesOf(scale + keymap),
            bytesOf("\f0\r\n0\r\n127\r\n60\r\n69\r\n432.0\r\n0\r\n")};
}

}  // namespace

Target scalaTarget() {
    return {"scala", runScala, scalaSeeds};
}

}  // namespace tutti::test::fuzz
