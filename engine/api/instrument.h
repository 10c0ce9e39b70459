#pragma once

#include <atomic>
#include <map>

#include "engine/api/boundary.h"
#include "engine/api/buffer_writer.h"
#include "engine/synth/player_thread.h"

namespace tutti::api {

using Front = midi::GuardedFrontHalf::Access;

/// A Synth with what its mode adds: who feeds the player, and where early events wait.
class Instrument {
public:
    /// Throws SettingError.
    Instrument(const engine::Settings& settings, tutti_mode mode);

    engine::Synth& synth() noexcept { return synth_; }
    engine::PlaylistFeed& playlist() noexcept { return *playlist_; }
    int polyphonyCeiling() const noexcept { return polyphonyCeiling_; }
    /// Of a song, if its first events are not to be late.
    Frame earliestStart() const noexcept { return thread_ ? thread_->earliestStart() : 0; }

    /// Takes the lock. Events whose time has come have been sent.
    Front front();
    /// TUTTI_ERROR_FULL if it was a note and found no room.
    tutti_status send(const Front& front, Frame frame, const midi::Message& message);
    void reset(const Front& front);
    bool silent(const Front& front) const noexcept;

    template <class Sample>
    void render(const Buffers<Sample>& buffers, std::size_t frames) {
        expect(frames);
        for (std::size_t done = 0; done < frames;) {
            const Frame position = synth_.audioHalf().voices.now();
            const int count = renderSome(position, frames - done);
            writer_.deliver(buffers, done, count, position);
            done += count;
        }
    }

private:
    struct Waiting {
        midi::Message message;
        std::vector<std::uint8_t> sysex;
    };

    void expect(std::size_t frames) noexcept;
    /// Renders at least one frame and at most `wanted` into writer_, and returns how many.
    int renderSome(Frame position, std::size_t wanted);
    /// Sends the player's and the waiting events before `until`. False if the ring filled up first.
    bool feed(Frame until);
    bool sendWaiting(const Front& front, Frame until);

    const tutti_mode mode_;
    const int polyphonyCeiling_;
    engine::Synth synth_;
    BufferWriter writer_;
    /// In TUTTI_LIVE mode only. playlist_ then points to it.
    std::shared_ptr<engine::PlayerThread> thread_;
    std::shared_ptr<engine::PlaylistFeed> playlist_;
    /// In TUTTI_OFFLINE mode only, guarded by the front half's mutex. Those of one frame keep their order.
    std::multimap<Frame, Waiting> waiting_;
    /// Stands alone, so relaxed.
    std::atomic<bool> audioSilent_{true};
};

/// Runs `act(const Front&)` under the lock, if the arguments are `valid`. It returns a status or nothing.
template <class Handle, class Act>
tutti_status withFront(Handle* synth, bool valid, Act act) noexcept {
    if (synth == nullptr || !valid) {
        return TUTTI_ERROR_ARGUMENT;
    }
    return attempt(nullptr, [&]() -> tutti_status {
        const Front front = synth->front();
        if constexpr (std::is_void_v<decltype(act(front))>) {
            act(front);
            return TUTTI_OK;
        } else {
            return act(front);
        }
    });
}

}  // namespace tutti::api

struct tutti_synth : tutti::api::Instrument {
    using Instrument::Instrument;
};
