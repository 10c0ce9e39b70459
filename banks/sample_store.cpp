#include "banks/sample_store.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "banks/bank_limits.h"
#include "banks/decoding.h"
#include "banks/peaks.h"
#include "base/parallel.h"

namespace tutti::banks {
namespace {

static_assert(std::endian::native == std::endian::little, "samples are used as the file has them");

/// Zeros on either side of each piece.
constexpr std::size_t kGuardBytes = kGuardFrames * sizeof(std::int16_t);
/// Reading less than this is quicker than sharing it out.
constexpr std::size_t kBytesPerThread = 4 << 20;

/// A backward loop is turned round, and one that misses the sample altogether becomes the whole sample. Any
/// other stays as written, since a region's offsets may yet move it into place.
Loop repaired(Loop loop, std::int64_t length) noexcept {
    const auto [start, end] = std::minmax(loop.start, loop.end);
    if (start < end && (start >= length || end <= 0)) {
        return {0, length};
    }
    constexpr auto kFar = static_cast<std::int64_t>(kMaxSampleFrames);
    return {std::clamp(start, -kFar, kFar), std::clamp(end, -kFar, kFar)};
}

}  // namespace

SampleStore::SampleStore(const std::string& name, std::unique_ptr<ByteSource> source,
                         const Contents& contents)
    : name_(name),
      contents_(contents),
      source_(std::move(source)),
      pieceOf_(contents.samples.size()),
      data_(contents.samples.size()) {
    findPieces();
}

void SampleStore::findPieces() {
    pieces_.reserve(contents_.stored.size());  // So that pieceOf_ stays valid.
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < contents_.stored.size(); ++i) {
        const StoredSample& sample = contents_.stored[i];
        if (sample.home != StoredSample::Home::Bank) {
            if (contents_.samples[i].side != Sample::Side::Right) {
                pieces_.push_back({sample.bytes, sample.decode});
            }
            pieces_.back().samples.push_back(i);
            pieceOf_[i] = &pieces_.back();
        } else if (sample.bytes.size > 0) {
            order.push_back(i);
        }
    }
    std::ranges::sort(order, {}, [&](std::size_t i) {
        return std::pair(contents_.stored[i].decode != nullptr, contents_.stored[i].bytes.offset);
    });
    for (const std::size_t i : order) {
        const StoredSample& sample = contents_.stored[i];
        Piece* last = i == order.front() ? nullptr : &pieces_.back();
        bool joins =
            last != nullptr && last->decode == sample.decode && sample.bytes.offset < last->bytes.end();
        if (joins && sample.decode != nullptr && sample.bytes.offset != last->bytes.offset) {
            last->bytes.size =
                sample.bytes.offset - last->bytes.offset;  // A stream ends where the next begins.
            joins = false;
        }
        Piece& piece =
            joins ? *last : pieces_.emplace_back(Piece{sample.bytes, sample.decode, sample.lowBytesAt});
        piece.bytes.size = std::max(piece.bytes.size, sample.bytes.end() - piece.bytes.offset);
        piece.samples.push_back(i);
        pieceOf_[i] = &piece;
    }
    std::vector<Piece*> usedPieceOf(pieceOf_.size());
    for (const Preset& preset : contents_.presets) {
        for (const Region& region : preset.regions) {
            if (const std::size_t index = region.sample - contents_.samples.data();
                usedPieceOf[index] == nullptr) {
                used_.push_back(region.sample);
                for (const std::size_t i : pieceOf_[index]->samples) {
                    usedPieceOf[i] = pieceOf_[i];
                }
            }
        }
    }
    piecesLeft_ = used_.size();
    pieceOf_ = std::move(usedPieceOf);
    if (piecesLeft_ == 0) {
        source_.reset();
    }
}

std::vector<std::string> SampleStore::load(std::span<const Sample* const> samples, int threads, Term term) {
    Faults faults(name_);
    try {
        const Pieces wanted = piecesOf(samples);
        if (term == Term::ForGood) {
            keepForGood(wanted);
        }
        for (Pieces claimed = claim(wanted); !claimed.empty(); claimed = claim(wanted)) {
            try {
                fill(claimed, threads, term);
                reportDecodingFaults(claimed, faults);
            } catch (...) {
                release(claimed);
                throw;
            }
            release(claimed);
        }
    } catch (const std::bad_alloc&) {
        faults.refuse("not enough memory for its samples");
    }
    return faults.warnings();
}

std::vector<os::LargeMemory> SampleStore::trim(std::span<const Sample* const> needed) {
    std::vector<bool> isNeeded(pieces_.size());
    for (const Piece* piece : piecesOf(needed)) {
        isNeeded[piece - pieces_.data()] = true;
    }
    std::vector<os::LargeMemory> freed;
    const std::scoped_lock lock(mutex_);
    for (Piece& piece : pieces_) {
        if (piece.state == State::Done && !piece.forGood && !isNeeded[&piece - pieces_.data()] &&
            piece.memory.data() != nullptr) {
            freed.push_back(piece.memory);
            for (const std::size_t i : piece.samples) {
                contents_.samples[i].resident.store(nullptr, std::memory_order_relaxed);
            }
            piece.memory = {};
            piece.state = State::Absent;
            piece.finished = false;
            decodedFrames_ -= std::exchange(piece.decodedFrames, 0);
        }
    }
    return freed;
}

void SampleStore::keepForGood(const Pieces& pieces) {
    const std::scoped_lock lock(mutex_);
    for (Piece* piece : pieces) {
        if (!std::exchange(piece->forGood, true) && piece->state == State::Done) {
            countKept();
        }
    }
}

void SampleStore::countKept() {
    if (--piecesLeft_ == 0) {
        source_.reset();
    }
}

SampleStore::Pieces SampleStore::piecesOf(std::span<const Sample* const> samples) {
    const Sample* first = contents_.samples.data();
    Pieces pieces;
    for (const Sample* sample : samples) {
        const bool ours =
            !std::less()(sample, first) && std::less()(sample, first + contents_.samples.size());
        if (ours && pieceOf_[sample - first] != nullptr) {
            pieces.push_back(pieceOf_[sample - first]);
        }
    }
    return pieces;
}

SampleStore::Pieces SampleStore::claim(const Pieces& wanted) {
    Pieces claimed;
    if (wanted.empty()) {
        return claimed;
    }
    claimed.reserve(wanted.size());
    std::unique_lock lock(mutex_);
    released_.wait(lock, [&] {
        bool loading = false;
        for (Piece* piece : wanted) {
            if (piece->state == State::Absent) {
                piece->state = State::Loading;
                claimed.push_back(piece);
            }
            loading |= piece->state == State::Loading;
        }
        return !claimed.empty() || !loading;
    });
    return claimed;
}

void SampleStore::release(const Pieces& claimed) {
    const std::scoped_lock lock(mutex_);
    for (Piece* piece : claimed) {
        if (piece->finished) {
            piece->state = State::Done;
            if (piece->forGood) {
                countKept();
            }
        } else {
            piece->state = State::Absent;
            piece->memory = {};
        }
    }
    released_.notify_all();
}

void SampleStore::fill(Pieces& claimed, int threads, Term term) {
    if (std::ranges::any_of(claimed, [&](const Piece* piece) {
            return contents_.stored[piece->samples.front()].home == StoredSample::Home::Bank;
        })) {
        source_->checkUnchanged();
    }
    // What may go again has memory of its own.
    const std::size_t together = term == Term::ForGood ? claimed.size() : 1;
    for (std::size_t first = 0; first < claimed.size(); first += together) {
        allocateUncompressed(std::span(claimed).subspan(first, together), threads);
    }

    // The longest decodings go first so that the threads finish together. The rest is read in file order.
    std::ranges::sort(claimed, {}, [](const Piece* piece) {
        return std::pair(piece->decode != nullptr ? -static_cast<std::int64_t>(piece->bytes.size) : 0,
                         piece->bytes.offset);
    });
    std::size_t work = 0;
    for (const Piece* piece : claimed) {
        work += piece->decode != nullptr ? kBytesPerThread
                                         : std::min<std::size_t>(piece->bytes.size, kBytesPerThread);
    }
    const auto usefulThreads = static_cast<int>(work / kBytesPerThread);

    std::atomic<std::size_t> next{0};
    runOnThreads(std::min(threads, usefulThreads), [&] {
        Decoded scratch;
        for (std::size_t i = next++; i < claimed.size(); i = next++) {
            Piece& piece = *claimed[i];
            if (piece.decode != nullptr) {
                decode(piece, scratch);
            } else {
                read(piece);
            }
            piece.finished = true;
        }
    });
}

void SampleStore::allocateUncompressed(std::span<Piece* const> claimed, int threads) const {
    Pieces pieces(claimed.begin(), claimed.end());
    std::erase_if(pieces, [](const Piece* piece) { return piece->decode != nullptr; });
    std::ranges::sort(pieces);
    std::size_t size = kGuardBytes;
    for (Piece* piece : pieces) {
        piece->place = size;
        size += piece->bytes.size + kGuardBytes;
        if (piece->lowBytesAt) {
            size += piece->bytes.size / 2 + kGuardBytes;
        }
        size += size % sizeof(std::int16_t);
    }
    const os::LargeMemory memory(size, threads);
    for (Piece* piece : pieces) {
        piece->memory = memory;
    }
}

void SampleStore::read(Piece& piece) {
    std::byte* words = piece.memory.data() + piece.place;
    source_->read(piece.bytes.offset, {words, piece.bytes.size});
    std::byte* lowBytes = nullptr;
    if (piece.lowBytesAt) {
        lowBytes = words + piece.bytes.size + kGuardBytes;
        source_->read(*piece.lowBytesAt, {lowBytes, piece.bytes.size / 2});
    }
    const auto* frames = reinterpret_cast<const std::int16_t*>(words);
    piece.peaks[0] = peaksOnward({frames, piece.bytes.size / 2});
    for (const std::size_t i : piece.samples) {
        const StoredSample& sample = contents_.stored[i];
        const std::size_t first = (sample.bytes.offset - piece.bytes.offset) / 2;
        publish(i, {.frames = frames + first,
                    .lowBytes = lowBytes == nullptr ? nullptr
                                                    : reinterpret_cast<const std::uint8_t*>(lowBytes) + first,
                    .length = static_cast<std::int32_t>(sample.length()),
                    .peaks = &piece.peaks[0][first / kPeakFrames]});
    }
}

std::string SampleStore::streamOf(const Piece& piece) const {
    const StoredSample& stored = contents_.stored[piece.samples.front()];
    if (stored.home != StoredSample::Home::File) {
        return stored.home == StoredSample::Home::Bank ? source_->text(piece.bytes) : "";
    }
    try {
        const std::unique_ptr<ByteSource> file = ByteSource::fromFile(stored.file);
        return file->text({0, std::min(file->size(), piece.bytes.size)});
    } catch (const ReadError&) {
        return {};
    }
}

void SampleStore::decode(Piece& piece, Decoded& scratch) {
    // The reader has seen to the sum of the files.
    const bool counts = contents_.stored[piece.samples.front()].home == StoredSample::Home::Bank;
    const std::size_t allowed =
        kMaxDecodedBankFrames - (counts ? std::min(decodedFrames_.load(), kMaxDecodedBankFrames) : 0);
    scratch.frames.clear();
    scratch.right.clear();
    scratch.rate = 0;
    scratch.exactBits = 0;
    if (!piece.decode(streamOf(piece), std::min(allowed, kMaxDecodedSampleFrames), scratch)) {
        refuse(name_, allowed < kMaxDecodedSampleFrames
                          ? "its samples decode past the limit of 4 GiB"
                          : "sample \"" + contents_.samples[piece.samples.front()].name +
                                "\" decodes past the limit of " + std::to_string(kMaxDecodedSampleFrames) +
                                " frames");
    }
    const std::size_t length = scratch.frames.size();
    if (length == 0) {
        return;
    }
    const std::size_t wordBytes = length * sizeof(std::int16_t) + kGuardBytes;
    const std::size_t sideBytes =
        wordBytes + (scratch.exactBits > 16 ? length + length % 2 + kGuardBytes : 0);
    const std::size_t sides = scratch.right.empty() ? 1 : 2;
    piece.memory = os::LargeMemory(kGuardBytes + sides * sideBytes);
    piece.decodedFrames = counts ? length : 0;
    decodedFrames_ += piece.decodedFrames;

    std::array<SampleData, 2> data;
    for (std::size_t side = 0; side < sides; ++side) {
        std::byte* start = piece.memory.data() + kGuardBytes + side * sideBytes;
        auto* frames = reinterpret_cast<std::int16_t*>(start);
        auto* lowBytes = sideBytes > wordBytes ? reinterpret_cast<std::uint8_t*>(start + wordBytes) : nullptr;
        const std::vector<float>& decoded = side == 0 ? scratch.frames : scratch.right;
        data[side] = {.frames = frames,
                      .lowBytes = lowBytes,
                      .length = static_cast<std::int32_t>(length),
                      .headroom = scratch.exactBits == 0 ? quantize(decoded, frames)
                                                         : splitExactly(decoded, frames, lowBytes),
                      .rate = scratch.rate};
        piece.peaks[side] = peaksOnward({frames, length});
        data[side].peaks = piece.peaks[side].data();
    }
    for (const std::size_t i : piece.samples) {
        publish(i, data[contents_.samples[i].side == Sample::Side::Right ? sides - 1 : 0]);
    }
}

Loop SampleStore::loopOf(std::size_t sample, const SampleData& data) const {
    const Loop loop = contents_.stored[sample].loop;
    const double ratio = data.rate != 0 ? static_cast<double>(data.rate) / contents_.samples[sample].rate : 1;
    return {std::llround(static_cast<double>(loop.start) * ratio),
            std::llround(static_cast<double>(loop.end) * ratio)};
}

void SampleStore::publish(std::size_t sample, SampleData data) {
    const Loop loop = repaired(loopOf(sample, data), data.length);
    data.loopStart = static_cast<std::int32_t>(loop.start);
    data.loopEnd = static_cast<std::int32_t>(loop.end);
    data_[sample] = data;
    contents_.samples[sample].resident.store(&data_[sample], std::memory_order_release);
}

void SampleStore::reportDecodingFaults(const Pieces& claimed, Faults& faults) const {
    for (const Piece* piece : claimed) {
        for (const std::size_t i : piece->samples) {
            const Sample& sample = contents_.samples[i];
            const StoredSample& stored = contents_.stored[i];
            if (sample.data() == nullptr) {
                sample.lost.store(true, std::memory_order_relaxed);
                faults.add(kUndecodableSample, sample.name);
            } else if (stored.decode != nullptr && stored.loopMatters &&
                       loopOf(i, *sample.data()).isFaultyIn(sample.data()->length)) {
                faults.add(kSampleLoop, sample.name);
            }
        }
    }
}

}  // namespace tutti::banks
