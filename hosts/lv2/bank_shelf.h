#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "engine/synth.h"
#include "hosts/lv2/log.h"

namespace tutti::lv2 {

/// Reads an instance's banks and holds the last reference to each, so that the audio thread can let go
/// of one without freeing it, and a bank whose response the host never delivers does not leak.
/// Any thread but the audio thread may call it.
class BankShelf {
public:
    /// Numbers an instance's requests for a bank, from 1.
    using Serial = std::uint64_t;

    struct Entry {
        Serial serial = 0;
        /// Null if it could not be read. Its copies count the uses in this instance alone.
        std::shared_ptr<const sf::Bank> bank;
        /// The file that was tried.
        std::string path;
    };

    explicit BankShelf(Log& log) : log_(log) {}

    /// An empty path is the system's default bank. Faults go to the log. The entry stays in place until
    /// sweep() is given its serial.
    const Entry& load(Serial serial, const std::string& path);
    /// Frees the banks of requests up to `settled` that the synthesizer does not hold.
    void sweep(Serial settled);
    /// Null if that request failed or has been swept.
    std::shared_ptr<const sf::Bank> find(Serial serial);

private:
    Log& log_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Entry>> entries_;
};

}  // namespace tutti::lv2
