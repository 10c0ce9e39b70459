#include "banks/preset.h"

#include <numeric>

namespace tutti::banks {

bool Preset::buildIndex(std::size_t& budget) {
    std::array<std::uint8_t, 129> startsRun{};
    for (const Region& region : regions) {
        if (!region.keys.empty()) {
            startsRun[region.keys.low] = startsRun[region.keys.high + 1] = 1;
        }
    }
    std::partial_sum(startsRun.begin() + 1, startsRun.end() - 1, runOfKey_.begin() + 1);

    const auto forEachEntry = [this](auto visit) {
        for (std::uint32_t place = 0; place < regions.size(); ++place) {
            const Range keys = regions[place].keys;
            for (int run = runOfKey_[keys.low]; !keys.empty() && run <= runOfKey_[keys.high]; ++run) {
                visit(run, place);
            }
        }
    };
    runStarts_.assign(runOfKey_.back() + 2, 0);
    forEachEntry([this](int run, std::uint32_t /*place*/) { ++runStarts_[run + 1]; });
    std::partial_sum(runStarts_.begin(), runStarts_.end(), runStarts_.begin());
    if (runStarts_.back() > budget) {
        return false;
    }
    budget -= runStarts_.back();
    index_.resize(runStarts_.back());
    std::vector<std::uint32_t> next = runStarts_;
    forEachEntry([&](int run, std::uint32_t place) { index_[next[run]++] = place; });
    return true;
}

}  // namespace tutti::banks
