#include "banks/modulator.h"

#include <algorithm>

namespace tutti::banks {
namespace {

constexpr int kControllerBit = 0x80;
constexpr int kReversedBit = 0x100;
constexpr int kBipolarBit = 0x200;
constexpr int kCurveShift = 10;
/// The numbers of the inputs from Input::None on.
constexpr int kGeneralNumbers[] = {0, 2, 3, 10, 13, 14, 16, 127};

/// Bank select, data entry, parameter numbers and channel modes are commands and not values.
std::optional<Input> controllerInput(int number) {
    const bool illegal = number == 0 || number == 6 || number == 32 || number == 38 ||
                         (number >= 98 && number <= 101) || number >= 120;
    return illegal ? std::nullopt : std::optional(static_cast<Input>(number));
}

std::optional<Input> generalInput(int number) {
    const auto place = std::ranges::find(kGeneralNumbers, number) - kGeneralNumbers;
    return place < std::ssize(kGeneralNumbers) ? std::optional(static_cast<Input>(int(Input::None) + place))
                                               : std::nullopt;
}

}  // namespace

std::optional<Source> Source::decode(std::uint16_t bits) noexcept {
    const std::optional<Input> input =
        (bits & kControllerBit) != 0 ? controllerInput(bits & 0x7F) : generalInput(bits & 0x7F);
    const int curve = bits >> kCurveShift;
    if (!input || curve > static_cast<int>(Curve::Switch)) {
        return std::nullopt;
    }
    if (input == Input::None) {
        return Source{};
    }
    return Source{*input, static_cast<Curve>(curve), (bits & kBipolarBit) != 0, (bits & kReversedBit) != 0};
}

std::uint16_t Source::encode() const noexcept {
    const int number =
        input < Input::None ? kControllerBit | int(input) : kGeneralNumbers[int(input) - int(Input::None)];
    return static_cast<std::uint16_t>(number | (reversed ? kReversedBit : 0) | (bipolar ? kBipolarBit : 0) |
                                      int(curve) << kCurveShift);
}

}  // namespace tutti::banks
