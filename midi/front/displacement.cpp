#include "midi/front/displacement.h"

#include <optional>
#include <utility>

namespace tutti::midi {
namespace {

bool sharesPolyphony(const banks::RegionDetail& one, const banks::RegionDetail* other) {
    return other != nullptr && other->preset == one.preset && other->endings.group == one.endings.group &&
           (one.endings.group != 0 || other->endings.scope == one.endings.scope);
}

}  // namespace

VoiceSlot* nextDisplaced(const VoiceTable::ClassList& voices, const Note& note, const Layer& layer,
                         std::span<const Layer> layers) noexcept {
    const banks::RegionDetail& own = *layer.tone.region->detail;
    const banks::Endings& rules = own.endings;
    VoiceSlot* ofGroup = nullptr;
    VoiceSlot* oldestInScope = nullptr;
    VoiceSlot* oldestOnKey = nullptr;
    int inScope = 0;
    int onKey = 0;
    std::optional<std::pair<std::uint64_t, const banks::RegionDetail*>> lastInScope;
    std::optional<std::uint64_t> lastOnKey;
    voices.forEach([&](VoiceSlot& voice) {
        const banks::RegionDetail* other = voice.tone.region->detail;
        if (other == nullptr || other->preset != own.preset) {
            return;
        }
        ofGroup = ofGroup == nullptr && other->endings.endedBy == rules.group ? &voice : ofGroup;
        if (sharesPolyphony(own, other)) {
            inScope +=
                std::exchange(lastInScope, std::pair(voice.note, other)) != std::pair(voice.note, other) ? 1
                                                                                                         : 0;
            oldestInScope = oldestInScope != nullptr ? oldestInScope : &voice;
        }
        if (voice.key == note.key && other->endings.group == rules.group &&
            other->conditions.isRelease() == own.conditions.isRelease()) {
            onKey += std::exchange(lastOnKey, voice.note) != voice.note ? 1 : 0;
            const bool spared = rules.sparesLouder && voice.velocity > note.velocity;
            oldestOnKey = oldestOnKey != nullptr || spared ? oldestOnKey : &voice;
        }
    });
    const auto arriving = [&] {
        return std::ranges::count_if(layers, [&](const Layer& each) {
            return each.tone.region->sample->side != banks::Sample::Side::Right &&
                   sharesPolyphony(own, each.tone.region->detail);
        });
    };
    if (ofGroup != nullptr) {
        return ofGroup;
    }
    if (rules.notePolyphony > 0 && onKey >= rules.notePolyphony && oldestOnKey != nullptr) {
        return oldestOnKey;
    }
    return rules.polyphony > 0 && inScope + arriving() > rules.polyphony ? oldestInScope : nullptr;
}

}  // namespace tutti::midi
