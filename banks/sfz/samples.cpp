#include "banks/sfz/samples.h"

#include <cmath>
#include <numbers>
#include <random>

#include "banks/bank_limits.h"

namespace tutti::banks::sfz {
namespace {

constexpr Fault kMissingFile = "silenced the regions of samples that do not exist";
constexpr Fault kUnreadableFile =
    "silenced the regions of samples that are not WAV, FLAC, Ogg or AIFF, or cannot be read";
constexpr Fault kOverlongFile = "silenced the regions of samples that are longer than the limit";

/// One cycle at this rate is middle C to within a hundredth of a cent.
constexpr int kCycleFrames = 160;
constexpr std::uint32_t kCycleRate = 41860;
constexpr int kNoiseFrames = 1 << 17;

/// Every `kStride`th harmonic, falling with the power `kSlope` of its number.
template <int kHighest, int kStride, int kSlope>
bool makeCycle(std::string_view /*bytes*/, std::size_t /*maxFrames*/, Decoded& decoded) {
    constexpr double kTurn = 2 * std::numbers::pi;
    decoded.frames.assign(kCycleFrames, 0);
    for (int harmonic = 1; harmonic <= kHighest; harmonic += kStride) {
        const double size = (kSlope == 2 && harmonic % 4 == 3 ? -1 : 1) / std::pow(harmonic, kSlope);
        for (int frame = 0; frame < kCycleFrames; ++frame) {
            decoded.frames[frame] +=
                static_cast<float>(size * std::sin(kTurn * harmonic * frame / kCycleFrames));
        }
    }
    const float peak = std::max(std::ranges::max(decoded.frames), 1.0F);
    std::ranges::for_each(decoded.frames, [&](float& frame) { frame /= peak; });
    return true;
}

bool makeNoise(std::string_view /*bytes*/, std::size_t /*maxFrames*/, Decoded& decoded) {
    std::minstd_rand random;
    decoded.frames.resize(kNoiseFrames);
    std::ranges::generate(decoded.frames, [&] { return static_cast<float>(random()) * 0x1p-31F - 0.5F; });
    return true;
}

constexpr std::pair<std::string_view, StoredSample::Decoder> kWaveforms[] = {
    {"*sine", makeCycle<1, 1, 0>},
    {"*saw", makeCycle<40, 1, 1>},
    {"*square", makeCycle<40, 2, 1>},
    {"*triangle", makeCycle<40, 2, 2>},
    {"*tri", makeCycle<40, 2, 2>},
    {"*silence", makeCycle<0, 1, 0>},
    {"*noise", makeNoise}};

}  // namespace

const SampleList::Entry* SampleList::find(const std::string& name) {
    const auto [named, isNew] = byName_.try_emplace(name);
    if (isNew && name.starts_with('*')) {
        named->second = makeWaveform(name);
    } else if (const auto path = isNew ? files_.find(name) : std::nullopt) {
        const auto [place, isNewFile] = byPath_.try_emplace(*path);
        named->second = place->second = isNewFile ? openFile(*path, printable(name)) : place->second;
    } else if (isNew) {
        faults_.add(kMissingFile, printable(name));
    }
    return named->second ? &*named->second : nullptr;
}

std::optional<SampleList::Entry> SampleList::openFile(const std::filesystem::path& path,
                                                      const std::string& name) {
    /// Twice what the longest sample takes in stereo at 32 bits.
    constexpr std::uint64_t kLargestFile = 16 * kMaxDecodedSampleFrames;
    std::optional<SoundFileInfo> info;
    std::uint64_t size = 0;
    try {
        const std::unique_ptr<ByteSource> file = ByteSource::fromFile(path);
        size = file->size();
        info = probeFile(*file);
    } catch (const ReadError&) {
        info.reset();
    }
    if (!info || info->rate == 0 || info->frames > kMaxDecodedSampleFrames || size > kLargestFile) {
        faults_.add(info && info->rate != 0 ? kOverlongFile : kUnreadableFile, name);
        return std::nullopt;
    }
    frames_ += info->frames * (info->stereo ? 2 : 1);
    if (frames_ > kMaxSampleFileFrames) {
        faults_.refuse("its samples are together longer than the limit of 2^34 frames");
    }
    return add(name, *info,
               {.bytes = {0, size}, .decode = decodeFile, .home = StoredSample::Home::File, .file = path});
}

std::optional<SampleList::Entry> SampleList::makeWaveform(const std::string& name) {
    const auto* found =
        std::ranges::find_if(kWaveforms, [&](const auto& each) { return sameWord(name, each.first); });
    if (found == std::end(kWaveforms)) {
        faults_.add(kMissingFile, printable(name));
        return std::nullopt;
    }
    const bool isNoise = found->second == makeNoise;
    const int frames = isNoise ? kNoiseFrames : kCycleFrames;
    Entry entry =
        add(std::string(found->first), {.rate = isNoise ? 44100 : kCycleRate, .loop = Loop{0, frames}},
            {.bytes = {0, kCycleFrames}, .decode = found->second, .home = StoredSample::Home::None});
    entry.pitched = !isNoise;
    return entry;
}

SampleList::Entry SampleList::add(const std::string& name, const SoundFileInfo& info,
                                  const StoredSample& stored) {
    const Entry entry{info, heads_.size()};
    heads_.push_back({name, info.rate, info.stereo ? Sample::Side::Left : Sample::Side::Mono});
    if (info.stereo) {
        heads_.push_back({name, info.rate, Sample::Side::Right});
    }
    stored_.resize(heads_.size(), stored);
    return entry;
}

void SampleList::moveTo(Contents& contents) {
    contents.stored = std::move(stored_);
    contents.samples = std::vector<Sample>(heads_.size());
    for (std::size_t i = 0; i < heads_.size(); ++i) {
        contents.samples[i].name = std::move(heads_[i].name);
        contents.samples[i].rate = heads_[i].rate;
        contents.samples[i].side = heads_[i].side;
    }
}

}  // namespace tutti::banks::sfz
