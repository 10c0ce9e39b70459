// Writes messages and bundles into the caller's buffer. Nothing here allocates, and all of it is
// real-time safe.
#pragma once

#include <initializer_list>
#include <span>
#include <string_view>

#include "hosts/osc/codec/argument.h"

namespace tutti::osc {

/// A view of arguments that can be written in braces, for use as a parameter.
struct Arguments : std::span<const Argument> {
    using span::span;
    Arguments(std::initializer_list<Argument> list) noexcept : span(list.begin(), list.size()) {}
};

/// Returns the part of `buffer` that the message fills. It is empty if the message does not fit or has
/// an unknown type.
std::string_view writeMessage(std::span<char> buffer, std::string_view address, Arguments arguments) noexcept;

}  // namespace tutti::osc
