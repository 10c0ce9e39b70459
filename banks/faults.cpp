#include "banks/faults.h"

#include <algorithm>

#include "base/printable.h"

namespace tutti::banks {
namespace {

constexpr std::size_t kFewNames = 3;
constexpr std::size_t kManyNames = 60;

}  // namespace

std::vector<std::string> Faults::warnings() const {
    std::vector<std::string> lines;
    for (const auto& [fault, names] : names_) {
        std::string line = printable(source_).append(": ").append(fault);
        const std::size_t shown = inFull_.contains(fault) ? kManyNames : kFewNames;
        auto name = names.begin();
        for (std::size_t i = 0; i < std::min(names.size(), shown); ++i) {
            line.append(i == 0 ? ": \"" : ", \"").append(*name++).append("\"");
        }
        if (names.size() > shown) {
            line.append(" and ").append(std::to_string(names.size() - shown)).append(" more");
        }
        lines.push_back(std::move(line));
    }
    return lines;
}

}  // namespace tutti::banks
