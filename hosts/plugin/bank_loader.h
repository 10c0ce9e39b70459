#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <atomic>
#include <functional>
#include "engine/synth/synth.h"

namespace tutti::plugin {

/// Reads an instance's banks and holds the last reference to each, so that the audio thread can let go
/// of one without freeing it, and a bank whose response the host never delivers does not leak.
/// Any thread but the audio thread may call it.
class BankLoader {
public:
    /// Numbers an instance's requests for a bank, from 1.
    using Serial = std::uint64_t;

    struct Entry {
        Serial serial = 0;
        /// Null if it could not be read. Its copies count the uses in this instance alone.
        std::shared_ptr<const banks::Bank> bank;
        /// The file that was tried.
        std::string path;
        /// False if no response of the worker points to it.
        bool requested = true;
    };

    using Log = std::function<void(bool isError, const char* text)>;

    explicit BankLoader(Log log) : log_(std::move(log)) {}

    /// [any thread, real-time safe] Relaxed: it only has to be new.
    Serial nextSerial() noexcept { return serials_.fetch_add(1, std::memory_order_relaxed) + 1; }

    /// An empty path is the system's default bank. Faults go to the log. The entry stays in place until
    /// sweep() is given its serial.
    const Entry& load(Serial serial, const std::string& path) { return keep(read(serial, path)); }
    /// The same without a request. Any sweep frees the bank once the result's copy of it is gone.
    Entry loadNow(const std::string& path);
    /// Frees the banks of requests up to `settled` that the synthesizer does not hold.
    void sweep(Serial settled);
    /// Null if that request failed or has been swept.
    std::shared_ptr<const banks::Bank> find(Serial serial);

private:
    Entry read(Serial serial, const std::string& path);
    const Entry& keep(Entry entry);

    const Log log_;
    std::atomic<Serial> serials_{0};
    std::mutex mutex_;
    std::vector<std::unique_ptr<Entry>> entries_;
};

}  // namespace tutti::plugin
