#include "hosts/shell/line_editor.h"

#include <fcntl.h>
#include <histedit.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <cwchar>
#include <thread>
#include <utility>

#include "base/os/system.h"
#include "base/printable.h"
#include "hosts/shell/words.h"

namespace tutti::shell {
namespace {

constexpr int kHistoryLines = 1000;

/// Empty if there is no home.
std::filesystem::path historyPath() {
    const std::filesystem::path folder = os::userFolder("XDG_STATE_HOME", ".local/state");
    return folder.empty() ? folder : folder / "tutti/history";
}

bool inBackground() {
    const pid_t foreground = tcgetpgrp(STDIN_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

std::size_t terminalColumns() {
    winsize size{};
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void printInColumns(const std::vector<std::string>& words) {
    const std::size_t width = std::ranges::max(words, {}, &std::string::size).size() + 2;
    const std::size_t perRow = std::max<std::size_t>(terminalColumns() / width, 1);
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i) {
        text += fmt::format("{}{:{}}", i % perRow == 0 ? "\n" : "", printable(words[i]), width);
    }
    std::puts(text.c_str());
}

}  // namespace

bool awaitForeground(const StopCheck& stopping) {
    while (!stopping() && inBackground()) {
        std::this_thread::sleep_for(kStopInterval);
    }
    return !stopping();
}

class LineEditor::Parts {
public:
    Parts(const Shell& shell, std::string prompt, StopCheck stopping)
        : shell_(shell), prompt_(std::move(prompt)), stopping_(std::move(stopping)) {
        uselocale(locale_);  // this thread's alone, so that libedit knows the terminal's encoding
        editor_ = el_init("tutti", stdin, stdout, stderr);
        if (editor_ == nullptr || history_ == nullptr) {
            throw std::bad_alloc();
        }
        history(history_, &event_, H_SETSIZE, kHistoryLines);
        history(history_, &event_, H_SETUNIQUE, 1);
        history(history_, &event_, H_LOAD, historyPath().c_str());
        el_set(editor_, EL_CLIENTDATA, this);
        el_set(editor_, EL_EDITOR, "emacs");
        el_set(editor_, EL_HIST, history, history_);
        el_set(editor_, EL_PROMPT, +[](EditLine* editor) { return of(editor).prompt_.c_str(); });
        el_set(editor_, EL_GETCFN, +[](EditLine* editor, wchar_t* key) { return of(editor).readKey(*key); });
        el_set(
            editor_, EL_ADDFN, "complete", "Complete a word",
            +[](EditLine* editor, int) { return of(editor).complete(); });
        el_set(editor_, EL_BIND, "^I", "complete", nullptr);
        el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
        el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
        el_set(editor_, EL_BIND, "\033[3~", "ed-delete-next-char", nullptr);
        el_source(editor_, nullptr);
    }
    Parts(const Parts&) = delete;
    Parts& operator=(const Parts&) = delete;

    ~Parts() {
        el_end(editor_);
        history_end(history_);
        uselocale(LC_GLOBAL_LOCALE);
        if (locale_ != nullptr) {
            freelocale(locale_);
        }
    }

    std::optional<std::string> readLine() {
        editingMode_.reset();
        int count = 0;
        const char* typed = awaitForeground(stopping_) ? el_gets(editor_, &count) : nullptr;
        if (typed == nullptr || stopping_()) {
            std::puts("");
            std::fflush(stdout);
            return std::nullopt;
        }
        std::fflush(stdout);
        std::string line = typed;
        line.erase(line.find_last_not_of("\r\n") + 1);
        if (!splitWords(line).words.empty()) {
            remember(line);
        }
        return line;
    }

private:
    static Parts& of(EditLine* editor) {
        void* parts = nullptr;
        el_get(editor, EL_CLIENTDATA, &parts);
        return *static_cast<Parts*>(parts);
    }

    /// A history that cannot be written is done without.
    void remember(const std::string& line) {
        history(history_, &event_, H_ENTER, line.c_str());
        const std::filesystem::path path = historyPath();
        std::error_code ignored;
        std::filesystem::create_directories(path.parent_path(), ignored);
        history(history_, &event_, H_SAVE, path.c_str());
    }

    /// Catches up with a resized window, and with the mode that a shell leaves after Ctrl-Z and `fg`.
    /// libedit's own way is to take over the program's signals.
    void followTerminal() {
        if (const std::size_t columns = terminalColumns(); columns != std::exchange(columns_, columns)) {
            el_resize(editor_);
        }
        if (termios mode{}; tcgetattr(STDIN_FILENO, &mode) == 0) {
            if ((mode.c_lflag & ICANON) == 0) {
                editingMode_ = editingMode_.value_or(mode);
            } else if (editingMode_) {
                tcsetattr(STDIN_FILENO, TCSANOW, &*editingMode_);
                el_set(editor_, EL_REFRESH);
            }
        }
    }

    /// Returns 1, or 0 at the end.
    int readKey(wchar_t& key) {
        std::mbstate_t partial{};
        while (awaitForeground(stopping_)) {
            followTerminal();
            if (!pollFor(STDIN_FILENO, POLLIN, kStopInterval) || inBackground()) {
                continue;
            }
            char byte = 0;
            const ssize_t count = read(STDIN_FILENO, &byte, 1);
            if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) {
                break;
            }
            if (count == 1) {
                const std::size_t used = std::mbrtowc(&key, &byte, 1, &partial);
                if (used <= 1) {
                    return 1;
                }
                partial = used == static_cast<std::size_t>(-1) ? std::mbstate_t{} : partial;
            }
        }
        if (inBackground()) {
            // libedit is about to restore the terminal's mode, for which a background job is suspended.
            if (const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC); nothing >= 0) {
                dup2(nothing, STDIN_FILENO);
                close(nothing);
            }
        }
        key = 0;
        return 0;
    }

    unsigned char complete() {
        const LineInfo* info = el_line(editor_);
        const std::string line(info->buffer, info->cursor);
        const std::vector<std::string> offers = shell_.complete(line);
        if (offers.empty()) {
            return CC_ERROR;
        }
        const Words split = splitWords(line);
        const std::size_t typed = split.endsInWord ? split.words.back().size() : 0;
        // They are sorted, so the first and the last differ soonest.
        const std::string& first = offers.front();
        auto shared =
            static_cast<std::size_t>(std::ranges::mismatch(first, offers.back()).in1 - first.begin());
        while (shared > typed && (first[shared] & 0xC0) == 0x80) {
            --shared;  // not within a character of UTF-8
        }
        std::string rest = first.substr(typed, shared - typed);
        rest = split.openQuote != 0 ? rest : escapeWord(rest);
        if (offers.size() == 1 && !first.ends_with('/')) {
            rest += std::string(split.openQuote != 0 ? 1 : 0, split.openQuote) + ' ';
        }
        if (rest.empty()) {
            printInColumns(offers);
            return CC_REDISPLAY;
        }
        return el_insertstr(editor_, rest.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
    }

    const Shell& shell_;
    const std::string prompt_;
    const StopCheck stopping_;
    locale_t locale_ = newlocale(LC_CTYPE_MASK, "", nullptr);
    History* history_ = history_init();
    HistEvent event_{};
    EditLine* editor_ = nullptr;
    std::size_t columns_ = terminalColumns();
    std::optional<termios> editingMode_;
};

LineEditor::LineEditor(const Shell& shell, std::string prompt, StopCheck stopping)
    : parts_(std::make_unique<Parts>(shell, std::move(prompt), std::move(stopping))) {}

LineEditor::~LineEditor() = default;

std::optional<std::string> LineEditor::readLine() {
    return parts_->readLine();
}

}  // namespace tutti::shell
