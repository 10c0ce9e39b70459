// The stack of banks, which the shell calls fonts because MIDI's bank numbers stand beside them.

#include <algorithm>

#include "base/printable.h"
#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

int fontId(const Call& call) {
    call.require(1);
    return call.integer(0, "expected a number as argument");
}

/// Returns the bank's id. The cause of a failure goes to the error stream, and `failure` is the reply.
int readBank(const Call& call, const char* failure, const std::function<engine::BankLoad()>& read) {
    try {
        const engine::BankLoad load = read();
        for (const std::string& warning : load.warnings) {
            call.session.warn(warning);
        }
        return load.id;
    } catch (const ReadError& error) {
        call.session.error(error.what());
        throw CommandError(failure);
    }
}

void loadFont(const Call& call) {
    const std::filesystem::path path = call.file(0);
    const bool reselect = call.size() < 2 || call.integer(1) != 0;
    const int offset = call.size() < 3 ? 0 : call.integer(2, -midi::kHighestBank, midi::kHighestBank);
    call.session.print("loaded SoundFont has ID {}", readBank(call, "failed to load the SoundFont", [&] {
                           return call.shell.surroundings().loadBank(path, offset, reselect);
                       }));
}

void reloadFont(const Call& call) {
    const int id = fontId(call);
    readBank(call, "failed to reload the SoundFont", [&] { return call.synth().reloadBank(id); });
}

void unloadFont(const Call& call) {
    const int id = fontId(call);
    if (!call.synth().unloadBank(id, call.size() < 2 || call.integer(1) != 0)) {
        call.session.error(fmt::format("no bank has the id {}", id));
        throw CommandError("failed to unload the SoundFont");
    }
}

void listFonts(const Call& call) {
    const std::vector<midi::LoadedBank> stack = call.synth().banks();
    call.session.print("{}", stack.empty() ? "no SoundFont loaded (try load)" : "ID  Name");
    std::for_each(stack.rbegin(), stack.rend(), [&](const midi::LoadedBank& loaded) {
        call.session.print("{:2}  {}", loaded.id, printable(loaded.bank->source()));
    });
}

void listPresets(const Call& call) {
    const std::vector<midi::LoadedBank> stack = call.synth().banks();
    const auto loaded = std::ranges::find(stack, call.integer(0), &midi::LoadedBank::id);
    if (loaded == stack.end()) {
        call.fail("invalid font number");
    }
    for (const banks::Preset& preset : loaded->bank->presets()) {
        call.session.print("{:03}-{:03} {}", preset.bank + loaded->offset, preset.program, preset.name);
    }
}

void listChannels(const Call& call) {
    const bool verbose = call.size() > 0 && call.word(0) == "-verbose";
    const int count = call.channelCount();
    for (int channel = 0; channel < count; ++channel) {
        const engine::ChannelStatus choice = call.synth().channel(channel);
        if (choice.preset == nullptr) {
            call.session.print("chan {}, no preset", channel);
        } else if (verbose) {
            call.session.print("chan {}, sfont {}, bank {}, preset {}, {}", channel, choice.bankId,
                               choice.preset->bank, choice.preset->program, choice.preset->name);
        } else {
            call.session.print("chan {}, {}", channel, choice.preset->name);
        }
    }
}

}  // namespace

void addBankCommands(Shell& shell) {
    shell.add({"load", "general", "file [reselect [offset]]",
               "Stack a font; with reselect 0 the channels keep their presets", loadFont, completeFile});
    shell.add({"unload", "general", "font [reselect]", "Remove a font; its notes ring out", unloadFont});
    shell.add({"reload", "general", "font", "Read a font's file again", reloadFont});
    shell.add({"fonts", "general", "", "List the fonts and their numbers, the top one first", listFonts});
    shell.add({"inst", "general", "font", "List a font's presets as bank-program", listPresets});
    shell.add({"channels", "general", "[-verbose]", "List what each channel plays", listChannels,
               completeWords({"-verbose"})});
}

}  // namespace tutti::shell
