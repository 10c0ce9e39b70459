#include "banks/sf2/sample_header.h"

#include <algorithm>

#include "banks/bank_limits.h"
#include "banks/decoding.h"

namespace tutti::banks::sf2 {
namespace {

constexpr std::uint16_t kRomFlag = 0x8000;
constexpr std::uint16_t kCompressedFlag = 0x10;
constexpr std::uint32_t kMaxRate = 1 << 24;

}  // namespace

CheckedSample checkSample(const SampleRecord& record, std::uint64_t dataSize, Sample& sample) {
    const bool compressed = (record.type & kCompressedFlag) != 0;
    CheckedSample stored{{.decode = compressed ? decodeSample : nullptr}};
    sample.name = record.name;
    sample.correction = record.correction;
    if (record.rootKey <= 127) {  // 255 means unpitched, for which the default holds.
        sample.rootKey = record.rootKey;
    }
    if (record.rate > 0 && record.rate <= kMaxRate) {
        sample.rate = record.rate;
    } else {
        stored.fault = kSampleRate;
    }

    // A compressed sample's place is in bytes, and its loop counts from its own first frame.
    const std::uint64_t unit = compressed ? 1 : 2;
    const std::uint64_t start = record.start;
    const std::uint64_t end =
        std::min<std::uint64_t>({record.end, dataSize / unit, start + kMaxSampleFrames});
    if ((record.type & kRomFlag) != 0) {
        stored.fault = kRomSample;
    } else if (end <= start) {
        stored.fault = kEmptySample;
    } else {
        stored.bytes = {start * unit, (end - start) * unit};
        if (end + 1 < record.end) {  // Many editors are off by one.
            stored.fault = kCutSample;
        }
    }
    stored.loopUnset = !compressed && record.loopStart == 0 && record.loopEnd == 0;
    const std::int64_t base = compressed || stored.loopUnset ? 0 : record.start;
    stored.loop = {record.loopStart - base, record.loopEnd - base};
    return stored;
}

}  // namespace tutti::banks::sf2
