#include "engine/offline/survey.h"

#include "midi/front/front_half.h"

namespace tutti::engine {
namespace {

std::optional<midi::Standard> standardOf(const midi::SysEx& sysex) {
    using enum midi::Standard;
    if (sysex.family == midi::SysEx::Family::Gs || sysex.family == midi::SysEx::Family::Xg) {
        return sysex.family == midi::SysEx::Family::Gs ? Gs : Xg;
    }
    return sysex.resetsAt(sysex.address) ? std::optional(sysex.address == midi::SysEx::kGm2On ? Gm2 : Gm1)
                                         : std::nullopt;
}

}  // namespace

Survey survey(const midi::Song& song) {
    Survey found;
    Link link(slotsFor(1), kMaxChannels);
    const auto front = std::make_unique<midi::FrontHalf>(link, 44100);
    // Most notes follow another of the same sound.
    midi::ChannelSet listed;
    const auto list = [&](int number) {
        const midi::Channel& channel = front->channel(number);
        found.sounds.insert({number, channel.playsDrums(),
                             channel.playsDrums() ? 0 : channel.program.choice.bank,
                             channel.program.choice.program});
        const midi::Effects::Route route = front->effects().routeOf(number);
        for (int index = 0; index < kUnitCount; ++index) {
            const midi::UnitPlan& unit = front->effects().plan().units[index];
            const bool takesDelaySend = std::get<Wiring>(unit.stages).hears[kDelaySend] > 0;
            const bool heard =
                (route.path != Path::Unequalized && static_cast<int>(route.path) == index + 1) ||
                index >= static_cast<int>(Unit::Reverb) || index == static_cast<int>(Unit::Chorus) ||
                ((takesDelaySend || index == static_cast<int>(Unit::Variation)) && route.delaySend &&
                 channel.controllers[midi::cc::kDelayDepth] > 0);
            if (heard && !unit.name.empty()) {
                found.effects.insert({static_cast<Unit>(index), unit.name, unit.fit});
            }
        }
    };
    song.forEachEvent([&](const midi::Event& event) {
        if (event.kind > midi::Kind::NoteOn) {
            front->send(0, event);
            event.kind == midi::Kind::SysEx ? listed.reset() : listed.reset(event.channel);
            if (const std::optional<midi::Standard> standard = standardOf(midi::SysEx::decode(event.sysex))) {
                found.standards.insert(*standard);
            }
        } else if (event.startsNote() && !listed[event.channel]) {
            listed.set(event.channel);
            const int first = event.channel / midi::kAddressedParts * midi::kAddressedParts;
            for (int part = first; part < first + midi::kAddressedParts; ++part) {
                if (front->channel(part).source == event.channel &&
                    front->channel(part).values[midi::Part::kReceiveChannel] != midi::Part::kOff) {
                    list(part);
                }
            }
        }
    });
    return found;
}

}  // namespace tutti::engine
