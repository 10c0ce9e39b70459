#include "hosts/cli/live_shell.h"

#include "hosts/cli/console.h"

namespace tutti::cli {

LiveShell::LiveShell(const shell::Shell& commands, const LiveOptions& options)
    : endsWithInput_(options.fluidSynthPipes && !options.server) {
    using engine::Param;
    if (options.server) {
        const std::string address = options.settings.text(Param::ShellAddress);
        server_.emplace(commands, address, options.settings.as<int>(Param::ShellPort));
        if (!options.quiet) {
            printLine(fmt::format("Shell: {}, TCP port {}", address.empty() ? "loopback" : address,
                                  server_->port()));
        }
    }
    if (options.shell) {
        input_.emplace(commands, options.settings.text(Param::ShellPrompt), options.fluidSynthPipes);
    }
}

}  // namespace tutti::cli
