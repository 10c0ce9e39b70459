#include "banks/stored_sample.h"

#include <algorithm>

#include "banks/bank_limits.h"

namespace tutti::banks {
namespace {

constexpr std::uint16_t kRomFlag = 0x8000;
constexpr std::uint16_t kVorbisFlag = 0x10;
constexpr std::uint32_t kMaxRate = 1 << 24;

}  // namespace

StoredSample checkSample(const SampleRecord& record, std::uint64_t dataSize, Sample& sample) {
    StoredSample stored{.compressed = (record.type & kVorbisFlag) != 0};
    sample.name = record.name;
    sample.correction = record.correction;
    if (record.rootKey <= 127) {  // 255 means unpitched, for which the default holds.
        sample.rootKey = record.rootKey;
    }
    if (record.rate > 0 && record.rate <= kMaxRate) {
        sample.rate = record.rate;
    } else {
        stored.fault = Fault::SampleRate;
    }

    // A compressed sample's place is in bytes, and its loop counts from its own first frame.
    const std::uint64_t unit = stored.compressed ? 1 : 2;
    const std::uint64_t start = record.start;
    const std::uint64_t end =
        std::min<std::uint64_t>({record.end, dataSize / unit, start + kMaxSampleFrames});
    if ((record.type & kRomFlag) != 0) {
        stored.fault = Fault::RomSample;
    } else if (end <= start) {
        stored.fault = Fault::EmptySample;
    } else {
        stored.bytes = {start * unit, (end - start) * unit};
        if (end + 1 < record.end) {  // Many editors are off by one.
            stored.fault = Fault::CutSample;
        }
    }
    stored.loopUnset = !stored.compressed && record.loopStart == 0 && record.loopEnd == 0;
    const std::int64_t base = stored.compressed || stored.loopUnset ? 0 : record.start;
    stored.loop = {record.loopStart - base, record.loopEnd - base};
    return stored;
}

bool isFaulty(Loop loop, std::int64_t length) noexcept {
    return loop.start > loop.end || loop.start < 0 || loop.end > length + 1;
}

Loop repaired(Loop loop, std::int64_t length) noexcept {
    const auto [start, end] = std::minmax(loop.start, loop.end);
    if (start < end && (start >= length || end <= 0)) {
        return {0, length};
    }
    constexpr auto kFar = static_cast<std::int64_t>(kMaxSampleFrames);
    return {std::clamp(start, -kFar, kFar), std::clamp(end, -kFar, kFar)};
}

}  // namespace tutti::banks
