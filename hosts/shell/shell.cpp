#include "hosts/shell/shell.h"

#include <algorithm>

#include "base/printable.h"
#include "hosts/shell/topics.h"
#include "hosts/shell/words.h"

namespace tutti::shell {

Shell::Shell(engine::Synth* synth, Surroundings surroundings)
    : synth_(synth), surroundings_(std::move(surroundings)) {
    for (const auto addTopic : {addGeneralCommands, addBankCommands, addEventCommands, addMonitorCommand,
                                addModeCommands, addEffectCommands, addTuningCommands, addSettingCommands,
                                addRouterCommands, addPlayerCommands, addProfileCommands, addTestCommand}) {
        addTopic(*this);
    }
}

void Shell::add(Command command) {
    std::erase_if(commands_, [&](const Command& other) { return other.name == command.name; });
    commands_.push_back(std::move(command));
}

const Command* Shell::find(std::string_view name) const noexcept {
    const auto found = std::ranges::find(commands_, name, &Command::name);
    return found != commands_.end() ? &*found : nullptr;
}

void Shell::run(Session& session, std::string_view line) const {
    if (line.size() > kMaxLineBytes) {
        throw CommandError(fmt::format("the line is longer than {} bytes", kMaxLineBytes));
    }
    const Words split = splitWords(line);
    if (split.openQuote != 0) {
        throw CommandError("Error parsing command");
    }
    if (split.words.empty()) {
        return;
    }
    const Command* command = find(split.words.front());
    if (command == nullptr && split.words.front().starts_with("ladspa_")) {
        throw CommandError("LADSPA is not enabled.");
    }
    if (command == nullptr) {
        throw CommandError(fmt::format("unknown command: {} (try help)", printable(split.words.front())));
    }
    if (command->topic == "router" ? bool(surroundings_.editRouter)
                                   : synth_ != nullptr || command->topic == "settings") {
        command->handler({*this, session, command->name, std::span(split.words).subspan(1)});
    }
}

bool Shell::execute(Session& session, std::string_view line) const {
    bool succeeded = false;
    try {
        run(session, line);
        succeeded = true;
    } catch (const CommandError& error) {
        if (*error.what() != '\0') {
            session.print("{}", error.what());
        }
    } catch (const std::exception& error) {
        session.error(error.what());
    }
    session.flush();
    return succeeded;
}

bool Shell::source(Session& session, const std::filesystem::path& path) const {
    std::optional<TextFile> file;
    try {
        if (session.state.sourceDepth == kMaxSourceDepth) {
            session.state.sourceTooDeep = true;
            throw ReadError(fmt::format("{}: command files are nested more than {} deep",
                                        printable(path.string()), kMaxSourceDepth));
        }
        file.emplace(path);
    } catch (const ReadError& error) {
        session.error(error.what());
        session.flush();
        return false;
    }
    return source(session, *file);
}

bool Shell::source(Session& session, const TextFile& file) const {
    Session::State& state = session.state;
    bool succeeded = true;
    ++state.sourceDepth;
    for (std::size_t i = 0; i < file.lineCount() && !state.quitting && !state.sourceTooDeep; ++i) {
        if (!session.pause({})) {
            break;
        }
        if (!execute(session, file.line(i))) {
            succeeded = false;
            if (!state.sourceTooDeep) {
                session.warn(
                    fmt::format("{}: this line failed: {:.80}", file.place(i), printable(file.line(i))));
            }
        }
    }
    // As in FluidSynth, `quit` ends only the file that it stands in.
    state.quitting = false;
    if (--state.sourceDepth == 0) {
        state.sourceTooDeep = false;
    }
    session.flush();
    return succeeded;
}

std::vector<std::string> Shell::complete(std::string_view line) const {
    auto [words, endsInWord, openQuote] = splitWords(line);
    if (!endsInWord) {
        words.emplace_back();
    }
    const std::string typed = std::move(words.back());
    words.pop_back();

    std::vector<std::string> offers;
    if (words.empty()) {
        std::ranges::transform(commands_, std::back_inserter(offers), &Command::name);
    } else if (const Command* command = find(words.front()); command != nullptr && command->completion) {
        offers = command->completion(std::span(words).subspan(1), typed);
    }
    std::erase_if(offers, [&](const std::string& offer) { return !offer.starts_with(typed); });
    std::ranges::sort(offers);
    return offers;
}

}  // namespace tutti::shell
