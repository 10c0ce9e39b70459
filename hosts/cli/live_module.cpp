#include "hosts/cli/live_module.h"

#include <stdexcept>

#include "hosts/cli/installed.h"

namespace tutti::cli {

const LiveModule& loadLiveModule() {
    if (TUTTI_DEVICES == 0) {
        throw std::runtime_error(
            "live playing was left out of this build (-Ddevices=false), so it can only render to files");
    }
    return *static_cast<const LiveModule*>(loadSymbol("hosts/cli", "live.so", "tutti_live_module"));
}

}  // namespace tutti::cli
