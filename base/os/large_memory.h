#pragma once

#include <cstddef>
#include <memory>

namespace tutti::os {

/// Zeroed memory. Large amounts get huge pages, since the faults of small ones cost more than reading
/// the samples does. Copies share it.
class LargeMemory {
public:
    LargeMemory() = default;
    /// Throws std::bad_alloc.
    explicit LargeMemory(std::size_t size, int threads = 1);

    /// Aligned for any scalar.
    std::byte* data() const noexcept { return data_; }

private:
    std::shared_ptr<void> owner_;
    std::byte* data_ = nullptr;
};

/// Memory whose pages cost nothing until they are touched, which a heap on huge pages does not promise.
/// Throws std::bad_alloc.
std::shared_ptr<void> mapPages(std::size_t size);

}  // namespace tutti::os
