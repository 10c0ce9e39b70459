#pragma once

#include <vector>

#include "midi/song/score.h"

namespace tutti::midi {

/// Walks a song's messages in order of time, merging the tracks as it goes. On the same tick an earlier
/// track comes first. The song must outlive the walk.
///
///     for (Cursor cursor(song.score()); !cursor.done(); cursor.advance()) { ... }
class Cursor {
public:
    /// Whether texts, lyrics and tempos come too.
    enum class Metas : std::uint8_t { Skip, Keep };

    explicit Cursor(Metas metas = Metas::Skip) noexcept : metas_(metas) {}
    /// [allocates]
    explicit Cursor(const Score& score);

    /// [allocates] Makes room for start(), without disturbing a walk under way.
    void reserve(const Score& score);
    /// Moves to the first message of a song that there is room for.
    void start(const Score& score) noexcept;
    bool done() const noexcept { return heap_.empty(); }

    // Only while not done.
    Tick tick() const noexcept { return heap_[0] >> kTrackBits; }
    double seconds() const noexcept { return score_->tempoMap.secondsAt(static_cast<double>(tick())); }
    std::size_t track() const noexcept { return heap_[0] & kMaxTracks; }
    /// Its SysEx bytes live as long as the song.
    const Event& event() const noexcept { return places_[track()].event; }
    void advance() noexcept;

private:
    /// A tick with a track number below it, so that one comparison orders by both.
    using Key = std::int64_t;
    static constexpr int kTrackBits = 16;
    static_assert(kMaxTracks == (1 << kTrackBits) - 1);

    /// A track and its next message.
    struct TrackPlace {
        TrackReader reader;
        Event event;
        std::uint8_t firstChannel = 0;
    };

    /// False at the end of the track.
    bool load(TrackPlace& place) const noexcept;
    Key keyOf(std::size_t track) const noexcept;
    void replaceTop(Key key) noexcept;

    Metas metas_ = Metas::Skip;
    const Score* score_ = nullptr;
    std::vector<TrackPlace> places_;
    /// A key for each track that has a message left, the least on top.
    std::vector<Key> heap_;
};

}  // namespace tutti::midi
