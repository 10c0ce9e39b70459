// Reads messages in place. Nothing here allocates, and all of it is real-time safe.
#pragma once

#include <string_view>

#include "hosts/osc/codec/argument.h"
#include "hosts/osc/codec/wire.h"

namespace tutti::osc {

/// Steps through the arguments of a valid message.
class ArgumentReader {
public:
    ArgumentReader(std::string_view types, const char* data) noexcept : types_(types), data_(data) {}

    bool atEnd() const noexcept { return types_.empty(); }

    /// Not at the end.
    Argument next() noexcept {
        Argument argument(types_.front(), 0);
        types_.remove_prefix(1);
        const wire::Payload payload = wire::payloadOf(argument.type);
        if (payload == wire::Payload::Word) {
            argument.bits = wire::load32(data_);
            data_ += wire::kWord;
        } else if (payload == wire::Payload::String) {
            argument.bytes = data_;
            data_ += wire::padded(argument.bytes.size() + 1);
        } else if (payload == wire::Payload::TwoWords) {
            argument.bits = wire::load64(data_);
            data_ += 2 * wire::kWord;
        } else if (payload == wire::Payload::Blob) {
            argument.bytes = {data_ + wire::kWord, wire::load32(data_)};
            data_ += wire::kWord + wire::padded(argument.bytes.size());
        }
        return argument;
    }

private:
    std::string_view types_;
    const char* data_;
};

/// A view of one message, in bytes that must outlive it.
class Message {
public:
    /// Trusts no length, tag or padding in `bytes`. If they are not exactly one message, the result is
    /// false and has nothing to read.
    explicit Message(std::string_view bytes) noexcept;

    explicit operator bool() const noexcept { return !address_.empty(); }
    std::string_view address() const noexcept { return address_; }
    /// The type tags, without the comma.
    std::string_view types() const noexcept { return types_; }
    ArgumentReader arguments() const noexcept { return {types_, data_}; }

private:
    std::string_view address_;
    std::string_view types_;
    const char* data_ = nullptr;
};

}  // namespace tutti::osc
