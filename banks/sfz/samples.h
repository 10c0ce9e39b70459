#pragma once

#include "banks/decoding.h"
#include "banks/sfz/files.h"

namespace tutti::banks::sfz {

/// The samples that an instrument names, each once.
class SampleList {
public:
    struct Entry : SoundFileInfo {
        /// Among the bank's samples. The right side of a stereo one follows.
        std::size_t index = 0;
        /// False for noise, which is the same on every key.
        bool pitched = true;
    };

    SampleList(Files& files, Faults& faults) : files_(files), faults_(faults) {}

    /// Reads the head of a file, or knows a waveform such as `*sine`. Null, with a fault, if it cannot be
    /// played.
    const Entry* find(const std::string& name);
    void moveTo(Contents& contents);

private:
    std::optional<Entry> openFile(const std::filesystem::path& path, const std::string& name);
    std::optional<Entry> makeWaveform(const std::string& name);
    Entry add(const std::string& name, const SoundFileInfo& info, const StoredSample& stored);

    struct Head {
        std::string name;
        std::uint32_t rate;
        Sample::Side side;
    };

    Files& files_;
    Faults& faults_;
    std::map<std::string, std::optional<Entry>> byName_;
    std::map<std::filesystem::path, std::optional<Entry>> byPath_;
    std::vector<Head> heads_;
    std::vector<StoredSample> stored_;
    std::uint64_t frames_ = 0;
};

}  // namespace tutti::banks::sfz
