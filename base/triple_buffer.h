#pragma once

#include <array>
#include <atomic>

namespace tutti {

/// Passes the newest value from one writer to one reader. Of its three values one is being written, one is
/// being read, and the newest lies between them. Each side swaps its own with the middle one, so neither
/// ever waits for the other.
template <class Value>
class TripleBuffer {
public:
    TripleBuffer() = default;
    /// Calls `prepare` for each of the three.
    explicit TripleBuffer(const auto& prepare) {
        for (Value& value : values_) {
            prepare(value);
        }
    }

    /// [writer] The value to fill. It holds an older one.
    Value& draft() noexcept { return values_[writing_]; }

    /// [writer]
    void publish() noexcept {
        // Release hands over what was written; acquire waits out the reader's use of what comes back.
        writing_ = middle_.exchange(writing_ | kUnread, std::memory_order_acq_rel) & ~kUnread;
    }

    /// [any thread] Whether a value has been published since the last newest().
    bool hasNews() const noexcept { return (middle_.load(std::memory_order_acquire) & kUnread) != 0; }

    /// [reader] It is the reader's until the next call.
    Value& newest() noexcept {
        if (hasNews()) {
            reading_ = middle_.exchange(reading_, std::memory_order_acq_rel) & ~kUnread;
        }
        return values_[reading_];
    }

private:
    static constexpr unsigned kUnread = 4;

    std::array<Value, 3> values_{};
    unsigned writing_ = 0;
    unsigned reading_ = 1;
    std::atomic<unsigned> middle_{2};
};

}  // namespace tutti
