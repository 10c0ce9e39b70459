#include "hosts/osc/codec/writer.h"

#include <algorithm>

#include "hosts/osc/codec/wire.h"

namespace tutti::osc {
namespace {

using wire::kWord;

/// Appends whole words. Each member returns false if there is no room.
class WordWriter {
public:
    explicit WordWriter(std::span<char> buffer) noexcept
        : begin_(buffer.data()), at_(begin_), end_(begin_ + buffer.size()) {}

    std::string_view written() const noexcept { return {begin_, at_}; }

    /// Room for `size` bytes with their padding already zero, or null.
    char* take(std::size_t size) noexcept {
        size = wire::padded(size);
        if (size > static_cast<std::size_t>(end_ - at_)) {
            return nullptr;
        }
        at_ += size;
        wire::store32(at_ - kWord, 0);
        return at_ - size;
    }

    bool word(std::uint64_t bits) noexcept {
        char* const at = take(kWord);
        if (at != nullptr) {
            wire::store32(at, static_cast<std::uint32_t>(bits));
        }
        return at != nullptr;
    }

    bool twoWords(std::uint64_t bits) noexcept { return word(bits >> 32) && word(bits); }
    bool string(std::string_view text) noexcept { return copy(text, text.size() + 1); }
    bool blob(std::string_view bytes) noexcept {
        return word(bytes.size()) && (bytes.empty() || copy(bytes, bytes.size()));
    }

    bool argument(const Argument& value) noexcept {
        const wire::Payload payload = wire::payloadOf(value.type);
        return payload == wire::Payload::Word       ? word(value.bits)
               : payload == wire::Payload::String   ? string(value.bytes)
               : payload == wire::Payload::TwoWords ? twoWords(value.bits)
               : payload == wire::Payload::Blob     ? blob(value.bytes)
                                                    : payload == wire::Payload::None;
    }

private:
    bool copy(std::string_view bytes, std::size_t room) noexcept {
        char* const at = take(room);
        if (at != nullptr) {
            std::copy(bytes.begin(), bytes.end(), at);
        }
        return at != nullptr;
    }

    char* begin_;
    char* at_;
    char* end_;
};

}  // namespace

std::string_view writeMessage(std::span<char> buffer, std::string_view address,
                              Arguments arguments) noexcept {
    WordWriter output(buffer);
    char* tag = output.string(address) ? output.take(arguments.size() + 2) : nullptr;
    if (tag == nullptr) {
        return {};
    }
    *tag = ',';
    for (const Argument& argument : arguments) {
        *++tag = argument.type;
        if (!output.argument(argument)) {
            return {};
        }
    }
    return output.written();
}

}  // namespace tutti::osc
