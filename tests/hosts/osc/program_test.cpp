// The running program, with liblo's tools as its clients. All traffic stays on 127.0.0.1.
#include <doctest/doctest.h>

#include <csignal>
#include <cstdlib>

#include "hosts/osc/server/udp_socket.h"
#include "tests/hosts/osc/packets.h"
#include "tests/support/bank_builder.h"
#include "tests/support/process.h"

namespace tutti::osc {
namespace {

using test::Words;
Words liveCommand(const test::TempFolder& folder, const Words& more) {
    Words words{TUTTI_PROGRAM, "live", "--audio", "null",
                "--midi",      "none", "--font",  folder.write("bank.sf2", test::BankSpec{}.bytes())};
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

struct Program {
    Program() {
        constexpr std::string_view kBanner = "OSC: listening on 127.0.0.1:";
        REQUIRE_MESSAGE(tutti.waitForText(kBanner), tutti.errors());
        const std::string errors = tutti.errors();
        port = std::to_string(std::stoi(errors.substr(errors.find(kBanner) + kBanner.size())));
    }

    void send(Words words) const {
        words.insert(words.begin(), {"oscsend", "127.0.0.1", port});
        REQUIRE(test::runProcess(words).exitCode == 0);
    }

    const test::TempFolder folder;
    test::Process tutti{liveCommand(folder, {"--osc", "0"}), {.pipedInput = true}};
    std::string port;
};

struct DumpedProgram : Program {
    DumpedProgram() {
        // oscdump does not say when it is ready.
        REQUIRE(test::waitUntil([&] {
            send({"/subscribe", "i", dumpPort});
            return dump.waitForText("/subscribed", std::chrono::milliseconds(100));
        }));
    }

    const std::string dumpPort = std::to_string(UdpSocket(Endpoint::parse("0")).local().port);
    test::Process dump{{"oscdump", "-L", dumpPort}};
};

TEST_CASE_FIXTURE(DumpedProgram, "oscsend and the shell drive the program, and oscdump hears both") {
    send({"/synth/gain"});
    CHECK(dump.waitForText("/synth/gain f 0.200000"));
    send({"/synth/gain", "f", "50"});
    CHECK(dump.waitForText("/synth/gain f 10.000000"));
    tutti.write("undo\nset synth.reverb.damp 0.25\n");
    CHECK(tutti.waitForText("synth.gain is 0.2"));
    CHECK(dump.waitForText("/synth/reverb/damp f 0.250000"));

    send({"/learn", "s", "channel2.pan"});
    send({"/midi", "m", "00b0147f"});
    CHECK(dump.waitForText("/bindings/list iisff 0 20 \"channel2.pan\""));
    CHECK(dump.waitForText("/channel2/pan i 127"));

    send({"/bank/load", "s", folder / "bank.sf2"});
    CHECK(dump.waitForText("/bank/loaded is 2"));
    send({"/synth/gian"});
    CHECK(dump.waitForText("/error ss \"/synth/gian\" \"there is no such port\""));

    send({"/subscribe/meters", "i", dumpPort});
    CHECK(dump.waitForText("/meters ffffiff 0.000000 0.000000 0.000000 0.000000 0 "));
    send({"/channel0/note", "ii", "69", "127"});
    CHECK(test::waitUntil([&] {
        constexpr std::string_view kMeters = "/meters ffffiff ";
        const std::string output = dump.output();
        return std::strtod(output.c_str() + output.rfind(kMeters) + kMeters.size(), nullptr) > 0.01;
    }));

    tutti.write("quit\n");
    CHECK(tutti.wait() == 0);
}

TEST_CASE_FIXTURE(Program, "ten thousand packets, some timed and some malformed, are all accounted for") {
    const UdpSocket client(Endpoint::parse("0"));
    const Endpoint server = Endpoint::parse(port);
    std::vector<char> buffer(kMaxPacketBytes);
    const auto read = [&](std::string_view address) {
        client.send(server, message(address));
        std::optional<Datagram> reply;
        REQUIRE(test::waitUntil([&] {
            client.wait(std::chrono::milliseconds(100));
            return (reply = client.receive(buffer)).has_value();
        }));
        return Message(reply->bytes).arguments().next().number();
    };
    // In rounds, so that the socket's buffer holds them however busy the machine is.
    for (int round = 0; round < 100; ++round) {
        for (int count = 0; count < 97; ++count) {
            client.send(server, message("/channel1/cc1", {round + count % 2}));
        }
        client.send(server, "junk");
        client.send(server, bundle(TimeTag::now().plus(0.1), {message("/channel1/program", {round})}));
        CHECK(read("/channel1/cc1") == round);
    }
    CHECK(read("/stats/packets") == 10001);
    CHECK(read("/stats/malformed") == 100);
    CHECK(read("/stats/refused") == 0);
    CHECK(test::waitUntil([&] { return read("/channel1/program") == 99; }));

    const test::Finished second = test::runProcess(liveCommand(folder, {"--osc", port}));
    CHECK(second.exitCode != 0);
    CHECK(second.errors.find("cannot listen for OSC on 127.0.0.1:" + port) != std::string::npos);
    tutti.signal(SIGTERM);
    CHECK(tutti.wait() == 0);
}

TEST_CASE("bindings and undo work without OSC") {
    const test::TempFolder folder;
    const test::Finished run = test::runProcess(
        liveCommand(folder, {"--bindings", TUTTI_SOURCE_DIR "/tests/hosts/osc/bindings-v1.txt"}), {},
        "cc 2 20 127\nundo\nredo\nquit\n");
    CHECK(run.exitCode == 0);
    CHECK(run.output.find("synth.gain is 0.2\nsynth.gain is 0.8\n") != std::string::npos);
    CHECK(run.errors.find("OSC") == std::string::npos);
}

TEST_CASE("the ports are exported as JSON that jq reads, and wrong options are explained") {
    const test::Finished json = test::runProcess({TUTTI_PROGRAM, "live", "--osc-ports", "json"});
    CHECK(test::runProcess({"jq", "-c", R"([.version, (.ports[] | select(.path == "/synth/gain") | .max)])"},
                           {}, json.output)
              .output == "[1,10]\n");
    const test::TempFolder folder;
    for (const Words& wrong : {Words{"--osc", "70000"}, Words{"--bindings", folder / "missing"}}) {
        const test::Finished run = test::runProcess(liveCommand(folder, wrong));
        CHECK(run.exitCode > 0);
        CHECK(run.errors.find(wrong[1]) != std::string::npos);
    }
}

}  // namespace
}  // namespace tutti::osc
