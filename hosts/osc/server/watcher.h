#pragma once

#include <mutex>
#include <vector>

#include "hosts/osc/ports/catalog.h"
#include "hosts/osc/server/clients.h"

namespace tutti::osc {

/// Reads ports, and tells subscribers of changes. It finds them by comparing, so that it misses none, whether
/// a song's reset or a SysEx message made them, and costs their source nothing. Any thread may call any
/// member.
class Watcher {
public:
    Watcher(const Context& context, const Catalog& catalog, Clients& clients,
            std::function<std::uint64_t(Counter)> count);

    Fields read(const Match& match) const;
    /// Tells subscribers a port's value, whether it has changed or not.
    void announce(const Match& match);
    /// Tells them each watched value that is not what they were last told.
    void scan();

    /// Those of synth.midi-channels.
    int channels() const noexcept { return channels_; }

private:
    /// What was last told of a port, by its two indices. Empty unless it is watched.
    using Told = std::vector<std::vector<Fields>>;

    void tell(const Match& match, const Fields& fields);

    const Context context_;
    const Catalog& catalog_;
    Clients& clients_;
    const std::function<std::uint64_t(Counter)> count_;
    const int channels_;
    /// Held from reading a value until it is sent, so that an older one never follows a newer one.
    std::mutex mutex_;
    std::vector<Told> told_;
};

}  // namespace tutti::osc
