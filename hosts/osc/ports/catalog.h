#pragma once

#include <vector>

#include "hosts/osc/ports/port.h"

namespace tutti::osc {

/// All ports, and the tree that leads to them. It never changes once made.
class Catalog {
public:
    Catalog();

    const Tree& tree() const noexcept { return tree_; }
    /// By the tree's numbers.
    const std::vector<Port>& ports() const noexcept { return ports_; }

private:
    std::vector<Port> ports_;
    Tree tree_;
};

// One file for each of these.
void addSoundPorts(std::vector<Port>& ports);
void addFilePorts(std::vector<Port>& ports);
void addSessionPorts(std::vector<Port>& ports);

}  // namespace tutti::osc
