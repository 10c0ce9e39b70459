// Writes DLS and XMF files for tests. `DlsSpec{}.bytes()` is a looping sine, 441 Hz on key 69.
#pragma once

#include "tests/support/bank_builder.h"

namespace tutti::test {

struct Connection {
    int source = 0;
    int control = 0;
    int destination = 0;
    /// In cents, timecents, centibels or tenths of a percent.
    double scale = 0;
    int transform = 0;
};

struct DlsPlayback {
    int rootKey = 69;
    int cents = 0;
    double centibels = 0;
    /// A length of 0 is no loop.
    int loopStart = 0;
    int loopLength = 4400;
    bool leavesLoop = false;
};

struct DlsWave {
    enum Coding { kUnsigned8, kSigned16, kFloat, kALaw };

    std::vector<float> frames = sineFrames();
    Coding coding = kSigned16;
    DlsPlayback playback;
};

struct DlsRegion {
    std::array<int, 2> keys{0, 127};
    std::array<int, 2> velocities{0, 127};
    int keyGroup = 0;
    int wave = 0;
    std::optional<DlsPlayback> playback;
    std::vector<Connection> connections;
    /// The body of a conditional chunk.
    std::string condition;
};

struct DlsInstrument {
    /// The drum flag, and the two controllers.
    std::uint32_t bank = 0;
    int program = 0;
    std::vector<Connection> connections;
    std::vector<DlsRegion> regions = {DlsRegion{}};
};

struct DlsSpec {
    int level = 2;
    std::vector<DlsInstrument> instruments = {DlsInstrument{}};
    std::vector<DlsWave> waves = {DlsWave{}};

    Bytes bytes() const;
};

/// Writes `high.dls` and `high.sfz`, with its sample, which both play 882 Hz on key 69. Returns their paths.
std::array<std::string, 2> writeOtherFormats(const TempFolder& folder);

/// A Mobile XMF file with these in one folder.
Bytes xmfOf(const std::vector<Bytes>& files, bool packed = false);

}  // namespace tutti::test
