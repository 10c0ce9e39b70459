// libFuzzer's entry points. It ignores arguments that begin with two dashes, so these are ours:
//
//     --list            prints the names of the targets
//     --target=NAME     picks one
//     --seed=FOLDER     first writes its seeds there
//     --thorough        gives each input the slow checks too
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include "tests/fuzz/targets.h"

namespace {

using tutti::test::fuzz::Target;

Target chosen;

void writeSeeds(const std::filesystem::path& folder) {
    std::filesystem::create_directories(folder);
    int number = 0;
    for (const tutti::test::Bytes& seed : chosen.seeds()) {
        std::ofstream(folder / ("seed-" + std::to_string(++number)), std::ios::binary)
            .write(reinterpret_cast<const char*>(seed.data()), std::ssize(seed));
    }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
    std::string_view seedFolder;
    for (const std::string_view argument : std::span(*arguments, *count)) {
        for (const Target& target : tutti::test::fuzz::targets()) {
            const std::string name(target.name);
            if (argument == "--list") {
                std::puts(name.c_str());
            } else if (argument == "--target=" + name) {
                chosen = target;
            }
        }
        if (argument == "--list") {
            std::exit(0);
        }
        tutti::test::fuzz::thorough |= argument == "--thorough";
        if (argument.starts_with("--seed=")) {
            seedFolder = argument.substr(argument.find('=') + 1);
        }
    }
    if (chosen.run == nullptr) {
        std::fputs("Name a target with --target=NAME; --list shows them.\n", stderr);
        std::exit(2);
    }
    if (!seedFolder.empty()) {
        writeSeeds(seedFolder);
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    chosen.run({data, size});
    return 0;
}
