#include "hosts/plugin/state.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "hosts/plugin/controls.h"

namespace tutti::plugin {
namespace {

using engine::ChannelState;

constexpr int kStateVersion = 1;
/// In the order of midi::BankSelect. No message selects its fourth style.
constexpr std::array<std::string_view, 3> kStandards{"gm", "gs", "xg"};

std::optional<int> wholeNumber(std::string_view text) {
    int value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

/// Messages name only fields that were recognised, so no stray byte reaches the host's log.
struct Field {
    std::string_view name;
    std::string_view value;

    int number(int lowest, int highest) const {
        const std::optional<int> parsed = wholeNumber(value);
        if (!parsed || *parsed < lowest || *parsed > highest) {
            throw StateError(fmt::format("{:.20} is not a number from {} to {}", name, lowest, highest));
        }
        return *parsed;
    }

    /// The 7 of `cc7`, or -1.
    int indexAfter(std::string_view prefix) const {
        return name.starts_with(prefix) ? wholeNumber(name.substr(prefix.size())).value_or(-1) : -1;
    }
};

std::optional<Field> takeField(std::string_view& text) {
    constexpr std::string_view kSpace = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(kSpace));
    text.remove_prefix(word.size());
    if (word.empty()) {
        return std::nullopt;
    }
    const std::size_t equals = word.find('=');
    if (equals == std::string_view::npos) {
        throw StateError("a word is not of the form name=value");
    }
    return Field{word.substr(0, equals), word.substr(equals + 1)};
}

void readChannelField(const Field& field, ChannelState& channel) {
    if (field.name == "bank") {
        channel.bank = field.number(0, ChannelState::kHighestBank);
    } else if (field.name == "program") {
        channel.program = field.number(0, 127);
    } else if (field.name == "rhythm") {
        channel.rhythmPart = field.number(0, 1) == 1;
    } else if (field.name == "mono") {
        channel.mono = field.number(0, 1) == 1;
    } else if (const int controller = field.indexAfter("cc"); ChannelState::keeps(controller)) {
        channel.controllers[controller] = field.number(0, 127);
    } else if (const int rpn = field.indexAfter("rpn"); rpn >= 0 && rpn < std::ssize(channel.registered)) {
        channel.registered[rpn] = field.number(0, ChannelState::kHighestRegistered);
    }
}

void writeValues(std::string& text, std::string_view prefix, const auto& values) {
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (values[index]) {
            text += fmt::format(" {}{}={}", prefix, index, int{*values[index]});
        }
    }
}

}  // namespace

std::string encodeState(const State& state) {
    std::string text =
        fmt::format("version={} standard={} program-control={}\n", kStateVersion,
                    kStandards.at(static_cast<std::size_t>(state.setup.standard)), state.programControl);
    int number = 0;
    for (const ChannelState& channel : state.setup.channels) {
        text += fmt::format("channel={} bank={} program={} rhythm={:d} mono={:d}", ++number, channel.bank,
                            channel.program, channel.rhythmPart, channel.mono);
        writeValues(text, "cc", channel.controllers);
        writeValues(text, "rpn", channel.registered);
        text += '\n';
    }
    return text;
}

State decodeState(std::string_view text) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    text.remove_prefix(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
    std::optional<Field> field = takeField(text);
    if (!field || field->name != "version") {
        throw StateError("it does not begin with its version");
    }
    if (const int version = field->number(1, 9999); version > kStateVersion) {
        throw StateError(fmt::format("it has version {}, which needs a newer Tutti", version));
    }
    State state;
    ChannelState* channel = nullptr;
    while ((field = takeField(text))) {
        if (field->name == "standard") {
            const auto* found = std::ranges::find(kStandards, field->value);
            if (found == kStandards.end()) {
                throw StateError("standard is not gm, gs or xg");
            }
            state.setup.standard = static_cast<midi::BankSelect>(found - kStandards.begin());
        } else if (field->name == "program-control") {
            state.programControl = field->number(0, kHighestProgramControl);
        } else if (field->name == "channel") {
            channel = &state.setup.channels[field->number(1, std::ssize(state.setup.channels)) - 1];
        } else if (channel != nullptr) {
            readChannelField(*field, *channel);
        }
    }
    return state;
}

}  // namespace tutti::plugin
