// The OSC codec and dispatch tree beside liblo, on the message of the rtosc paper. Ends with the ratios of
// the median CPU times.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <lo/lo.h>

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <vector>

#include "hosts/osc/codec/tree.h"
#include "hosts/osc/codec/writer.h"
#include "tests/support/temp_folder.h"

namespace tutti::osc {
namespace {

/// The size of the layer in rtosc's own dispatch benchmark.
constexpr int kPaperPorts = 55;

/// Hides a constant from the optimizer.
template <class Value>
Value opaque(Value value) {
    benchmark::DoNotOptimize(value);
    return value;
}

std::string_view encode(std::span<char> buffer) {
    return writeMessage(buffer, opaque("/methodname"), {opaque("this is a string"), opaque(123), 3.14F});
}

std::string paperMessage() {
    std::array<char, 64> buffer{};
    return std::string(encode(buffer));
}

/// One layer of ports, with the one that is called in the middle.
std::vector<std::string> layer(std::size_t size) {
    constexpr const char* kParts[] = {"amp",     "pitch",  "filter", "vibrato",
                                      "tremolo", "reverb", "chorus", "eq"};
    constexpr const char* kKnobs[] = {"level", "attack", "decay", "release", "speed", "depth", "on"};
    std::vector<std::string> paths;
    for (std::size_t i = 0; i + 1 < size; ++i) {
        paths.push_back(fmt::format("/{}{}", kParts[i % std::size(kParts)], kKnobs[i / std::size(kParts)]));
    }
    paths.insert(paths.begin() + static_cast<int>(size / 2), "/methodname");
    return paths;
}

void expectCalls(benchmark::State& state, benchmark::IterationCount calls) {
    if (calls != state.iterations()) {
        state.SkipWithError("the handler was not called for each message");
    }
}

void encodeTutti(benchmark::State& state) {
    std::array<char, 64> buffer{};
    for ([[maybe_unused]] auto _ : state) {
        benchmark::DoNotOptimize(encode(buffer).size());
        benchmark::ClobberMemory();
    }
}

void encodeLiblo(benchmark::State& state) {
    std::array<char, 64> buffer{};
    for ([[maybe_unused]] auto _ : state) {
        lo_message message = lo_message_new();
        lo_message_add_string(message, "this is a string");
        lo_message_add_int32(message, 123);
        lo_message_add_float(message, 3.14F);
        std::size_t size = 0;
        benchmark::DoNotOptimize(lo_message_serialise(message, "/methodname", buffer.data(), &size));
        lo_message_free(message);
    }
}

// Both validate the whole message and then read each argument.

void decodeTutti(benchmark::State& state) {
    const std::string bytes = paperMessage();
    for ([[maybe_unused]] auto _ : state) {
        ArgumentReader arguments = Message({opaque(bytes.data()), bytes.size()}).arguments();
        benchmark::DoNotOptimize(arguments.next().bytes.data());
        benchmark::DoNotOptimize(arguments.next().int32());
        benchmark::DoNotOptimize(arguments.next().float32());
    }
}

void decodeLiblo(benchmark::State& state) {
    std::string bytes = paperMessage();
    for ([[maybe_unused]] auto _ : state) {
        lo_message message = lo_message_deserialise(bytes.data(), bytes.size(), nullptr);
        lo_arg** arguments = lo_message_get_argv(message);
        benchmark::DoNotOptimize(&arguments[0]->s);
        benchmark::DoNotOptimize(arguments[1]->i);
        benchmark::DoNotOptimize(arguments[2]->f);
        lo_message_free(message);
    }
}

// Both go from untrusted bytes, through a check of the types, to a handler called through a pointer.

void dispatchTutti(benchmark::State& state) {
    using Handler = void (*)(const Message&, benchmark::IterationCount&);
    Tree tree;
    std::vector<Handler> handlers;
    for (const std::string& path : layer(state.range(0))) {
        tree.add(path, std::array{std::string("sif")});
        handlers.push_back([](const Message&, benchmark::IterationCount& calls) { ++calls; });
    }
    const std::string bytes = paperMessage();
    benchmark::IterationCount calls = 0;
    for ([[maybe_unused]] auto _ : state) {
        const Message message({opaque(bytes.data()), bytes.size()});
        if (const Match match = tree.route(message)) {
            handlers[match.port](message, calls);
        }
    }
    expectCalls(state, calls);
}

void dispatchLiblo(benchmark::State& state) {
    // Nothing is sent, but liblo has no server without a socket.
    const test::TempFolder folder;
    lo_server server = lo_server_new_with_proto((folder / "socket").c_str(), LO_UNIX, nullptr);
    benchmark::IterationCount calls = 0;
    const lo_method_handler count = [](const char*, const char*, lo_arg**, int, lo_message, void* counter) {
        ++*static_cast<benchmark::IterationCount*>(counter);
        return 0;
    };
    for (const std::string& path : layer(state.range(0))) {
        lo_server_add_method(server, path.c_str(), "sif", count, &calls);
    }
    std::string bytes = paperMessage();
    for ([[maybe_unused]] auto _ : state) {
        lo_server_dispatch_data(server, bytes.data(), bytes.size());
    }
    lo_server_free(server);
    expectCalls(state, calls);
}

BENCHMARK(encodeTutti)->Name("tutti/encode");
BENCHMARK(encodeLiblo)->Name("liblo/encode");
BENCHMARK(decodeTutti)->Name("tutti/decode");
BENCHMARK(decodeLiblo)->Name("liblo/decode");
BENCHMARK(dispatchTutti)->Name("tutti/dispatch")->ArgName("ports")->Arg(1)->Arg(16)->Arg(kPaperPorts);
BENCHMARK(dispatchLiblo)->Name("liblo/dispatch")->ArgName("ports")->Arg(1)->Arg(16)->Arg(kPaperPorts);

class RatioReporter : public benchmark::ConsoleReporter {
public:
    RatioReporter() : ConsoleReporter(OO_None) {}

    void ReportRuns(const std::vector<Run>& runs) override {
        ConsoleReporter::ReportRuns(runs);
        // The median, if there are repetitions, comes after the single runs.
        for (const Run& run : runs) {
            if (run.iterations > 0 && (run.aggregate_name.empty() || run.aggregate_name == "median")) {
                times_[run.run_name.str()] = run.GetAdjustedCPUTime();
            }
        }
    }

    void Finalize() override {
        for (const auto& [name, time] : times_) {
            const std::string task = name.substr(name.find('/') + 1);
            if (const auto own = times_.find("tutti/" + task);
                name.starts_with("liblo") && own != times_.end()) {
                fmt::print("{:18} liblo {:6.1f} ns, Tutti {:5.1f} ns: {:.1f}x\n", task, time, own->second,
                           time / own->second);
            }
        }
    }

private:
    std::map<std::string, double> times_;
};

}  // namespace
}  // namespace tutti::osc

int main(int count, char** words) {
    benchmark::Initialize(&count, words);
    tutti::osc::RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
}
