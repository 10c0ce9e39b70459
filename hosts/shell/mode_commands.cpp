// Basic channels, and the legato, portamento and breath modes.

#include <algorithm>
#include <array>

#include "hosts/shell/topics.h"

namespace tutti::shell {
namespace {

// Each in the order of its enum.
constexpr std::array<std::string_view, 4> kGroupWords{"poly_omnion", "mono_omnion", "poly_omnioff",
                                                      "mono_omnioff"};
constexpr std::array kGroupLabels{"poly omni on (0)", "mono omni on (1)", "poly omni off(2)",
                                  "mono omni off(3)"};
constexpr std::array kLegatoLabels{"(0)retrigger", "(1)multi-retrigger"};
constexpr std::array kPortamentoLabels{"(0)each note", "(1)legato only", "(2)staccato only"};

/// All arguments, read before any is acted on.
std::vector<int> integersOf(const Call& call) {
    std::vector<int> values(call.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = call.integer(i);
    }
    return values;
}

std::string outsideChannels(const Call& call, int channel, int count) {
    return fmt::format("{}: channel {:3} is outside MIDI channel count({})", call.name, channel, count);
}

/// Prints a row for each channel named, or for all.
void printChannelTable(const Call& call, std::string_view heading,
                       const std::function<std::string(const midi::ChannelModes&, int channel)>& row) {
    const std::vector<int> named = integersOf(call);
    const int count = call.channelCount();
    const midi::ChannelModes modes = call.synth().modes();
    call.session.print("{}", heading);
    for (int i = 0; i < (named.empty() ? count : std::ssize(named)); ++i) {
        const int channel = named.empty() ? i : named[i];
        call.session.print("{}", channel >= 0 && channel < count ? row(modes, channel)
                                                                 : outsideChannels(call, channel, count));
    }
}

/// Hands `values` to `apply` in sets of `size`, each beginning with a channel. It returns a complaint, or
/// nothing. The other sets are applied even so.
void applySets(const Call& call, std::span<const int> values, std::size_t size, std::string_view tooFew,
               const std::function<std::string(midi::ChannelModes&, std::span<const int>)>& apply) {
    if (values.empty()) {
        call.fail(tooFew);
    }
    if (const std::size_t spare = values.size() % size; spare != 0) {
        call.fail(fmt::format("channel {}, {}\n", values.last(spare).front(), tooFew));
    }
    bool failed = false;
    for (; !values.empty(); values = values.subspan(size)) {
        if (const std::string complaint =
                call.synth().editModes([&](auto& modes) { return apply(modes, values); });
            !complaint.empty()) {
            call.session.print("{}", complaint);
            failed = true;
        }
    }
    if (failed) {
        throw CommandError("");
    }
}

/// A group may reach past the channels that commands can name.
std::string describeGroup(const midi::ChannelGroup& group, int count) {
    return fmt::format("{}, nbr:{:3}", kGroupLabels.at(static_cast<std::size_t>(group.mode)),
                       std::min(group.count, count - group.first));
}

void listBasicChannels(const Call& call) {
    const int count = call.channelCount();
    const midi::ChannelModes modes = call.synth().modes();
    bool any = false;
    for (int channel = 0; channel < count; ++channel) {
        if (const auto group = modes.groupOf(channel); group && group->first == channel) {
            call.session.print("Basic channel:{:3}, {}", channel, describeGroup(*group, count));
            any = true;
        }
    }
    if (!any) {
        call.session.print(
            "Warning: no basic channels. All MIDI channels are disabled.\n"
            "Make use of setbasicchannels to set at least a default basic channel.");
    }
}

void resetBasicChannels(const Call& call) {
    const int count = call.channelCount();
    if (call.size() == 0) {
        call.synth().editModes([](auto& modes) { modes.removeAllGroups(); });
    }
    for (const int channel : integersOf(call)) {
        if (channel < 0 || channel >= count ||
            !call.synth().editModes([&](auto& modes) { return modes.removeGroup(channel); })) {
            call.session.print("{}: channel {:3}, invalid argument", call.name, channel);
        }
    }
    listBasicChannels(call);
}

void setBasicChannels(const Call& call) {
    const int count = call.channelCount();
    if (call.size() == 0) {
        call.synth().editModes([&](auto& modes) {
            modes.removeAllGroups();
            modes.addGroup({}, count);
        });
        return;
    }
    std::vector<int> values(call.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto* word = std::ranges::find(kGroupWords, call.word(i));
        values[i] = i % 3 == 1 && word != kGroupWords.end() ? static_cast<int>(word - kGroupWords.begin())
                                                            : call.integer(i);
    }
    applySets(call, values, 3, "too few argument, chan mode val [chan mode val]...",
              [&](midi::ChannelModes& modes, std::span<const int> set) {
                  const bool inRange = set[0] >= 0 && set[0] < count && set[1] >= 0 &&
                                       set[1] < std::ssize(kGroupWords) && set[2] >= 0 && set[2] <= count;
                  return inRange &&
                                 modes.addGroup({set[0], set[2], static_cast<midi::GroupMode>(set[1])}, count)
                             ? std::string()
                             : fmt::format("{}: channel {:3}, mode {:3}, nbr {:3}, invalid argument",
                                           call.name, set[0], set[1], set[2]);
              });
}

void listChannelModes(const Call& call) {
    const int count = call.channelCount();
    printChannelTable(call, "Channel    , Status , Type         , Mode            , Nbr of channels",
                      [count](const midi::ChannelModes& modes, int channel) {
                          const std::optional<midi::ChannelGroup> group = modes.groupOf(channel);
                          if (!group) {
                              return fmt::format("channel:{:3}, disabled", channel);
                          }
                          if (group->first == channel) {
                              return fmt::format("channel:{:3}, enabled, basic channel, {}", channel,
                                                 describeGroup(*group, count));
                          }
                          return fmt::format("channel:{:3}, enabled, {:13}, {:16}, --", channel, "--",
                                             modes.isMono(channel) ? "mono" : "poly");
                      });
}

/// Adds WHATmode and setWHATmode.
template <class Mode>
void addArticulation(Shell& shell, const std::string& what, Mode midi::Articulation::* member,
                     std::span<const char* const> labels, const std::string& choices) {
    const auto list = [=](const Call& call) {
        printChannelTable(call, fmt::format("Channel    , {} mode", what),
                          [&](const midi::ChannelModes& modes, int channel) {
                              const auto mode = static_cast<std::size_t>(modes.articulation(channel).*member);
                              return fmt::format("{}: channel {:3}, {}", call.name, channel, labels[mode]);
                          });
    };
    const auto change = [=](const Call& call) {
        const int count = call.channelCount();
        applySets(call, integersOf(call), 2, "too few argument, chan mode [chan mode]...",
                  [&](midi::ChannelModes& modes, std::span<const int> set) {
                      if (set[0] < 0 || set[0] >= count || set[1] < 0 || set[1] >= std::ssize(labels)) {
                          return fmt::format("{}: channel {:3}, mode {:3}, invalid argument", call.name,
                                             set[0], set[1]);
                      }
                      modes.articulation(set[0]).*member = static_cast<Mode>(set[1]);
                      return std::string();
                  });
    };
    shell.add({what + "mode", "polymono", "[chan...]", "List the " + what + " modes", list});
    shell.add({"set" + what + "mode", "polymono", "chan mode...", choices, change});
}

void listBreathModes(const Call& call) {
    printChannelTable(call, "Channel    , poly breath , mono breath , breath sync",
                      [](const midi::ChannelModes& modes, int channel) {
                          const midi::BreathMode breath = modes.articulation(channel).breath;
                          const auto state = [](bool on) { return on ? "on" : "off"; };
                          return fmt::format("channel:{:3}, {:12}, {:12}, {:11}", channel, state(breath.poly),
                                             state(breath.mono), state(breath.sync));
                      });
}

void setBreathModes(const Call& call) {
    const int count = call.channelCount();
    applySets(call, integersOf(call), 4,
              "too few argument:\nchan 1/0(breath poly) 1/0(breath mono) 1/0(breath sync mono)[..]",
              [&](midi::ChannelModes& modes, std::span<const int> set) {
                  if (set[0] < 0 || set[0] >= count) {
                      return outsideChannels(call, set[0], count);
                  }
                  modes.articulation(set[0]).breath = {set[1] != 0, set[2] != 0, set[3] != 0};
                  return std::string();
              });
}

}  // namespace

void addModeCommands(Shell& shell) {
    shell.add({"basicchannels", "polymono", "", "List the groups of channels", listBasicChannels});
    shell.add({"resetbasicchannels", "polymono", "[chan...]", "Disable the groups that begin there, or all",
               resetBasicChannels});
    shell.add({"setbasicchannels", "polymono", "[chan mode count...]",
               "Add groups: 0 poly, 1 mono, 2 poly omni off, 3 mono omni off", setBasicChannels});
    shell.add(
        {"channelsmode", "polymono", "[chan...]", "List which channels play poly or mono", listChannelModes});
    addArticulation(shell, "legato", &midi::Articulation::legato, kLegatoLabels,
                    "A tied note 0 starts afresh or 1 takes over the voices");
    addArticulation(shell, "portamento", &midi::Articulation::portamento, kPortamentoLabels,
                    "Glide to 0 each note, 1 tied notes or 2 detached notes");
    shell.add({"breathmode", "polymono", "[chan...]", "List the breath modes", listBreathModes});
    shell.add({"setbreathmode", "polymono", "chan poly mono sync...",
               "Let breath set the level, and start and end notes (each 0 or 1)", setBreathModes});
}

}  // namespace tutti::shell
