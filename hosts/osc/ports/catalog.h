#pragma once

#include <vector>

#include "hosts/osc/ports/port.h"

namespace tutti::osc {

/// All ports, and the tree that leads to them.
class Catalog {
public:
    static const Catalog& get() {
        static const Catalog catalog;
        return catalog;
    }

    const Tree& tree() const noexcept { return tree_; }
    /// By the tree's numbers.
    const std::vector<Port>& ports() const noexcept { return ports_; }

private:
    Catalog();

    std::vector<Port> ports_;
    Tree tree_;
};

// One file for each of these.
void addSoundPorts(std::vector<Port>& ports);
void addFilePorts(std::vector<Port>& ports);
void addSessionPorts(std::vector<Port>& ports);

}  // namespace tutti::osc
