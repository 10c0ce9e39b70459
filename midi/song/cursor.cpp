#include "midi/song/cursor.h"

#include <functional>

namespace tutti::midi {

Cursor::Cursor(const Score& score) {
    reserve(score);
    start(score);
}

void Cursor::reserve(const Score& score) {
    places_.resize(std::max(places_.size(), score.tracks.size()));
    heap_.reserve(places_.size());
}

void Cursor::start(const Score& score) noexcept {
    score_ = &score;
    heap_.clear();
    for (std::size_t index = 0; index < score.tracks.size(); ++index) {
        const Track& source = score.tracks[index];
        places_[index] = {.reader = {source.events, source.start},
                          .firstChannel = score.firstChannelOfPort[source.port]};
        if (load(places_[index])) {
            heap_.push_back(keyOf(index));
        }
    }
    std::ranges::make_heap(heap_, std::greater{});
}

void Cursor::advance() noexcept {
    if (const std::size_t index = track(); load(places_[index])) {
        replaceTop(keyOf(index));
    } else {
        std::ranges::pop_heap(heap_, std::greater{});
        heap_.pop_back();
    }
}

bool Cursor::load(TrackPlace& place) const noexcept {
    Repairs reportedAlready;
    for (TrackEvent event; place.reader.next(event, reportedAlready);) {
        if (isChannelStatus(event.status)) {
            place.event = decodeEvent(event.status, event.data1, event.data2, place.firstChannel);
            place.event.unpaired = score_->unpairedKeys[128 * (event.status & 15) + event.data1];
            return true;
        }
        if (const std::optional<std::uint8_t> port = score_->portOf(event)) {
            place.firstChannel = score_->firstChannelOfPort[*port];
        } else if (const auto bytes = event.isPacket() ? score_->sysEx.completedBy(event) : std::nullopt) {
            place.event = {.kind = Kind::SysEx, .channel = place.firstChannel, .sysex = *bytes};
            return true;
        } else if (metas_ == Metas::Keep &&
                   (event.is(Meta::Text) || event.is(Meta::Lyric) || event.is(Meta::Tempo))) {
            place.event = {.kind = Kind::Meta,
                           .channel = place.firstChannel,
                           .number = event.data1,
                           .sysex = event.content};
            return true;
        }
    }
    return false;
}

Cursor::Key Cursor::keyOf(std::size_t track) const noexcept {
    return places_[track].reader.tick() << kTrackBits | static_cast<Key>(track);
}

// Half the work of a pop and a push, and next to none when the same track stays on top, as in a chord.
void Cursor::replaceTop(Key key) noexcept {
    const std::size_t size = heap_.size();
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
        child += static_cast<std::size_t>(heap_[std::min(child + 1, size - 1)] < heap_[child]);
        if (key < heap_[child]) {
            break;
        }
        heap_[hole] = heap_[child];
        hole = child;
    }
    heap_[hole] = key;
}

}  // namespace tutti::midi
