#include "hosts/plugin/window/panels/piano.h"

#include <fmt/format.h>

#include <cmath>

namespace tutti::window {
namespace {

using KeySet = std::bitset<midi::kKeys>;

/// No key has this code.
constexpr int kPointer = -1;
/// The places of A, W, S, E, D and so on, whatever the keyboard's language, and those of Z and X.
constexpr std::array kLetterCodes{38, 25, 39, 26, 40, 41, 28, 42, 29, 43, 30, 44, 45, 32, 46, 33, 47};
constexpr int kOctaveDownCode = 52;
constexpr int kOctaveUpCode = 53;

bool isBlack(int key) noexcept {
    return (0b010101001010 >> key % 12 & 1) != 0;
}

std::optional<int> keyAt(const Rect& piano, Point point) noexcept {
    std::optional<int> found;
    for (int key = 0; key < midi::kKeys; ++key) {
        if (Piano::placeOf(piano, key).contains(point) && (!found || isBlack(key))) {
            found = key;
        }
    }
    return found;
}

KeySet rangeOf(const banks::Preset* preset) {
    KeySet keys;
    for (int key = 0; preset != nullptr && key < midi::kKeys; ++key) {
        keys[key] = !preset->regionsOn(key).empty();
    }
    return keys;
}

}  // namespace

Rect Piano::placeOf(const Rect& piano, int key) noexcept {
    constexpr int kWhiteKeys = 75;
    // In white keys from the C: their left edges, and the middles of the black ones.
    constexpr float kPlaces[] = {0, 0.92F, 1, 2.08F, 2, 3, 3.88F, 4, 5, 5, 6.12F, 6};
    const float width = piano.width / kWhiteKeys;
    const int octave = key / 12;
    const float x = piano.x + width * (static_cast<float>(7 * octave) + kPlaces[key % 12]);
    return isBlack(key) ? Rect{x - 0.32F * width, piano.y, 0.6F * width, 0.6F * piano.height}
                        : Rect{x, piano.y, width, piano.height};
}

void Piano::followLetters(Ui& ui, Session& session) {
    constexpr int kVelocity = 100;
    const Input& input = ui.input();
    const auto* letter = std::ranges::find(kLetterCodes, input.code);
    if (input.kind == Input::Kind::KeyUp) {
        session.letGo(input.code);
    } else if (input.kind == Input::Kind::Blur) {
        std::ranges::for_each(kLetterCodes, [&](int code) { session.letGo(code); });
    }
    const bool shifts = input.code == kOctaveDownCode || input.code == kOctaveUpCode;
    if (input.control || (letter == kLetterCodes.end() && !shifts) || !ui.take(Input::Kind::KeyDown) ||
        input.repeated) {
        return;
    }
    if (shifts) {
        lowestLetter_ = std::clamp(lowestLetter_ + (input.code == kOctaveUpCode ? 12 : -12), 0, 108);
    } else {
        session.hold(input.code, lowestLetter_ + static_cast<int>(letter - kLetterCodes.begin()), kVelocity);
    }
}

void Piano::show(Ui& ui, Session& session, const Rect& rect) {
    const Ui::Touch touch = ui.touch(kName, rect);
    const std::optional<int> pointed = touch.hovered ? keyAt(rect, ui.pointer()) : std::nullopt;
    if (touch.held && !touch.released && pointed) {
        // Louder towards the player.
        const Rect place = placeOf(rect, *pointed);
        session.hold(kPointer, *pointed,
                     static_cast<int>(std::lerp(30.0F, 127.9F, (ui.pointer().y - place.y) / place.height)));
    } else {
        session.letGo(kPointer);
    }
    followLetters(ui, session);

    const banks::Preset* preset = session.presetOf(session.channel);
    const KeySet range = rangeOf(preset);
    const KeySet switches =
        preset != nullptr && preset->detail != nullptr ? preset->detail->switchKeys : KeySet();
    KeySet own;
    KeySet others;
    for (const VoiceSnapshot& voice : session.view().sound.voices) {
        const bool isOwn = voice.channel == session.channel ||
                           (voice.channel < plugin::kChannels &&
                            session.view().channels[voice.channel].manager == session.channel);
        // Another channel's drums have no pitch to show.
        const bool isDrum = voice.channel < plugin::kChannels &&
                            session.view().channels[voice.channel].bank == banks::kDrumBank;
        if (voice.stage < EnvelopeStage::Release && (isOwn || !isDrum)) {
            (isOwn ? own : others)[voice.key % midi::kKeys] = true;
        }
    }
    const auto colourOf = [&](int key) -> Colour {
        const bool black = isBlack(key);
        if (own[key] || others[key]) {
            return own[key] ? kAccent : black ? 0x3F7A66FF : 0xA9D6C3FF;
        }
        if (switches[key]) {
            return session.chosen().keyswitch == key ? kKeyswitch : black ? 0x2C3F5EFF : 0x56719CFF;
        }
        if (range[key]) {
            return black ? key == pointed ? kTrack : kBackground : key == pointed ? 0xFFFFFFFF : 0xDEDBD4FF;
        }
        return black ? kCard : 0x4A4F59FF;
    };
    // The tops are cut off, so that only the ends are round.
    const Rect outer = ui.clipTo(rect);
    for (const bool black : {false, true}) {
        for (int key = 0; key < midi::kKeys; ++key) {
            if (Rect place = placeOf(rect, key); isBlack(key) == black) {
                place.cutTop(-4);
                place.cutRight(black ? 0 : 1);
                ui.box(place, colourOf(key), 2);
            }
        }
    }
    for (int key = 12; key < midi::kKeys; key += 12) {
        ui.text(placeOf(rect, key).cutBottom(16).inset(-2, 0), keyName(key), range[key] ? 0x5A5F69FF : kCard,
                {.size = 8.5F, .bold = key == lowestLetter_, .align = Align::Centre});
    }
    ui.clipTo(outer);
    ui.ring(touch, rect.inset(-3, -3), 4);
    ui.hint(touch, fmt::format("{}The row from A plays from {}; Z and X change the octave",
                               pointed ? fmt::format("{}, key {}. ", keyName(*pointed), *pointed) : "",
                               keyName(lowestLetter_)));
}

}  // namespace tutti::window
