#include "hosts/osc/codec/message.h"

namespace tutti::osc {
namespace {

using wire::kWord;

// Each of these moves `at` past what it reads, by whole words, and never beyond `end`.

/// The lowest bit set in the result, if any, is the top bit of the first zero byte.
constexpr std::uint64_t zeroBytesIn(std::uint64_t bytes) noexcept {
    return (bytes - 0x0101010101010101) & ~bytes & 0x8080808080808080;
}

/// For the word in which a string ends.
const char* finishString(const char*& at, std::uint32_t word, std::uint32_t zeros) noexcept {
    const unsigned bit = std::countr_zero(zeros);
    at += kWord;
    return word >> bit == 0 ? at - kWord + bit / 8 : nullptr;
}

/// Returns the string's terminator, or null if there is none or the padding is not zero.
const char* skipString(const char*& at, const char* end) noexcept {
    for (;; at += 2 * kWord) {
        std::uint64_t bytes = 0;
        if (static_cast<std::size_t>(end - at) >= 2 * kWord) [[likely]] {
            bytes = wire::loadNative<std::uint64_t>(at);
        } else if (at != end && at[kWord - 1] == 0) {
            bytes = wire::loadNative<std::uint32_t>(at);
        } else {
            return nullptr;
        }
        // A branch on the word, and not arithmetic, lets the processor run ahead to the next string.
        const std::uint64_t zeros = zeroBytesIn(bytes);
        if (static_cast<std::uint32_t>(zeros) != 0) {
            return finishString(at, bytes, zeros);
        }
        if (zeros != 0) {
            at += kWord;
            return finishString(at, bytes >> 32, zeros >> 32);
        }
    }
}

bool skipBytes(const char*& at, const char* end, std::size_t count) noexcept {
    if (count > static_cast<std::size_t>(end - at)) {
        return false;
    }
    at += wire::padded(count);
    return true;
}

bool skipArguments(const char*& at, const char* end, std::string_view types) noexcept {
    int openArrays = 0;
    for (const char tag : types) {
        const wire::Payload payload = wire::payloadOf(tag);
        bool valid = false;
        if (payload == wire::Payload::Word) [[likely]] {
            valid = skipBytes(at, end, kWord);
        } else if (payload == wire::Payload::String) [[likely]] {
            valid = skipString(at, end) != nullptr;
        } else if (payload == wire::Payload::TwoWords) {
            valid = skipBytes(at, end, 2 * kWord);
        } else if (payload == wire::Payload::Blob) {
            valid = skipBytes(at, end, kWord) && skipBytes(at, end, wire::load32(at - kWord));
        } else if (payload == wire::Payload::None) {
            openArrays += static_cast<int>(tag == '[') - static_cast<int>(tag == ']');
            valid = openArrays >= 0;
        }
        if (!valid) [[unlikely]] {
            return false;
        }
    }
    return openArrays == 0;
}

}  // namespace

[[gnu::flatten]] Message::Message(std::string_view bytes) noexcept {
    if (bytes.size() % kWord != 0 || !bytes.starts_with('/')) {
        return;
    }
    const char* at = bytes.begin();
    const char* const addressEnd = skipString(at, bytes.end());
    if (addressEnd == nullptr) {
        return;
    }
    // Old senders leave the type tags out when there are no arguments.
    if (at != bytes.end()) {
        const char* const comma = at;
        const char* const typesEnd = skipString(at, bytes.end());
        if (typesEnd == nullptr || *comma != ',') {
            return;
        }
        const std::string_view types(comma + 1, typesEnd);
        data_ = at;
        if (!skipArguments(at, bytes.end(), types) || at != bytes.end()) {
            return;
        }
        types_ = types;
    }
    address_ = {bytes.begin(), addressEnd};
}

}  // namespace tutti::osc
