#include "hosts/shell/startup_file.h"

#include <set>

#include "base/printable.h"
#include "hosts/shell/words.h"

namespace tutti::shell {
namespace {

void visitSettings(const TextFile& file, const StartupFile::Assign& assign, int depth,
                   std::set<std::filesystem::path>& visited) {
    for (std::size_t i = 0; i < file.lineCount(); ++i) {
        const Words split = splitWords(file.line(i));
        const std::vector<std::string>& words = split.words;
        if (words.empty() || split.openQuote != 0) {
            continue;
        }
        if (words[0] == "quit") {
            return;
        }
        if (words[0] == "set" && words.size() > 2) {
            try {
                assign(words[1], words[2]);
            } catch (const engine::SettingError& error) {
                throw engine::SettingError(file.place(i) + ": " + printable(error.what()));
            }
        } else if (words[0] == "source" && words.size() > 1 && depth < Shell::kMaxSourceDepth) {
            // What is wrong with a sourced file is reported when its line runs.
            std::error_code error;
            const std::filesystem::path path = expandHome(words[1]);
            if (is_regular_file(path, error) && visited.insert(canonical(path, error)).second) {
                try {
                    visitSettings(TextFile(path), assign, depth + 1, visited);
                } catch (const ReadError&) {
                    continue;
                }
            }
        }
    }
}

}  // namespace

void StartupFile::forEachSetting(const Assign& assign) const {
    std::set<std::filesystem::path> visited;
    visitSettings(file_, assign, 1, visited);
}

void StartupFile::run(const Shell& shell, int output, const StopCheck& stopping) const {
    DescriptorSession session(DescriptorSession::kNoInput, output, stopping);
    session.state.startingUp = true;
    shell.source(session, file_);
}

}  // namespace tutti::shell
