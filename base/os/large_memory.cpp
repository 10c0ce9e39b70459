#include "base/os/large_memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

#include "base/parallel.h"

namespace tutti::os {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
/// Less than this comes from the heap.
constexpr std::size_t kSmallestMapping = std::size_t{128} << 10;

}  // namespace

std::shared_ptr<void> mapPages(std::size_t size) {
    void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) {
        throw std::bad_alloc();
    }
    return {start, [size](void* memory) { munmap(memory, size); }};
}

LargeMemory::LargeMemory(std::size_t size, int threads) {
    if (size < kSmallestMapping) {
        data_ = static_cast<std::byte*>(std::calloc(size + 1, 1));
        if (data_ == nullptr) {
            throw std::bad_alloc();
        }
        owner_ = {data_, [](void* memory) { std::free(memory); }};
        return;
    }
    // The excess is room to align in. It is never touched, so it takes no memory.
    const std::size_t alignment = size < kHugePage ? 1 : kHugePage;
    const std::size_t mapped = size + alignment;
    owner_ = mapPages(mapped);
    void* start = owner_.get();
    std::size_t room = mapped;
    data_ = static_cast<std::byte*>(std::align(alignment, size, start, room));
#ifdef MADV_HUGEPAGE
    // Only whole pages, so that none is partly wasted. If the advice is refused, small pages serve.
    madvise(data_, size / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
#ifdef MADV_POPULATE_WRITE
    // One call for the small pages that remain is cheaper than a fault for each.
    madvise(data_ + size / kHugePage * kHugePage, size % kHugePage, MADV_POPULATE_WRITE);
#endif
    // Threads that fill neighbouring samples would each clear the same large page, all but one in vain.
    if (const std::size_t pages = size / kHugePage; threads > 1 && pages > 1) {
        std::atomic<std::size_t> next{0};
        runOnThreads(static_cast<int>(std::min<std::size_t>(threads, pages)), [&] {
            for (std::size_t page = next++; page < pages; page = next++) {
                data_[page * kHugePage] = std::byte{0};
            }
        });
    }
}

}  // namespace tutti::os
