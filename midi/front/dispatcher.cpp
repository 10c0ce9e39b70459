#include "midi/front/dispatcher.h"

#include <utility>

#include "base/within.h"
#include "midi/front/parameter_numbers.h"
#include "midi/front/program_selection.h"

namespace tutti::midi {
namespace {

bool liftsPedal(const Event& event) {
    return event.kind == Kind::Controller && event.value < cc::kCentre &&
           (event.number == cc::kSustain || event.number == cc::kSostenuto);
}

Part::Value switchOfController(const Channel& channel, int number) {
    constexpr std::pair<int, Part::Value> kSwitches[] = {{cc::kBankMsb, Part::kTakesBank},
                                                         {cc::kBankLsb, Part::kTakesBank},
                                                         {cc::kModulation, Part::kTakesModulation},
                                                         {cc::kVolume, Part::kTakesVolume},
                                                         {cc::kPan, Part::kTakesPan},
                                                         {cc::kExpression, Part::kTakesExpression},
                                                         {cc::kSustain, Part::kTakesSustain},
                                                         {cc::kPortamento, Part::kTakesPortamento},
                                                         {cc::kSostenuto, Part::kTakesSostenuto},
                                                         {cc::kSoft, Part::kTakesSoft}};
    if (number == cc::kDataMsb || number == cc::kDataLsb) {
        return channel.dataEntry.registered ? Part::kTakesRpn : Part::kTakesNrpn;
    }
    const auto* found = std::ranges::find(kSwitches, number, &std::pair<int, Part::Value>::first);
    return found != std::end(kSwitches) ? found->second : Part::kTakesControllers;
}

/// By its switches. What ends a note always passes.
bool takes(const Channel& channel, const Event& event) {
    const auto on = [&](Part::Value which) { return channel.values[which] != 0; };
    switch (event.kind) {
    case Kind::Controller:
        return (on(Part::kTakesControllers) && on(switchOfController(channel, event.number))) ||
               event.number >= cc::kAllSoundOff || liftsPedal(event);
    case Kind::KeyPressure:
        return on(Part::kTakesKeyPressure);
    case Kind::Program:
        return on(Part::kTakesProgram);
    case Kind::ChannelPressure:
        return on(Part::kTakesPressure);
    case Kind::PitchBend:
        return on(Part::kTakesBend);
    default:
        return on(Part::kTakesNotes) || event.endsNote();
    }
}

}  // namespace

void Dispatcher::send(Frame frame, const Event& event) noexcept {
    if (event.origin == Origin::Setup || moved_.none()) {
        return offer(frame, event.channel, event);
    }
    const int first = event.channel / kAddressedParts * kAddressedParts;
    for (int part = first; part < first + kAddressedParts; ++part) {
        if (moved_[part] ? !deaf_[part] && channels_[part].source == event.channel : part == event.channel) {
            offer(frame, part, event);
        }
    }
}

void Dispatcher::review(Frame frame, int first, int count) noexcept {
    for (int part = first; part < std::min(first + count, kMaxChannels); ++part) {
        Channel& channel = channels_[part];
        const int port = part / kPortChannels * kPortChannels;
        const int wanted = channel.values[Part::kReceiveChannel];
        const int side = channel.values[Part::kReceivePort];
        const int source =
            (side < 2 ? part / kAddressedParts * kAddressedParts + side * kPortChannels : port) +
            (wanted < Part::kOff ? wanted : part - port);
        const bool deaf = wanted == Part::kOff;
        if (std::exchange(channel.source, static_cast<std::uint8_t>(source)) != source ||
            (deaf && !deaf_[part])) {
            // Their note-offs would not reach it any more.
            for (const int controller : {cc::kSustain, cc::kSostenuto, cc::kAllNotesOff}) {
                controls_.controller(frame, part, controller, 0);
            }
        }
        deaf_[part] = deaf;
        moved_[part] = deaf || source != part;
        const int zone = channel.values[Part::kMpeZone];
        const int manager = zone == 1 ? port : port + kPortChannels - 1;
        channel.manager = zone != 0 && manager != part ? &channels_[manager] : nullptr;
    }
}

void Dispatcher::offer(Frame frame, int part, const Event& event) noexcept {
    if (modes_.isEnabled(part)) {
        if (event.origin == Origin::Setup ||
            (takes(channels_[part], event) && followZones(frame, part, event))) {
            deliver(frame, part, event);
        }
        return;
    }
    if (event.endsNote() || liftsPedal(event)) {
        channels_[part].keys.clear();
        deliver(frame, part, event);
    }
    const auto group = modes_.groupControlledBy(part);
    if (group && event.kind == Kind::Controller && event.number < cc::kOmniOff) {
        for (int member = group->first; member < group->first + group->count; ++member) {
            deliver(frame, member, event);
        }
    }
}

void Dispatcher::deliver(Frame frame, int part, const Event& event) noexcept {
    const int number = event.number & 127;
    const float value =
        within(event.value, 0, event.kind == Kind::PitchBend ? float{kHighestBend} : kHighestValue);
    switch (event.kind) {
    case Kind::KeyPressure:
        return controls_.keyPressure(frame, part, number, value);
    case Kind::Program:
        return changeProgram(channels_[part], number, banks_);
    case Kind::Controller:
        controls_.controller(frame, part, number, value);
        if (event.origin != Origin::Setup) {
            notes_.followController(frame, part, number);
        }
        break;
    case Kind::ChannelPressure:
        controls_.channelPressure(frame, part, value);
        break;
    case Kind::PitchBend:
        controls_.pitchBend(frame, part, value);
        break;
    default:
        return event.startsNote() ? notes_.on(frame, part, number, value, event.origin)
                                  : notes_.off(frame, part, number, event.origin, event.unpaired);
    }
    effects_.followControls(frame, part);
    forEachMember(channels_[part], [&](int member) { voices_.refresh(frame, member); });
}

void Dispatcher::forEachMember(const Channel& manager, auto visit) noexcept {
    const auto own = static_cast<int>(&manager - channels_.data());
    const int step = own % kPortChannels == 0 ? 1 : own % kPortChannels == kPortChannels - 1 ? -1 : 0;
    for (int away = 1; step != 0 && away < kPortChannels && channels_[own + step * away].manager == &manager;
         ++away) {
        visit(own + step * away);
    }
}

bool Dispatcher::followZones(Frame frame, int part, const Event& event) noexcept {
    const bool isData =
        event.kind == Kind::Controller && isParameterController(event.number) && event.number < cc::kNrpnLsb;
    if (isData && channels_[part].dataEntry.registered && channels_[part].whole(cc::kRpnMsb) == 0) {
        const int rpn = channels_[part].whole(cc::kRpnLsb);
        if (rpn == kZoneRpn || rpn == kBendRange) {
            return followZoneData(frame, part, event);
        }
    }
    // The manager's bend, pressure and timbre add to those of each note. Its other messages are the zone's.
    if (event.kind == Kind::Program ||
        (event.kind == Kind::Controller && event.number != cc::kBrightness && event.number < cc::kOmniOff)) {
        forEachMember(channels_[part], [&](int member) { deliver(frame, member, event); });
    }
    return true;
}

bool Dispatcher::followZoneData(Frame frame, int part, const Event& event) noexcept {
    Channel& channel = channels_[part];
    if (channel.whole(cc::kRpnLsb) == kZoneRpn) {
        const int place = part % kPortChannels;
        if (event.number == cc::kDataMsb && (place == 0 || place == kPortChannels - 1)) {
            configureZone(frame, part, static_cast<int>(within(event.value, 0, kPortChannels - 1)));
        }
        return false;
    }
    deliver(frame, part, event);
    if (channel.manager != nullptr) {  // all members have the same range
        forEachMember(*channel.manager, [&](int member) {
            channels_[member].registered[kBendRange] = channel.registered[kBendRange];
            voices_.refresh(frame, member);
        });
    }
    return false;
}

void Dispatcher::configureZone(Frame frame, int manager, int members) noexcept {
    constexpr Cents kManagerRange = 200;
    constexpr Cents kMemberRange = 4800;
    const int port = manager / kPortChannels * kPortChannels;
    const int zone = manager == port ? 1 : 2;
    Channel& leader = channels_[manager];
    for (int part = port; part < port + kPortChannels; ++part) {
        Channel& channel = channels_[part];
        const int before = channel.values[Part::kMpeZone];
        const bool joins = part != manager && std::abs(part - manager) <= members;
        // The other zone shrinks to make room, and ends with its manager.
        const bool leaves =
            before == zone || (members > 0 && (part == manager || members == kPortChannels - 1));
        if (!joins && (!leaves || before == 0)) {
            continue;
        }
        for (const int controller : {cc::kAllNotesOff, cc::kResetControllers}) {
            controls_.controller(frame, part, controller, 0);
        }
        channel.values[Part::kMpeZone] = static_cast<std::uint8_t>(joins ? zone : 0);
        channel.setBendRange(joins ? kMemberRange : kManagerRange);
        if (joins) {
            channel.program = leader.program;
            channel.controllers = leader.controllers;
            channel.sent = leader.sent;
            channel.controllers[cc::kBrightness] = cc::kCentre;
        } else {
            setRhythmPart(channel, part - port == kDrumChannel, banks_);
        }
    }
    leader.setBendRange(kManagerRange);
    review(frame, port, kPortChannels);
}

}  // namespace tutti::midi
