#include "hosts/plugin/window/panels/channel_panel.h"

#include <fmt/format.h>

#include <cmath>

#include "hosts/plugin/window/buttons.h"

namespace tutti::window {
namespace {

namespace cc = midi::cc;

struct MixColumn {
    const char* label;
    int controller;
    int initial;
    float width;
};

constexpr std::array<MixColumn, 4> kMixColumns{{{"Volume", cc::kVolume, 100, 74},
                                                {"Pan", cc::kPan, cc::kCentre, 50},
                                                {"Reverb", cc::kReverbDepth, 0, 46},
                                                {"Chorus", cc::kChorusDepth, 0, 46}}};

struct Columns {
    explicit Columns(Rect row) {
        // What a wide window adds is shared between the name and the sliders.
        const float stretch = std::clamp(row.width / 580, 1.0F, 2.5F);
        number = row.cutLeft(22, 10);
        solo = row.cutRight(20, 3);
        mute = row.cutRight(20, 10);
        for (std::size_t column = mix.size(); column-- > 0;) {
            mix[column] = row.cutRight(kMixColumns[column].width * stretch, 6);
        }
        row.cutRight(6);
        level = row.cutRight(46 * stretch, 8);
        name = row;
    }

    Rect number;
    Rect name;
    Rect level;
    std::array<Rect, kMixColumns.size()> mix;
    Rect mute;
    Rect solo;
};

std::string panText(int value) {
    return value == cc::kCentre
               ? "centre"
               : fmt::format("{} {}", std::abs(value - cc::kCentre), value < cc::kCentre ? "left" : "right");
}

}  // namespace

void ChannelPanel::follow(const plugin::View& view, double seconds) noexcept {
    constexpr double kFallPerSecond = 0.001;
    std::array<float, plugin::kChannels> powers{};
    for (const VoiceSnapshot& voice : view.sound.voices) {
        if (voice.channel < plugin::kChannels) {
            powers[voice.channel] += voice.peak * voice.peak;
        }
    }
    const float gain = view.controls[plugin::controlFor(engine::Param::Gain)];
    for (int number = 0; number < plugin::kChannels; ++number) {
        peaks_[number] = std::max(gain * std::sqrt(powers[number]),
                                  peaks_[number] * static_cast<float>(std::pow(kFallPerSecond, seconds)));
    }
}

void ChannelPanel::showRow(Ui& ui, Session& session, const Rect& rect, int number) const {
    const plugin::ChannelViews& channels = session.view().channels;
    const plugin::ChannelView& channel = channels[number];
    const bool chosen = number == session.channel;
    const bool heard =
        !channel.mute && (channel.solo || std::ranges::none_of(channels, &plugin::ChannelView::solo));
    const Ui::Focus focus = chosen ? Ui::Focus::ByTab : Ui::Focus::ByPointer;
    const Columns columns(rect.inset(4, 0));
    const auto named = [&](const char* what) { return fmt::format("{} of channel {}", what, number + 1); };

    ui.box(rect, chosen ? faded(kAccent, 0.16F) : ui.pointsAt(rect) ? kHover : 0, 4);
    ui.text(columns.number, std::to_string(number + 1), chosen ? kAccent : kFaintInk,
            {.size = 11, .bold = chosen, .align = Align::Right});
    const banks::Preset* preset = session.presetOf(number);
    ui.text(columns.name,
            channel.manager     ? fmt::format("MPE, as channel {}", *channel.manager + 1)
            : preset != nullptr ? preset->name
                                : fmt::format("No preset {:03}-{:03}", channel.bank, channel.program),
            !heard || channel.manager || preset == nullptr ? kFaintInk : kInk);
    meter(ui, columns.level.centred(columns.level.width, 5), peaks_[number]);
    for (std::size_t index = 0; index < kMixColumns.size(); ++index) {
        const MixColumn& column = kMixColumns[index];
        const bool isPan = column.controller == cc::kPan;
        session.controllerDial(ui, slider, columns.mix[index],
                               {.name = named(column.label),
                                .value = isPan ? panText(channel.controllers[cc::kPan]) : "",
                                .centred = isPan,
                                .dimmed = !chosen,
                                .focus = focus},
                               number, column.controller, column.initial);
    }
    const auto latch = [&](Edit::Kind kind, const char* label, const Rect& place, bool on, Colour colour) {
        if (button(ui, named(label), place.centred(20, std::min(17.0F, rect.height - 3)),
                   {std::string(1, *label), named(label), on ? std::optional(colour) : std::nullopt, 10,
                    focus})) {
            session.send({kind, number, 0, on ? 0 : 1});
        }
    };
    latch(Edit::Kind::Mute, "Mute", columns.mute, channel.mute, kAlarm);
    latch(Edit::Kind::Solo, "Solo", columns.solo, channel.solo, kSound);
}

void ChannelPanel::show(Ui& ui, Session& session, const Rect& rect) {
    const auto [head, body] = card(ui, rect, "Channels");
    Rect rows = body.inset(-4, 0);
    const Columns columns(head);
    ui.text(columns.level, "Level", kFaintInk, kCentredCaption);
    for (std::size_t index = 0; index < kMixColumns.size(); ++index) {
        ui.text(columns.mix[index], kMixColumns[index].label, kFaintInk, kCentredCaption);
    }
    const float height = rows.height / plugin::kChannels;
    const Rect names{rows.x, rows.y, columns.level.right() - rows.x, rows.height};
    const Ui::Touch touch = ui.touch("Channels", names);
    const Input& input = ui.input();
    int wanted = touch.pressed ? static_cast<int>((input.at.y - rows.y) / height) : session.channel;
    if ((touch.focused || input.control) && (input.key == Key::Up || input.key == Key::Down) &&
        ui.take(Input::Kind::KeyDown)) {
        wanted += input.key == Key::Up ? -1 : 1;
    }
    session.channel = std::clamp(wanted, 0, plugin::kChannels - 1);
    ui.hint(touch, "Choose a channel (Ctrl+Up, Ctrl+Down)");
    for (int number = 0; number < plugin::kChannels; ++number) {
        showRow(ui, session, rows.cutTop(height), number);
    }
    ui.ring(touch, names.inset(-2, -2));
}

}  // namespace tutti::window
