// Stands in for live_session.cpp in a build without devices.

#include <stdexcept>

#include "hosts/cli/live_session.h"

namespace tutti::cli {
namespace {

constexpr const char* kLeftOut =
    "live playing was left out of this build (-Ddevices=false), so it can only render to files";

}  // namespace

int runLiveSession(const LiveOptions& /*options*/) {
    throw std::runtime_error(kLeftOut);
}

std::string deviceList() {
    throw std::runtime_error(kLeftOut);
}

std::string oscPortList(bool /*json*/) {
    throw std::runtime_error(kLeftOut);
}

}  // namespace tutti::cli
