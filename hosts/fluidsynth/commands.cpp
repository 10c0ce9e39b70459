// The command handler, the shell and the server, which are Tutti's own shell.
#include <unistd.h>

#include <cstdio>
#include <future>

#include "hosts/fluidsynth/drivers.h"
#include "hosts/fluidsynth/router.h"
#include "hosts/shell/descriptor_session.h"
#include "hosts/shell/fluidsynth_terms.h"
#include "hosts/shell/server.h"

using namespace tutti;
using namespace tutti::fluid;
using shell::DescriptorSession;

namespace {

bool neverStops() {
    return false;
}

/// The synthesizer and the router may be null.
shell::Surroundings surroundingsOf(FluidSettings& settings, FluidSynth* synth, FluidRouter* router) {
    using Row = FluidSettings::Row;
    return {.settings = settingRows(),
            .numberOf = [&settings](const Row& row) { return settings.number(row); },
            .textOf = [&settings](const Row& row) { return settings.text(row); },
            .set =
                [&settings, synth](const Row& row, const std::string& text) {
                    settings.setText(row, text);
                    return row.live || synth == nullptr;
                },
            .editRouter =
                router == nullptr
                    ? decltype(shell::Surroundings::editRouter)()
                    : [router](const auto& edit) { router->guard.run([&] { edit(router->core->router); }); },
            .loadBank =
                [synth](const std::filesystem::path& path, int offset, bool reselect) {
                    FluidFont* font = synth->fonts.read(path.c_str());
                    return engine::BankLoad{font != nullptr
                                                ? synth->fonts.add(*font, offset, reselect)
                                                : throw shell::CommandError("failed to load the SoundFont")};
                }};
}

char* givePath(const std::string& path, char* text, int size) {
    return text != nullptr && size > 0 && std::snprintf(text, size, "%s", path.c_str()) >= 0 ? text : nullptr;
}

}  // namespace

struct FluidCommands {
    FluidCommands(FluidSettings& given, FluidSynth* on, FluidRouter* router)
        : settings(given.shared_from_this()),
          synth(on != nullptr ? on->shared_from_this() : nullptr),
          commands(on != nullptr ? &on->engine : nullptr, surroundingsOf(given, on, router)) {}

    /// Runs the lines of a descriptor up to their end or a `quit`. With `echo` each is printed after its
    /// prompt.
    void converse(int input, int output, const std::string& prompt, bool echo,
                  const shell::StopCheck& stopping) const {
        for (DescriptorSession session(input, output, stopping); !session.state.quitting;) {
            session.write(shell::Stream::Output, prompt);
            session.flush();
            const std::optional<std::string> line = session.readLine();
            if (!line) {
                return;
            }
            if (echo) {
                session.print("{}", *line);
            }
            commands.execute(session, *line);
        }
    }

    const std::shared_ptr<FluidSettings> settings;
    const std::shared_ptr<FluidSynth> synth;
    const shell::Shell commands;
    /// What fluid_command() remembers from one call to the next.
    std::optional<midi::RouterRule> rule;
};

struct FluidShell {
    std::jthread thread;
};

struct FluidServer {
    FluidServer(FluidSettings& settings, FluidSynth* synth, FluidRouter* router)
        : commands(settings, synth, router),
          server(commands.commands, settings.text("shell.address"), settings.whole("shell.port")) {
        settings.setNumber(*findRow("shell.port"), server.port());  // which 0 leaves to the system
    }

    FluidCommands commands;
    shell::Server server;
    /// Broken when it is deleted.
    std::promise<void> running;
    std::shared_future<void> ended = running.get_future();
};

int fluid_get_stdin() {
    return STDIN_FILENO;
}

int fluid_get_stdout() {
    return STDOUT_FILENO;
}

char* fluid_get_userconf(char* text, int size) {
    return attempt<char*>(nullptr, [&] {
        return std::getenv("HOME") != nullptr
                   ? givePath(shell::expandHome(shell::kUserCommandFile), text, size)
                   : nullptr;
    });
}

char* fluid_get_sysconf(char* text, int size) {
    return attempt<char*>(nullptr, [&] { return givePath(shell::kSystemCommandFile, text, size); });
}

FluidCommands* new_fluid_cmd_handler(FluidSynth* synth, FluidRouter* router) {
    return new_fluid_cmd_handler2(fluid_synth_get_settings(synth), synth, router, nullptr);
}

// The player's commands reach whichever player has its turn.
FluidCommands* new_fluid_cmd_handler2(FluidSettings* settings, FluidSynth* synth, FluidRouter* router,
                                      FluidPlayer* /*player*/) {
    return settings != nullptr ? make<FluidCommands>(*settings, synth, router) : nullptr;
}

void delete_fluid_cmd_handler(FluidCommands* handler) {
    delete handler;
}

int fluid_command(FluidCommands* handler, const char* line, int output) {
    constexpr int kNothingToDo = 1;
    constexpr int kQuit = -2;
    if (handler == nullptr || line == nullptr) {
        return kFailed;
    }
    if (*line == '\0' || *line == '#') {
        return kNothingToDo;
    }
    return attempt(kFailed, [&] {
        DescriptorSession session(DescriptorSession::kNoInput, output, neverStops);
        session.state.rule = handler->rule;
        const bool done = handler->commands.execute(session, line);
        handler->rule = session.state.rule;
        return session.state.quitting ? kQuit : result(done);
    });
}

int fluid_source(FluidCommands* handler, const char* path) {
    return attempt(kFailed, [&] {
        std::fflush(stdout);
        DescriptorSession session(DescriptorSession::kNoInput, STDOUT_FILENO, neverStops);
        return result(handler != nullptr && path != nullptr &&
                      handler->commands.source(session, std::filesystem::path(path)));
    });
}

FluidShell* new_fluid_shell(FluidSettings* settings, FluidCommands* handler, int input, int output,
                            int inThread) {
    if (settings == nullptr || handler == nullptr) {
        return nullptr;
    }
    return attempt<FluidShell*>(nullptr, [&] {
        const auto run = [=, prompt = settings->text("shell.prompt")](const std::stop_token& stop) {
            attempt(kFailed, [&] {
                handler->converse(input, output, prompt, false, [&] { return stop.stop_requested(); });
                return kOk;
            });
        };
        if (inThread == 0) {
            run({});
        }
        return new FluidShell{inThread != 0 ? std::jthread(run) : std::jthread()};
    });
}

void delete_fluid_shell(FluidShell* shell) {
    delete shell;
}

void fluid_usershell(FluidSettings* settings, FluidCommands* handler) {
    if (settings == nullptr || handler == nullptr) {
        return;
    }
    attempt(kFailed, [&] {
        std::fflush(stdout);
        const std::string prompt = settings->text("shell.prompt");
        const bool typed = isatty(STDIN_FILENO) != 0;
        if (!typed || isatty(STDOUT_FILENO) == 0 || !editLines(handler->commands, prompt)) {
            handler->converse(STDIN_FILENO, STDOUT_FILENO, prompt, !typed, neverStops);
        }
        return kOk;
    });
}

FluidServer* new_fluid_server(FluidSettings* settings, FluidSynth* synth, FluidRouter* router) {
    return new_fluid_server2(settings, synth, router, nullptr);
}

FluidServer* new_fluid_server2(FluidSettings* settings, FluidSynth* synth, FluidRouter* router,
                               FluidPlayer* /*player*/) {
    return settings != nullptr ? make<FluidServer>(*settings, synth, router) : nullptr;
}

void delete_fluid_server(FluidServer* server) {
    delete server;
}

int fluid_server_join(FluidServer* server) {
    if (server != nullptr) {
        std::shared_future(server->ended).wait();
    }
    return result(server != nullptr);
}
