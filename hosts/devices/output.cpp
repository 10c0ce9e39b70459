#include "hosts/devices/output.h"

#include <algorithm>

namespace tutti::devices {

int periodsFor(const engine::Settings& settings) noexcept {
    const int asked = settings.as<int>(engine::Param::Periods);
    return asked != 0 ? std::max(asked, 2)
                      : std::clamp(1024 / settings.as<int>(engine::Param::PeriodSize), 3, 16);
}

}  // namespace tutti::devices
