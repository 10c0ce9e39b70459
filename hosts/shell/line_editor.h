#pragma once

#include <memory>
#include <optional>
#include <string>

#include "hosts/shell/descriptor_session.h"
#include "hosts/shell/shell.h"

namespace tutti::shell {

/// Reads commands from the terminal with libedit: editing, completion, and a history that is kept between
/// runs. Make, use and destroy it on one thread.
class LineEditor {
public:
    LineEditor(const Shell& shell, std::string prompt, StopCheck stopping);
    ~LineEditor();

    /// Nothing after Ctrl-D, or once the program is stopping.
    std::optional<std::string> readLine();

private:
    class Parts;
    std::unique_ptr<Parts> parts_;
};

/// Waits while the program is a background job of its terminal, where reading would suspend it and its
/// sound. False if the program stops first.
bool awaitForeground(const StopCheck& stopping);

}  // namespace tutti::shell
