#pragma once

#include <type_traits>

#include "midi/effects/memory.h"
#include "midi/effects/plan.h"
#include "midi/front/outbox.h"

namespace tutti::midi {

/// Decides what the effects do, from the user's settings and from what songs have asked for.
///
/// A song never changes a setting. What the user has moved from its default holds, a level scales the song's,
/// and off stays off. A port is named by its first channel.
class Effects {
public:
    /// For a new note.
    struct Route {
        Path path = Path::Main;
        bool delaySend = false;
    };

    Effects(const Channels& channels, Outbox& outbox, int groups);

    /// One member of the user's reverb or chorus, such as `&ReverbSettings::level`, and its default.
    template <class Settings, class Field>
    void setUser(Frame frame, int group, Field Settings::* field, std::type_identity_t<Field> value,
                 std::type_identity_t<Field> usual) noexcept {
        for (auto& each : group == kEveryGroup ? std::span(user_) : std::span(user_).subspan(group, 1)) {
            std::get<Settings>(each).*field = value;
        }
        std::get<Settings>(usual_).*field = usual;
        sendUserEffects(frame);
    }
    /// While off, messages are remembered and not heard.
    void setObeyed(Frame frame, bool obeyed) noexcept;

    /// To a standard's defaults, unless another port has set the effects.
    void reset(Frame frame, int port, Standard standard) noexcept;
    /// Call follow() after the last value of a message.
    void write(int port, EffectMemory::Page page, int offset, int value) noexcept;
    /// Follows a change of the memory or of a part.
    void follow(Frame frame) noexcept;
    /// Follows a channel's controllers, if they move an effect.
    void followControls(Frame frame, int channel) noexcept;

    const EffectMemory& memory() const noexcept { return memory_; }
    void restore(Frame frame, const EffectMemory& memory) noexcept;
    const EffectPlan& plan() const noexcept { return plan_; }
    Route routeOf(int channel) const noexcept;

private:
    void sendUserEffects(Frame frame) noexcept;
    Standard heard() const noexcept { return obeyed_ ? memory_.standard : Standard::None; }

    const Channels& channels_;
    Outbox& outbox_;
    /// For each group.
    std::vector<std::tuple<ReverbSettings, ChorusSettings>> user_;
    std::tuple<ReverbSettings, ChorusSettings> usual_;
    bool obeyed_ = true;

    EffectMemory memory_;
    /// The port that set the memory.
    int port_ = 0;
    /// The inserted GS part that last moved a controller.
    int player_ = 0;
    /// As sent.
    EffectPlan plan_;
    std::array<Wiring, kUnitCount> sentWiring_;
};

}  // namespace tutti::midi
