#include "midi/effects/effects.h"

#include <utility>

#include "midi/effects/standards.h"

namespace tutti::midi {
namespace {

template <class Settings>
Settings merged(const std::optional<Settings>& song, const Settings& user, const Settings& usual,
                auto... fields) {
    if (!song) {
        return user;
    }
    Settings settings = *song;
    settings.active = song->active && user.active;
    settings.level *= usual.level > 0 ? user.level / usual.level : 1;
    ((settings.*fields = user.*fields != usual.*fields ? user.*fields : settings.*fields), ...);
    return settings;
}

}  // namespace

Effects::Effects(const Channels& channels, Outbox& outbox, int groups)
    : channels_(channels), outbox_(outbox), user_(groups) {
    std::ranges::transform(plan_.units, sentWiring_.begin(),
                           [](UnitPlan& unit) { return unit.stage<Wiring>(); });
}

void Effects::setObeyed(Frame frame, bool obeyed) noexcept {
    obeyed_ = obeyed;
    follow(frame);
}

void Effects::reset(Frame frame, int port, Standard standard) noexcept {
    if (memory_.standard >= Standard::Gm2 ? port != port_ : standard == memory_.standard) {
        return;
    }
    memory_ = {};
    memory_.standard = standard;
    port_ = port;
    follow(frame);
}

void Effects::restore(Frame frame, const EffectMemory& memory) noexcept {
    memory_ = memory;
    port_ = 0;
    follow(frame);
}

void Effects::write(int port, EffectMemory::Page page, int offset, int value) noexcept {
    const Standard own = page == EffectMemory::kGm2        ? Standard::Gm2
                         : page >= EffectMemory::kXgSystem ? Standard::Xg
                                                           : Standard::Gs;
    if (memory_.standard < Standard::Gs) {
        memory_.standard = own;
    }
    port_ = memory_.standard == own ? port : port_;
    memory_.write(page, offset, value);
}

void Effects::followControls(Frame frame, int channel) noexcept {
    const Path path = routeOf(channel).path;
    if (path != Path::Main && path != Path::Unequalized &&
        (heard() == Standard::Xg || gs::isControlled(memory_))) {
        player_ = channel;
        follow(frame);
    }
}

Effects::Route Effects::routeOf(int channel) const noexcept {
    const Channel& part = channels_[channel];
    if (heard() == Standard::Gs && part.values[Part::kInserted] != 0) {
        return {Path::Insertion1};
    }
    if (heard() == Standard::Xg) {
        for (const auto& [unit, path] : {std::pair{Unit::Insertion1, Path::Insertion1},
                                         {Unit::Insertion2, Path::Insertion2},
                                         {Unit::Variation, Path::Variation}}) {
            if (xg::insertedPart(memory_, unit) == channel - port_) {
                return {path};
            }
        }
    }
    const bool bypasses = heard() == Standard::Gs && part.values[Part::kEqualized] == 0;
    return {bypasses ? Path::Unequalized : Path::Main, plan_.delaySend};
}

void Effects::follow(Frame frame) noexcept {
    EffectPlan plan;
    if (heard() == Standard::Gm2) {
        gm2::plan(memory_, plan);
    } else if (heard() == Standard::Gs) {
        gs::plan(memory_, channels_[player_], plan);
    } else if (heard() == Standard::Xg) {
        xg::plan(memory_, std::span(channels_).subspan(port_), plan);
    }
    for (int unit = 0; unit < kUnitCount; ++unit) {
        const auto send = [&]<class Settings>(const Settings& settings) {
            if (!std::is_same_v<Settings, Wiring> && settings != plan_.units[unit].stage<Settings>()) {
                outbox_.setEffect(frame, static_cast<Unit>(unit), settings);
            }
        };
        std::apply([&](const auto&... stages) { (send(stages), ...); }, plan.units[unit].stages);
    }
    plan_ = plan;
    sendUserEffects(frame);
}

void Effects::sendUserEffects(Frame frame) noexcept {
    const auto& [usualReverb, usualChorus] = usual_;
    for (int group = user_.size() == 1 ? kEveryGroup : 0; const auto& [reverb, chorus] : user_) {
        outbox_.setEffect(frame, Unit::Reverb,
                          merged(plan_.reverb, reverb, usualReverb, &ReverbSettings::roomSize,
                                 &ReverbSettings::damping, &ReverbSettings::width),
                          group);
        outbox_.setEffect(
            frame, Unit::Chorus,
            merged(plan_.chorus, chorus, usualChorus, &ChorusSettings::voices, &ChorusSettings::speedHz,
                   &ChorusSettings::depthMs, &ChorusSettings::triangle),
            group++);
    }
    const auto& reverb = std::get<ReverbSettings>(user_.front());
    for (int unit = 0; unit < kUnitCount; ++unit) {
        // A rack that stands in for the reverb goes with the reverb's switch and level.
        Wiring wiring = plan_.units[unit].stage<Wiring>();
        if (static_cast<Unit>(unit) != Unit::Reverb && wiring.hears[kReverbSend] > 0) {
            wiring.hears[kReverbSend] *=
                reverb.active && usualReverb.level > 0 ? reverb.level / usualReverb.level : 0;
        }
        if (std::exchange(sentWiring_[unit], wiring) != wiring) {
            outbox_.setEffect(frame, static_cast<Unit>(unit), wiring);
        }
    }
}

}  // namespace tutti::midi
