#include "banks/default_modulators.h"

#include <algorithm>
#include <array>

namespace tutti::banks {
namespace {

constexpr Input kModulationWheel{1};
constexpr Input kVolume{7};
constexpr Input kBalance{8};
constexpr Input kPan{10};
constexpr Input kExpression{11};
constexpr Input kReverbDepth{91};
constexpr Input kChorusDepth{93};

constexpr Modulator route(Source source, Gen destination, std::int16_t amount, Source amountSource = {}) {
    return {.source = source,
            .amountSource = amountSource,
            .amount = amount,
            .destination = destination,
            .isDefault = true};
}

constexpr Modulator loudness(Input input) {
    return route({.input = input, .curve = Curve::Concave, .reversed = true}, Gen::Attenuation, 960);
}

constexpr std::array kDefaults{
    loudness(Input::Velocity),
    loudness(kVolume),
    loudness(kExpression),
    route({.input = Input::ChannelPressure}, Gen::VibLfoToPitch, 50),
    route({.input = kModulationWheel}, Gen::VibLfoToPitch, 50),
    route({.input = kPan, .bipolar = true}, Gen::Pan, 500),
    route({.input = kBalance, .curve = Curve::Concave, .bipolar = true}, Gen::Balance, 960),
    route({.input = kReverbDepth}, Gen::ReverbSend, 200),
    route({.input = kChorusDepth}, Gen::ChorusSend, 200),
    route({.input = Input::PitchWheel, .bipolar = true}, Gen::FineTune, 12700,
          {.input = Input::PitchWheelSensitivity}),
};

}  // namespace

std::span<const Modulator> defaultModulators() noexcept {
    return kDefaults;
}

std::span<Modulator> withOtherDefaults(const ModulatorList& zone, std::span<const Modulator> defaults,
                                       std::span<Modulator> room) noexcept {
    const auto isOwn = [](const Modulator& each) { return !each.isDefault && !each.isBankDefault; };
    std::size_t count = 0;
    for (const Modulator& each : zone.modulators) {  // all keep their places, which links refer to
        room[count] = each;
        room[count++].amount = isOwn(each) ? each.amount : std::int16_t{0};
    }
    for (const Modulator& usual : defaults) {
        const auto replaces = [&](const Modulator& each) { return isOwn(each) && each.hasRouteOf(usual); };
        if (count < room.size() && std::ranges::none_of(zone.modulators, replaces) &&
            std::ranges::none_of(zone.silenced, replaces)) {
            room[count++] = usual;
        }
    }
    return room.first(count);
}

}  // namespace tutti::banks
