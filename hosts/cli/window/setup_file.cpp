#include "hosts/cli/window/setup_file.h"

#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/os/atomic_file.h"
#include "base/text_file.h"

namespace tutti::cli {
namespace {

namespace fs = std::filesystem;

constexpr int kSetupVersion = 1;
constexpr std::string_view kSetupEnd = "end=1";

fs::path setupPath() {
    const char* own = std::getenv("XDG_CONFIG_HOME");
    const char* home = std::getenv("HOME");
    if (own != nullptr && *own == '/') {
        return fs::path(own) / "tutti/window.setup";
    }
    return home != nullptr && *home == '/' ? fs::path(home) / ".config/tutti/window.setup" : fs::path();
}

std::string systemIn(const plugin::Field& field, engine::Param id) {
    const engine::Parameter& systems = engine::parameter(id);
    if (std::ranges::count(systems.choices, field.value) == 0) {
        throw plugin::StateError(fmt::format("{} is not {}", field.name, systems.range()));
    }
    return std::string(field.value);
}

}  // namespace

std::string encodeSetup(const WindowSetup& setup) {
    return fmt::format("tutti-setup={} audio={} device={} midi={} source={}\n{}{}\n", kSetupVersion,
                       setup.sound.system, plugin::escaped(setup.sound.name), setup.midi.system,
                       plugin::escaped(setup.midi.name), plugin::encodeState(setup.state), kSetupEnd);
}

WindowSetup decodeSetup(std::string_view text) {
    plugin::takeVersion(text, "tutti-setup", kSetupVersion);
    if (!text.substr(0, text.find_last_not_of(" \t\r\n") + 1).ends_with(kSetupEnd)) {
        throw plugin::StateError("its end is missing");
    }
    WindowSetup setup;
    std::string_view rest = text;
    for (auto field = plugin::takeField(rest); field && field->name != "version";
         field = plugin::takeField(rest)) {
        if (field->name == "audio") {
            setup.sound.system = systemIn(*field, engine::Param::AudioDriver);
        } else if (field->name == "midi") {
            setup.midi.system = systemIn(*field, engine::Param::MidiDriver);
        } else if (field->name == "device" || field->name == "source") {
            (field->name == "device" ? setup.sound : setup.midi).name = field->text();
        }
        text = rest;
    }
    setup.state = plugin::decodeState(text);
    return setup;
}

SetupFile::SetupFile(plugin::BankList::Log tell) : tell_(std::move(tell)), path_(setupPath()) {}

WindowSetup SetupFile::read() {
    try {
        if (std::error_code ignored; fs::exists(path_, ignored)) {
            WindowSetup setup = decodeSetup(fmt::to_string(fmt::join(TextFile(path_).lines(), "\n")));
            written_ = encodeSetup(setup);
            return setup;
        }
    } catch (const plugin::StateError& error) {
        setAside(fmt::format("{}: {}", printable(path_.string()), error.what()));
    } catch (const ReadError& error) {
        setAside(error.what());
    }
    return {};
}

void SetupFile::setAside(const std::string& cause) {
    std::error_code fault;
    fs::path aside;
    for (int number = 1; aside.empty() || fs::exists(fs::symlink_status(aside, fault)); ++number) {
        aside = fmt::format("{}.unreadable-{}", path_.string(), number);
    }
    fs::rename(path_, aside, fault);
    if (fault) {
        path_.clear();
    }
    tell_({fault ? fmt::format("{}. It cannot be set aside ({}), so nothing is remembered", cause,
                               fault.message())
                 : fmt::format("{}. It is kept as {}, and Tutti starts afresh", cause,
                               aside.filename().string()),
           true});
}

void SetupFile::write(const WindowSetup& setup) {
    std::string text = encodeSetup(setup);
    if (path_.empty() || text == written_) {
        return;
    }
    try {
        std::error_code ignored;  // the file says what is wrong
        fs::create_directories(path_.parent_path(), ignored);
        os::AtomicFile file(path_);
        file.write(text);
        file.commit(os::AtomicFile::Durability::Synced);
        written_ = std::move(text);
    } catch (const WriteError& error) {
        if (!std::exchange(toldOfFailure_, true)) {
            tell_({fmt::format("{}, so the set-up is not remembered", error.what()), true});
        }
    }
}

}  // namespace tutti::cli
