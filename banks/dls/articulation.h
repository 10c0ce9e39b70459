// From DLS's connection blocks to generators and modulators.
#pragma once

#include <string_view>
#include <vector>

#include "banks/preset.h"

namespace tutti::banks::dls {

class Articulation {
public:
    /// With the defaults of DLS.
    Articulation();

    /// Takes the body of an art1 or art2 chunk. A block replaces an earlier one with the same source, control
    /// and destination. False if some had to be ignored.
    bool read(std::string_view chunk, bool level2);

    Generators generators;
    /// In centibels.
    float attenuation = 0;
    /// Those with an amount of 0 are among them.
    std::vector<Modulator> modulators;

private:
    struct Block;

    bool take(const Block& block);
    bool takeDepth(const Block& block, Gen depth);
    void add(const Modulator& modulator);
};

}  // namespace tutti::banks::dls
