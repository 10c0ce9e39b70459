#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "banks/contents.h"
#include "base/os/large_memory.h"

namespace tutti::banks {

/// Brings the samples of a bank into memory on demand, and owns that memory.
class SampleStore {
public:
    enum class Term { ForGood, UntilTrimmed };

    /// `name` and `contents` must outlive it.
    SampleStore(const std::string& name, std::unique_ptr<ByteSource> source, const Contents& contents);

    /// A sample of each piece that a region plays. Loading these loads all that are played.
    std::span<const Sample* const> used() const noexcept { return used_; }
    /// As Bank::load. It waits for another thread only if that is loading one of the same samples.
    std::vector<std::string> load(std::span<const Sample* const> samples, int threads, Term term);
    /// As Bank::trim.
    std::vector<os::LargeMemory> trim(std::span<const Sample* const> needed);

private:
    enum class State { Absent, Loading, Done };

    /// What is read at once: a sample and all that share bytes with it. So no byte is held twice,
    /// however many headers point at it.
    struct Piece {
        Extent bytes;
        StoredSample::Decoder decode = nullptr;
        std::optional<std::uint64_t> lowBytesAt;
        /// Indices into the contents.
        std::vector<std::size_t> samples;
        /// These two are guarded by mutex_. The rest belongs to the call that set it to Loading.
        State state = State::Absent;
        bool forGood = false;
        bool finished = false;
        os::LargeMemory memory;
        /// Of each side.
        std::array<std::vector<std::uint16_t>, 2> peaks;
        /// Where an uncompressed piece goes in `memory`.
        std::size_t place = 0;
        /// What it counts towards kMaxDecodedBankFrames.
        std::size_t decodedFrames = 0;
    };
    using Pieces = std::vector<Piece*>;

    void findPieces();
    Pieces piecesOf(std::span<const Sample* const> samples);
    void keepForGood(const Pieces& pieces);
    /// The mutex is held.
    void countKept();
    /// Takes the absent pieces of `wanted`. If there are none it waits, and returns none once all are done.
    Pieces claim(const Pieces& wanted);
    void release(const Pieces& claimed);
    void fill(Pieces& claimed, int threads, Term term);
    void allocateUncompressed(std::span<Piece* const> claimed, int threads) const;
    void read(Piece& piece);
    /// Empty if its own file has gone.
    std::string streamOf(const Piece& piece) const;
    void decode(Piece& piece, Decoded& scratch);
    /// In the frames that are resident, whose rate may not be the bank's.
    Loop loopOf(std::size_t sample, const SampleData& data) const;
    void publish(std::size_t sample, SampleData data);
    void reportDecodingFaults(const Pieces& claimed, Faults& faults) const;

    const std::string& name_;
    const Contents& contents_;
    std::vector<const Sample*> used_;
    /// Closed once no piece needs it.
    std::unique_ptr<ByteSource> source_;
    std::vector<Piece> pieces_;
    /// For each sample; null if it cannot be played, or if no preset uses its piece.
    std::vector<Piece*> pieceOf_;
    std::vector<SampleData> data_;
    std::atomic<std::size_t> decodedFrames_{0};

    std::mutex mutex_;
    std::condition_variable released_;
    /// Of those that a preset uses, how many are not resident for good.
    std::size_t piecesLeft_ = 0;
};

}  // namespace tutti::banks
