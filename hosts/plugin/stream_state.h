// The state in formats that save a stream of bytes.
#pragma once

#include "hosts/plugin/instance.h"

namespace tutti::plugin {

/// Both move some of those bytes, and return how many: 0 at the end, and less for a fault.
using ByteReader = std::function<std::int64_t(char* bytes, std::size_t size)>;
using ByteWriter = std::function<std::int64_t(const char* bytes, std::size_t size)>;

bool saveTo(Instance& instance, const ByteWriter& write);
/// False, with a notice and with all as it was, if the state cannot be read.
bool restoreFrom(Instance& instance, const ByteReader& read);

}  // namespace tutti::plugin
