#include "hosts/plugin/state.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/text_file.h"
#include "hosts/plugin/controls.h"

namespace tutti::plugin {
namespace {

using engine::ChannelState;

constexpr int kStateVersion = 2;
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

    float real(float lowest, float highest) const {
        const std::optional<double> parsed = parseNumber(value);
        if (!parsed || *parsed < lowest || *parsed > highest) {
            throw StateError(fmt::format("{:.20} is not a number from {} to {}", name, lowest, highest));
        }
        return static_cast<float>(*parsed);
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

// These call `visit(name, values, usual values, lowest, highest)` for each list. A single value is a list of
// one, whose name has no number.

template <class Value>
std::span<Value> one(Value& value) {
    return {&value, 1};
}

void visitMix(auto& setup, auto visit) {
    static const midi::EffectMemory kEffects;
    static constexpr midi::Master kMaster;
    visit("fx", std::span(setup.effects.bytes), std::span(kEffects.bytes), 0, 127);
    visit("volume", one(setup.master.volume), one(kMaster.volume), 0, 1);
    visit("balance", one(setup.master.balance), one(kMaster.balance), -1, 1);
}

void visitChannel(auto& channel, auto visit) {
    static const midi::Part kPart;
    static const midi::Tuning kEqual = midi::Tuning::unnamed(0, 0);
    auto& part = channel.part;
    visit("part", std::span(part.values), std::span(kPart.values), 0, 127);
    visit("matrix", std::span(part.matrix), std::span(kPart.matrix), -64, 127);
    visit("awe", std::span(part.awe), std::span(kPart.awe), 0, 16384);
    visit("scale", std::span(part.scaleTuning), std::span(kPart.scaleTuning), -100, 100);
    visit("drum", std::span(part.drums), std::span(kPart.drums), 0, 128);
    visit("shift", one(part.keyShift), one(kPart.keyShift), -6400, 6400);
    visit("master-fine", one(part.masterFineTuning), one(kPart.masterFineTuning), -200, 200);
    visit("master-coarse", one(part.masterCoarseTuning), one(kPart.masterCoarseTuning), -6400, 6400);
    if (channel.tuning) {
        visit("key", std::span(channel.tuning->pitches), std::span(kEqual.pitches), -1,
              midi::Tuning::kHighestPitch);
    }
}

auto readerOf(const Field& field) {
    return [&field](std::string_view name, auto values, auto /*usual*/, int lowest, int highest) {
        using Value = decltype(values)::value_type;
        const int index = values.size() > 1 ? field.indexAfter(name) : field.name == name ? 0 : -1;
        if (index >= 0 && index < std::ssize(values)) {
            values[index] =
                static_cast<Value>(std::is_integral_v<Value>
                                       ? static_cast<float>(field.number(lowest, highest))
                                       : field.real(static_cast<float>(lowest), static_cast<float>(highest)));
        }
    };
}

auto writerTo(std::string& text) {
    return [&text](std::string_view name, auto values, auto usual, int /*lowest*/, int /*highest*/) {
        for (std::size_t index = 0; index < values.size(); ++index) {
            if (values[index] != usual[index]) {
                text += fmt::format(" {}{}={:.9g}", name, values.size() > 1 ? std::to_string(index) : "",
                                    static_cast<double>(values[index]));
            }
        }
    };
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
    } else if (const int rpn = field.indexAfter("rpn"); ChannelState::keepsRegistered(rpn)) {
        channel.registered[rpn] = field.number(0, ChannelState::kHighestRegistered);
    } else if (field.name == "tuning") {
        const int number = field.number(0, 128 * 128 - 1);
        channel.tuning = midi::Tuning::unnamed(number / 128, number % 128);
    } else {
        visitChannel(channel, readerOf(field));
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
    std::string text = fmt::format("version={} standard={} program-control={} effects={}", kStateVersion,
                                   kStandards.at(static_cast<std::size_t>(state.setup.standard)),
                                   state.programControl, static_cast<int>(state.setup.effects.standard));
    visitMix(state.setup, writerTo(text));
    text += '\n';
    static const engine::PortState kFresh;
    for (int number = 0; const ChannelState& channel : state.setup.channels) {
        ++number;
        if (number > midi::kPortChannels && channel == kFresh.channels[number - 1]) {
            continue;
        }
        text += fmt::format("channel={} bank={} program={} rhythm={:d} mono={:d}", number, channel.bank,
                            channel.program, channel.rhythmPart, channel.mono);
        writeValues(text, "cc", channel.controllers);
        writeValues(text, "rpn", channel.registered);
        if (channel.tuning) {
            text += fmt::format(" tuning={}", 128 * channel.tuning->bank + channel.tuning->program);
        }
        visitChannel(channel, writerTo(text));
        text += '\n';
    }
    return text;
}

State decodeState(std::string_view text) {
    text = withoutMark(text);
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
        } else if (field->name == "effects") {
            state.setup.effects.standard =
                static_cast<midi::Standard>(field->number(0, static_cast<int>(midi::Standard::Xg)));
        } else {
            visitMix(state.setup, readerOf(*field));
        }
    }
    return state;
}

}  // namespace tutti::plugin
