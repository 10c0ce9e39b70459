#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "banks/catalog.h"
#include "base/os/large_memory.h"

namespace tutti::banks {

/// Brings the samples of a catalog into memory on demand, and owns that memory.
class SampleStore {
public:
    /// `name` and `catalog` must outlive it.
    SampleStore(const std::string& name, std::unique_ptr<ByteSource> source, const Layout& layout,
                const Catalog& catalog);

    /// As Bank::load. It waits for another thread only if that is loading one of the same samples.
    std::vector<std::string> load(std::span<const Sample* const> samples, int threads);

private:
    enum class State { Absent, Loading, Done };

    /// What is read in one piece: a sample and all that share bytes with it. So no byte is held twice,
    /// however many headers point at it.
    struct Region {
        /// Within the sample data.
        Extent bytes;
        bool compressed = false;
        /// Indices into the catalog.
        std::vector<std::size_t> samples;
        /// Guarded by mutex_. The rest belongs to the call that set it to Loading.
        State state = State::Absent;
        bool finished = false;
        os::LargeMemory memory;
        /// Where an uncompressed region goes in `memory`.
        std::size_t place = 0;
    };
    using Regions = std::vector<Region*>;

    void findRegions();
    Regions regionsOf(std::span<const Sample* const> samples);
    /// Takes the absent regions of `wanted`. If there are none it waits, and returns none once all are done.
    Regions claim(const Regions& wanted);
    void release(const Regions& claimed);
    void fill(Regions& claimed, int threads);
    void allocateUncompressed(const Regions& claimed, int threads) const;
    void read(const Region& region);
    void decode(Region& region, std::vector<float>& scratch);
    void publish(std::size_t sample, SampleData data);
    void reportDecodingFaults(const Regions& claimed, Faults& faults) const;

    const std::string& name_;
    const Catalog& catalog_;
    Extent sampleData_;
    Extent lowBytes_;
    /// Closed once no region needs it.
    std::unique_ptr<ByteSource> source_;
    std::vector<Region> regions_;
    /// For each sample; null if it cannot be played, or if no preset uses its region.
    std::vector<Region*> regionOf_;
    std::vector<SampleData> data_;
    std::atomic<std::size_t> decodedFrames_{0};

    std::mutex mutex_;
    std::condition_variable released_;
    /// Of those that a preset uses.
    std::size_t regionsLeft_ = 0;
};

}  // namespace tutti::banks
