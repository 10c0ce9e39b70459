#include "hosts/plugin/window/typesetting.h"

#include <fontconfig/fontconfig.h>

#include <cmath>
#include <memory>

namespace tutti::window {
namespace {

constexpr const char* kEllipsis = "…";
/// More than any line of the window holds. It bounds the work for a long name.
constexpr std::size_t kLongestBytes = 1024;

bool continues(char byte) noexcept {
    return (byte & 0xC0) == 0x80;
}

/// The usual typeface, or for another script one that has all its letters.
std::string familyFor(const std::string& words) {
    if (std::ranges::none_of(words, [](unsigned char byte) { return byte >= 0xC8 && byte != 0xE2; })) {
        return kTypeface;  // Latin letters and punctuation
    }
    using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
    const std::unique_ptr<FcCharSet, decltype(&FcCharSetDestroy)> letters(FcCharSetCreate(),
                                                                          FcCharSetDestroy);
    const auto* bytes = reinterpret_cast<const FcChar8*>(words.c_str());
    for (std::size_t at = 0; at < words.size(); at = nextCharacter(words, at)) {
        FcChar32 letter = ' ';
        FcUtf8ToUcs4(bytes + at, &letter, static_cast<int>(words.size() - at));
        FcCharSetAddChar(letters.get(), letter);
    }
    const Pattern wanted(FcNameParse(reinterpret_cast<const FcChar8*>(kTypeface)), FcPatternDestroy);
    FcPatternAddCharSet(wanted.get(), FC_CHARSET, letters.get());
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result = FcResultNoMatch;
    const Pattern match(FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy);
    FcChar8* family = nullptr;
    return match != nullptr && FcPatternGetString(match.get(), FC_FAMILY, 0, &family) == FcResultMatch
               ? reinterpret_cast<const char*>(family)
               : kTypeface;
}

double widthOf(cairo_t* cairo, const std::string& words) {
    cairo_text_extents_t extents{};
    cairo_text_extents(cairo, words.c_str(), &extents);
    return extents.x_advance;
}

std::string shortened(cairo_t* cairo, std::string words, double room, bool keepsEnd) {
    if (widthOf(cairo, words) <= room) {
        return words;
    }
    room -= widthOf(cairo, kEllipsis);
    while (!words.empty() && widthOf(cairo, words) > room) {
        keepsEnd ? words.erase(0, nextCharacter(words, 0))
                 : words.erase(previousCharacter(words, words.size()));
    }
    return keepsEnd ? kEllipsis + words : words + kEllipsis;
}

/// Broken at spaces. Where there is not room for all, the first line is the one that is shortened.
std::vector<std::string> linesOf(cairo_t* cairo, const std::string& words, const Type& type, double room) {
    if (type.lines == 1 || widthOf(cairo, words) <= room) {
        return {shortened(cairo, words, room, type.keepsEnd)};
    }
    std::optional<std::size_t> cut;
    for (std::size_t space = words.rfind(' ');
         space != std::string::npos && space > 0 && widthOf(cairo, words.substr(space + 1)) <= room;
         space = words.rfind(' ', space - 1)) {
        cut = space;
        if (widthOf(cairo, words.substr(0, space)) <= room) {
            break;
        }
    }
    if (!cut) {
        return {shortened(cairo, words, room, type.keepsEnd)};
    }
    return {shortened(cairo, words.substr(0, *cut), room, true), words.substr(*cut + 1)};
}

}  // namespace

std::size_t nextCharacter(std::string_view text, std::size_t at) noexcept {
    do {
        at = std::min(at + 1, text.size());
    } while (at < text.size() && continues(text[at]));
    return at;
}

std::size_t previousCharacter(std::string_view text, std::size_t at) noexcept {
    do {
        at -= at > 0 ? 1 : 0;
    } while (at > 0 && continues(text[at]));
    return at;
}

void typeset(cairo_t* cairo, const Text& text, const Rect& rect, float scale) {
    std::string words = text.words;
    if (words.size() > kLongestBytes && !text.caret) {
        text.type.keepsEnd ? words.erase(0, nextCharacter(words, words.size() - kLongestBytes))
                           : words.erase(previousCharacter(words, kLongestBytes));
    }
    const double size = text.type.size * scale;
    const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> options(
        cairo_font_options_create(), cairo_font_options_destroy);
    cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_SLIGHT);
    cairo_set_font_options(cairo, options.get());
    cairo_select_font_face(cairo, familyFor(words).c_str(), CAIRO_FONT_SLANT_NORMAL,
                           text.type.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, size);
    // Capitals are this much of the size high, and stand in the middle.
    constexpr double kCapitals = 0.73;
    const double middle = rect.centre().y + size * kCapitals / 2;

    if (text.caret) {
        const double caret = std::round(widthOf(cairo, words.substr(0, *text.caret)));
        const double left = rect.x - std::max(caret + 2 * scale - rect.width, 0.0);
        cairo_move_to(cairo, left, std::round(middle));
        cairo_show_text(cairo, words.c_str());
        cairo_rectangle(cairo, left + caret, std::round(middle - size), std::round(scale),
                        std::round(1.25 * size));
        return cairo_fill(cairo);
    }
    const std::vector<std::string> lines = linesOf(cairo, words, text.type, rect.width);
    const double leading = 1.3 * size;
    double baseline = middle - leading * static_cast<double>(lines.size() - 1) / 2;
    for (const std::string& line : lines) {
        const double spare = (rect.width - widthOf(cairo, line)) * static_cast<int>(text.type.align) / 2;
        cairo_move_to(cairo, std::round(rect.x + spare), std::round(baseline));
        cairo_show_text(cairo, line.c_str());
        baseline += leading;
    }
}

}  // namespace tutti::window
