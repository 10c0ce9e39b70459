// `tutti run`. tests/hosts/fluidsynth starts real programs with it.
#include "tests/hosts/cli/workspace.h"

namespace tutti::test {
namespace {

#ifdef TUTTI_STAND_IN
TEST_CASE_FIXTURE(
    Workspace, "run: the program gets its arguments, its streams and its signals, and gives the exit code") {
    const std::string folder = std::filesystem::canonical(TUTTI_STAND_IN).parent_path();
    CHECK(expect("LD_LIBRARY_PATH=/mine tutti run printenv LD_LIBRARY_PATH", 0).output ==
          folder + ":/mine\n");
    CHECK(expect("LD_LIBRARY_PATH= tutti run -- printenv LD_LIBRARY_PATH", 0).output == folder + "\n");
    CHECK(expect("echo in | tutti run sh -c 'cat; echo $0 $1; exit 7' --help -x", 7).output ==
          "in\n--help -x\n");
    CHECK(run("tutti run grep SigIgn /proc/self/status").output ==
          run("grep SigIgn /proc/self/status").output);
    expect("tutti run no-such-program", 127, "no-such-program: cannot run it: No such file");
    expect("tutti run ./song.mid", 126, "./song.mid: cannot run it: Permission denied");
    expect("tutti run", 2, "name a program");
    expect("tutti run --wrong true", 2, "--wrong");
}

TEST_CASE_FIXTURE(Workspace, "run: an installation finds its stand-in wherever it is moved") {
    const std::filesystem::path folder =
        (std::filesystem::canonical(path()) / "bin" / TUTTI_MODULES_INSTALLED).lexically_normal();
    expect("mkdir bin && cp $0 bin && bin/tutti run true", 1,
           folder.string() + ": Tutti's libfluidsynth.so.3 is not installed");
    write((folder / "libfluidsynth.so.3").string(), "");
    CHECK(expect("ln -s bin/tutti link && ./link run printenv LD_LIBRARY_PATH", 0)
              .output.starts_with(folder.string()));
}
#else
TEST_CASE_FIXTURE(Workspace, "run: a build without the stand-in says so") {
    expect("tutti run true", 1, "libfluidsynth.so.3 is not installed");
}
#endif

}  // namespace
}  // namespace tutti::test
