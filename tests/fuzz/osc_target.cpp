// One OSC packet, through the dispatch tree to the ports. No socket is opened. The sender counts as another
// machine, so no message can name a file.
#include <algorithm>
#include <semaphore>

#include "hosts/osc/codec/packet.h"
#include "hosts/osc/server/dispatcher.h"
#include "tests/fuzz/rig.h"
#include "tests/hosts/osc/packets.h"

namespace tutti::test::fuzz {
namespace {

/// Just before time tags wrap.
constexpr osc::TimeTag kStartTime{0xFFFFFFFFF0000000};
/// Messages this far ahead wait in the schedule first.
constexpr double kAheadSeconds = osc::Dispatcher::kLeadSeconds + 0.02;

Noise runOsc(Input input) {
    // The dispatcher begins with the same question. Asking it here saves building one.
    if (!osc::PacketReader::isValid(textOf(input))) {
        return 0;
    }
    const osc::Endpoint sender = osc::Endpoint::parse("192.0.2.1:5000");
    const osc::Endpoint marker = osc::Endpoint::parse("1");
    std::counting_semaphore<> markerAnswered(0);
    const auto transmit = [&](const osc::Endpoint& to, std::string_view bytes) {
        require(!bytes.empty() && bytes.size() % 4 == 0 && bytes.front() == '/', "replies are messages");
        if (to == marker) {
            markerAnswered.release();
        }
    };

    Rig& rig = Rig::forCommands();
    engine::Synth& synth = rig.synth();
    {
        osc::Dispatcher dispatcher({synth, rig.surface()},
                                   {.transmit = transmit, .local = marker.withPort(2)});
        const auto now = [&] {
            return kStartTime.plus(static_cast<double>(synth.now()) / synth.sampleRate());
        };
        dispatcher.tick(0, now());
        dispatcher.receive(textOf(input), sender);
        while (now().secondsAfter(kStartTime) < kAheadSeconds + 0.02) {
            rig.render(2 * kBlockFrames);
            dispatcher.tick(synth.now(), now());
        }
        // Slow messages are done in order, and this one is sure to be answered.
        dispatcher.receive(osc::message("/bank/unload", {0}), marker);
        markerAnswered.acquire();
    }
    rig.render(static_cast<int>(osc::Dispatcher::kLeadSeconds * synth.sampleRate()));
    return rig.finish();
}

/// A message to the port, to the first element of each array, with arguments of these types.
std::string messageTo(const osc::Port& port, const std::string& types) {
    std::string address = port.path;
    for (std::size_t at = 0; (at = address.find('#')) != std::string::npos;) {
        address.replace(at, address.find_first_not_of("0123456789", at + 1) - at, "0");
    }
    std::vector<osc::Argument> arguments;
    for (const char type : types) {
        arguments.push_back(type == 'f' ? osc::Argument(0.5F) : osc::Argument(type, 1, "synth.gain"));
    }
    return osc::message(address, arguments);
}

std::vector<Bytes> oscSeeds() {
    std::vector<std::vector<std::string>> groups{
        {osc::message("/subscribe"), osc::message("/channel[0-3]/{volume,pan}", {0.25}),
         osc::message("//g?in")},
        {osc::bundle(kStartTime.plus(500), {osc::message("/panic", {true})}), osc::message("/*/reverb/*")}};

    int count = 0;
    for (const osc::Port& port : osc::Catalog::get().ports()) {
        std::vector<std::string>& group = count++ % 4 == 0 ? groups.emplace_back() : groups.back();
        group.push_back(messageTo(port, ""));
        for (const std::string& form : port.forms) {
            group.push_back(messageTo(port, form));
        }
    }
    const std::string note = osc::message("/midi", {osc::Argument('m', 0x00'90'3C'64)});
    std::vector<Bytes> seeds{bytesOf(note)};
    for (const std::vector<std::string>& group : groups) {
        seeds.push_back(bytesOf(osc::bundle({}, {note, osc::bundle(kStartTime.plus(kAheadSeconds), group)})));
    }
    return seeds;
}

}  // namespace

Target oscTarget() {
    return {"osc", runOsc, oscSeeds};
}

}  // namespace tutti::test::fuzz
