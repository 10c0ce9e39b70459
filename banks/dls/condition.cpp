#include "banks/dls/condition.h"

#include <optional>
#include <vector>

#include "base/fields.h"

namespace tutti::banks::dls {
namespace {

enum Operation {
    kAnd = 1,
    kOr,
    kXor,
    kAdd,
    kSubtract,
    kMultiply,
    kDivide,
    kBoth,
    kEither,
    kLess,
    kAtMost,
    kMore,
    kAtLeast,
    kEqual,
    kNot,
    kConstant,
    kQuery,
    kQueryKnown
};

/// By the first four bytes of its identifier, which tell all of the standard's apart.
std::optional<std::uint32_t> answerTo(std::uint32_t query) {
    switch (query) {
    case 0x178F2F24:  // General MIDI, GS and XG in hardware
    case 0x178F2F25:
    case 0x178F2F26:
    case 0xB03E1181:  // the maker and the product
    case 0xB03E1182:
        return 0;
    case 0x178F2F27:  // levels 1 and 2
    case 0xF14599E5:
        return 1;
    case 0x178F2F28:  // memory for samples
        return UINT32_MAX;
    case 0x2A91F713:  // the rate, which a bank cannot know
        return 44100;
    default:
        return std::nullopt;
    }
}

/// `x` was on top of the stack.
std::uint32_t combine(int operation, std::uint32_t x, std::uint32_t y) {
    switch (operation) {
    case kAnd:
        return x & y;
    case kOr:
        return x | y;
    case kXor:
        return x ^ y;
    case kAdd:
        return x + y;
    case kSubtract:
        return x - y;
    case kMultiply:
        return x * y;
    case kDivide:
        return y != 0 ? x / y : 0;
    case kBoth:
        return x != 0 && y != 0;
    case kEither:
        return x != 0 || y != 0;
    case kLess:
        return x < y;
    case kAtMost:
        return x <= y;
    case kMore:
        return x > y;
    case kAtLeast:
        return x >= y;
    default:
        return x == y;
    }
}

}  // namespace

bool holds(std::string_view program) {
    constexpr std::size_t kRestOfIdentifier = 12;
    std::vector<std::uint32_t> stack;
    for (Fields fields(program); !fields.atEnd();) {
        const int operation = fields.u16();
        if (operation == kConstant) {
            stack.push_back(fields.u32());
        } else if (operation == kQuery || operation == kQueryKnown) {
            const std::optional<std::uint32_t> answer = answerTo(fields.u32());
            fields.bytes(kRestOfIdentifier);
            stack.push_back(operation == kQuery ? answer.value_or(0) : answer.has_value());
        } else if (operation == kNot && !stack.empty()) {
            stack.back() = stack.back() == 0;
        } else if (operation >= kAnd && operation <= kEqual && stack.size() >= 2) {
            const std::uint32_t top = stack.back();
            stack.pop_back();
            stack.back() = combine(operation, top, stack.back());
        } else {
            return false;
        }
    }
    return !stack.empty() && stack.back() != 0;
}

}  // namespace tutti::banks::dls
