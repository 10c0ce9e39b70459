#include "hosts/plugin/state.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace tutti::plugin {
namespace {

using engine::ChannelState;

constexpr int kStateVersion = 2;
/// In the order of midi::BankSelect. No message selects its fourth style.
constexpr std::array<std::string_view, 3> kStandards{"gm", "gs", "xg"};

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
            values[index] = static_cast<Value>(std::is_integral_v<Value> ? field.number(lowest, highest)
                                                                         : field.real(lowest, highest));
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
        channel.bank = field.number(0, midi::kHighestBank);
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

/// False if it is none of a strip's.
bool readStripField(const Field& field, Strip& strip) {
    if (field.name == "from") {
        strip.from = field.number(0, kMostBanks);
    } else if (field.name == "mute") {
        strip.mute = field.number(0, 1) == 1;
    } else if (field.name == "solo") {
        strip.solo = field.number(0, 1) == 1;
    } else if (field.name == "switch") {
        strip.keyswitch = field.number(0, 127);
    } else {
        return false;
    }
    return true;
}

void writeStrip(std::string& text, const Strip& strip) {
    text += strip.from != 0 ? fmt::format(" from={}", strip.from) : "";
    text += strip.mute ? " mute=1" : "";
    text += strip.solo ? " solo=1" : "";
    text += strip.keyswitch ? fmt::format(" switch={}", *strip.keyswitch) : "";
}

/// One that comes before the channels.
void readCommonField(const Field& field, State& state) {
    using Offsets = std::numeric_limits<int>;
    const auto* control = std::ranges::find(kControls, field.name, &engine::Parameter::port);
    if (field.name == "effects") {
        state.setup.port.effects.standard =
            static_cast<midi::Standard>(field.number(0, static_cast<int>(midi::Standard::Xg)));
    } else if (field.name == "width" || field.name == "height") {
        (field.name == "width" ? state.window.width : state.window.height) =
            field.number(0, WindowSize::kLargest);
    } else if (field.name == "file") {
        if (state.banks.size() == kMostBanks) {
            throw StateError(fmt::format("it has more than {} banks", kMostBanks));
        }
        state.banks.push_back({field.text()});
    } else if (field.name == "file-size" && !state.banks.empty()) {
        state.banks.back().bytes = field.wideNumber(0, std::numeric_limits<std::int64_t>::max());
    } else if (field.name == "file-offset" && !state.banks.empty()) {
        state.banks.back().offset = field.number(Offsets::min(), Offsets::max());
    } else if (control != kControls.end()) {
        state.controls = state.controls.value_or(kInitialControls);
        (*state.controls)[control - kControls.begin()] =
            static_cast<float>(control->clamp(field.real(control->minimum, control->maximum)));
    } else {
        visitMix(state.setup.port, readerOf(field));
    }
}

void writeCommonFields(std::string& text, const State& state) {
    visitMix(state.setup.port, writerTo(text));
    for (std::size_t index = 0; state.controls && index < kControls.size(); ++index) {
        text += fmt::format(" {}={}", kControls[index].port, (*state.controls)[index]);
    }
    if (state.window != WindowSize{}) {
        text += fmt::format(" width={} height={}", state.window.width, state.window.height);
    }
    text += '\n';
    for (const BankFile& file : state.banks) {
        text += "file=" + escaped(file.path);
        text += file.bytes != 0 ? fmt::format(" file-size={}", file.bytes) : "";
        text += file.offset != 0 ? fmt::format(" file-offset={}\n", file.offset) : "\n";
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
    const engine::PortState& port = state.setup.port;
    std::string text = fmt::format("version={} standard={} program-control={} effects={}", kStateVersion,
                                   kStandards.at(static_cast<std::size_t>(port.standard)),
                                   state.setup.programControl, static_cast<int>(port.effects.standard));
    writeCommonFields(text, state);
    static const engine::PortState kFresh;
    for (int number = 0; const ChannelState& channel : port.channels) {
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
        if (number <= kChannels) {
            writeStrip(text, state.setup.strips[number - 1]);
        }
        text += '\n';
    }
    return text;
}

State decodeState(std::string_view text) {
    if (text.size() > kMostStateBytes) {
        throw StateError(fmt::format("it is longer than {} MiB", kMostStateBytes >> 20));
    }
    takeVersion(text, "version", kStateVersion);
    State state;
    engine::PortState& port = state.setup.port;
    int channel = 0;
    while (const std::optional<Field> field = takeField(text)) {
        if (field->name == "standard") {
            const auto* found = std::ranges::find(kStandards, field->value);
            if (found == kStandards.end()) {
                throw StateError("standard is not gm, gs or xg");
            }
            port.standard = static_cast<midi::BankSelect>(found - kStandards.begin());
        } else if (field->name == "program-control") {
            state.setup.programControl = field->number(0, kHighestProgramControl);
        } else if (field->name == "channel") {
            channel = field->number(1, std::ssize(port.channels));
        } else if (channel == 0) {
            readCommonField(*field, state);
        } else if (channel > kChannels || !readStripField(*field, state.setup.strips[channel - 1])) {
            readChannelField(*field, port.channels[channel - 1]);
        }
    }
    return state;
}

}  // namespace tutti::plugin
