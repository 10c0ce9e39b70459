#pragma once

#include "hosts/plugin/window/list.h"
#include "hosts/plugin/window/panels/dialog.h"
#include "hosts/plugin/window/text_field.h"

namespace tutti::window {

/// Chooses a bank. A toolkit's dialog would bring that toolkit into the host, which may have another version.
class FileDialog final : public Dialog {
public:
    /// For the top of the stack (0), or in place of that bank.
    FileDialog(Ui& ui, const Session& session, plugin::BankId replacing);

    bool show(Ui& ui, Session& session, const Rect& area) override;

private:
    struct Item {
        std::string name;
        bool isFolder = false;
        std::uintmax_t bytes = 0;
    };

    void enter(const std::filesystem::path& folder);
    /// A typed path leads to its folder, and its last part narrows the list.
    void followTyping();
    std::filesystem::path typedPath() const;
    void read(const std::filesystem::path& folder);
    void showPlaces(Ui& ui, Rect rect);
    /// Enters a folder, or opens a file and returns true.
    bool confirm(Session& session);

    const plugin::BankId replacing_;
    std::string title_ = "Open a bank";
    std::vector<std::pair<std::string, std::filesystem::path>> places_;
    std::filesystem::path folder_;
    /// The folder that `items_` are of, which differs while a path is typed.
    std::filesystem::path listed_;
    std::string fault_;
    std::vector<Item> items_;
    std::vector<const Item*> shown_;
    int chosen_ = -1;
    TextField field_;
    List list_;
};

}  // namespace tutti::window
