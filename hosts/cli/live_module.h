// Live playing is a module of the program. Its devices' libraries take longer to load than a short song takes
// to render, so only the commands that need them do.
#pragma once

#include "hosts/cli/live_session.h"

namespace tutti::cli {

struct LiveModule {
    decltype(&runLiveSession) run;
    decltype(&cli::deviceList) deviceList;
    decltype(&cli::oscPortList) oscPortList;
};

/// Throws std::runtime_error if it was left out of the build, or cannot be loaded.
const LiveModule& loadLiveModule();

}  // namespace tutti::cli
