#pragma once

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/worker/worker.h>

#include "hosts/plugin/instance.h"
#include "hosts/plugin/lv2/log.h"
#include "hosts/plugin/lv2/messages.h"
#include "hosts/plugin/lv2/midnam.h"
#include "hosts/plugin/lv2/ports.h"

namespace tutti::lv2 {

using Features = const LV2_Feature* const*;

template <class Feature>
Feature* findFeature(Features features, const char* uri) {
    return static_cast<Feature*>(lv2_features_data(features, uri));
}

/// What the host lends an instance for its lifetime.
struct HostFeatures {
    LV2_URID_Map& map;
    const LV2_Worker_Schedule& worker;
    const MidnamUpdate* midnam = nullptr;
};

/// An Instance behind LV2's ports. The window reaches it through instance-access.
class Plugin {
public:
    Plugin(const Variant& variant, double sampleRate, const HostFeatures& host, const Log& log);

    // [audio]
    void connect(std::uint32_t port, void* data) noexcept;
    void run(std::uint32_t frames) noexcept;

    Instance& instance() noexcept { return instance_; }
    Log& log() noexcept { return log_; }
    LV2_URID map(const char* uri) const { return host_.map.map(host_.map.handle, uri); }

private:
    void feed(Core& core) noexcept;
    void tellHost() TUTTI_NONBLOCKING;

    const HostFeatures host_;
    const int outputs_;
    Log log_;
    Messages messages_;
    Instance instance_;

    const LV2_Atom_Sequence* events_ = nullptr;
    LV2_Atom* notify_ = nullptr;
    /// By port.
    std::array<float*, kFirstAudioPort> values_{};
    std::array<float*, 2 * kMostOutputs> audio_{};
    /// What the control ports held at the last block. NaN equals no value, and so stands for none.
    ControlValues ports_{};
    bool pathUntold_ = false;
    bool changeUntold_ = false;
};

}  // namespace tutti::lv2
