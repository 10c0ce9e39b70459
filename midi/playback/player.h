#pragma once

#include <memory>
#include <vector>

#include <optional>
#include "midi/front/front_half.h"
#include "midi/playback/held_notes.h"
#include "midi/playback/loop_start.h"
#include "midi/playback/router.h"
#include "midi/playback/song_clock.h"
#include "midi/song/song.h"

namespace tutti::midi {

/// Feeds a playlist to the front half, each event stamped with its frame. It has no thread or lock of
/// its own: the caller holds the front half's lock for every call. Changes take effect at the frame
/// that has been fed up to, and positions are those of that frame. Unless marked, a member neither
/// allocates nor frees.
///
/// A song's own bank lies on top of the stack while it is the current song.
///
/// It releases only its own notes and pedals, and resets the channels only to play or seek after it has
/// changed them itself. So a keyboard can play along, and settings made beforehand hold.
class Player {
public:
    using Playlist = std::vector<std::shared_ptr<const Song>>;
    enum class State : std::uint8_t { Stopped, Playing, Paused, Finished };
    /// What a seek does with the notes whose keys are down at its target.
    enum class HeldKeys : std::uint8_t { Skip, Restart };

    static constexpr double kMinMultiplier = 0.001;
    static constexpr double kMaxMultiplier = 1000;
    static constexpr double kMinBpm = 1;
    static constexpr double kMaxBpm = 60e6;
    /// A playlist that would take less time than this is not repeated.
    static constexpr double kShortestLoopSeconds = 0.001;
    static constexpr int kSeekStep = 256;

    /// [allocates]
    Player(FrontHalf& front, double sampleRate);
    Player(const Player&) = delete;
    Player& operator=(const Player&) = delete;
    ~Player();

    /// [allocates]
    void add(std::shared_ptr<const Song> song);
    /// Stops, and hands over the songs so that they can be dropped outside the lock.
    Playlist clear() noexcept;
    const Playlist& playlist() const noexcept { return playlist_; }
    /// The current song and its place; null and 0 if there is none.
    const Song* song() const noexcept;
    std::size_t index() const noexcept { return index_; }

    /// Starts or resumes at `frame`, or where it has fed up to if that is later. Once finished, it goes on
    /// with songs added since, or else starts over.
    void play(Frame frame) noexcept;
    /// Releases the song's notes and pedals. play() puts the pedals down again.
    void pause() noexcept;
    /// As pause(), and returns to the start of the playlist.
    void stop() noexcept;
    /// Stops, for a clock that starts over.
    void rewind() noexcept;
    /// Ends the current song now.
    void next() noexcept;
    /// Moves within the current song, chasing programs, controllers and SysEx. It takes time in
    /// proportion to the events before the target.
    void seek(double seconds, HeldKeys keys = HeldKeys::Skip) noexcept;
    /// The same in steps, between which the caller can let go of the lock: call continueSeek() until it
    /// returns false. Meanwhile the song rests at the target, and any other move ends the seek.
    void startSeek(double seconds, HeldKeys keys = HeldKeys::Skip) noexcept;
    /// Chases up to kSeekStep events, and returns whether more are left.
    bool continueSeek() noexcept;
    /// Of a tick of the current song, which is brought into range.
    double secondsAt(Tick tick) const noexcept;

    State state() const noexcept { return state_; }
    /// The position in the current song, in its own time: the tempo set here does not scale it.
    double seconds() const noexcept;
    Tick tick() const noexcept;

    /// How many times the playlist is played, counting from the present pass; -1 is for ever. Repeats
    /// follow without a gap. If the playlist is one song with loop points, its loop is what repeats.
    void setLoops(int count) noexcept;
    int loops() const noexcept { return loops_; }
    void setUsesLoopPoints(bool uses) noexcept { usesLoopPoints_ = uses; }
    /// How long a playlist lasts from `start`, which is in the first song's own seconds.
    static double secondsOf(const Playlist& playlist, int loops, bool usesLoopPoints, const Tempo& tempo,
                            double start = 0) noexcept;
    /// Follows the song's tempo, times this. Values are brought into range.
    void setTempoMultiplier(double multiplier) noexcept;
    /// Ignores the song's tempo until the next setTempoMultiplier().
    void setFixedBpm(double beatsPerMinute) noexcept;
    const Tempo& tempo() const noexcept { return tempo_; }
    /// The tempo being played.
    double bpm() const noexcept;
    /// Whether the channels are reset between songs, between repeats and for a seek. On by default.
    void setResetChannels(bool reset) noexcept { resetChannels_ = reset; }
    /// From the next song on, their own banks stay off the stack.
    void ignoreOwnBanks() noexcept { stacksBanks_ = false; }
    /// Sends to `receiver`, or to the front half if it is empty. It is called within FrontHalf::callAt(), and
    /// may not start, stop or move the player.
    void setReceiver(Router::Receiver receiver) noexcept;
    bool inReceiver() const noexcept { return inReceiver_; }

    /// Sends the events before `until` and returns `until`. If the front half is congested, it stops
    /// early and returns the frame of the first event not sent. At the end of each song it lifts the
    /// pedals and releases the notes. With a receiver it also returns after each tick that had events, since
    /// that may have asked for something to happen before the next.
    Frame feed(Frame until) noexcept;
    Frame fedUntil() const noexcept { return fed_; }
    /// The song goes on from its position.
    void setSampleRate(double sampleRate) noexcept;
    /// Whether the playlist has run out, and the frame where it did.
    bool finished() const noexcept { return state_ == State::Finished; }
    Frame endFrame() const noexcept { return endFrame_; }

private:
    struct Seek {
        /// In ticks.
        double target = 0;
        HeldKeys keys = HeldKeys::Skip;
    };

    /// Whether the position moves with the clock.
    bool playing() const noexcept { return state_ == State::Playing && !seek_; }
    void send(Event event) noexcept;
    /// Null for none.
    void stackBankOf(const Song* song) noexcept;
    /// Takes note of the cursor's event, which is about to be sent or skipped.
    void follow() noexcept;
    void sendTick() noexcept;
    /// The tick at which it will go back to the start of the loop, if it will.
    std::optional<Tick> jumpTick() const noexcept;
    void jump(Tick tick) noexcept;
    void setTempo(const Tempo& tempo) noexcept;
    /// Lets go of what is sounding, and keeps the position.
    void suspend() noexcept;
    /// Carries on from the position.
    void resume() noexcept;
    /// Moves to the start of a song.
    void cue(std::size_t index) noexcept;
    /// Cues the next song, or finishes and returns false.
    bool cueNext() noexcept;
    void endSong() noexcept;
    void resetIfDue() noexcept;

    FrontHalf& front_;
    Router::Receiver receiver_;
    bool inReceiver_ = false;
    Playlist playlist_;
    std::size_t index_ = 0;
    State state_ = State::Stopped;
    int loops_ = 1;
    /// After the present one; negative for ever.
    int repeatsLeft_ = 0;
    Tempo tempo_;
    bool resetChannels_ = true;
    bool usesLoopPoints_ = true;

    bool stacksBanks_ = true;
    const banks::Bank* stacked_ = nullptr;
    int stackedId_ = 0;

    Cursor cursor_{Cursor::Metas::Keep};
    SongClock clock_;
    HeldNotes held_;
    LoopStart loopStart_;
    /// While one is under way.
    std::optional<Seek> seek_;
    /// The position while not playing. While playing, the clock has it.
    double restingSeconds_ = 0;
    /// Nothing is sent with an earlier frame.
    Frame fed_ = 0;
    /// The latest frame that feed() has been asked for, even after the playlist has run out.
    Frame horizon_ = 0;
    Frame endFrame_ = 0;
    /// Whether the channels bear marks of this pass through the song, or of an earlier one.
    bool channelsChanged_ = false;
    bool resetDue_ = false;
};

}  // namespace tutti::midi
