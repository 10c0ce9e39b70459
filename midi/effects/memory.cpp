#include "midi/effects/memory.h"

#include "midi/effects/standards.h"

namespace tutti::midi {

EffectMemory::EffectMemory() noexcept {
    gs::setDefaults(*this);
    xg::setDefaults(*this);
    gm2::setDefaults(*this);
}

void EffectMemory::write(Page page, int offset, int value) noexcept {
    (*this)[page][offset] = static_cast<std::uint8_t>(value);
    (page == kGm2 ? gm2::follow : page >= kXgSystem ? xg::follow : gs::follow)(*this, page, offset);
}

}  // namespace tutti::midi
