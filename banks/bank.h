#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "banks/contents.h"
#include "banks/hosted.h"
#include "base/errors.h"
#include "base/os/large_memory.h"

namespace tutti::banks {

class SampleStore;

/// A bank of any format. Opening reads the presets; samples are read by load(). All members are safe to
/// call from several threads, and one bank may serve several synthesizers.
class Bank {
public:
    /// Throws ReadError. The file stays open until all samples that presets use are resident.
    static std::shared_ptr<const Bank> open(const std::filesystem::path& path);
    /// Copies `bytes`. `name` stands for the file in messages, and an SFZ looks for its files beside it.
    /// Throws ReadError.
    static std::shared_ptr<const Bank> fromMemory(std::span<const std::byte> bytes, const std::string& name);
    /// Whether a file that begins with these 12 or more bytes claims to be a bank.
    static bool recognise(std::span<const std::byte> head) noexcept;

    /// `source` stands for the file in messages. Throws ReadError.
    Bank(std::unique_ptr<ByteSource> bytes, std::string source);
    /// One without samples, whose presets `host` finds for as long as it lives.
    Bank(HostedPresets& host, std::string source);
    Bank(const Bank&) = delete;
    Bank& operator=(const Bank&) = delete;
    ~Bank();

    /// Makes samples of this bank resident, decoding on up to `threads` threads. Returns warnings
    /// about those that proved unreadable, each of them only once. Throws ReadError if the file
    /// cannot be read any more.
    std::vector<std::string> load(std::span<const Sample* const> samples, int threads) const;
    /// The same for every sample that a preset uses.
    std::vector<std::string> loadAll(int threads) const;
    /// loadAll() on all cores, which returns warnings() too.
    std::vector<std::string> loadWhole() const;

    /// Whether loadAll() has succeeded, so that there is nothing left to load.
    bool isWhole() const noexcept { return whole_.load(std::memory_order_acquire); }

    // For one who loads it while it plays.

    /// As load(), until trim() takes them out again.
    std::vector<std::string> borrow(std::span<const Sample* const> samples, int threads) const;
    /// Takes all borrowed samples but these out of memory. No voice may play them, or start meanwhile. It
    /// returns their memory, to be dropped once no lock is held.
    std::vector<os::LargeMemory> trim(std::span<const Sample* const> needed) const;
    /// After a ReadError: no sample is pending any more.
    void abandon() const noexcept;
    /// Loading these loads all that presets use.
    std::span<const Sample* const> usedSamples() const noexcept;
    /// About how long one of its samples takes to load, in bytes that could be read meanwhile.
    std::uint64_t workOf(const Sample& sample) const noexcept;

    /// The path it was opened with, or the name given to fromMemory().
    const std::string& source() const noexcept { return source_; }
    /// Of that file when it was opened.
    std::uint64_t fileBytes() const noexcept { return fileBytes_; }
    /// The bank's own name.
    const std::string& title() const noexcept { return contents_.title; }
    /// Sorted by bank and program.
    std::span<const Preset> presets() const noexcept { return contents_.presets; }
    std::span<const Sample> samples() const noexcept { return contents_.samples; }
    /// [real-time safe] Null if there is none.
    const Preset* find(int bank, int program) const noexcept;
    /// As Contents::ownDefaults.
    std::optional<std::span<const Modulator>> ownDefaults() const noexcept { return contents_.ownDefaults; }
    /// What was repaired or disabled on opening: one line for each kind of fault, naming the file.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }

private:
    std::string source_;
    std::uint64_t fileBytes_ = 0;
    Contents contents_;
    HostedPresets* host_ = nullptr;
    std::unique_ptr<SampleStore> store_;
    std::vector<std::string> warnings_;
    /// Stored with release order, after the samples.
    mutable std::atomic<bool> whole_{false};
};

}  // namespace tutti::banks
