#include "midi/front/tunings.h"

#include <algorithm>

namespace tutti::midi {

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
    const auto found = std::ranges::find_if(
        tunings_, [&](const Tuning& tuning) { return tuning.bank == bank && tuning.program == program; });
    return found != tunings_.end() ? &*found : nullptr;
}

Tuning* Tunings::edit(int bank, int program) noexcept {
    if (const Tuning* known = find(bank, program)) {
        return &tunings_[known - tunings_.data()];
    }
    if (tunings_.size() == kCapacity) {
        return nullptr;
    }
    Tuning& tuning = tunings_.emplace_back();
    tuning.bank = bank;
    tuning.program = program;
    tuning.rename("Unnamed");
    tuning.setOctave({});
    return &tuning;
}

}  // namespace tutti::midi
