#include "hosts/cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace tutti::cli {

void prepareHeap() noexcept {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr int kRoom = 12 << 20;
    constexpr int kLargestFromHeap = 4 << 20;
    constexpr std::uintptr_t kPage = 4096;
    char* const before = static_cast<char*>(sbrk(0));
    mallopt(M_TOP_PAD, kRoom);
    mallopt(M_TRIM_THRESHOLD, 2 * kRoom);
    mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
    // More than the heap has, so that it grows. Volatile, or the compiler would drop the pair.
    void* volatile block = std::malloc(kLargestFromHeap / 2);
    std::free(block);
    char* const first = before - reinterpret_cast<std::uintptr_t>(before) % kPage;
    // If the advice is refused, small pages serve.
    madvise(first, static_cast<char*>(sbrk(0)) - first, MADV_HUGEPAGE);
#endif
}

}  // namespace tutti::cli
