#include "hosts/plugin/window/panels/file_dialog.h"

#include <fmt/format.h>

#include "engine/files/file_kind.h"
#include "engine/settings/default_bank.h"
#include "hosts/plugin/window/panels/preset_panel.h"

namespace tutti::window {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPathField = "Path";

fs::path homeFolder() {
    const char* home = std::getenv("HOME");
    return home != nullptr && *home == '/' ? home : "/";
}

std::string sizeText(std::uintmax_t bytes) {
    const auto size = static_cast<double>(bytes);
    return size < 1e6 ? fmt::format("{:.0f} kB", std::ceil(size / 1e3))
                      : fmt::format("{:.1f} MB", size / 1e6);
}

}  // namespace

FileDialog::FileDialog(Ui& ui, const Session& session, plugin::BankId replacing) : replacing_(replacing) {
    places_ = {{"Home", homeFolder()}, {"Computer", "/"}};
    const auto offer = [&](const fs::path& folder) {
        if (std::error_code ignored;
            fs::is_directory(folder, ignored) &&
            std::ranges::count(places_, folder, &decltype(places_)::value_type::second) == 0) {
            places_.emplace_back(folder.filename(), folder);
        }
    };
    std::ranges::for_each(engine::systemBankFolders(), offer);
    fs::path start = homeFolder();
    for (const BankEntry& entry : session.view().banks.entries) {
        offer(fs::path(entry.source).parent_path());
        start = entry.file.path.empty() ? start : fs::path(entry.source).parent_path();
    }
    if (const BankEntry* replaced = session.entry(replacing);
        replaced != nullptr && !replaced->file.path.empty()) {
        title_ = (replaced->fault.empty() ? "Replace " : "Locate ") + nameOf(*replaced);
        start = fs::path(replaced->source).parent_path();
    }
    for (std::error_code ignored; start.has_relative_path() && !fs::is_directory(start, ignored);) {
        start = start.parent_path();
    }
    enter(start.has_relative_path() ? start : homeFolder());
    ui.focus(kPathField);
}

void FileDialog::read(const fs::path& folder) {
    constexpr std::size_t kMostFiles = 100000;
    listed_ = folder;
    items_.clear();
    std::error_code fault;
    std::size_t seen = 0;
    for (fs::directory_iterator file(folder, fault), end; !fault && file != end && ++seen < kMostFiles;
         file.increment(fault)) {
        std::error_code ignored;
        const bool isFolder = file->is_directory(ignored);
        if (isFolder || (engine::hasBankName(*file) && file->is_regular_file(ignored))) {
            items_.push_back({file->path().filename(), isFolder, isFolder ? 0 : file->file_size(ignored)});
        }
    }
    fault_ = fault ? fmt::format("{}: {}", folder.string(), fault.message()) : "";
    std::ranges::sort(items_, {},
                      [](const Item& item) { return std::pair(!item.isFolder, lowerCase(item.name)); });
}

fs::path FileDialog::typedPath() const {
    const std::string& typed = field_.text();
    return typed == "~" || typed.starts_with("~/") ? fs::path(homeFolder().string() + "/" + typed.substr(1))
                                                   : folder_ / typed;
}

void FileDialog::followTyping() {
    const fs::path path = typedPath();
    if (path.parent_path() != listed_) {
        read(path.parent_path());
    }
    const std::string part = path.filename();
    shown_.clear();
    for (const Item& item : items_) {
        if (matchesWords(item.name, part) && (!item.name.starts_with('.') || part.starts_with('.'))) {
            shown_.push_back(&item);
        }
    }
    chosen_ = -1;
    list_.reveal();
}

void FileDialog::enter(const fs::path& folder) {
    folder_ = (folder / "").lexically_normal().parent_path();
    listed_.clear();
    field_.set("");
    followTyping();
}

bool FileDialog::confirm(Session& session) {
    std::error_code ignored;
    fs::path path = typedPath();
    if (chosen_ >= 0 || (!shown_.empty() && !fs::exists(path, ignored))) {
        path = listed_ / shown_[std::max(chosen_, 0)]->name;
    }
    if (fs::is_directory(path, ignored)) {
        enter(path);
        return false;
    }
    session.open(path.lexically_normal(), replacing_);
    return true;
}

void FileDialog::showPlaces(Ui& ui, Rect rect) {
    for (const auto& [label, folder] : places_) {
        if (rect.height >= kControlHeight &&
            button(ui, "Go to " + folder.string(), rect.cutTop(kControlHeight, 4), {label, folder})) {
            enter(folder);
            ui.focus(kPathField);
        }
    }
}

bool FileDialog::show(Ui& ui, Session& session, const Rect& area) {
    auto [head, body] = frame(ui, area, title_);
    Rect foot = body.cutBottom(28, kGap);
    const Rect side = body.cutLeft(130, kPadding);
    Rect above = body.cutTop(kControlHeight, 6);
    const Rect up = above.cutLeft(kControlHeight, 6);
    ui.text(above, listed_.string(), kDimInk, {.keepsEnd = true});
    const bool wasEmpty = field_.text().empty();
    const bool climbs = wasEmpty && ui.take(Key::Backspace);
    const TextField::Result typed = field_.show(ui, kPathField, body.cutTop(28, 6), "Type a name or a path");
    if (typed.changed) {
        followTyping();
    }
    const auto showRow = [&](int index, Rect row) {
        const Item& item = *shown_[index];
        row = row.inset(8, 0);
        const Rect icon = row.cutLeft(14, 8).centred(14, 10);
        ui.add(item.isFolder ? icon : icon.centred(10, 10), item.isFolder ? kFaintInk : kAccent,
               Box{item.isFolder ? 2.0F : 5.0F, item.isFolder ? 0 : 1.5F});
        ui.box({icon.x, icon.y - 2, 6, 4}, item.isFolder ? kFaintInk : 0, 1);
        ui.text(row.cutRight(80), item.isFolder ? "" : sizeText(item.bytes), kFaintInk,
                {.size = 10.5F, .align = Align::Right});
        ui.text(row, item.name, index == chosen_ ? kAccent : kInk);
    };
    const List::Result result = list_.show(ui, "Files", body,
                                           {.count = static_cast<int>(shown_.size()),
                                            .chosen = chosen_,
                                            .show = showRow,
                                            .height = 24,
                                            .steered = typed.focused});
    chosen_ = result.chosen.value_or(chosen_);
    if (shown_.empty()) {
        ui.text(body.cutTop(60), fault_.empty() ? "No SF2, SF3, DLS or SFZ file is here" : fault_, kDimInk,
                {.align = Align::Centre, .keepsEnd = true});
    }
    const bool opens = button(ui, "Open the file", foot.cutRight(88, 8), {.label = "Open", .lit = kAccent});
    const bool cancelled = button(ui, "Cancel", foot.cutRight(88, kGap)) || ui.take(Key::Escape);
    if (iconButton(ui, "The folder above (Backspace)", up, Icon::Up) || climbs) {
        enter(listed_.parent_path());
    }
    showPlaces(ui, side);
    ui.text(foot, ui.hint(), kFaintInk, {.size = 10.5F, .keepsEnd = true});
    return !cancelled && !((opens || result.confirmed) && confirm(session));
}

}  // namespace tutti::window
