#pragma once

#include "base/units.h"
#include "engine/files/file_format.h"

#include <cstddef>
#include <optional>
#include <vector>

namespace tutti::engine {

/// Everything before the samples of a WAV file, which is RF64 if its sizes need more than 32
/// bits. Without `frames` it is the header of a stream of unknown length. Its size depends on the
/// sample format alone, so the final header can overwrite the first.
std::vector<std::byte> wavHeader(const FileFormat& format, std::optional<Frame> frames);

}  // namespace tutti::engine
