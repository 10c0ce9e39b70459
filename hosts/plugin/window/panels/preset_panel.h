#pragma once

#include "hosts/plugin/window/list.h"
#include "hosts/plugin/window/session.h"
#include "hosts/plugin/window/text_field.h"

namespace tutti::window {

/// The presets of all banks, to search and to choose from for the chosen channel.
class PresetPanel {
public:
    void show(Ui& ui, Session& session, const Rect& rect);

private:
    /// They lead into the View's banks as of `revision_`.
    struct Match {
        std::size_t entry = 0;
        const banks::Preset* preset = nullptr;
    };

    void search(const plugin::BankList::Listing& banks);

    TextField field_;
    List list_;
    std::vector<Match> matches_;
    std::optional<std::uint64_t> revision_;
};

/// Whether `text` has all the words of `query`, in any order and any case.
bool matchesWords(std::string_view text, std::string_view query);

}  // namespace tutti::window
