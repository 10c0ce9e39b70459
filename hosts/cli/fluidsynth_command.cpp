#include <fmt/core.h>

#include "hosts/cli/commands.h"
#include "hosts/cli/fluidsynth_flags.h"
#include "hosts/cli/interrupt.h"
#include "hosts/cli/render_task.h"

namespace tutti::cli {

int fluidSynthCommand(Arguments arguments) {
    const FluidSynthCall call = parseFluidSynthFlags(arguments);
    if (!call.answer.empty()) {
        fmt::print("{}", call.answer);
        return 0;
    }
    if (!call.output) {
        throw UsageError("name a command, or an output with -F (see `tutti --help`)");
    }
    if (call.songs.empty()) {
        throw UsageError("-F needs a song to render");
    }
    const RenderSetup setup{
        .job = {.settings = call.settings, .banks = openBanks(call.banks, call.settings, call.songs)},
        .quiet = call.quiet};
    catchInterrupts();
    runTask(setup, {call.songs, *call.output}, true);
    return 0;
}

}  // namespace tutti::cli
