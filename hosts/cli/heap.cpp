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
    constexpr std::uintptr_t kHugePage = 2 << 20;
    mallopt(M_TOP_PAD, kRoom);
    mallopt(M_TRIM_THRESHOLD, 2 * kRoom);
    mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
    // Takes what lies before the next boundary out of use. It is never touched, so it costs nothing.
    char* const end = static_cast<char*>(sbrk(0));
    const std::size_t toBoundary = kHugePage - reinterpret_cast<std::uintptr_t>(end) % kHugePage;
    [[maybe_unused]] static void* volatile filler = std::malloc(mallinfo2().keepcost + toBoundary - 256);
    // If the advice is refused, small pages serve.
    if (char* const grown = static_cast<char*>(sbrk(0)); grown > end + toBoundary) {
        madvise(end + toBoundary, grown - (end + toBoundary), MADV_HUGEPAGE);
    }
#endif
}

}  // namespace tutti::cli
