#include "banks/sample_store.h"

#include <algorithm>
#include <bit>
#include <functional>

#include "banks/bank_limits.h"
#include "banks/vorbis.h"
#include "base/parallel.h"

namespace tutti::banks {
namespace {

static_assert(std::endian::native == std::endian::little, "samples are used as the file has them");

/// Zeros on either side of each region.
constexpr std::size_t kGuardBytes = kGuardFrames * sizeof(std::int16_t);
/// Reading less than this is quicker than sharing it out.
constexpr std::size_t kBytesPerThread = 4 << 20;

}  // namespace

SampleStore::SampleStore(const std::string& name, std::unique_ptr<ByteSource> source, const Layout& layout,
                         const Catalog& catalog)
    : name_(name),
      catalog_(catalog),
      sampleData_(layout.sampleData),
      lowBytes_(layout.lowBytes),
      source_(std::move(source)),
      regionOf_(catalog.samples.size()),
      data_(catalog.samples.size()) {
    findRegions();
}

void SampleStore::findRegions() {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < catalog_.stored.size(); ++i) {
        if (catalog_.stored[i].playable()) {
            order.push_back(i);
        }
    }
    std::ranges::sort(order, {}, [&](std::size_t i) {
        return std::pair(catalog_.stored[i].compressed, catalog_.stored[i].bytes.offset);
    });
    regions_.reserve(order.size());  // So that regionOf_ stays valid.
    for (const std::size_t i : order) {
        const StoredSample& sample = catalog_.stored[i];
        Region* last = regions_.empty() ? nullptr : &regions_.back();
        bool joins = last != nullptr && last->compressed == sample.compressed &&
                     sample.bytes.offset < last->bytes.end();
        if (joins && sample.compressed && sample.bytes.offset != last->bytes.offset) {
            last->bytes.size =
                sample.bytes.offset - last->bytes.offset;  // A stream ends where the next begins.
            joins = false;
        }
        Region& region = joins ? *last : regions_.emplace_back(Region{sample.bytes, sample.compressed});
        region.bytes.size = std::max(region.bytes.size, sample.bytes.end() - region.bytes.offset);
        region.samples.push_back(i);
        regionOf_[i] = &region;
    }
    std::vector<Region*> usedRegionOf(regionOf_.size());
    for (const Sample* sample : catalog_.used) {
        if (const std::size_t index = sample - catalog_.samples.data(); usedRegionOf[index] == nullptr) {
            ++regionsLeft_;
            for (const std::size_t i : regionOf_[index]->samples) {
                usedRegionOf[i] = regionOf_[i];
            }
        }
    }
    regionOf_ = std::move(usedRegionOf);
    if (regionsLeft_ == 0) {
        source_.reset();
    }
}

std::vector<std::string> SampleStore::load(std::span<const Sample* const> samples, int threads) {
    Faults faults(name_);
    const Regions wanted = regionsOf(samples);
    for (Regions claimed = claim(wanted); !claimed.empty(); claimed = claim(wanted)) {
        try {
            fill(claimed, threads);
        } catch (...) {
            release(claimed);
            throw;
        }
        release(claimed);
        reportDecodingFaults(claimed, faults);
    }
    return faults.warnings();
}

SampleStore::Regions SampleStore::regionsOf(std::span<const Sample* const> samples) {
    const Sample* first = catalog_.samples.data();
    Regions regions;
    for (const Sample* sample : samples) {
        const bool ours = !std::less()(sample, first) && std::less()(sample, first + catalog_.samples.size());
        if (ours && sample->data() == nullptr && regionOf_[sample - first] != nullptr) {
            regions.push_back(regionOf_[sample - first]);
        }
    }
    return regions;
}

SampleStore::Regions SampleStore::claim(const Regions& wanted) {
    Regions claimed;
    if (wanted.empty()) {
        return claimed;
    }
    claimed.reserve(wanted.size());
    std::unique_lock lock(mutex_);
    released_.wait(lock, [&] {
        bool loading = false;
        for (Region* region : wanted) {
            if (region->state == State::Absent) {
                region->state = State::Loading;
                claimed.push_back(region);
            }
            loading |= region->state == State::Loading;
        }
        return !claimed.empty() || !loading;
    });
    return claimed;
}

void SampleStore::release(const Regions& claimed) {
    const std::scoped_lock lock(mutex_);
    for (Region* region : claimed) {
        if (region->finished) {
            region->state = State::Done;
            --regionsLeft_;
        } else {
            region->state = State::Absent;
            region->memory = {};
        }
    }
    if (regionsLeft_ == 0) {
        source_.reset();
    }
    released_.notify_all();
}

void SampleStore::fill(Regions& claimed, int threads) {
    source_->checkUnchanged();
    allocateUncompressed(claimed, threads);

    // The longest decodings go first so that the threads finish together. The rest is read in file order.
    std::ranges::sort(claimed, {}, [](const Region* region) {
        return std::pair(region->compressed ? -static_cast<std::int64_t>(region->bytes.size) : 0,
                         region->bytes.offset);
    });
    std::size_t work = 0;
    for (const Region* region : claimed) {
        work +=
            region->compressed ? kBytesPerThread : std::min<std::size_t>(region->bytes.size, kBytesPerThread);
    }
    const auto usefulThreads = static_cast<int>(work / kBytesPerThread);

    std::atomic<std::size_t> next{0};
    runOnThreads(std::min(threads, usefulThreads), [&] {
        std::vector<float> scratch;
        for (std::size_t i = next++; i < claimed.size(); i = next++) {
            Region& region = *claimed[i];
            if (region.compressed) {
                decode(region, scratch);
            } else {
                read(region);
            }
            region.finished = true;
        }
    });
}

void SampleStore::allocateUncompressed(const Regions& claimed, int threads) const {
    Regions regions = claimed;
    std::erase_if(regions, [](const Region* region) { return region->compressed; });
    std::ranges::sort(regions);
    std::size_t size = kGuardBytes;
    for (Region* region : regions) {
        region->place = size;
        size += region->bytes.size + kGuardBytes;
        if (lowBytes_.size > 0) {
            size += region->bytes.size / 2 + kGuardBytes;
            size += size % sizeof(std::int16_t);
        }
    }
    const os::LargeMemory memory(size, threads);
    for (Region* region : regions) {
        region->memory = memory;
    }
}

void SampleStore::read(const Region& region) {
    std::byte* words = region.memory.data() + region.place;
    source_->read(sampleData_.offset + region.bytes.offset, {words, region.bytes.size});
    std::byte* lowBytes = nullptr;
    if (lowBytes_.size > 0) {
        lowBytes = words + region.bytes.size + kGuardBytes;
        source_->read(lowBytes_.offset + region.bytes.offset / 2, {lowBytes, region.bytes.size / 2});
    }
    for (const std::size_t i : region.samples) {
        const StoredSample& sample = catalog_.stored[i];
        const std::size_t first = (sample.bytes.offset - region.bytes.offset) / 2;
        publish(i, {.frames = reinterpret_cast<const std::int16_t*>(words) + first,
                    .lowBytes = lowBytes == nullptr ? nullptr
                                                    : reinterpret_cast<const std::uint8_t*>(lowBytes) + first,
                    .length = static_cast<std::int32_t>(sample.length())});
    }
}

void SampleStore::decode(Region& region, std::vector<float>& scratch) {
    const std::size_t allowed =
        kMaxDecodedBankFrames - std::min(decodedFrames_.load(), kMaxDecodedBankFrames);
    const std::string stream = source_->text({sampleData_.offset + region.bytes.offset, region.bytes.size});
    if (!decodeVorbis(stream, std::min(allowed, kMaxDecodedSampleFrames), scratch)) {
        refuse(name_, allowed < kMaxDecodedSampleFrames
                          ? "its samples decode past the limit of 4 GiB"
                          : "sample \"" + catalog_.samples[region.samples.front()].name +
                                "\" decodes past the limit of " + std::to_string(kMaxDecodedSampleFrames) +
                                " frames");
    }
    if (scratch.empty()) {
        return;
    }
    region.memory = os::LargeMemory(scratch.size() * sizeof(std::int16_t) + 2 * kGuardBytes);
    decodedFrames_ += scratch.size();
    auto* frames = reinterpret_cast<std::int16_t*>(region.memory.data() + kGuardBytes);
    const float headroom = quantize(scratch, frames);
    for (const std::size_t i : region.samples) {
        publish(
            i, {.frames = frames, .length = static_cast<std::int32_t>(scratch.size()), .headroom = headroom});
    }
}

void SampleStore::publish(std::size_t sample, SampleData data) {
    const Loop loop = repaired(catalog_.stored[sample].loop, data.length);
    data.loopStart = static_cast<std::int32_t>(loop.start);
    data.loopEnd = static_cast<std::int32_t>(loop.end);
    data_[sample] = data;
    catalog_.samples[sample].resident.store(&data_[sample], std::memory_order_release);
}

void SampleStore::reportDecodingFaults(const Regions& claimed, Faults& faults) const {
    for (const Region* region : claimed) {
        for (const std::size_t i : region->samples) {
            const Sample& sample = catalog_.samples[i];
            const StoredSample& stored = catalog_.stored[i];
            if (sample.data() == nullptr) {
                faults.add(Fault::UndecodableSample, sample.name);
            } else if (stored.compressed && stored.loopMatters &&
                       isFaulty(stored.loop, sample.data()->length)) {
                faults.add(Fault::SampleLoop, sample.name);
            }
        }
    }
}

}  // namespace tutti::banks
