#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace tutti::engine {

/// Items that wait for their time. Those of one time keep their order.
///
/// Only add() allocates, and nothing frees: an item that has gone keeps its memory for the next.
template <class Item>
class Schedule {
public:
    using Time = std::int64_t;
    /// So many can wait before it has to grow.
    static constexpr std::size_t kRoom = 1024;

    Schedule() { entries_.reserve(kRoom); }

    bool empty() const noexcept { return size_ == 0; }
    /// Later than any time if it is empty.
    Time firstTime() const noexcept { return empty() ? std::numeric_limits<Time>::max() : entries_[0].time; }

    /// Calls `fill(Item&)` with an item that may have been used before.
    void add(Time time, const auto& fill) {
        entries_.resize(std::max(entries_.size(), size_ + 1));
        fill(entries_[size_].item);
        entries_[size_].time = time;
        entries_[size_++].arrival = arrivals_++;
        std::ranges::push_heap(waiting(), isLater);
    }

    /// The first. It lasts until the next add().
    Item& take() noexcept {
        std::ranges::pop_heap(waiting(), isLater);
        return entries_[--size_].item;
    }

    void removeIf(const auto& goes) noexcept {
        size_ -= std::ranges::partition(waiting(), std::not_fn(goes), &Entry::item).size();
        std::ranges::make_heap(waiting(), isLater);
    }
    void clear() noexcept { size_ = 0; }

private:
    struct Entry {
        Time time = 0;
        std::uint64_t arrival = 0;
        Item item{};
    };

    static bool isLater(const Entry& one, const Entry& other) noexcept {
        return one.time != other.time ? one.time > other.time : one.arrival > other.arrival;
    }
    std::span<Entry> waiting() noexcept { return std::span(entries_).first(size_); }

    /// A heap of `size_`, followed by those that have gone.
    std::vector<Entry> entries_;
    std::size_t size_ = 0;
    std::uint64_t arrivals_ = 0;
};

}  // namespace tutti::engine
