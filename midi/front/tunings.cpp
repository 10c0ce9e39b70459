#include "midi/front/tunings.h"

#include <algorithm>

namespace tutti::midi {

Tuning Tuning::unnamed(int bank, int program) noexcept {
    Tuning tuning;
    tuning.bank = bank;
    tuning.program = program;
    tuning.rename("Unnamed");
    tuning.setOctave({});
    return tuning;
}

void Tuning::rename(std::string_view name) noexcept {
    name_ = {};
    std::copy_n(name.begin(), std::min(name.size(), name_.size() - 1), name_.begin());
}

void Tuning::setOctave(const std::array<Cents, 12>& offsets) noexcept {
    for (std::size_t key = 0; key < pitches.size(); ++key) {
        pitches[key] = static_cast<Cents>(100 * key) + offsets[key % offsets.size()];
    }
}

const Tuning* Tunings::find(int bank, int program) const noexcept {
    const int place = places_[bank][program];
    return place != 0 ? &tunings_[place - 1] : nullptr;
}

std::optional<Tuning> Tunings::listed(int bank, int program) const noexcept {
    if (const Tuning* made = find(bank, program)) {
        return *made;
    }
    return announced_[bank][program] ? std::optional(Tuning::unnamed(bank, program)) : std::nullopt;
}

void Tunings::clear() noexcept {
    tunings_.clear();
    places_ = {};
    announced_ = {};
}

Tuning* Tunings::edit(int bank, int program) noexcept {
    if (const Tuning* known = find(bank, program)) {
        return &tunings_[known - tunings_.data()];
    }
    if (tunings_.size() == kCapacity) {
        return nullptr;
    }
    tunings_.push_back(Tuning::unnamed(bank, program));
    places_[bank][program] = static_cast<std::uint16_t>(tunings_.size());
    announced_[bank].reset(program);
    return &tunings_.back();
}

}  // namespace tutti::midi
